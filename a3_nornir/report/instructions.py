"""A ticket's steps as a person does them: which plug moves, where to, and which stays."""

from collections.abc import Iterator, Mapping

from a3_nornir.model import Action, Code, DeviceRecord, End, Kind, Step, Ticket
from a3_nornir.text import listed


def instructions(ticket: Ticket, records: Mapping[str, DeviceRecord]) -> list[str]:
    """In the order of the steps. One move is two of those, and one sentence."""
    hands = _Hands(records)
    if ticket.ports:
        ports = listed((str(end.port) for end in ticket.ports), most=64)
        return [f"In the configuration of {ticket.devices[0]}, enable {ports}."]
    was_there = {Code.GONE_SILENT.key, Code.WAS_LISTED.key}
    silent = [why for why in ticket.why_codes if why.code in was_there]
    if ticket.kind is Kind.CHECK or (
        ticket.kind is Kind.CABLE_DEVICE and len(silent) == len(ticket.steps)
    ):
        return list(map(hands.check, ticket.steps))
    return list(hands.recable(ticket.steps))


class _Hands:
    def __init__(self, records: Mapping[str, DeviceRecord]) -> None:
        self._records = records

    def check(self, step: Step) -> str:
        remedy = "Reseat both ends, and replace it if the link stays down."
        return f"Inspect the {self._cable(step)}. {remedy}"

    def _cable(self, step: Step) -> str:
        label = self._label(step.a, step.b)
        return f"cable{label} between {self._at(step.a)} and {self._at(step.b)}"

    def recable(self, steps: tuple[Step, ...]) -> Iterator[str]:
        moves = _moves(steps)
        origins = {plug: pull for pull, (plug, _) in moves.items()}
        done: set[Step] = set()
        for number, step in enumerate(steps):
            if step in moves:
                plug, stays = moves[step]
                # Its new port must be free, and no device may be waiting for an earlier cable.
                between = steps[number + 1 : steps.index(plug)]
                is_direct = all(
                    each.action is Action.CONNECT or each.ends.isdisjoint(plug.ends - {stays})
                    for each in between
                )
                done |= {plug} if is_direct else set()
                yield self._unplug(step, plug, stays, is_direct)
            elif step.action is Action.DISCONNECT:
                yield f"Take out the {self._cable(step)}."
            elif step not in origins:
                yield f"Run a {self._cable(step)}."
            elif step not in done:
                stays = moves[origins[step]][1]
                source, target = _other(origins[step], stays), _other(step, stays)
                yield f"Plug the cable that was in {source} into {self._target(source, target)}"

    def _unplug(self, pull: Step, plug: Step, stays: End, is_direct: bool) -> str:
        source, target = _other(pull, stays), _other(plug, stays)
        rack = self._box(source).rack
        start = f"In rack {rack}, unplug" if rack else "Unplug"
        start += f" {self._name(source)}{self._label(stays, source)}"
        if not is_direct:
            return f"{start} and hold on to the plug. Leave the other end, in {self._name(stays)}."
        where = self._target(source, target)
        return f"{start} and plug it into {where} Leave the other end, in {self._name(stays)}."

    def _target(self, source: End, target: End) -> str:
        here, there = self._box(source).rack, self._box(target).rack
        warning = f" That is in rack {there}, so make sure that the cable reaches."
        return f"{self._name(target)}." + warning * bool(here and there and here != there)

    def _box(self, end: End) -> DeviceRecord:
        return self._records.get(end.device, DeviceRecord(end.device)).member_with(end.port)

    def _name(self, end: End) -> str:
        name = self._box(end).name
        return f"{name} {end.port}" if end.port else f"a free port of {name}"

    def _at(self, end: End) -> str:
        return self._name(end) + (f" in rack {rack}" if (rack := self._box(end).rack) else "")

    def _label(self, *ends: End) -> str:
        labels = (self._box(end).cable_labels.get(end.port or "") for end in ends)
        return next((f" ({label})" for label in labels if label), "")


def _moves(steps: tuple[Step, ...]) -> dict[Step, tuple[Step, End]]:
    """For each disconnect whose cable is used again: its connect, and the end that stays."""
    moves: dict[Step, tuple[Step, End]] = {}
    for side in "a", "b":
        for number, pull in enumerate(steps):
            if pull.action is Action.DISCONNECT and pull not in moves:
                stays, used = getattr(pull, side), {plug for plug, _ in moves.values()}
                plugs = (s for s in steps[number:] if s.action is Action.CONNECT and s not in used)
                if plug := next((each for each in plugs if stays in each.ends), None):
                    moves[pull] = plug, stays
    return moves


def _other(step: Step, end: End) -> End:
    return step.b if step.a == end else step.a
