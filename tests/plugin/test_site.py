"""NetBox's core REST API and the plugin's own queries give the same records."""

from dataclasses import replace

import pytest
import requests
from dcim.choices import InterfaceTypeChoices
from dcim.constants import VIRTUAL_IFACE_TYPES, WIRELESS_IFACE_TYPES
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
from extras.models import Tag
from ipam.models import IPAddress

from a3_nornir.errors import InputError, NetBoxError
from a3_nornir.netbox.api import Api
from a3_nornir.netbox.dcim.ports import takes_a_cable
from a3_nornir.netbox.site import Site, read_site, without_others
from netbox_a3.integration.compat import HAS_BREAKOUT_LANES
from netbox_a3.models import Blueprint
from tests.plugin.datacentre import Datacentre, limited_client

READ_ONLY = {"dcim.device": ["view"], "dcim.interface": ["view"], "dcim.cable": ["view"]}


class InProcess(requests.adapters.BaseAdapter):
    """Carries requests to NetBox's own views."""

    def __init__(self, client):
        self.client, self.sent = client, []

    def send(self, request, **_):
        self.sent.append(request.method)
        answer, response = (
            self.client.generic(request.method, request.path_url),
            requests.Response(),
        )
        response.status_code, response._content = answer.status_code, answer.content
        response.request, response.url = request, request.url
        return response


def read(client, *site, **filters):
    api = Api("http://localhost", "unused")
    api._api.http_session.mount("http://", adapter := InProcess(client))
    return read_site(api, Site(*site, **filters)), adapter.sent


def assert_same(dc, **filters):
    Blueprint.objects.update(document="plan: netbox")
    (ours, sent), theirs = read(dc.client, dc.fabric.site.slug, **filters), dc.state()
    assert ours.devices == theirs.devices
    assert (ours.history.cables, ours.plan, ours.unknown) == (
        theirs.history.cables,
        theirs.plan,
        theirs.unknown,
    )
    assert set(sent) == {"GET"}
    return ours


def connect(a, b, status="connected", **fields):
    ends = [end if isinstance(end, list) else [end] for end in (a, b)]
    Cable(a_terminations=ends[0], b_terminations=ends[1], status=status, **fields).save()


def panel(dc, name):
    like = dc.device("sw1")
    box = Device.objects.create(
        name=name, site=like.site, role=like.role, device_type=like.device_type
    )
    rear = RearPort.objects.create(device=box, name="rear", type="lc")
    front = FrontPort.objects.create(device=box, name="front", type="lc")
    PortMapping.objects.create(device=box, front_port=front, rear_port=rear)
    return front, rear


@pytest.mark.parametrize("trunk", ["connected", "planned", "decommissioning"])
def test_an_untidy_site(db, trunk):
    dc, ignore = Datacentre(size=12), Tag.objects.create(name="Ignore", slug="a3-ignore")
    port = dc.port
    (front, rear), (far_front, far_rear) = panel(dc, "pp1"), panel(dc, "pp2")
    connect(port("sw1", "Ethernet1"), front, label="C1", type="smf", length=2.5, length_unit="m")
    connect(rear, far_rear, trunk)
    connect(far_front, port("sw3", "Ethernet1"))
    connect(port("sw1", "Ethernet2"), port("sw4", "Ethernet1"), type="dac-passive")
    connect(port("sw2", "Ethernet1"), port("sw3", "Ethernet2"), "planned")
    connect(port("sw2", "Ethernet2"), port("sw4", "Ethernet2"), "decommissioning")
    connect(port("sw2", "Management1"), port("sw5", "Ethernet1"))
    connect(port("sw5", "Ethernet2"), [port("sw6", "Ethernet1"), port("sw6", "Ethernet2")])
    connect(port("sw6", "Ethernet10"), panel(dc, "pp3")[0])
    connect(port("sw5", "Ethernet10"), port("sw12", "Ethernet1"))
    connect(port("sw7", "Ethernet1"), port("sw9", "Ethernet1"))
    Interface.objects.filter(pk=port("sw4", "Ethernet10").pk).update(enabled=False)
    Interface.objects.filter(pk=port("sw3", "Ethernet10").pk).update(mark_connected=True)
    Interface.objects.create(device=dc.device("sw1"), name="Loopback0", type="virtual")
    port("sw2", "Ethernet10").tags.add(ignore)
    if HAS_BREAKOUT_LANES:
        lane = {"type": "channel", "parent": port("sw1", "Ethernet10"), "channel_id": 1}
        Interface.objects.create(device=dc.device("sw1"), name="Ethernet10/1", **lane)
    for number, members in enumerate([("sw7", "sw8"), ("sw9", "sw10")]):
        stack = VirtualChassis.objects.create(name=f"vc{number}")
        for position, name in enumerate(members):
            dc.edit(name, virtual_chassis=stack, vc_position=position)
    dc.edit("sw7", primary_ip4=None, name=None, status="offline")
    dc.edit("sw11", status="inventory")
    dc.device("sw12").tags.add(ignore)
    state = assert_same(dc)
    assert (len(state.devices), len(state.plan)) == (9, 3 if trunk == "decommissioning" else 4)
    assert state.devices[0].cable_labels["Ethernet1"] == "cable C1, SMF, 2.5 m"


