"""A fabric by tier and pod, with the cables to disconnect and to add."""

from collections import Counter
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from a3_nornir.drawing import svg
from a3_nornir.drawing.folding import Column, Node, sections
from a3_nornir.drawing.seats import Label, Seats
from a3_nornir.drawing.subject import Subject
from a3_nornir.model import Action, Kind, Step
from a3_nornir.repair.tickets.explain import instruction
from a3_nornir.text import counted, printable

_BOX_HEIGHT, _ROW_HEIGHT, _GAP, _PADDING, _TOP = 32.0, 112.0, 5.0, 6.0, 44.0
_LONGEST_LABEL = 16
_LEAST_WIDTH = 720.0
_LEGEND: dict[str, str] = {
    Action.DISCONNECT: "cable to disconnect",
    Action.CONNECT: "cable to add or check",
}


@dataclass(eq=False)
class _Box:
    label: Label
    is_folded: bool = False
    x: float = 0.0
    y: float = 0.0

    @property
    def width(self) -> float:
        longest = max(len(printable(text)) for text in self.label.lines)
        return svg.CHARACTER_WIDTH * min(max(longest, 4), _LONGEST_LABEL) + 8


def draw_fabric(subject: Subject) -> str:
    """SVG. Healthy devices and groups are folded where there are many."""
    picture = _Picture(subject)
    return picture.draw() if picture.seats.design.size else ""


