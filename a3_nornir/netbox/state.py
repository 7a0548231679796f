"""All that a run needs to know from NetBox, as `fabrics/ID/state/` gives it."""

from dataclasses import dataclass

from pydantic import TypeAdapter

from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.model import DeviceRecord, History


@dataclass(frozen=True)
class FabricState:
    """One fabric at one moment.

    Attributes:
        blueprint: The blueprint's document.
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


STATE_ADAPTER = TypeAdapter(FabricState)
