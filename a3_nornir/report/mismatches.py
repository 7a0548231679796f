"""Where the inventory's plans and records differ from what was found. None of it is a ticket."""

from collections.abc import Iterator, Sequence

from a3_nornir.model import CableRow, End, Location
from a3_nornir.model.report import Mismatch
from a3_nornir.placement.placed import PlacedTopology


def location_mismatches(
    placed: PlacedTopology, locations: Sequence[Location]
) -> Iterator[Mismatch]:
    for location in locations:
        number = placed.design.number(location.position)
        if number is None or (device := placed.occupants[number]) < 0:
            continue
        name = placed.graph.names[device]
        record = placed.records.get(name)
        for kind, planned, found in (
            ("rack", location.rack, record and record.rack),
            ("device type", location.device_type, record and record.device_type),
        ):
            if planned and found and planned != found:
                plan = f"{placed.logical_ids[device]} is planned with {planned}"
                reason = f"its {kind} is {found}, but {plan}"
                yield Mismatch(kind.replace(" ", "-"), name, reason)


def cable_mismatches(placed: PlacedTopology, recorded: Sequence[CableRow]) -> Iterator[Mismatch]:
    """For the inventory's cables, as traced from end to end."""
    if not recorded:
        return
    heard = {}
    for row in placed.graph.rows():
        heard[End(*row[:2])], heard[End(*row[2:])] = End(*row[2:]), End(*row[:2])
    unverified = {port.end for port in placed.graph.evidence.unverified_ports}
    for row in recorded:
        ends = End(*row[:2]), End(*row[2:])
        if not all(end.device in placed.numbers for end in ends) or not unverified.isdisjoint(ends):
            continue
        agreeing = [
            (near, far)
            for near, far in (ends, ends[::-1])
            if heard.get(near) in (far, End(far.device, None))
        ]
        others = [f"{end} is cabled to {heard[end]}" for end in ends if end in heard]
        is_audible = any(placed.was_read(end.device) for end in ends) and not any(
            placed.is_passive[placed.numbers[end.device]] or end.device in placed.inaudible
            for end in ends
        )
        if not agreeing and (others or is_audible):
            found = " and ".join(others) or "nothing is heard there"
            reason = f"NetBox has a cable from {ends[0]} to {ends[1]}, but {found}"
            yield Mismatch("cable", ends[0].device, reason)
