"""Addresses, ASNs and cables on real NetBox records."""

import pytest
from core.models import ObjectChange
from dcim.models import Cable, Device, Interface, Rack
from django.utils import timezone
from extras.models import ConfigTemplate, Tag
from ipam.models import IPAddress, IPRange, Prefix
from netaddr import IPNetwork

from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.topology import Evidence
from netbox_a3.models import Fabric, Position
from tests.plugin.datacentre import Built, limited_client, sync, synced, text_of, with_pools
from tests.support.checking import logical_ids
from tests.support.commands import ROOT
from tests.support.readings import unread_for

PODS = """
dimensions: {{pod: {}}}
roles: {{top: {{count: 1}}, spine: {{per: [pod], count: 2}}, leaf: {{per: [pod], count: 3}}}}
rules: [{{between: [top, spine]}}, {{between: [spine, leaf], same: [pod]}}]
"""


@pytest.fixture
def small(db):
    return with_pools("leafspine:2x3")


def holder(dc, logical_id):
    return dc.fabric.positions.get(logical_id=logical_id).device.name


def test_pools_reach_the_records_and_a_config_template(db):
    dc = with_pools(
        "leafspine:2x3", ("10.9.0.0/24", "2001:db8::/64"), ("10.8.0.0/24", "2001:db8:1::/64")
    )
    IPAddress.objects.create(address="10.9.0.1/24", vrf=dc.fabric.vrf)
    Prefix.objects.create(prefix="10.8.0.0/30", vrf=dc.fabric.vrf)
    dc.check()
    primary = dict(Device.objects.values_list("name", "primary_ip4"))
    preview = sync(dc, dry_run=True)
    assert "dryrun" in sync(dc, 400, dryrun=True)["detail"]
    assert not synced()
    assert sync(dc) == preview
    assert (len(synced()), preview["conflicts"], preview["waiting"]) == (2 * (5 + 12), [], [])
    assert dict(Device.objects.values_list("name", "primary_ip4")) == primary

    spine = dc.device(holder(dc, "spine-0"))
    template = ConfigTemplate(
        template_code=(ROOT / "inventory/config-templates/frr-bgp.j2").read_text()
    )
    config = template.render({"device": spine})
    for line in (
        "router bgp 65000",
        " bgp router-id 10.9.0.2",
        " neighbor 10.8.0.5 remote-as 65001",
    ):
        assert line in config.splitlines()
    assert config.count("neighbor") == 6

    writes = ObjectChange.objects.count()
    assert sync(dc)["changes"] == [] and ObjectChange.objects.count() == writes
    assert dc.check().tickets == [] and sync(dc)["changes"] == []
    assert {each["action"] for each in sync(dc, primary=True)["changes"]} == {"set primary IP"}
    assert str(dc.device(spine.name).primary_ip4) == "10.9.0.2/32"


def test_what_a_person_entered_is_a_conflict_and_the_rest_goes_on(small):
    report = small.check()
    link = report.links[0]
    port = small.port(link.a.device, link.a.port)
    IPAddress.objects.create(address="192.0.2.1/31", assigned_object=port)
    leaf = next(each for each in report.devices if each.logical_id == "leaf-2")
    IPAddress.objects.create(address=leaf.addresses[0], vrf=small.fabric.vrf)
    small.edit(holder(small, "leaf-1"), custom_field_data={"a3_logical_id": "leaf-1", "a3_asn": 7})
    reasons = sorted(each["reason"] for each in sync(small)["conflicts"])
    assert [
        words in " ".join(reasons) for words in ("given 192.0.2.1/31", "elsewhere", "given 7")
    ] == [True] * 3
    assert len(synced()) == 5 + 12 - 3

    IPAddress.objects.filter(address="10.9.0.1/32").update(address="10.9.0.99/32")
    result = sync(small)
    assert result["changes"] == [] and "has been edited" in str(result["conflicts"])


def test_a_full_pool_is_an_error_before_any_write(db):
    dc = with_pools("leafspine:2x3", links=("10.8.0.0/29",))
    dc.check()
    writes = ObjectChange.objects.count()
    assert "10.8.0.0/29 is full: 6 new links needed, 4 free" in sync(dc, 409)["detail"]
    assert ObjectChange.objects.count() == writes and not synced()


