"""Devices that share a site with the fabric but are no part of it, such as PDUs."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from a3_nornir.blueprint import Blueprint
from a3_nornir.model import Code, DeviceRecord, Finding
from a3_nornir.topology.graph import PhysicalGraph


def unmarked_devices(
    records: Mapping[str, DeviceRecord], blueprint: Blueprint, held: Collection[str]
) -> set[str]:
    """Those that neither the inventory, the blueprint nor an earlier run marks as switches."""
    unmarked = [record for record in records.values() if record.unmarked]
    others = (each for each in records.values() if not (each.unmarked or each.passive))
    switch_roles = {each.device_role for each in others} if unmarked else set()
    return {
        each.name
        for each in unmarked
        if each.device_role not in switch_roles
        and each.device_role not in blueprint.roles
        and each.name not in held
        and each.name not in blueprint.pins
        and not any(role.claims(each.name, each.device_role) for role in blueprint.roles.values())
    }


def without_bystanders(
    graph: PhysicalGraph,
    records: Mapping[str, DeviceRecord],
    blueprint: Blueprint,
    held: Collection[str],
) -> PhysicalGraph:
    """The graph less the unmarked devices that could not be read and that nobody hears."""
    evidence = graph.evidence
    silent = unmarked_devices(records, blueprint, held) & evidence.unread.keys() - evidence.lldp_off
    if not silent:
        return graph
    heard = {graph.names[device] for device in np.unique(graph.ends)}
    heard |= {port.end.device for port in evidence.unverified_ports}
    read = (name for name in heard - evidence.unread.keys() - evidence.passive if name in records)
    switch_roles = {records[name].device_role for name in read}
    gone = {name for name in silent - heard if records[name].device_role not in switch_roles}
    # With nothing else left, they must be the switches, and their reasons are the news.
    if not gone or gone.union(evidence.passive).issuperset(graph.names):
        return graph
    left_out = tuple(name for name in graph.names if name in gone)
    return replace(graph, evidence=replace(evidence, left_out=left_out)).without_uncabled(gone)


def bystander_notes(left_out: tuple[str, ...]) -> list[Finding]:
    return [Code.NOT_SWITCHES(count=len(left_out), devices=left_out)] if left_out else []
