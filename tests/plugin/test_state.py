import pytest
from dcim.models import (
    Cable,
    Device,
    DeviceRole,
    FrontPort,
    Interface,
    Location,
    PortMapping,
    RearPort,
    VirtualChassis,
)
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from extras.models import Tag
from ipam.models import IPAddress
from tenancy.models import Tenant

from a3_nornir.model import Hold, Position, Status
from netbox_a3.integration.compat import HAS_BREAKOUT_LANES
from netbox_a3.inventory.state import read_state
from netbox_a3.models import Fabric
from tests.plugin.datacentre import BLUEPRINT, Datacentre, limited_client, move, placed


def names(dc):
    return [device.name for device in dc.state().devices]


def connect(a, b, status="connected"):
    Cable(a_terminations=[a], b_terminations=[b], status=status).save()


def test_the_seed_comes_back_as_it_went_in(dc):
    state = dc.state()
    assert (state.name, state.blueprint, state.devices) == ("dc1", BLUEPRINT, dc.records)
    dc.device("sw1").full_clean()


def test_history_has_holds_active_tickets_and_the_last_complete_runs_cables(dc):
    cable = ("sw1", "Ethernet1", "sw3", "Ethernet1")
    tickets = [move("t1"), move("t2"), move("t3")]
    dc.run(devices=placed(flagged=["sw2", "sw3", "sw4"]), tickets=tickets)
    dc.edit_ticket("t2", status="dismissed")
    dc.run(devices=[], resolved=["t3"], cables=[cable])
    dc.run(devices=[], status=Status.INCOMPLETE)
    history = dc.state().history
    assert history.holds == {"sw1": Hold(Position("spine", {}, 0), "spine-0")}
    assert (history.tickets, history.dismissed) == (tickets[:2], {"t2"})
    assert history.cables == [cable]


def test_netboxs_cables_are_traced_through_panels_and_listed_once(dc):
    like = dc.device("sw1")
    panel = Device.objects.create(
        name="panel", site=like.site, role=like.role, device_type=like.device_type
    )
    rear = RearPort.objects.create(device=panel, name="rear", type="lc")
    front = FrontPort.objects.create(device=panel, name="front", type="lc")
    PortMapping.objects.create(device=panel, front_port=front, rear_port=rear)
    connect(dc.port("sw1", "Ethernet1"), front)
    connect(rear, dc.port("sw3", "Ethernet1"))
    connect(dc.port("sw1", "Ethernet2"), dc.port("sw4", "Ethernet1"))
    connect(dc.port("sw2", "Ethernet1"), dc.port("sw3", "Ethernet2"), "planned")
    connect(dc.port("sw2", "Management1"), dc.port("sw5", "Ethernet1"))
    dc.run(cables=[("sw4", "Ethernet1", "sw1", "Ethernet2")])
    assert dc.state().history.cables == [
        ("sw4", "Ethernet1", "sw1", "Ethernet2"),
        ("sw1", "Ethernet1", "sw3", "Ethernet1"),
    ]
    assert "panel" not in names(dc)


@pytest.mark.skipif(not HAS_BREAKOUT_LANES, reason="this NetBox has no channel subinterfaces")
def test_ports_are_the_physical_ones_and_the_lanes_of_breakouts(dc):
    device, parent = dc.device("sw1"), dc.port("sw1", "Ethernet10")
    Interface.objects.create(device=device, name="Loopback0", type="virtual")
    Interface.objects.create(
        device=device, name="Ethernet10/1", type="channel", parent=parent, channel_id=1
    )
    dc.port("sw1", "Ethernet2").tags.add(Tag.objects.create(name="Ignore", slug="a3-ignore"))
    record = dc.state().devices[0]
    assert record.ports == ("Ethernet1", "Ethernet10/1")
    assert record.ignored_ports == ("Ethernet2", "Management1")


def test_ignored_nameless_and_shelved_devices_are_left_out(dc):
    dc.device("sw1").tags.add(Tag.objects.create(name="Ignore", slug="a3-ignore"))
    dc.edit("sw2", name=None)
    dc.edit("sw3", status="inventory")
    dc.edit("sw4", status="planned")
    assert names(dc) == ["sw4", "sw5"]


