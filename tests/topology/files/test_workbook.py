import datetime
import io
import random
import zipfile

import openpyxl
import pytest

from a3_nornir.errors import InputError
from a3_nornir.topology.files import workbook

HEADER = ["A-Node", "A-Port", "Z-Node", "Z-Port"]
SHEET = "xl/worksheets/sheet1.xml"


def saved(merge=None, **sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        page.sheet_state = "hidden" if title == "old" else "visible"
        for row in rows:
            page.append(row)
    if merge:
        book.worksheets[0].merge_cells(merge)
    book.save(out)
    return out.getvalue()


def edited(data, change, part=SHEET):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return out.getvalue()


SMALL = saved(pod=[HEADER, ["a", 1, "b", 2]])
FORMULA = saved(pod=[HEADER, ["a", "=1+6", "b", 2]])


def test_every_visible_sheet_with_a_header_is_read(read):
    graph = read(
        saved(
            "A4:A5",
            pod1=[["Pod 1"], [], HEADER, ["leaf1", 1, "spine1", 1.0], [None, 2, "spine2", 1]],
            pod2=[[None, *HEADER[::-1]], [None, 2, "spine1", 1, "leaf2"]],
            legend=[["Blue", "fibre"]],
            old=[HEADER, ["leaf1", 1, "spine9", 1]],
        )
    ).graph
    assert list(graph.rows()) == [
        ("leaf1", "1", "spine1", "1"),
        ("leaf1", "2", "spine2", "1"),
        ("leaf2", "1", "spine1", "2"),
    ]
    assert "legend and old" in str(graph.evidence.notes[-1])


def test_a_formula_gives_its_saved_value(cables):
    computed = edited(FORMULA, lambda xml: xml.replace(b"</f>", b"</f><v>7</v>"))
    assert cables(computed) == [("a", "7", "b", "2")]


WRONG = {
    "row 2: a formula has no value": FORMULA,
    "row 2: the port .* is a date": saved(pod=[HEADER, ["a", datetime.date(2026, 1, 3), "b", 2]]),
    "sheet 'two', row 2: a 1 has two cables.* in sheet 'one', row 2": saved(
        one=[HEADER, ["a", 1, "b", 1]], two=[HEADER, ["a", 1, "c", 1]]
    ),
    "sheet 'two': it has no column b_port": saved(one=[HEADER], two=[HEADER[:3]]),
    "entities": edited(SMALL, lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml),
    "not a readable xlsx": SMALL[:-50],
}


@pytest.mark.parametrize("message", WRONG)
def test_a_wrong_workbook_is_refused(read, message):
    with pytest.raises(InputError, match=message):
        read(WRONG[message])


@pytest.mark.parametrize("limit", ["MAX_UNPACKED_BYTES", "MAX_PARTS", "MAX_ROWS", "MAX_CELLS"])
def test_limits(read, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 1)
    with pytest.raises(InputError, match="past the limit"):
        read(SMALL)


def test_damage_raises_only_our_errors(read):
    rng, refused = random.Random(1), 0

    def damaged(data):
        at = rng.randrange(len(data))
        return data[:at] + bytes([rng.choice(b'09Az"<-\0')]) + data[at + 1 :]

    for part in [SHEET, "xl/workbook.xml", "xl/styles.xml", None] * 15:
        try:
            read(edited(SMALL, damaged, part) if part else damaged(SMALL))
        except InputError:
            refused += 1
    assert refused
