"""The report for a terminal. Text from devices and users is never read as markup."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rich.columns import Columns
from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from a3_nornir.model import Code, PlacedDevice, Report, Status, Ticket
from a3_nornir.text import counted, listed, natural_key, printable

MOST_DEVICES = 400
MOST_ROWS = 200
_SCREEN_LINES = 40

_STATUS_STYLES = {
    Status.MATCHES: "bold green",
    Status.FAULTS: "bold red",
    Status.UNVERIFIED: "bold yellow",
    Status.INCOMPLETE: "bold yellow",
}


def plain(text: object, style: str = "") -> Text:
    return Text(printable(str(text)), style=style)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    result = Table(box=None, pad_edge=False)
    for heading in headings:
        result.add_column(heading, overflow="fold")
    for row in rows:
        result.add_row(*(plain("-" if cell is None else cell) for cell in row))
    return result


def render_report(report: Report) -> Iterator[RenderableType]:
    """The verdict and the work come first. After more than a screenful, the verdict comes again."""
    is_doubted = report.status is Status.MATCHES and report.suspects
    style = _STATUS_STYLES[Status.UNVERIFIED if is_doubted else report.status]
    headline = plain(_headline(report), style)
    parts = [*_work(report), *_doubts(report)]
    if report.status is not Status.INCOMPLETE:
        parts += _devices(report.devices)
    yield from (headline, *map(plain, _learnt(report)), "", *parts)
    if len(parts) + min(len(report.devices), MOST_DEVICES) // 4 > _SCREEN_LINES:
        yield from ("", headline)


def _work(report: Report) -> Iterator[RenderableType]:
    for ticket in report.tickets[:MOST_ROWS]:
        yield from _ticket(ticket)
    yield from _remainder(len(report.tickets))
    for suspect in report.suspects[:MOST_ROWS]:
        yield Text.assemble(("SUSPECT ", "bold yellow"), plain(suspect.evidence))
        yield from (_indented(plain(f"Likely fix: {suspect.fix}.")), "")
    yield from _remainder(len(report.suspects))


def _doubts(report: Report) -> Iterator[RenderableType]:
    yield from _section(
        "Records that differ", [f"{each.device}: {each.reason}" for each in report.mismatches]
    )
    yield from _section(
        "Unreachable", [f"{each.name}: {each.reason}" for each in report.unreachable]
    )
    yield from _section(
        "Unverified cables",
        [f"{each.a} to {each.b or 'an unknown end'}: {each.reason}" for each in report.unverified],
    )
    for title, tickets in (
        ("Not verified this time", report.pending),
        ("Dismissed", report.dismissed),
    ):
        yield from _section(title, [f"{ticket.id} {ticket.summary}" for ticket in tickets])
    yield from _section("Notes", [note for note in report.notes if note not in _learnt(report)])


def verdict(report: Report) -> str:
    """With the design that was learnt, if one was."""
    return " ".join([_headline(report), *_learnt(report)])


def _headline(report: Report) -> str:
    """It is never silent about suspects."""
    if not report.suspects:
        return _outcome(report)
    suspects = f"{counted(len(report.suspects), 'suspect')} to look at."
    if report.status is Status.MATCHES:
        return f"No rule is broken, but that leaves {suspects}"
    return f"{_outcome(report)} Also {suspects}"


def _learnt(report: Report) -> list[str]:
    told = Code.LEARNT.key, Code.LITTLE_PATTERN.key
    return [str(note) for note in report.note_codes if note.code in told]


def _outcome(report: Report) -> str:
    if report.status is Status.INCOMPLETE:
        is_other = any(note.code == Code.OTHER_DESIGN.key for note in report.note_codes)
        why = f"this is not {report.blueprint}" if is_other else "too few switches could be read"
        return f"The run is incomplete: {why}."
    if report.status is Status.UNVERIFIED:
        return "No fault was found, but part of the fabric could not be verified."
    if report.status is Status.MATCHES:
        but = f", but for {counted(len(report.dismissed), 'dismissed ticket')}"
        return f"The cabling matches {report.blueprint}{but if report.dismissed else ''}."
    tickets = counted(len(report.tickets), "ticket")
    if not report.pulled:
        return f"{tickets}, and no cable to disconnect."
    proof = "proven the fewest possible" if report.proven_minimal else "not proven the fewest"
    return f"{tickets}, disconnecting {counted(report.pulled, 'cable')}: {proof}."


def _devices(devices: list[PlacedDevice]) -> Iterator[RenderableType]:
    # In a plan, each position is a role of its own.
    roles = Counter(
        "with no place" if not d.role else "planned" if d.role == d.logical_id else d.role
        for d in devices
    )
    tally = ", ".join(f"{count:,} {role}" for role, count in sorted(roles.items()))
    if set(roles) == {"planned"} and all(d.name == d.logical_id and not d.flags for d in devices):
        yield f"{counted(len(devices), 'device')}, each under its planned name."
        return
    yield Text.assemble(("Devices", "bold"), plain(f" ({tally})" if tally else " (none)"))
    if len(devices) > MOST_DEVICES:
        yield "  Too many to list here; --format json has their logical IDs."
        return
    placed = sorted(
        (device for device in devices if device.logical_id),
        key=lambda device: natural_key(device.logical_id or ""),
    )
    labels = [f"{device.logical_id}{'?' if device.flags else ''}" for device in placed]
    width = max(map(len, labels), default=0)
    cells = [
        Text.assemble(plain(label.ljust(width + 1), "cyan"), plain(device.name))
        for label, device in zip(labels, placed, strict=True)
    ]
    yield Padding(Columns(cells, padding=(0, 3), column_first=True), (0, 0, 0, 2), expand=False)
    if any(device.addresses for device in placed):
        yield "  --format json has their addresses."
    if any(device.flags for device in placed):
        yield "  ? marks a provisional ID."


def _section(title: str, lines: list[str]) -> Iterator[RenderableType]:
    if lines:
        yield Text(title, "bold")
        yield from (_indented(plain(line)) for line in lines[:MOST_ROWS])
        yield from _remainder(len(lines))
        yield ""


def _remainder(count: int) -> Iterator[RenderableType]:
    if count > MOST_ROWS:
        yield f"  ... and {count - MOST_ROWS:,} more; --format json has them all."


def _ticket(ticket: Ticket) -> Iterator[RenderableType]:
    tags = ", ".join(filter(None, (ticket.harm, ticket.id)))
    yield Text.assemble(
        plain(ticket.kind.upper(), "bold red"), " ", plain(ticket.summary, "bold"), " ",
        plain(f"[{tags}]", "dim"),
    )  # fmt: skip
    if ticket.after:
        yield _indented(plain(f"First do {listed(ticket.after)}.", "yellow"))
    if ticket.not_with:
        yield _indented(plain(f"Not at the same time as {listed(ticket.not_with)}.", "yellow"))
    for number, line in enumerate(ticket.instructions, start=1):
        yield _indented(plain(f"{number}. {line}"))
    for number, risk in enumerate(ticket.risks):
        yield _indented(plain(risk, "bold red" if ticket.cuts_off and not number else ""))
    yield from (_indented(plain(reason, "dim")) for reason in ticket.why)
    yield ""


def _indented(text: Text) -> Padding:
    return Padding(text, (0, 0, 0, 2), expand=False)
