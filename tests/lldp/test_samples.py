"""The platforms that the lab does not simulate."""

import random
from contextlib import suppress

import pytest

from a3_nornir.errors import OutputError
from a3_nornir.lldp import get_platform, parse_identity, parse_neighbors
from a3_nornir.lldp.parse import has_several_answers
from tests.lldp import samples
from tests.lldp.samples import PROMPTS, SAMPLES, WITH_END_MARK
from tests.lldp.test_parse import HABITS

each_sample = pytest.mark.parametrize(("platform", "sample"), SAMPLES.values(), ids=SAMPLES)
ERASED = f"  ---- More ----\x1b[42D{' ' * 42}\x1b[42D"


def cables(platform, text):
    return [(n.local_port, n.remote_name, n.remote_port) for n in parse_neighbors(platform, text)]


@each_sample
def test_a_sample_reads_alike_however_it_was_saved(platform, sample):
    prompt, command = PROMPTS[platform], get_platform(platform).commands[0]
    first, _, last = sample.text.rstrip().rpartition("\n")
    session = f"Staff only\n{prompt}{command}\n{sample.text}\n{prompt}"
    for saved in (sample.text, sample.text.rstrip(), session, f"{first}\n{ERASED}{last}"):
        assert cables(platform, saved) == sample.cables
        for habit, spoil in HABITS.items():
            assert cables(platform, spoil(saved)) == sample.cables, habit


@each_sample
@pytest.mark.parametrize(
    "ending", ["  ---- More ----", "-- MORE --, next page: Space, next line: Enter, quit: q", "^C"]
)
def test_interrupted_output_is_refused_at_any_line(platform, sample, ending):
    lines = sample.text.splitlines()
    for count in range(1, len(lines) + 1):
        with pytest.raises(OutputError):
            parse_neighbors(platform, "\n".join([*lines[:count], ending, PROMPTS[platform]]))


@pytest.mark.parametrize(("platform", "sample"), WITH_END_MARK.values(), ids=WITH_END_MARK)
def test_a_form_with_an_end_mark_or_a_count_never_loses_a_neighbour(platform, sample):
    for length in range(len(sample.text)):
        with suppress(OutputError):
            assert len(parse_neighbors(platform, sample.text[:length])) == 2


@each_sample
def test_damaged_output_raises_only_our_error(platform, sample):
    chance = random.Random(0)
    pieces = [*'{}[]<>":,|+=\n \x1b\ud800-0a', "null", " {\n", "\n}\n", "[]", " " * 30]
    for _ in range(150):
        start = chance.randrange(len(sample.text))
        filler = "".join(chance.choices(pieces, k=chance.randrange(4)))
        text = sample.text[:start] + filler + sample.text[start + chance.choice((0, 1, 9, 80)) :]
        parse_identity(platform, text, filler)
        with suppress(OutputError):
            assert all(n.local_port or "cisco" in platform for n in parse_neighbors(platform, text))


@pytest.mark.parametrize(
    ("platform", "text"),
    [
        ("ios", samples.LEGEND + "Total entries displayed: 0"),
        ("srl", '{"chassis-id": "02:AA", "interface": [{"name": "mgmt0"}]}'),
        ("os10", "<data><interface><name>e1</name><lldp-rem-neighbor-info/></interface></data>"),
        ("vrp", "GE1/0/1 has 0 neighbor(s)"),
        ("comware", "Global status of LLDP: Enable\nThe current number of LLDP neighbors: 0"),
        ("aoscx", "Total Neighbor Entries : 0\nTotal Neighbor Entries Deleted : 3"),
        ("onyx", "No lldp remote information."),
        ("onyx", '{"data": [{"Lines": ["", "No lldp remote information."]}]}'),
    ],
)
def test_no_neighbours(platform, text):
    assert parse_neighbors(platform, text) == []


