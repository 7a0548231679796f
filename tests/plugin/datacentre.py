"""A small leaf-spine fabric in NetBox, and reports about it."""

import re
from dataclasses import replace
from uuid import uuid4

from core.models import ObjectType
from dcim.models import Device, Interface
from django.utils import timezone
from django.utils.html import strip_tags
from ipam.models import VRF, IPAddress, Prefix
from rest_framework.test import APIClient
from users.models import ObjectPermission, Token, User

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint
from a3_nornir.lab.build import build_fabric
from a3_nornir.lab.netbox import Seed
from a3_nornir.lab.netbox.populate import populate
from a3_nornir.model import (
    Action,
    DeviceRecord,
    End,
    Flag,
    Kind,
    PlacedDevice,
    Report,
    Step,
    Ticket,
)
from a3_nornir.netbox.state import STATE_ADAPTER
from a3_nornir.report.serialize import report_to_data
from a3_nornir.topology.graph import PhysicalGraph
from netbox_a3.models import Fabric

API = "/api/plugins/a3"
BLUEPRINT = """\
roles: {spine: {count: 2}, leaf: {count: 3}}
rules: [{between: [spine, leaf]}]
"""
SEATS = {"sw1": "spine-0", "sw2": "spine-1", "sw3": "leaf-0", "sw4": "leaf-1"}

# As docs/install.md lists them.
LEAST_PERMISSIONS = {
    "dcim.device": ["view", "change"],
    "dcim.interface": ["view"],
    "netbox_a3.fabric": ["view"],
    "netbox_a3.position": ["view", "add", "change"],
    "netbox_a3.cableticket": ["view", "add", "change"],
    "netbox_a3.run": ["add"],
}


def record(number):
    return DeviceRecord(
        name=f"sw{number}",
        platform="arista_eos",
        address="127.0.0.1",
        ssh_port=2200 + number,
        device_role="switch",
        device_type="Simulated device",
        rack="R1",
        unit=float(number),
        site="dc1",
        ports=("Ethernet1", "Ethernet2", "Ethernet10"),
        ignored_ports=("Management1",),
        macs={f"02:00:00:00:0a:{number:02x}": "Ethernet1"},
    )


def placed(flagged=(), **changes):
    """The usual placement, with some devices given another logical ID, or None to be absent."""
    devices = []
    for name, logical_id in (SEATS | changes).items():
        if logical_id:
            role, index = logical_id.split("-")
            flags = (Flag.UNSUPPORTED,) if name in flagged else ()
            devices.append(PlacedDevice(name, role, {}, int(index), logical_id, flags))
    return devices


def move(key="t1", **changes):
    steps = (
        Step(Action.DISCONNECT, End("sw3", "Ethernet1"), End("sw4", "Ethernet2")),
        Step(Action.CONNECT, End("sw3", "Ethernet1"), End("sw1", None)),
    )
    fields = {"summary": "Move a cable", "steps": steps, "why": ("sw3 hears sw4.",)}
    return Ticket(key, Kind.MOVE, **fields | {"devices": ("sw3", "sw1")} | changes)


def text_of(response):
    assert response.status_code == 200
    page = re.sub(r"<(style|title)>.*?</\1>", "", response.content.decode(), flags=re.DOTALL)
    return " ".join(strip_tags(page.replace("<td", " <td")).split())


def client_for(user):
    token = Token.objects.create(user=user)
    client = APIClient()
    client.credentials(HTTP_AUTHORIZATION=f"{token.get_auth_header_prefix()}{token.token}")
    return client


def limited_client(permissions=LEAST_PERMISSIONS, constraints=None):
    return client_for(limited_user(permissions, constraints))


def limited_user(permissions, constraints=None):
    user = User.objects.create(username=f"user-{uuid4().hex[:8]}")
    for label, actions in permissions.items():
        for action in actions:
            permission = ObjectPermission.objects.create(
                name=label, actions=[action], constraints=(constraints or {}).get((label, action))
            )
            permission.object_types.add(ObjectType.objects.get_by_natural_key(*label.split(".")))
            permission.users.add(user)
    return user


