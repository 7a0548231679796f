"""A ticket's ports, before and after."""

from xml.etree.ElementTree import Element

from a3_nornir.drawing import svg
from a3_nornir.model import Action, End, Kind, Ticket
from a3_nornir.text import printable

_MOST_ROWS = 8
_LONGEST_LABEL = 22
_BOX_HEIGHT, _ROW_HEIGHT, _SPAN, _TOP = 34.0, 48.0, 110.0, 26.0
_PANELS = {Action.DISCONNECT: "Before", Action.CONNECT: "After"}


def draw_ticket(ticket: Ticket) -> str:
    """Two SVGs that stack on a narrow screen, or nothing where a picture would not help."""
    seats: dict[End, tuple[int, int]] = {}
    rows = [0, 0]
    for step in ticket.steps:
        known = [1 - seats[end][0] for end in (step.a, step.b) if end in seats]
        for side, end in enumerate((step.a, step.b)):
            if end not in seats:
                side = known[0] if known else side
                seats[end] = side, rows[side]
                rows[side] += 1
    if not 0 < max(rows) <= _MOST_ROWS or ticket.kind is Kind.CHECK:
        return ""
    labels = {end: (end.device, end.port or "any port") for end in seats}
    longest = max(len(printable(text)) for lines in labels.values() for text in lines)
    width = svg.CHARACTER_WIDTH * min(longest, _LONGEST_LABEL) + 16
    panel, left = 2 * width + _SPAN, 2
    pair = Element("div", style="display:flex;flex-wrap:wrap;gap:1rem 2rem")
    for action, heading in _PANELS.items():
        root = svg.canvas(panel + 4, _TOP + max(rows) * _ROW_HEIGHT, f"{heading}: {ticket.summary}")
        root.set("style", f"width:{panel + 4:.0f}px;max-width:100%")
        pair.append(root)
        svg.add(root, "text", heading, x=left + panel / 2, y=14)
        sockets = {
            end: (left + width + side * _SPAN, _TOP + (row + 0.5) * _ROW_HEIGHT)
            for end, (side, row) in seats.items()
        }
        for step in ticket.steps:
            if step.action is action:
                ends = sockets[step.a], sockets[step.b]
                cable = svg.group(root, action, f"{action} {step.a} and {step.b}")
                svg.cable(cable, action, svg.line(*ends), svg.between(*ends, 0.25))
        for end, (x, y) in sockets.items():
            centre = x + (seats[end][0] - 0.5) * width, y
            svg.box(svg.group(root, "end", str(end)), centre, (width, _BOX_HEIGHT), labels[end])
    return svg.markup(pair)