class _Picture:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.seats = subject, Seats(subject)
        seats = self.seats
        self.sections = sections(seats.design, seats.is_shown, seats.is_troubled, seats.is_noted)
        self.box_of: dict[Node, _Box] = {
            node: _Box(seats.folded_label(node.positions, len(nodes) > 1), True)
            if node.is_folded
            else _Box(seats.label(int(node.positions[0])))
            for section in self.sections
            for column in section
            for nodes in column.nodes.values()
            for node in nodes
        }
        self.boxes = list(self.box_of.values())
        self.number_at = np.full(seats.design.size, -1)
        for number, node in enumerate(self.box_of):
            self.number_at[node.positions] = number
        ends = (end for job in seats.jobs for step in job.ticket.steps for end in (step.a, step.b))
        self.unplaced = {
            end.device: _Box(Label((end.device, ""), f"{end.device} has no place", "touched"))
            for end in ends
            if end.device not in seats.position_of
        }
        self.roles = [role for section in self.sections for role in section[0].nodes]
        self.headings = [seats.design.role_names[role] for role in self.roles]
        self.headings += ["no place"] * bool(self.unplaced)

    def _row_width(self, nodes: list[Node]) -> float:
        return sum(self.box_of[node].width + _GAP for node in nodes) - _GAP

    def _column_width(self, column: Column) -> float:
        title = svg.CHARACTER_WIDTH * len(column.title)
        return max(title, *map(self._row_width, column.nodes.values())) + 2 * _PADDING

    def draw(self) -> str:
        margin = svg.CHARACTER_WIDTH * max(map(len, self.headings), default=0) + 12
        widths = [sum(self._column_width(each) + _GAP for each in run) for run in self.sections]
        loose = sum(each.width + _GAP for each in self.unplaced.values())
        width = max(*widths, loose, _LEAST_WIDTH)
        bottom = _TOP + (len(self.headings) - 1) * _ROW_HEIGHT + _BOX_HEIGHT + 14
        name = self.subject.blueprint.name
        legend = (_LEGEND if self.subject.jobs else {}) | (
            {svg.SUSPECT: "suspect"} if self.seats.suspects else {}
        )
        root = svg.canvas(margin + width, bottom + 30 * bool(legend), f"{name} by tier")
        for row, heading in enumerate(self.headings):
            svg.add(root, "text", heading, css="start dim", x=0, y=_TOP + row * _ROW_HEIGHT + 4)
        for section, used in zip(self.sections, widths, strict=True):
            self._lay_out(root, section, margin, (width - used) / len(section))
        row = len(self.roles)
        _spread(list(self.unplaced.values()), margin, width, _TOP + row * _ROW_HEIGHT)
        self._draw_links(root)
        self._draw_work(root)
        for each in [*self.boxes, *self.unplaced.values()]:
            label, size = each.label, (each.width, _BOX_HEIGHT)
            element = svg.group(root, label.css, label.tooltip, label.link)
            if each.is_folded:
                svg.box(element, (each.x + 3, each.y - 3), size, ("", ""))
            svg.box(element, (each.x, each.y), size, label.lines)
        self._draw_legend(root, legend, margin, bottom + 14)
        return svg.markup(root)

    def _lay_out(self, root: Element, section: list[Column], left: float, slack: float) -> None:
        heights = [_TOP + self.roles.index(role) * _ROW_HEIGHT for role in section[0].nodes]
        top, bottom = (
            heights[0] - _BOX_HEIGHT / 2 - _PADDING,
            heights[-1] + _BOX_HEIGHT / 2 + _PADDING,
        )
        # A title goes on the side that no cable crosses.
        is_on_top = section is self.sections[0] and len(self.sections) > 1
        top, bottom, title_at = (
            (top - 16, bottom, top - 2) if is_on_top else (top, bottom + 16, bottom + 10)
        )
        for column in section:
            width = self._column_width(column) + slack
            if column.title:
                svg.add(
                    root, "rect", css="band", x=left, y=top, width=width, height=bottom - top, rx=6
                )
                svg.add(root, "text", column.title, css="dim", x=left + width / 2, y=title_at)
            for nodes, y in zip(column.nodes.values(), heights, strict=True):
                _spread([self.box_of[node] for node in nodes], left, width, y)
            left += width + _GAP

    def _box(self, device: str) -> _Box:
        return (
            self.unplaced.get(device) or self.boxes[self.number_at[self.seats.position_of[device]]]
        )

    def _draw_links(self, root: Element) -> None:
        seats, size = self.seats, len(self.boxes)
        links = seats.design.links
        pairs = np.sort(self.number_at[links[seats.is_filled[links].all(axis=1)]], axis=1)
        keys, counts = np.unique(pairs[:, 0] * size + pairs[:, 1], return_counts=True)
        lacking = Counter(
            frozenset((self._box(step.a.device), self._box(step.b.device)))
            for job in seats.jobs
            for step in job.ticket.steps
            if step.action is Action.CONNECT
        )
        paths = []
        for key, count in zip(keys.tolist(), counts.tolist(), strict=True):
            one, other = self.boxes[key // size], self.boxes[key % size]
            if one is not other and count > lacking[frozenset((one, other))]:
                paths.append(_route(one, other)[0])
        svg.add(root, "path", css="link", d="".join(paths))

    def _draw_work(self, root: Element) -> None:
        marks: list[svg.Point] = []

        def draw(step: Step, kind: str, tooltip: str, link: str | None) -> None:
            path, spots = _route(self._box(step.a.device), self._box(step.b.device))
            marks.append(max(spots, key=lambda spot: _clearance(spot, marks)))
            svg.cable(svg.group(root, kind, tooltip, link), kind, path, marks[-1])

        for job in self.seats.jobs:
            for step in job.ticket.steps:
                words = job.ticket.summary if job.ticket.kind is Kind.CHECK else instruction(step)
                draw(step, step.action, f"{job.label}: {words}", job.link)
        for suspect in self.seats.suspects:
            for step in suspect.steps:
                if step.action is suspect.steps[0].action:
                    draw(step, svg.SUSPECT, suspect.reason, "#suspects")

    def _draw_legend(self, root: Element, legend: dict[str, str], x: float, y: float) -> None:
        for action, words in legend.items():
            sample = svg.add(root, "g", css=action)
            svg.cable(sample, action, svg.line((x, y), (x + 56, y)), (x + 28, y))
            svg.add(root, "text", words, css="start", x=x + 64, y=y + 4)
            x += 88 + svg.CHARACTER_WIDTH * len(words)
        if left_out := len(self.subject.jobs) - len(self.seats.jobs):
            words = f"{counted(left_out, 'more ticket')} not drawn"
            svg.add(root, "text", words, css="start", x=x, y=y + 4)


def _spread(boxes: list[_Box], left: float, width: float, y: float) -> None:
    space = (width - sum(each.width for each in boxes)) / (len(boxes) + 1)
    for each in boxes:
        each.x, each.y = left + space + each.width / 2, y
        left += space + each.width


def _route(one: _Box, other: _Box) -> tuple[str, list[svg.Point]]:
    """A path between two boxes, and the spots on it where a mark could go, the best first."""
    upper, lower = sorted((one, other), key=lambda each: (each.y, each.x))
    end = lower.x, lower.y - _BOX_HEIGHT / 2
    if upper.y != lower.y:
        start = upper.x, upper.y + _BOX_HEIGHT / 2
        # Crossed cables meet in the middle, and one that skips a tier passes behind it there.
        shares = (0.5, 0.25, 0.75) if abs(lower.x - upper.x) < 40 else (0.25, 0.75)
        return svg.line(start, end), [svg.between(start, end, share) for share in shares]
    left, right, y = upper.x + 8, end[0] - 8, end[1]
    path = (
        f"M{left:.0f} {y:.0f}C{left:.0f} {y - 24:.0f} {right:.0f} {y - 24:.0f} {right:.0f} {y:.0f}"
    )
    return path, [((left + right) / 2, y - 18)]


def _clearance(spot: svg.Point, marks: list[svg.Point]) -> float:
    return min([20.0, *(float(np.hypot(spot[0] - x, spot[1] - y)) for x, y in marks)])
