"""A fabric's devices with no plugin: from a site in NetBox, or from a Nornir inventory alone."""

from dataclasses import replace

from nornir.core import Nornir

from a3_nornir.analysis.judge import Judge
from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.schema import BLANK, NETBOX
from a3_nornir.errors import InputError
from a3_nornir.model import DeviceRecord, History, Report
from a3_nornir.model.cables import distinct_cables
from a3_nornir.netbox.api import Api
from a3_nornir.netbox.site import Site, read_site, without_others
from a3_nornir.netbox.state import FabricState
from a3_nornir.workflow.check import check_switches
from a3_nornir.workflow.members import Members, Poll


def site_members(
    site: Site, blueprint: Blueprint | None = None, api: Api | None = None
) -> tuple[Members, History]:
    blueprint = blueprint or BLANK
    state = without_others(read_site(api or Api(), site), blueprint)
    history = state.history
    if blueprint.plan == NETBOX:
        if not state.plan:
            raise InputError(f"NetBox has no cable between the devices of site {site.slug!r}")
        blueprint = blueprint.with_plan(state.plan, state.unknown)
        history = replace(history, recorded=[])  # Or each ticket would be a mismatch too.
    return Members(state, blueprint), history


def inventory_members(nornir: Nornir, blueprint: Blueprint | None = None) -> Members:
    devices = [
        DeviceRecord(
            name,
            host.platform,
            host.hostname,
            device_role=role if isinstance(role := host.get("role"), str) else None,
            passive=bool(host.get("passive")),
        )
        for name, host in nornir.inventory.hosts.items()
    ]
    if not devices:
        raise InputError("the Nornir inventory has no host")
    return Members(FabricState(0, "inventory", "", "", devices, History()), blueprint)


def check_members(members: Members, poll: Poll, known: History, judge: Judge) -> Report:
    """`known` has NetBox's cables, which are trusted less than an earlier report's."""
    cables = distinct_cables([*judge.history.cables, *known.cables])
    judge.history = replace(judge.history, cables=cables, recorded=known.recorded)
    judge.blueprint = judge.blueprint and members.blueprint
    return check_switches(
        members,
        poll,
        judge.history,
        lambda captures: judge(members.graph(captures), members.records),
        judge.progress,
    )
