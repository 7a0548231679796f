"""A fabric with no role filter, in a site that has more than switches."""

import pytest
from dcim.models import Device, DeviceRole, Platform

from a3_nornir.topology import Evidence
from tests.plugin.datacentre import Built, limited_user, text_of
from tests.support.readings import unread_for

NO_ADDRESS = "it has no primary IP in NetBox"


@pytest.fixture
def dc(db):
    dc = Built("leafspine:2x4")
    Device.objects.update(primary_ip4=None)
    like, role = Device.objects.first(), DeviceRole.objects.create(name="PDU", slug="pdu")
    platforms = [None, *(Platform.objects.create(name=n, slug=n) for n in ("apc", "ubuntu"))]
    dc.pdus = [f"pdu{number}" for number in range(7)]
    for number, name in enumerate(dc.pdus):
        Device.objects.create(
            name=name,
            site=like.site,
            role=role,
            device_type=like.device_type,
            platform=platforms[number % 3],
        )
    return dc


def check(dc, *switches):
    return dc.check(Evidence(unread=unread_for(*dc.pdus, *switches)))


def test_pdus_are_left_out_and_counted_in_one_line(dc):
    report = check(dc)
    assert (report.status, report.unreachable, len(dc.ids())) == ("matches", [], 6)
    [note] = [note for note in report.notes if "pdu" in note]
    assert "Left out 7 devices" in note and "Set the fabric's device roles" in note


def test_a_role_filter_marks_all_that_it_selects(dc):
    dc.fabric.device_roles.set(DeviceRole.objects.all())
    assert check(dc).status == "incomplete"


def test_a_switch_with_no_mark_of_its_own_is_kept_if_it_is_heard_or_like_the_others(dc):
    heard, unheard = sorted({row[2] for row in dc.cables})[:2]
    DeviceRole.objects.exclude(slug="pdu").update(slug="network")
    dc.edit(heard, platform=None, role=DeviceRole.objects.get(slug="pdu"))
    dc.edit(unheard, platform=None)
    dc.cables = [row for row in dc.cables if unheard not in row]
    assert {each.name for each in check(dc, heard, unheard).unreachable} == {heard, unheard}


def test_the_page_shows_what_a_run_will_do_with_each_device(dc, client):
    first, second, *_ = (record.name for record in dc.records)
    for name in (first, second):
        port = dc.device(name).interfaces.first()
        dc.edit(
            name, primary_ip4=port.ip_addresses.create(address="127.0.0.1/8", vrf=dc.fabric.vrf)
        )
    dc.edit(second, platform=Platform.objects.create(name="Ours", slug="arista-oes"))
    client.force_login(dc.user)
    page = dc.fabric.get_absolute_url()
    text = text_of(client.get(page))
    assert f"Read over SSH 1 {first}" in text
    assert f"Cannot be read 1 {second}: unknown platform" in text
    assert "Cannot be read 4" in text and NO_ADDRESS in text
    assert "Left out unless heard 7 pdu0, pdu1" in text
    assert "pdu1 pdu apc" in text_of(client.get(f"{page}devices/"))

    rights = {"netbox_a3.fabric": ["view"], "dcim.device": ["view"]}
    client.force_login(limited_user(rights, {("dcim.device", "view"): {"name": first}}))
    for url in (page, f"{page}devices/"):
        text = text_of(client.get(url))
        assert first in text and "pdu" not in text