def test_flagged_devices_and_faulty_links_wait(small):
    _, *others = (row for row in small.cables if "sw01" not in row)
    small.cables = [*others, ("sw01", "x1", "sw01", "x2")]
    report = small.check()
    result = sync(small)
    assert "sw01" in {each["device"] for each in result["waiting"]}
    devices = {name for name, _ in synced().values()}
    assert devices == {each.name for each in report.devices if not each.flags} != set()
    assert "sw01" not in devices


def test_a_replacement_takes_the_position_and_on_confirmation_the_addresses(small):
    small.check()
    dead = holder(small, "leaf-0")
    sync(small)
    before, old = synced(), small.device(dead)
    new = Device.objects.create(
        name="new", site=old.site, role=old.role, device_type=old.device_type
    )
    for port in old.interfaces.exclude(type="virtual"):
        Interface.objects.create(device=new, name=port.name, type=port.type)
    small.cables = [tuple("new" if cell == dead else cell for cell in row) for row in small.cables]
    assert small.check(Evidence(unread=unread_for(dead))).tickets == []
    assert small.ids()["new"] == "leaf-0"

    result = sync(small)
    assert (result["changes"], synced()) == ([], before)
    assert result["unconfirmed"] == [
        {"device": "new", "reason": f"it would take over the addresses of {dead}"}
    ]
    sync(small, confirm=["new"])
    assert {a: d for a, (d, _) in synced().items()} == {
        a: "new" if d == dead else d for a, (d, _) in before.items()
    }
    assert small.device("new").cf["a3_asn"] == old.cf["a3_asn"]
    assert sync(small) == {"changes": [], "conflicts": [], "unconfirmed": [], "waiting": []}


def test_leaves_exchanged_between_pods_get_tickets_until_someone_releases_them(db, client):
    dc = with_pools(parse_blueprint(PODS.format(2)))
    ids = logical_ids(dc.check())
    sync(dc)
    before, leaves = synced(), [holder(dc, f"leaf-{pod}-0") for pod in (0, 1)]
    uplinks = [[n for n, row in enumerate(dc.cables) if leaf in row] for leaf in leaves]
    for pair in zip(*uplinks, strict=True):
        dc.cross(*pair)
    report = dc.check()
    assert ([t.kind for t in report.tickets], logical_ids(report)) == (["swap"] * 2, ids)
    assert (sync(dc)["changes"], synced(), dc.ids()) == ([], before, ids)

    client.force_login(dc.user)
    page = dc.fabric.get_absolute_url()
    assert "would save disconnecting 4 cables" in text_of(client.get(page))
    client.post(f"{page}release/", {"device": report.saving.devices})
    assert dc.check().tickets == []
    assert [dc.ids()[leaf] for leaf in leaves] == ["leaf-1-0", "leaf-0-0"]
    assert sorted(each["device"] for each in sync(dc)["unconfirmed"]) == sorted(leaves)
    assert "together with" in str(sync(dc, confirm=leaves[:1])["unconfirmed"])
    assert synced() == before
    text = text_of(client.post(f"{page}sync/?confirm={leaves[0]}&confirm={leaves[1]}", follow=True))
    assert "There is nothing to change" in text
    exchanged = dict(zip(leaves, leaves[::-1], strict=True))
    assert {a: d for a, (d, _) in synced().items()} == {
        a: exchanged.get(d, d) for a, (d, _) in before.items()
    }


def test_two_addressed_links_crossed_on_one_spine(small):
    small.cross(0, 1)
    assert small.check().tickets == []
    sync(small)
    before = synced()
    small.cross(0, 1)
    [ticket] = small.check().tickets
    assert ticket.kind == "swap" and "link addresses" in ticket.why[0]
    assert (sync(small)["changes"], synced()) == ([], before)
    small.cross(0, 1)
    assert small.check().resolved == [ticket.id]


