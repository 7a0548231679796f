"""Which devices' addresses or ASN would move, and so wait for a person."""

from a3_nornir.addressing.pools import position_key
from a3_nornir.blueprint.patterns import matches
from a3_nornir.model import PlacedDevice
from netbox_a3.models import Owned
from netbox_a3.sync.wanted import Wanted


def has_left(owned: Owned, settled: dict[str, PlacedDevice]) -> bool:
    """Whether its device now has another position."""
    device = settled.get(owned.device.label)
    return device is not None and position_key(device.place) != owned.place


def unconfirmed(
    owned: dict[str, Owned],
    wanted: dict[str, Wanted],
    leftovers: list[Owned],
    settled: dict[str, PlacedDevice],
    confirm: tuple[str, ...],
) -> dict[str, str]:
    """By device, why it waits."""
    reasons = {row.device.label: f"it would give up {row.value}" for row in leftovers}
    for row in owned.values():
        device = settled.get(row.device.label) if row.device else None
        if device and has_left(row, settled):
            reasons[device.name] = "it has another position now, so it would be renumbered"
        elif device and device.asn and row.key.startswith("asn ") and row.value != str(device.asn):
            reasons[device.name] = f"its ASN would change from {row.value} to {device.asn}"
    handovers = {
        (owned[key].device.label, each.device)
        for key, each in wanted.items()
        if key in owned and owned[key].device.label != each.device
    }
    for giver, taker in sorted(handovers):
        reasons[taker] = f"it would take over the addresses of {giver}"
    waiting = {n: why for n, why in reasons.items() if n not in confirm and not matches(n, confirm)}

    # Two devices that are both in service hand over together, or one would have both sets.
    partners = [pair for each in handovers if each[0] in settled for pair in (each, each[::-1])]
    while held_up := {b: a for a, b in sorted(partners) if a in waiting and b not in waiting}:
        waiting |= {
            name: f"it can only move together with {other}" for name, other in held_up.items()
        }
    return waiting
