"""Matches the hosts of an inventory or a manifest to a fabric's devices in NetBox."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Protocol

from a3_nornir.blueprint.schema import BLANK, Blueprint
from a3_nornir.errors import InputError
from a3_nornir.model import DeviceRecord
from a3_nornir.model.hosts import match_hosts
from a3_nornir.netbox.state import FabricState
from a3_nornir.text import listed
from a3_nornir.topology import Capture, PhysicalGraph, build_graph

INVENTORY = "the Nornir inventory"


class Poll(Protocol):
    """Reads some of a fabric's devices, by their names in NetBox."""

    def __call__(
        self, devices: Collection[str], port_states: bool = False
    ) -> dict[str, Capture]: ...


class Members:
    """The fabric's devices, and which of them a name in an inventory or a manifest means."""

    def __init__(self, state: FabricState, blueprint: Blueprint | None = None) -> None:
        blueprint = blueprint or state.parse_blueprint()
        self.records: dict[str, DeviceRecord] = {
            record.name: replace(record, passive=True)
            if blueprint.is_passive(record.name, record.device_role)
            # With no blueprint to say so, what is no switch and has no login is a server.
            or (blueprint is BLANK and record.unmarked and record.why_unreadable)
            else record
            for record in state.devices
        }
        self.strangers: list[str] = []
        self.blueprint = blueprint

    def match(self, names: Collection[str], source: str) -> dict[str, str]:
        matched = match_hosts(names, self.records)
        if self.records and not matched:
            raise InputError(
                f"none of the fabric's devices ({listed(self.records)}) is in {source}"
            )
        self.strangers = sorted(set(names) - matched.keys())
        return matched

    @property
    def polled(self) -> list[str]:
        """The devices to log in to."""
        ignore = self.blueprint.ignore
        return [
            n for n, each in self.records.items() if not (each.passive or ignore.covers_device(n))
        ]

    def answers(self, captures: Iterable[Capture], source: str) -> list[Capture]:
        """One capture for each of the fabric's devices, under its name in NetBox."""
        by_name = {capture.name: capture for capture in captures}
        matched = self.match(by_name, source)
        return self.completed({matched[name]: by_name[name] for name in matched}, source)

    def graph(self, captures: list[Capture]) -> PhysicalGraph:
        return build_graph(captures, self.records, self.blueprint.ignore)

    def completed(self, given: dict[str, Capture], source: str) -> list[Capture]:
        """`given`, with a capture for each device that it lacks."""
        captures = []
        for name, record in self.records.items():
            if record.passive:
                captures.append(Capture(name, record.platform, passive=True))
            elif name in given:
                captures.append(replace(given[name], name=name))
            else:
                error = f"it is not in {source}"
                captures.append(
                    Capture(name, record.platform, error=error, error_code="not-listed")
                )
        return captures
