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
    is_host_port = np.array([bool(_HOST_PORTS.match(port)) for port in graph.port_names] + [False])
    on_host_ports = np.bincount(roles[graph.ends.ravel()], is_host_port[graph.ports.ravel()], count)
    passive = np.zeros(count, bool)
    for role in range(count):
        words = _shared_words([graph.names[device] for device in np.flatnonzero(roles == role)])
        last = next(
            (w for w in reversed(words) if _HOST_WORDS.search(w) or _SWITCH_WORDS.search(w)), ""
        )
        own = degree[roles == role]
        looks_like_one = np.median(own) == 1 or 2 * on_host_ports[role] > own.sum()
        passive[role] = bool(_HOST_WORDS.search(last)) or (looks_like_one and not last)
    return passive & ~passive.all()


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
