"""All that a run needs to know about a fabric."""

from typing import Any

from dcim.models import Interface
from django.db.models import Q
from django.utils import timezone

from a3_nornir.blueprint.schema import NETBOX
from a3_nornir.model import CableRow, History
from a3_nornir.model.cables import distinct_cables
from a3_nornir.netbox.state import FabricState
from netbox_a3.access.permissions import require
from netbox_a3.choices import TicketStatusChoices
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.allocations import allocations, held_links, in_use
from netbox_a3.inventory.devices import Inventory
from netbox_a3.inventory.names import Renames, current_tickets
from netbox_a3.inventory.roster import Roster, unique_names
from netbox_a3.models import CableTicket, Fabric, StoredReport


def read_state(fabric: Fabric, user: Any) -> FabricState:
    """The whole state, or a refusal: with a part hidden, a run would ticket it as missing."""
    as_of = timezone.now()
    require(user, "view", Fabric.objects.filter(pk=fabric.pk))
    roster = Roster.read(fabric, user)
    active = fabric.tickets.exclude(status__in=TicketStatusChoices.CLOSED)
    require(user, "view", Interface.objects.filter(device__in=fabric.members()))
    require(user, "view", fabric.positions.all())
    require(user, "view", active)

    inventory = Inventory(fabric, roster.members)
    ports = inventory.ports()
    names = {pk: name for name, pk in roster.known.items()}
    tickets = list(active.order_by("pk"))
    positions = list(fabric.positions.select_related("planned_rack", "planned_device_type"))
    cables, reported = _from_last_run(fabric)
    remembered = [row for row in cables if {row[0], row[2]} <= roster.known.keys()]
    recorded, settings = ports.cables(), fabric.addressing()
    plan, unknown = ports.plan() if fabric.parse_blueprint().plan == NETBOX else ([], [])
    taken = in_use(fabric, settings) if settings else []
    history = History(
        holds={
            names[position.device_id]: hold
            for position in positions
            if position.device_id in names and (hold := position.to_hold())
        },
        tickets=current_tickets(tickets),
        dismissed=frozenset(
            ticket.key for ticket in tickets if ticket.status == TicketStatusChoices.DISMISSED
        ),
        cables=distinct_cables([*remembered, *recorded]),
        recorded=[] if plan else recorded,  # Or each ticket would be a mismatch too.
        allocations=allocations(fabric, settings, reported, taken) if settings else {},
        in_use=taken,
        held_links=held_links(fabric),
        locations=[
            row.to_location() for row in positions if row.planned_rack or row.planned_device_type
        ],
    )
    return FabricState(
        id=fabric.pk,
        name=fabric.name,
        blueprint=fabric.blueprint.document if fabric.blueprint_id else "",
        as_of=as_of.isoformat(),
        devices=inventory.records(ports),
        history=history,
        addressing=settings,
        plan=plan,
        unknown=unknown,
    )


def require_unclosed(ticket: CableTicket) -> None:
    if ticket.is_closed:
        raise ConflictError(f"Ticket {ticket.pk} is {ticket.status} already.")


def read_ticket_state(ticket: CableTicket, user: Any) -> FabricState:
    """Only what verifying one ticket needs, which is quick to read however large the fabric."""
    as_of, fabric = timezone.now(), ticket.fabric
    require(user, "view", CableTicket.objects.filter(pk=ticket.pk))
    require_unclosed(ticket)
    own = ticket.devices.all()
    devices = fabric.members().filter(
        Q(pk__in=own) | Q(virtual_chassis__in=own.values("virtual_chassis"))
    )
    require(user, "view", devices)
    inventory = Inventory(fabric, unique_names(fabric, devices))
    return FabricState(
        id=fabric.pk,
        name=fabric.name,
        blueprint=fabric.blueprint.document if fabric.blueprint_id else "",
        as_of=as_of.isoformat(),
        devices=inventory.records(inventory.ports()),
        history=History(tickets=current_tickets([ticket])),
    )


def _from_last_run(fabric: Fabric) -> tuple[list[CableRow], dict[str, str]]:
    """Its cables, and the addresses and ASNs that it gave out."""
    if (run := fabric.complete_runs().select_related("user").first()) is None:
        return [], {}
    stored = StoredReport.objects.values_list("data__cables", "data__allocations", "device_ids")
    cables, reported, device_ids = stored.get(run=run)
    # Or whoever may post a report would choose the addresses that the next run's user writes.
    if fabric.sync_after_run and not (
        run.user and run.user.has_perm("netbox_a3.sync_fabric", fabric)
    ):
        reported = {}
    return list(map(Renames(device_ids).cable, cables)), reported