def test_a_new_pod_renumbers_nothing(db):
    dc = with_pools(parse_blueprint(PODS.format(3)))
    whole, design = dc.cables, dc.fabric.blueprint
    last_pod = {row[n] for row in whole[-6:] for n in (0, 2)}
    dc.cables = [row for row in whole if last_pod.isdisjoint(row)]
    Device.objects.filter(name__in=last_pod).update(status="inventory")
    design.document = PODS.format(2)
    design.save()
    ids = logical_ids(dc.check())
    sync(dc)
    before, asns = (
        synced(),
        {d.name: d.cf["a3_asn"] for d in Device.objects.exclude(name__in=last_pod)},
    )

    design.document, dc.cables = PODS.format(3), whole
    design.save()
    Device.objects.update(status="active")
    assert "run it again first" in sync(dc, 409)["detail"]
    dc.fabric.runs.all().delete()
    assert logical_ids(dc.check()).items() > ids.items()
    assert {each["action"] for each in sync(dc)["changes"]} == {
        "add interface",
        "add address",
        "set ASN",
    }
    assert synced().items() > before.items() and len(synced()) == 16 + 2 * 24
    assert {d.name: d.cf["a3_asn"] for d in Device.objects.all()}.items() > asns.items()


def test_the_fattree_scheme_overlaps_nobody_and_follows_no_new_k(db):
    dc = Built("fattree:4")
    dc.check()
    Prefix.objects.create(prefix="0.0.0.0/0", status="container")
    theirs = Prefix.objects.create(prefix="10.200.0.0/16")
    assert "the global table has 10.200.0.0/16" in sync(dc, 409)["detail"]
    theirs.tags.add(Tag.objects.create(name="a3-managed", slug="a3-managed"))
    sync(dc)
    before = synced()
    dc.fabric.blueprint.document = load_blueprint("fattree:6").to_yaml()
    dc.fabric.blueprint.save()
    dc.check()
    assert "would be renumbered" in sync(dc, 409)["detail"] and synced() == before


def test_verified_cables_are_recorded_and_a_persons_are_left(small):
    ends = [[small.port(*row[:2]), small.port(*row[2:])] for row in small.cables]
    theirs = Cable(a_terminations=[ends[0][0]], b_terminations=[ends[5][1]], label="mine")
    theirs.save()
    [mismatch] = small.check().mismatches
    assert mismatch.kind == "cable" and "is cabled to" in mismatch.reason
    Fabric.objects.update(asn_range="")
    for pools in (small.fabric.loopback_pools, small.fabric.link_pools):
        pools.clear()
    small.check()
    result = sync(small, cables=True)
    assert (len(result["changes"]), len(result["conflicts"]), Cable.objects.count()) == (4, 2, 5)

    small.cross(1, 2)
    assert len(small.check().mismatches) == 3
    actions = [each["action"] for each in sync(small, cables=True)["changes"]]
    assert sorted(actions) == ["add cable"] * 2 + ["remove cable"] * 2
    assert len(small.check().mismatches) == 1 and Cable.objects.get(label="mine") == theirs


def test_a_sync_needs_its_permissions_before_any_write(small):
    small.check()
    viewer = {"netbox_a3.fabric": ["view"], "dcim.device": ["view", "change"]}
    assert "sync_fabric" in sync(small, 403, limited_client(viewer), dry_run=True)["detail"]
    viewer["netbox_a3.fabric"].append("sync")
    assert (
        "add_interface and ipam.add_ipaddress" in sync(small, 403, limited_client(viewer))["detail"]
    )
    assert not synced()
    sync(
        small,
        client=limited_client(viewer | {"dcim.interface": ["add"], "ipam.ipaddress": ["add"]}),
    )


