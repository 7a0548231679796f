"""Which devices share a role by NetBox and their names, which are hosts, and what to call them."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows
from a3_nornir.learn.names import name_kinds, words_of
from a3_nornir.model import DeviceRecord
from a3_nornir.topology.graph import PhysicalGraph

MOST_ROLES = 24
_HOST_WORDS = re.compile(
    r"server|srv|host|node|gpu|dgx|compute|storage|worker|client|esx|^ncn$|^cn$"
)
_SWITCH_WORDS = re.compile(r"leaf|spine|switch|^[ls]?sw$|^tor$|core|agg|edge|dist|border|access")
_HOST_PORTS = re.compile(r"(eth[1-9]\d*$|en[opsx]\d|hca|mlx|ib\d|nic|vmnic|ocp|pci)", re.IGNORECASE)
_SWITCH_PORTS = re.compile(r"(\w*Ethernet|swp|[gx]e-|et-|ethernet-)\d")
_TIERS = {2: ["spine", "leaf"], 3: ["superspine", "spine", "leaf"]}


def given_kinds(graph: PhysicalGraph, records: Mapping[str, DeviceRecord]) -> Ints:
    """By NetBox's roles and the kinds of name, and apart from those that nobody logs in to."""
    roles = (
        [(records[name].device_role or "") if name in records else "" for name in graph.names]
        if records
        else [""]
    )
    columns = [
        name_kinds(graph.names),
        np.broadcast_to(np.unique(roles, return_inverse=True)[1], len(graph.names)),
        np.array([name in graph.evidence.passive for name in graph.names], np.int64),
    ]
    for chosen in columns, columns[1:]:
        if (kinds := distinct_rows(np.column_stack(chosen))[1]).max() < MOST_ROLES:
            return kinds
    return columns[2]


def passive_roles(graph: PhysicalGraph, roles: Ints) -> Bools:
    """LLDP says who was logged in to. In a cable list, hosts show by their names and ports."""
    count, evidence = int(roles.max()) + 1, graph.evidence
    if evidence.is_heard:
        return np.asarray(
            np.bincount(roles, [name in evidence.passive for name in graph.names]) > 0
        )
    degree = np.bincount(graph.ends.ravel(), minlength=len(roles))
    has_host_ports = _mostly_on(_HOST_PORTS, graph, roles)
    is_single_homed = np.array([np.median(degree[roles == role]) == 1 for role in range(count)])
    is_single_homed &= ~_mostly_on(_SWITCH_PORTS, graph, roles)
    words = [_telling_word(graph, np.flatnonzero(roles == role)) for role in range(count)]
    is_host = np.array([bool(_HOST_WORDS.search(word)) for word in words])
    is_named = np.array(words) != ""
    # Where switches have such ports too, as containers do, the ports say nothing.
    has_host_ports &= not (has_host_ports & is_named & ~is_host).any()
    passive = np.where(is_named, is_host, is_single_homed | has_host_ports)
    return passive & ~passive.all()


def _mostly_on(ports: re.Pattern[str], graph: PhysicalGraph, roles: Ints) -> Bools:
    fits = np.array([bool(ports.match(port)) for port in graph.port_names] + [False])
    owners, count = roles[graph.ends.ravel()], int(roles.max()) + 1
    fitting = np.bincount(owners, fits[graph.ports.ravel()], count)
    return np.asarray(2 * fitting > np.bincount(owners, minlength=count))


def _telling_word(graph: PhysicalGraph, devices: Ints) -> str:
    """The last word of their names that is known for a host's or a switch's."""
    words = reversed(_shared_words([graph.names[device] for device in devices]))
    return next((w for w in words if _HOST_WORDS.search(w) or _SWITCH_WORDS.search(w)), "")


def _shared_words(names: list[str]) -> tuple[str, ...]:
    [(words, uses)] = Counter(map(words_of, names[:200])).most_common(1)
    return (
        words
        if 2 * uses > len(names[:200])
        else words[:1] * all(words_of(n)[:1] == words[:1] for n in names[:200])
    )


def tiers_of(graph: PhysicalGraph, roles: Ints, passive: Bools) -> Ints:
    """For each role, its hops from the top: one named like that, or the smallest at an end."""
    count = len(passive)
    cables = np.zeros((count, count))
    np.add.at(cables, tuple(roles[graph.ends].T), 1)
    sizes = np.bincount(roles)
    joined = (cables + cables.T >= np.minimum.outer(sizes, sizes) / 2) & ~np.eye(count, dtype=bool)
    names = ["-".join(_shared_words([graph.names[np.argmax(roles == r)]])) for r in range(count)]
    claims = [
        (
            passive[r],
            not re.search(r"super|\bss$", n),
            "spine" not in n and "core" not in n,
            (joined[r] & passive).any(),
            joined[r].sum() != 1,
            sizes[r],
        )
        for r, n in enumerate(names)
    ]
    tiers, tier = np.full(count, count), np.arange(count) == claims.index(min(claims))
    for level in range(count):
        tiers[tier] = level
        tier = joined[tier].any(axis=0) & (tiers == count)
    return tiers


def role_names(
    graph: PhysicalGraph, records: Mapping[str, DeviceRecord], roles: Ints, passive: Bools
) -> list[str]:
    """The words that set its devices' names apart, else its NetBox role, else its tier."""
    members = [[graph.names[d] for d in np.flatnonzero(roles == r)] for r in range(len(passive))]
    words = list(map(_shared_words, members))
    uses = Counter(word for own in words for word in set(own))
    common = {"sw", *(word for word, count in uses.items() if 2 * count > len(words) > 1)}
    slugs = [records[own[0]].device_role if own[0] in records else None for own in members]
    switches = int((~passive).sum())
    tiers = _TIERS.get(switches, [f"tier{n + 1}" for n in range(switches)])
    names: list[str] = []
    for role, own in enumerate(words):
        known = [w for w in own if w != "sw" and (_HOST_WORDS.search(w) or _SWITCH_WORDS.search(w))]
        telling = [w for w in own if w in known[-1:] or (w not in common and len(w) > 1)]
        name = "-".join(telling[:2] if len(telling) < 3 else known[-1:] or telling[:1])
        if not known and words.count(own) > 1:
            name = ""
        if not name and slugs.count(slugs[role]) == 1:
            name = re.sub(r"[^\w-]", "", slugs[role] or "")
        if name in ("", "peer"):
            name = "server" if passive[role] else tiers[int((~passive[:role]).sum())]
        name = name[:40]
        names.append(
            next(n for n in (name, *(f"{name}{k}" for k in range(2, 99))) if n not in names)
        )
    return names