@pytest.mark.parametrize(
    ("platform", "text", "reason"),
    [
        ("ios", "% LLDP is not enabled", "not running"),
        ("ios", "   ^\n% Invalid input detected at '^' marker.", "refused"),
        ("ios", "Local Intf: Gi1\nChassis id: a\nPort id: b\nSystem Name: spi", "cut off"),
        ("srl", '{"admin-state": "disable", "chassis-id": "02:AA"}', "not running"),
        ("srl", '{"admin-state": "enable", "interface": [{"name": "mgmt0"}]}', "not a list"),
        ("srl", "Parsing error: Unknown token 'lldp'", "refused"),
        ("os10", samples.DELL.text * 2, "more than one list"),
        ("os10", samples.DELL.text.replace("AgAA", "?"), "base64"),
        ("os10", samples.DELL_DETAIL.text[:-90], "cut off"),
        ("vrp", "Error: Global LLDP is not enabled.", "not running"),
        ("vrp", "GE1/0/1 has 1 neighbor(s):\n", "followed by 0"),
        ("vrp", samples.HUAWEI.text + "100GE1/0/3 ha", "cut off"),
        ("comware", "<leaf1>display lldp neighbor-information\n<leaf1>", "empty"),
        ("comware", "Global status of LLDP: Disable", "not running"),
        ("comware", "Global status of LLDP: Enable\n", "not a list"),
        ("aoscx", "Invalid input: lldp", "refused"),
        ("onyx", '% Unrecognized command "lldp".', "refused"),
    ],
    ids=lambda value: value[:20],
)
def test_the_reason_is_given(platform, text, reason):
    with pytest.raises(OutputError, match=reason):
        parse_neighbors(platform, text)


def test_old_ios_is_joined_with_its_table_only_where_they_agree():
    detail, table = samples.OLD_IOS.text, samples.IOS_TABLE.text
    assert [n.local_port for n in parse_neighbors("ios", detail)] == [None, None]
    joined = parse_neighbors("ios", detail + table)
    assert [(n.local_port, n.remote_addresses) for n in joined] == [
        ("Te1/1", ("192.0.2.1",)),
        ("Te1/2", ("192.0.2.2",)),
    ]
    assert joined[0].remote_port_description is None
    recabled = table.replace("spine1", "spine9")
    assert parse_neighbors("ios", detail + recabled) == parse_neighbors("ios", recabled)


def test_xr_cuts_a_name_past_its_column():
    [neighbor] = parse_neighbors(
        "iosxr",
        "Device ID       Local Intf          Hold-time  Capability     Port ID\n"
        "spine1.hall2.example Hu0/0/0/1           120        N/A             Port 1\n"
        "Total entries displayed: 1",
    )
    assert (neighbor.remote_name, neighbor.name_may_be_cut) == ("spine1.hall2.example", True)
    assert (neighbor.local_port, neighbor.remote_port) == ("Hu0/0/0/1", "Port 1")


def test_comware_wraps_a_name_and_can_leave_it_out():
    table = (
        "System Name          Local Interface Chassis ID      Port ID\n"
        "spine1.hall2.example XGE1/0/1        0200-0000-0001# swp1\n.net\n"
        "-                    XGE1/0/2        0200-0000-0002  Port 2\n"
    )
    assert cables("comware", table) == [
        ("XGE1/0/1", "spine1.hall2.example.net", "swp1"),
        ("XGE1/0/2", None, "Port 2"),
    ]
    assert parse_neighbors("comware", table)[0].remote_chassis_id == "0200-0000-0001"
    with pytest.raises(OutputError, match="whole row"):
        parse_neighbors("comware", table + "spin")
    terse = (
        "LLDP neighbor-information of port 1[GE1/0/1]:\n LLDP neighbor index : 1\n"
        " ChassisID/subtype   : 0200-0000-0001/MAC address\n"
        " PortID/subtype      : Eth1/2/Interface name\n Capabilities        : Bridge\n"
    )
    assert cables("comware", terse) == [("GE1/0/1", None, "Eth1/2")]


@pytest.mark.parametrize(
    "complaint", ["Error response from daemon: no such container", "sudo: not allowed"]
)
def test_a_complaint_above_an_empty_table_is_no_answer_but_above_rows_it_is(complaint):
    header = samples.ENTERPRISE_SONIC.text.partition("Eth1/1")[0]
    assert cables("sonic", header) == []
    with pytest.raises(OutputError, match="empty"):
        parse_neighbors("sonic", f"{complaint}\n{header}")
    assert len(cables("sonic", f"{complaint}\n{samples.ENTERPRISE_SONIC.text}")) == 2


@each_sample
def test_of_a_log_with_two_answers_the_last_is_read_with_a_warning(platform, sample):
    asked = f"{PROMPTS[platform]}show lldp neighbors\n"
    log = asked + sample.text.replace("spine1", "spine9") + "\n" + asked + sample.text
    assert cables(platform, log) == sample.cables
    assert has_several_answers(platform, log) and not has_several_answers(
        platform, asked + sample.text
    )
