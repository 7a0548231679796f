"""A piece of work in a technician's words."""

from collections import Counter
from collections.abc import Iterator

from a3_nornir.model import Action, Code, DeviceRecord, End, Finding, Kind, Step
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink
from a3_nornir.repair.differences.link_states import why_dark
from a3_nornir.repair.tickets.order import Work
from a3_nornir.repair.tickets.pairing import Change
from a3_nornir.text import counted, listed


def kind_of(work: Work) -> Kind:
    changes = work.changes
    moves = sum(1 for change in changes if change.unexpected and change.missing)
    if work.device:
        return Kind.CABLE_DEVICE if changes[0].missing else Kind.REMOVE_DEVICE
    if len(changes) > 1:
        ports = {end for step in work.steps() for end in step.ends if end.port}
        if moves < len(changes) or len(ports) > 2 * moves:
            return Kind.FINISH
        return Kind.SWAP if moves == 2 else Kind.ROTATE
    if moves:
        return Kind.MOVE
    if changes[0].unexpected:
        return Kind.REMOVE
    return Kind.CHECK if _is_on_its_own_ports(changes[0]) else Kind.ADD


def _is_on_its_own_ports(change: Change) -> bool:
    missing = change.missing
    ports = {end.device: end.port for end in change.new if end}
    return missing is not None and missing.was_known and missing.ports == ports


def summary(kind: Kind, work: Work, cause: Finding) -> str:
    steps = work.steps()
    first, last = steps[0], steps[-1]
    moving = [str(step.b) for step in steps if step.action is Action.DISCONNECT]
    match kind:
        case Kind.SWAP:
            return f"Swap the cables in {listed(moving)}"
        case Kind.ROTATE:
            return f"Pass {len(moving)} cables round the ports {listed(moving, most=4)}"
        case Kind.MOVE:
            return f"Move the cable in {first.b} to {_target(last.b)}"
        case Kind.ADD:
            return f"Add a cable from {_target(last.a)} to {_target(last.b)}"
        case Kind.CHECK:
            return f"Check the cable from {last.a} to {last.b}, which has gone silent"
        case Kind.REMOVE:
            return f"Remove the cable between {first.a} and {first.b}"
        case Kind.CABLE_DEVICE:
            verb = "Check" if all(map(_is_on_its_own_ports, work.changes)) else "Connect"
            return f"{verb} the {counted(len(steps), 'cable')} of {work.device}"
        case Kind.REMOVE_DEVICE if cause.code == Code.BLUEPRINT_TOO_SMALL.key:
            return (
                f"The blueprint has no {cause.fields['role']} position left for {work.device}: "
                f"accept it as built, or remove its {counted(len(steps), 'cable')}"
            )
        case Kind.REMOVE_DEVICE:
            return f"Remove the {counted(len(steps), 'cable')} of {work.device}, which has no place"
        case _:
            return rest_of(steps)


def rest_of(steps: tuple[Step, ...]) -> str:
    return f"Finish the work: {listed(map(instruction, steps), most=3)}"


def instruction(step: Step) -> str:
    if step.action is Action.DISCONNECT:
        return f"disconnect {step.a} from {step.b}"
    return f"connect {_target(step.a)} to {_target(step.b)}"


def _target(end: End) -> str:
    return str(end) if end.port else f"a free port of {end.device}"


def reasons(work: Work, placed: PlacedTopology) -> tuple[Finding, ...]:
    """What is wrong, what each end heard, and where the devices are."""
    why = list(_too_few_positions(work.device, placed)) if work.device else []
    why += [_why_unexpected(c.unexpected, placed) for c in work.changes if c.unexpected]
    why += [_why_missing(change.missing, placed) for change in work.changes if change.missing]
    ends = [end for step in work.steps() for end in (step.a, step.b)]
    why += filter(None, (_silence(c, placed) for c in work.changes if _is_on_its_own_ports(c)))
    for change in work.changes:
        if change.missing and not change.unexpected:
            is_known = change.missing.was_known or all(end.port for end in change.missing.stated)
            why += why_dark(change.new, is_known, placed)
    why += _doubts(work, placed, list(dict.fromkeys(end.device for end in ends)))
    places = dict.fromkeys(filter(None, (place_of(end, placed) for end in ends)))
    if places:
        why.append(Code.WHERE(places=list(places)))
    return tuple({str(reason): reason for reason in why}.values())


def _too_few_positions(device: str, placed: PlacedTopology) -> Iterator[Finding]:
    """For a device with no place, if a placed one has as many cables to each role of switch."""

    def uplinks(name: str) -> Counter[int]:
        far_ends = (far.device for _, far in placed.cables_at(name))
        switches = (far for far in far_ends if not placed.is_passive[placed.numbers[far]])
        return Counter(role for role in map(placed.role_of, switches) if role >= 0)

    if placed.role_of(device) >= 0 or placed.design.is_plan or not (own := uplinks(device)):
        return
    far = next(f.device for _, f in placed.cables_at(device) if placed.role_of(f.device) in own)
    for _, end in placed.cables_at(far):
        theirs, role = uplinks(end.device), placed.role_of(end.device)
        # A new pair's peer link leads to no placed device.
        if role >= 0 and own in (theirs, theirs - Counter({role: theirs[role]})):
            name = placed.design.role_names[role]
            yield Code.BLUEPRINT_TOO_SMALL(device=device, sibling=end.device, role=name)
            return