class Datacentre:
    def __init__(self, name="dc1", size=5):
        self.records = [record(number) for number in range(1, size + 1)]
        self._create(name, BLUEPRINT)

    def _create(self, name, blueprint):
        self.fabric = populate(Seed(name, blueprint, self.records))
        self.user = User.objects.create(username=f"{name}-admin", is_superuser=True)
        self.client = client_for(self.user)

    def device(self, name):
        return Device.objects.get(site=self.fabric.site, name=name)

    def port(self, device, name):
        return Interface.objects.get(device=self.device(device), name=name)

    def edit(self, device, /, **columns):
        Device.objects.filter(pk=self.device(device).pk).update(**columns)

    def ids(self):
        devices = Device.objects.filter(site=self.fabric.site)
        ids = {device.name: device.custom_field_data.get("a3_logical_id") for device in devices}
        return {name: logical_id for name, logical_id in ids.items() if logical_id}

    def get_state(self, client=None):
        return (client or self.client).get(f"{API}/fabrics/{self.fabric.pk}/state/")

    def state(self):
        response = self.get_state()
        assert response.status_code == 200, response.content
        return STATE_ADAPTER.validate_json(response.content)

    def report(self, **fields):
        usual = {"devices": placed(), "blueprint_digest": self.fabric.blueprint.parse().digest}
        return Report(**usual | fields)

    def post(self, client=None, key=None, as_of=None, **fields):
        body = {
            "fabric": self.fabric.pk,
            "key": key or uuid4(),
            "as_of": (as_of or timezone.now()).isoformat(),
            "report": report_to_data(self.report(**fields)),
        }
        return (client or self.client).post(f"{API}/runs/", body, format="json")

    def run(self, **fields):
        """Post a report that must be accepted, and give its changes that are not zero."""
        response = self.post(**fields)
        assert response.status_code == 201, response.content
        return {name: count for name, count in response.json()["changes"].items() if count}

    def edit_ticket(self, key="t1", **fields):
        ticket = self.fabric.tickets.filter(key=key).first()
        return self.client.patch(f"{API}/tickets/{ticket.pk}/", fields, format="json")


class Built(Datacentre):
    """A blueprint built as the lab builds it, and analysed from a cable list with no SSH."""

    def __init__(self, design, name="dc1", renamed=None, servers=False):
        self.blueprint = load_blueprint(design) if isinstance(design, str) else design
        build, renamed = build_fabric(self.blueprint, servers), renamed or {}
        self.records = [replace(r, name=renamed.get(r.name, r.name)) for r in build.devices]
        self.cables = [tuple(renamed.get(cell, cell) for cell in row) for row in build.cables]
        self._create(name, self.blueprint.to_yaml())

    def cross(self, first, second):
        one, other = self.cables[first], self.cables[second]
        self.cables[first], self.cables[second] = one[:2] + other[2:], other[:2] + one[2:]

    def check(self, evidence=None, **options):
        """Analyse the cables as they are now, and post the report."""
        state = self.state()
        records = {record.name: record for record in state.devices}
        graph = PhysicalGraph.from_rows(self.cables, evidence.unread if evidence else (), evidence)
        report = analyse(
            state.parse_blueprint(),
            graph,
            state.history,
            records=records,
            addressing=state.addressing,
            **options,
        )
        self.run(**vars(report))
        return report


def sync(dc, status=200, client=None, **options):
    url = f"{API}/fabrics/{dc.fabric.pk}/sync/"
    response = (client or dc.client).post(url, options, format="json")
    assert response.status_code == status, response.content
    return response.json()


def synced():
    addresses = IPAddress.objects.filter(tags__slug="a3-managed").prefetch_related(
        "assigned_object__device"
    )
    return {
        str(ip.address): (ip.assigned_object.device.name, ip.assigned_object.name)
        for ip in addresses
    }


def with_pools(design, loopbacks=("10.9.0.0/24",), links=("10.8.0.0/24",)):
    dc = Built(design)
    vrf = VRF.objects.create(name="underlay")
    Fabric.objects.update(vrf=vrf, asn_range="65000-65099")
    dc.fabric.refresh_from_db()
    for field, prefixes in (("loopback_pools", loopbacks), ("link_pools", links)):
        getattr(dc.fabric, field).set(Prefix.objects.create(prefix=p, vrf=vrf) for p in prefixes)
    return dc
