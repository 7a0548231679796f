"""The words that every stage shares. Plain data and rules, with no arrays and no I/O."""

from a3_nornir.model.cables import CableRow, End
from a3_nornir.model.devices import DeviceRecord
from a3_nornir.model.findings import Code, Finding
from a3_nornir.model.history import History
from a3_nornir.model.holds import Hold
from a3_nornir.model.positions import Location, Position
from a3_nornir.model.report import Flag, PlacedDevice, Report, Status
from a3_nornir.model.suspects import Suspect
from a3_nornir.model.tickets import Action, Kind, Step, Ticket

__all__ = [
    "Action", "CableRow", "Code", "DeviceRecord", "End", "Finding", "Flag", "History", "Hold",
    "Kind", "Location", "PlacedDevice", "Position", "Report", "Status", "Step", "Suspect",
    "Ticket",
]  # fmt: skip
