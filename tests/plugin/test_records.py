"""Tickets, cables and positions follow NetBox's records as people edit them."""

import pytest
from dcim.models import Cable, Device, Interface, VirtualChassis

from tests.plugin.datacentre import API, Built, sync, synced, text_of, with_pools


def rename(dc, **new_names):
    """In NetBox, and in what the switches say."""
    devices = {name: dc.device(name).pk for name in new_names}
    for names in ({old: f"{old} for now" for old in new_names}, new_names):
        for old, pk in devices.items():
            Device.objects.filter(pk=pk).update(name=names[old])
    dc.cables = [tuple(new_names.get(cell, cell) for cell in row) for row in dc.cables]


@pytest.mark.parametrize("status", ["in-progress", "dismissed"])
@pytest.mark.parametrize("how", ["one renamed", "two exchanged"])
def test_a_ticket_follows_a_renamed_device(db, client, status, how):
    dc = Built("fattree:6")
    dc.check()
    dc.cross(0, 40)
    [ticket] = dc.check().tickets
    dc.edit_ticket(ticket.id, status=status, assignee=dc.user.pk)
    one, other = ticket.steps[0].a.device, ticket.steps[0].b.device
    new_names = {one: "renamed"} if how == "one renamed" else {one: other, other: one}
    rename(dc, **new_names)

    client.force_login(dc.user)
    row, step = dc.fabric.tickets.get(), f"{new_names[one]} {ticket.steps[0].a.port}"
    assert f"Disconnect {step}" in text_of(client.get(row.get_absolute_url()))
    for _ in range(2):
        report = dc.check()
        assert [each.id for each in report.tickets + report.dismissed] == [ticket.id]
    row = dc.fabric.tickets.get()
    assert (row.status, row.assignee) == (status, dc.user)
    dc.cross(0, 40)
    assert dc.check().resolved == [ticket.id]


def test_a_known_cable_follows_a_renamed_device(db):
    dc = Built("leafspine:2x4")
    dc.check()
    rename(dc, **{dc.cables[-1][0]: "renamed"})
    silent = dc.cables.pop()
    [ticket] = dc.check().tickets
    ends = {(end.device, end.port) for end in ticket.steps[0].ends}
    assert (ticket.kind, ends) == ("check", {silent[:2], silent[2:]})


def test_a_sync_after_an_exchange_of_names_writes_to_the_right_records(db):
    dc = with_pools("leafspine:2x3")
    one, other = [each for each in dc.check().devices if each.role == "leaf"][:2]
    rename(dc, **{one.name: other.name, other.name: one.name})
    assert sync(dc, cables=True)["waiting"] == []
    assert synced()[one.addresses[0]][0] == other.name
    assert dc.check().mismatches == []


def to_firewall(dc, port, status="connected"):
    like = port.device
    firewall = Device.objects.create(
        name="fw", site=like.site, role=like.role, device_type=like.device_type, status="offline"
    )
    far = Interface.objects.create(device=firewall, name="wan", type=port.type)
    Cable(a_terminations=[port], b_terminations=[far], status=status).save()


def update(**columns):
    return lambda dc, port: Interface.objects.filter(pk=port.pk).update(**columns)


@pytest.mark.parametrize("was_known", [False, True], ids=["first run", "known cable"])
@pytest.mark.parametrize(
    "take",
    [
        to_firewall,
        lambda dc, port: to_firewall(dc, port, "planned"),
        update(enabled=False),
        update(mark_connected=True),
    ],
    ids=["firewall", "planned", "disabled", "marked connected"],
)
def test_a_ticket_offers_no_port_that_netbox_has_taken(db, take, was_known):
    dc = Built("leafspine:2x4")
    if was_known:
        dc.check()
    device, port, *_ = dc.cables.pop()
    take(dc, dc.port(device, port))
    [ticket] = dc.check().tickets
    [offered] = [end.port for end in ticket.steps[0].ends if end.device == device]
    assert offered not in (port, None)


def test_a_port_with_a_planned_cable_is_offered_for_that_cable(db):
    dc = Built("leafspine:2x4")
    lacking = dc.cables.pop()
    a, b = dc.port(*lacking[:2]), dc.port(*lacking[2:])
    Cable(a_terminations=[a], b_terminations=[b], status="planned").save()
    [ticket] = dc.check().tickets
    assert {(end.device, end.port) for end in ticket.steps[0].ends} == {lacking[:2], lacking[2:]}


@pytest.mark.parametrize("is_master_named", [True, False])
def test_a_stacks_nameless_members_keep_their_ports(db, client, is_master_named):
    dc = with_pools("leafspine:2x3")
    name, port, *_ = dc.cables[0]
    master, stack = dc.device(name), VirtualChassis.objects.create(name="stack")
    member = Device.objects.create(
        site=master.site,
        role=master.role,
        device_type=master.device_type,
        virtual_chassis=stack,
        vc_position=2,
    )
    Interface.objects.filter(device=master, name=port).update(device=member)
    dc.edit(name, virtual_chassis=stack, vc_position=1)
    if not is_master_named:
        dc.edit(name, name=None)
        dc.cables = [
            tuple("stack:1" if cell == name else cell for cell in row) for row in dc.cables
        ]
        name = "stack:1"
    [record] = [each for each in dc.state().devices if each.members]
    assert (record.name, record.member_with(port).name) == (name, "stack:2")
    assert dc.check().status == "matches"
    assert sync(dc)["waiting"] == [] and member.interfaces.get().ip_addresses.count() == 1
    assert sync(dc)["changes"] == []
    dc.cables.pop(0)
    dc.check()
    client.force_login(dc.user)
    assert f"stack:2 {port}" in text_of(client.get(dc.fabric.tickets.get().get_absolute_url()))


def test_deleting_a_pinned_device_leaves_a_position_that_can_be_edited(dc):
    dc.run()
    url = f"{API}/positions/{dc.device('sw1').a3_position.pk}/"
    dc.client.patch(url, {"pinned": True}, format="json")
    assert dc.client.delete(f"/api/dcim/devices/{dc.device('sw1').pk}/").status_code == 204
    response = dc.client.patch(url, {"planned_rack": dc.device("sw2").rack_id}, format="json")
    assert (response.status_code, response.json().get("pinned")) == (200, False)


def test_delete_dialogs_say_in_words_what_goes_too(db, client):
    dc = with_pools("leafspine:2x3")
    dc.check()
    sync(dc)
    client.force_login(dc.user)
    for record in (dc.fabric, dc.device(dc.cables[0][0])):
        text = text_of(client.get(f"{record.get_absolute_url()}delete/"))
        assert "owned" not in text and "A3 sync records" in text
        assert "A3's note that it wrote the address 10.9.0." in text.replace("&#x27;", "'")


def test_tickets_filter_by_the_codes_of_their_reasons(db, client):
    dc = Built("fattree:6")
    dc.check()
    dc.cross(0, 40)
    dc.cables.pop()
    dc.check()
    [ticket] = dc.client.get(f"{API}/tickets/?why=was-listed").json()["results"]
    assert (ticket["kind"]["value"], ticket["why_codes"][-1]["code"]) == ("check", "where")
    client.force_login(dc.user)
    text = text_of(client.get(ticket["display_url"]))
    assert "It was known to be in" in text and "Where:" not in text