def test_locations_roles_and_tags_narrow_the_fabric(dc):
    hall = Location.objects.create(site=dc.fabric.site, name="hall", slug="hall")
    row = Location.objects.create(site=dc.fabric.site, name="row", slug="row", parent=hall)
    for name in ("sw1", "sw2", "sw3", "sw4"):
        dc.edit(name, location=row)
    dc.fabric.locations.add(hall)
    assert names(dc) == ["sw1", "sw2", "sw3", "sw4"]

    server = DeviceRole.objects.create(name="server", slug="server")
    dc.edit("sw3", role=DeviceRole.objects.create(name="gpu", slug="gpu", parent=server))
    dc.edit("sw4", role=DeviceRole.objects.create(name="pdu", slug="pdu"))
    dc.fabric.device_roles.add(dc.device("sw1").role)
    dc.fabric.passive_roles.add(server)
    passive = {device.name: device.passive for device in dc.state().devices}
    assert passive == {"sw1": False, "sw2": False, "sw3": True}

    tag = Tag.objects.create(name="new", slug="new")
    dc.device("sw2").tags.add(tag)
    dc.fabric.device_tags.add(tag)
    assert names(dc) == ["sw2"]
    with transaction.atomic():
        assert dc.client.delete(f"/api/extras/tags/{tag.pk}/").status_code == 400
    assert names(dc) == ["sw2"]


def test_two_devices_with_one_name_are_refused(dc):
    dc.edit("sw2", name="SW1", tenant=Tenant.objects.create(name="other", slug="other"))
    response = dc.get_state()
    assert response.status_code == 409
    assert "both named SW1" in response.json()["detail"]


@pytest.mark.parametrize(
    ("model", "constraint"),
    [
        ("dcim.device", {"name": "sw1"}),
        ("dcim.interface", {"name": "Ethernet1"}),
        ("netbox_a3.position", {"role": "leaf"}),
        ("netbox_a3.cableticket", {"kind": "swap"}),
    ],
)
def test_a_user_who_sees_only_a_part_gets_nothing(dc, model, constraint):
    dc.run(tickets=[move()])
    response = dc.get_state(limited_client(constraints={(model, "view"): constraint}))
    assert response.status_code == 403
    assert model.replace(".", ".view_") in response.json()["detail"]


def test_queries_do_not_grow_with_the_fabric(dc):
    def count(datacentre, tickets):
        datacentre.run(tickets=[move(f"t{number}") for number in range(tickets)])
        for number in range(1, tickets + 1):
            near, far = f"sw{number}", f"sw{number + 1}"
            connect(datacentre.port(near, "Ethernet1"), datacentre.port(far, "Ethernet2"))
        read_state(datacentre.fabric, datacentre.user)
        with CaptureQueriesContext(connection) as queries:
            read_state(datacentre.fabric, datacentre.user)
        return len(queries)

    assert count(Datacentre("dc2", size=30), tickets=5) == count(dc, tickets=1)


def test_a_stack_is_one_device_and_an_mlag_pair_is_two(dc):
    for number, members in enumerate([("sw1", "sw2"), ("sw3", "sw4")]):
        stack = VirtualChassis.objects.create(name=f"vc{number}")
        for position, name in enumerate(members):
            dc.edit(name, virtual_chassis=stack, vc_position=position)
    dc.edit("sw1", primary_ip4=None)
    connect(dc.port("sw1", "Ethernet10"), dc.port("sw5", "Ethernet1"))
    state = dc.state()
    assert [(d.name, d.aliases, [m.name for m in d.members]) for d in state.devices] == [
        ("sw2", ("vc0",), ["sw1"]),
        *((name, (), []) for name in ("sw3", "sw4", "sw5")),
    ]
    assert state.history.cables == [("sw2", "Ethernet10", "sw5", "Ethernet1")]


@pytest.mark.parametrize(
    ("choice", "addresses"),
    [
        ("primary", ["127.0.0.1"] * 2),
        ("oob", ["192.0.2.9", "127.0.0.1"]),
        ("dns", ["sw1.oob.example", "sw2"]),
    ],
)
def test_a_fabric_chooses_where_to_log_in(dc, choice, addresses):
    oob = IPAddress.objects.create(address="192.0.2.9/24", dns_name="sw1.oob.example")
    dc.edit("sw1", oob_ip=oob)
    Fabric.objects.update(ssh_address=choice)
    assert [device.address for device in dc.state().devices[:2]] == addresses
