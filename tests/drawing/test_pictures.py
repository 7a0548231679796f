import csv
import io
import re
from xml.etree import ElementTree

import pytest

from a3_nornir.analysis import analyse
from a3_nornir.drawing import Job, Subject, draw_fabric, draw_ticket
from a3_nornir.model import DeviceRecord
from a3_nornir.report.work_order import work_order
from tests.cli.test_check import save
from tests.support.checking import assert_fixes
from tests.support.commands import a3
from tests.support.designs import random_design
from tests.support.fabrics import SAMPLES, plant
from tests.support.orderly import Orderly


def drawn(planted):
    report = analyse(planted.layout.blueprint, planted.graph())
    jobs = [Job(ticket, ticket.id, f"#{ticket.id}") for ticket in report.tickets]
    picture = draw_fabric(Subject.of_report(planted.layout.blueprint, report, jobs))
    return report, ElementTree.fromstring(picture)


def links(picture, css):
    return [each.get("href") for each in picture.iterfind(f".//{{*}}a[@class='{css}']")]


def boxes(picture):
    rects = picture.iterfind(".//{*}rect[@class='box']")
    return [[float(rect.get(key)) for key in ("x", "y", "width")] for rect in rects]


@pytest.mark.parametrize(
    "design",
    [*sorted(SAMPLES.glob("*.yaml")), *(random_design(seed, 8, 90) for seed in range(12))],
    ids=lambda d: getattr(d, "stem", "random"),
)
def test_every_step_is_drawn_and_links_to_its_ticket(design):
    planted = plant(design, swaps=1, loops=1, extra=1)
    report, picture = drawn(planted)
    for action in ("disconnect", "connect"):
        wanted = [f"#{t.id}" for t in report.tickets for step in t.steps if step.action == action]
        assert links(picture, action) == wanted
    _, _, width, _ = map(float, picture.get("viewBox").split())
    assert all(0 <= x <= x + size <= width + 3 for x, _, size in boxes(picture))
    assert boxes(ElementTree.fromstring(draw_fabric(Subject(planted.layout.blueprint))))
    for ticket in report.tickets:
        assert ElementTree.fromstring(draw_ticket(ticket) or "<svg/>") is not None


def test_a_large_fabric_is_folded_around_its_faults():
    report, picture = drawn(plant("fattree:32", swaps=2, dead=1, heard=0, built={"pod": 30}))
    assert len(report.devices) > 1000 and len(boxes(picture)) < 90
    text = set(picture.itertext())
    assert text >= {device for ticket in report.tickets for device in ticket.devices}
    missing = {f"#{t.id}" for t in report.tickets if t.kind == "missing-device"}
    assert set(links(picture, "missing")) == missing and len(missing) == 3


@pytest.mark.parametrize("seed", [0, 2, 3, 4])  # In these, some tickets wait for others.
def test_the_work_order_can_be_carried_out_from_the_top(seed):
    planted = plant("fattree:6", seed, share=0.2, moves=4, heard=0)
    report = analyse(planted.layout.blueprint, planted.graph())
    records = {
        name: DeviceRecord(name, rack=f"R{(seed + n) % 7}") for name, n in planted.positions.items()
    }
    report.tickets = [stop.ticket for stop in work_order(report.tickets, records)]
    assert any(ticket.after for ticket in report.tickets)
    assert_fixes(planted.layout.blueprint, planted.rows, report)


def test_the_page_and_the_csv_keep_names_as_text(tmp_path):
    fabric = Orderly("leafspine:2x3")
    fabric.rotate(("spine-0", "leaf-0"), ("spine-1", "leaf-1"))
    names = ["<script>alert(1)</script>", "=1+1", '"><img src=x>', "a\x1b[2Jb"]
    for old, new in zip(["spine-0", "leaf-0", "spine-1", "leaf-1"], names, strict=True):
        fabric.rename(old, new)
    check = (
        "check",
        "--blueprint",
        "leafspine:2x3",
        "--links",
        save(fabric.rows, tmp_path / "c.csv"),
    )
    page = a3(*check, "--format", "html", exits=1).stdout
    assert "&lt;script&gt;" in page and page.count("<svg") == 3
    assert not re.search(r'<script|<img|<link|\x1b|href="[^#]|url\(', page)
    rows = list(csv.DictReader(io.StringIO(a3(*check, "--format", "csv", exits=1).stdout)))
    shown = {row[f"{side}_device"] for row in rows for side in "ab"}
    assert shown == {names[0], "'=1+1", names[2], "a\\x1b[2Jb"}