def rack_location(record: DeviceRecord | None) -> str:
    """` in rack R1 at U40`, as far as the inventory knows."""
    if record is None or record.rack is None:
        return ""
    return f" in rack {record.rack}" + (f" at U{record.unit:g}" if record.unit else "")


def place_of(end: End, placed: PlacedTopology) -> str | None:
    record = placed.records.get(end.device)
    box = record and record.member_with(end.port)
    if box and box.name != end.device:
        return f"{end} is on stack member {box.name}{rack_location(box)}"
    return f"{end.device}{where}" if (where := rack_location(box)) else None


def _seen(link: UnexpectedLink, placed: PlacedTopology) -> Finding:
    for near, far in link.both_ways():
        if not placed.was_read(far.device) or far in placed.graph.evidence.one_sided:
            return Code.HEARS(end=near, far=far)
    code = Code.HEAR_EACH_OTHER if placed.graph.evidence.is_heard else Code.CONNECTED
    return code(ends=[link.a, link.b])


def _silence(change: Change, placed: PlacedTopology) -> Finding | None:
    """For a known cable that is gone, with nothing else in its ports."""
    ends = [end for end in change.new if end]
    if change.unexpected or any(
        near in ends for end in ends for near, _ in placed.cables_at(end.device)
    ):
        return None
    if not placed.graph.evidence.is_heard:
        return Code.WAS_LISTED(ends=ends)
    return Code.GONE_SILENT(ends=[end for end in ends if placed.was_read(end.device)])


def _why_unexpected(link: UnexpectedLink, placed: PlacedTopology) -> Finding:
    a, b, seen = link.a.device, link.b.device, _seen(link, placed)
    if unplaced := [name for name in dict.fromkeys((a, b)) if placed.logical_id(name) is None]:
        code = Code.DEVICE_NOT_IN_PLAN if placed.design.is_plan else Code.UNPLACED_DEVICE
        return code(seen=seen, devices=unplaced)
    if placed.design.is_plan and link.wrong_ports not in (
        Code.PORT_NEEDED,
        Code.PORTS_HELD_OTHERWISE,
    ):
        return Code.NOT_IN_PLAN(seen=seen)
    if link.wrong_ports:
        return link.wrong_ports(seen=seen, **{"ends": link.culprits} if link.culprits else {})
    if link.quota:
        return Code.OVER_QUOTA(seen=seen, device=link.quota[0], most=link.quota[1])
    wanted = placed.links_wanted(a, b)
    if a == b and not wanted:
        return Code.LOOP(seen=seen)
    code = Code.SURPLUS_LINK if wanted else Code.UNEXPECTED_LINK
    return code(seen=seen, wanted=wanted, logical_ids=[placed.logical_id(a), placed.logical_id(b)])


def _why_missing(link: MissingLink, placed: PlacedTopology) -> Finding:
    if placed.design.is_plan and not link.is_held:
        return Code.PLANNED_LINK(ends=link.stated)
    a, b, wanted = link.a, link.b, placed.links_wanted(link.a, link.b)
    found = sum(far.device == b for _, far in placed.cables_at(a))
    need = {"a": a, "a_id": placed.logical_id(a), "b": b, "b_id": placed.logical_id(b)}
    if found >= wanted and link.is_held:
        return Code.NEEDS_HELD_PORTS(
            **need, wanted=wanted, a_port=link.ports[a], b_port=link.ports[b]
        )
    if link.quota and not found:
        return Code.UNDER_QUOTA(
            device=link.quota[0], least=link.quota[1], switch=link.other(link.quota[0])
        )
    if not link.is_held and (stated := [end for end in link.stated if end.port]):
        return Code.NEEDS_EXACT_PORTS(**need, ends=stated)
    short = Code.TOO_FEW_LINKS if found else Code.MISSING_LINK
    return (Code.NEEDS_RULE_PORTS if found >= wanted else short)(**need, wanted=wanted, found=found)


def _doubts(work: Work, placed: PlacedTopology, devices: list[str]) -> Iterator[Finding]:
    """What the evidence leaves open, and what is in the way."""
    for change in work.changes:
        if change.unexpected and change.unexpected.rival:
            yield Code.EITHER_CABLE(ends=change.unexpected.rival)
        unnamed = {end.device for end in change.new if end and end.port is None}
        for end in change.missing.stated if change.missing else ():
            if end.port and end.device in unnamed:
                yield Code.PORT_NOT_FREE(end=end)
    yield from (
        Code.ANY_SERVER(devices=[n, *placed.stand_ins[n]]) for n in devices if n in placed.stand_ins
    )
    is_open = (placed.unsupported | placed.role_open) & (placed.positions >= 0)
    doubted = [n for n in devices if is_open[placed.numbers[n]] and n not in placed.stand_ins]
    if doubted and any(change.unexpected for change in work.changes):
        yield Code.RESTS_ON_OPEN_POSITION(devices=doubted)