def test_planned_racks_and_pins_by_hand(db, client):
    dc = Built("leafspine:2x3")
    client.force_login(dc.user)
    spines = [row[0] for row in dc.cables[::3]]
    last_leaf = max({row[2] for row in dc.cables})
    dc.edit(last_leaf, rack=Rack.objects.create(site=dc.fabric.site, name="R9"))

    def upload(*rows):
        data = "\n".join(["fabric,logical_id,planned_rack", *rows])
        return client.post(
            "/plugins/a3/positions/import/", {"data": data, "format": "csv", "csv_delimiter": ","}
        )

    assert "no such position" in text_of(upload("dc1,leaf-7,R9"))
    upload("dc1,leaf-0,R01", "dc1,leaf-1,R9", "dc1,spine-0,R01")
    Position.objects.update(planned_device_type=dc.device(last_leaf).device_type)
    upload("dc1,leaf-0,R9", "dc1,leaf-1,R01")
    assert not Position.objects.filter(planned_device_type=None)
    assert "R01 to R9: 1 cable" in text_of(client.get(f"{dc.fabric.get_absolute_url()}plan/"))
    pin = {"fabric": dc.fabric.pk, "logical_id": "spine-1", "pin": dc.device(min(spines)).pk}
    assert client.post("/plugins/a3/positions/add/", pin).status_code == 302
    assert "exists already" in text_of(client.post("/plugins/a3/positions/add/", pin | {"pin": ""}))
    dc.check()
    assert (dc.ids()[last_leaf], dc.ids()[min(spines)]) == ("leaf-0", "spine-1")
    assert Position.objects.count() == 5


def test_a_server_gets_its_address_on_its_cabled_port(db):
    dc = Built("fattree:4", servers=True)
    dc.check()
    sync(dc)
    assert synced()["10.3.1.3/24"] == (holder(dc, "server-3-1-1"), "eth1")
    assert len(synced()) == 36


def test_a_new_tier_changes_no_asn_unasked(small):
    small.check()
    sync(small)
    design = small.fabric.blueprint
    design.document = """
        roles: {spine: {count: 2}, leaf: {count: 3}, tor: {count: 4, optional: true}}
        rules: [{between: [spine, leaf]}, {between: [leaf, tor]}]
    """
    design.save()
    small.check()
    result = sync(small)
    assert result["changes"] == [] and "its ASN would change from 65002" in str(
        result["unconfirmed"]
    )


def test_values_entered_between_a_run_and_its_sync(small):
    first = {each.logical_id: each for each in small.check().devices}
    leaf = small.device(first["leaf-0"].name)
    loopback = Interface.objects.create(device=leaf, name="lo", type="virtual")
    IPAddress.objects.create(
        address=first["leaf-0"].addresses[0], vrf=small.fabric.vrf, assigned_object=loopback
    )
    small.edit(
        leaf.name, custom_field_data=leaf.custom_field_data | {"a3_asn": first["leaf-0"].asn}
    )
    stranger = {
        "site": leaf.site,
        "role": leaf.role,
        "device_type": leaf.device_type,
        "status": "offline",
    }
    Device.objects.create(
        name="other", custom_field_data={"a3_asn": first["leaf-1"].asn}, **stranger
    )
    [conflict] = sync(small)["conflicts"]
    assert conflict["device"] == first["leaf-1"].name and "in use elsewhere" in conflict["reason"]

    second = {each.logical_id: each for each in small.check().devices}
    assert [name for name in first if first[name] != second[name]] == ["leaf-1"]
    assert sync(small)["conflicts"] == []


def test_edited_values_and_wide_ranges_are_in_use(small):
    small.check()
    sync(small)
    IPAddress.objects.filter(address="10.9.0.1/32").update(address="10.9.0.6/32")
    small.edit("sw01", custom_field_data={"a3_asn": 65050})
    ends = {"start_address": IPNetwork("10.7.255.0/8"), "end_address": IPNetwork("10.8.1.255/8")}
    IPRange.objects.create(vrf=small.fabric.vrf, **ends)
    assert small.state().history.in_use == ["10.7.255.0/24", "10.8.0.0/23", "10.9.0.6/32", "65050"]


def test_the_page_survives_a_pool_that_was_widened(small, client):
    Prefix.objects.filter(prefix="10.8.0.0/24").update(prefix="10.8.0.0/15")
    client.force_login(small.user)
    assert "overlap" in text_of(client.get(small.fabric.get_absolute_url()))


def test_a_release_during_a_run_is_kept_for_the_next(small):
    report, began = small.check(), timezone.now()
    position = Position.objects.first()
    position.released = True
    position.save()
    small.run(as_of=began, **vars(report))
    assert Position.objects.filter(released=True).count() == 1
    small.check()
    assert not Position.objects.filter(released=True)