def test_filters(dc):
    hall = Location.objects.create(site=dc.fabric.site, name="hall", slug="hall")
    row = Location.objects.create(site=dc.fabric.site, name="row", slug="row", parent=hall)
    for name in ("sw1", "sw2", "sw3", "sw4"):
        dc.edit(name, location=row)
    server = DeviceRole.objects.create(name="server", slug="server")
    dc.edit("sw3", role=DeviceRole.objects.create(name="gpu", slug="gpu", parent=server))
    dc.edit("sw4", role=DeviceRole.objects.create(name="pdu", slug="pdu"))
    dc.edit("sw1", oob_ip=IPAddress.objects.create(address="192.0.2.9/24"))
    dc.fabric.locations.add(hall)
    dc.fabric.device_roles.add(dc.device("sw1").role)
    dc.fabric.passive_roles.add(server)
    type(dc.fabric).objects.update(ssh_address="oob")
    filters = {"locations": ["hall"], "roles": ["switch"], "passive_roles": ["server"], "oob": True}
    found = assert_same(dc, **filters).devices
    assert ([d.passive for d in found], found[0].address) == ([False, False, True], "192.0.2.9")
    for name in "sw2", "sw3":
        dc.device(name).tags.add(tag := Tag.objects.create(name=name, slug=name))
        dc.fabric.device_tags.add(tag)
    assert len(assert_same(dc, tags=["sw2", "sw3"], **filters).devices) == 2


def test_requests_grow_with_pages_and_not_with_devices(dc, monkeypatch):
    Datacentre("dc2", size=40)
    (_, few), (whole, many) = read(dc.client, "dc1"), read(dc.client, "dc2")
    assert len(few) == len(many)
    monkeypatch.setattr("a3_nornir.netbox.api._PAGE_SIZE", 25)
    monkeypatch.setattr("a3_nornir.netbox.site._IDS_AT_ONCE", 15)
    paged, sent = read(dc.client, "dc2")
    assert paged == whole and len(many) < len(sent) < 20


def test_least_permissions_and_mistyped_names(dc):
    state, _ = read(limited_client(READ_ONLY), "dc1")
    assert state.devices == [replace(record, ssh_port=None) for record in dc.records]
    with pytest.raises(NetBoxError, match=r"dcim/cables.*must be allowed to view"):
        read(limited_client({"dcim.device": ["view"]}), "dc1")
    with pytest.raises(InputError, match="no site with the slug 'dc11'; did you mean 'dc1'"):
        read(dc.client, "dc11")
    with pytest.raises(InputError, match="no device role with the slug 'swich'"):
        read(dc.client, "dc1", roles=["swich"])
    with pytest.raises(InputError, match="no location 'hall'"):
        read(dc.client, "dc1", locations=["hall"])


def test_nobody_logs_in_to_what_is_no_switch(dc):
    dc.edit("sw5", role=DeviceRole.objects.create(name="web", slug="web"), platform=None)
    state = without_others(read(dc.client, "dc1")[0])
    assert [device.name for device in state.devices if device.passive] == ["sw5"]


def test_the_types_that_take_no_cable_are_netboxs():
    ours = {kind for kind in InterfaceTypeChoices.values() if not takes_a_cable(kind)}
    assert ours == {*VIRTUAL_IFACE_TYPES, *WIRELESS_IFACE_TYPES}
