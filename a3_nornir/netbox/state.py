"""All that a run needs to know from NetBox, as `fabrics/ID/state/` gives it."""

from dataclasses import dataclass, field

from pydantic import TypeAdapter

from a3_nornir.blueprint import Blueprint, parse_blueprint
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.schema import BLANK
from a3_nornir.model import CableRow, DeviceRecord, End, History


@dataclass(frozen=True)
class FabricState:
    """One fabric at one moment.

    Attributes:
        blueprint: The blueprint's document. It is empty until the fabric has one.
        plan, unknown: Where that says `plan: netbox`, NetBox's cables, and the ports whose cables
            it cannot trace to one far end.
        as_of: NetBox's own clock, in ISO 8601. It goes back with the report, and tells which
            of two reports is the newer without trusting the clocks of the machines that ran.
    """

    id: int
    name: str
    blueprint: str
    as_of: str
    devices: list[DeviceRecord]
    history: History
    addressing: Addressing | None = None
    plan: list[CableRow] = field(default_factory=list)
    unknown: list[End] = field(default_factory=list)

    def parse_blueprint(self) -> Blueprint:
        if not self.blueprint:
            return BLANK
        source = f"the blueprint of fabric {self.name!r}"
        blueprint = parse_blueprint(self.blueprint, source, is_stored=True)
        return blueprint.with_plan(self.plan, self.unknown) if self.plan else blueprint


STATE_ADAPTER = TypeAdapter(FabricState)
