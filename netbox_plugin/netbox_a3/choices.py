from utilities.choices import ChoiceSet

from a3_nornir.model import Kind, Status
from a3_nornir.model.tickets import Harm


class RunStatusChoices(ChoiceSet):
    CHOICES = [
        (Status.MATCHES.value, "Matches", "green"),
        (Status.FAULTS.value, "Faults", "red"),
        (Status.UNVERIFIED.value, "Partly unverified", "yellow"),
        (Status.INCOMPLETE.value, "Incomplete", "gray"),
    ]


class SshAddressChoices(ChoiceSet):
    PRIMARY = "primary"
    OOB = "oob"
    DNS = "dns"

    CHOICES = [
        (PRIMARY, "The primary IP"),
        (OOB, "The out-of-band IP, or else the primary"),
        (DNS, "The DNS name of either, or else the device's name"),
    ]


class TicketKindChoices(ChoiceSet):
    CHOICES = [(kind.value, kind.replace("-", " ").capitalize()) for kind in Kind]


class HarmChoices(ChoiceSet):
    CHOICES = [
        (harm.value, harm.capitalize(), colour)
        for harm, colour in zip(Harm, ("red", "orange", "yellow", "gray"), strict=True)
    ]


class TicketStatusChoices(ChoiceSet):
    OPEN = "open"
    IN_PROGRESS = "in-progress"
    DONE = "done"
    RESOLVED = "resolved"
    DISMISSED = "dismissed"
    SUPERSEDED = "superseded"

    # Only a run closes a ticket, and a closed one never opens again.
    CLOSED = (RESOLVED, SUPERSEDED)
    OUTSTANDING = (OPEN, IN_PROGRESS, DONE)

    CHOICES = [
        (OPEN, "Open", "red"),
        (IN_PROGRESS, "In progress", "orange"),
        (DONE, "Done", "blue"),
        (RESOLVED, "Resolved", "green"),
        (DISMISSED, "Dismissed", "gray"),
        (SUPERSEDED, "Superseded", "purple"),
    ]
