"""Whether each port is up, down or shut, in each platform's shortest listing."""

import re
from collections.abc import Iterator
from typing import Any

from a3_nornir.lldp.forms.trees import children, documents, each, entries, find, leaf
from a3_nornir.model.port_states import Link, PortFault, PortState

# SPAN destinations and suspended members of a bundle have a link too.
_UP = re.compile(r"up|connected|yes|monitoring|suspended|suspnd", re.IGNORECASE)
_SHUT = re.compile(r"disabled?$|adm|\*down", re.IGNORECASE)
_NO = re.compile(r"down|no|disable", re.IGNORECASE)
_FAULTS = {
    PortFault.ERROR_DISABLED: r"err\w*[- ]?dis|ErrDis|linkFlapE|errdi|protodown",
    PortFault.NO_TRANSCEIVER: r"(?:xcvr|sfp) ?(?:abs|not ins)|not ?present|no xcvr",
}

_STATUS_HEADER = re.compile(r"^Port +(?:Name|Description) +Status .*", re.MULTILINE)
_STATUS_WORD = re.compile(
    r".*\s(connected|notconnec\w*|disabled|err\S*|inactive|xcvr\w+|sfp\w+|down|up|suspended|monitoring)"
    r"(?::| +(?:in )?\S+ +(?:a-)?(?:full|half|auto|unconf))"
)
# By the header that each form has, its rows.
_LISTINGS = {
    # Junos
    r"Interface +Admin +Link +Proto": r"(?P<port>\S+) +(?P<admin>up|down) +(?P<link>up|down)\b",
    # IOS XR, Comware and Huawei
    r"Intf +Intf +LineP": r" *(?P<port>\S+) +(?P<link>up|down|admin-down|err\S+) ",
    r"Interface +Link +(?:Protocol|Speed)": r"(?P<port>\S*\d\S*) +(?P<link>UP|DOWN|ADM|Stby)\b",
    r"Interface +PHY +Protocol": r" *(?P<port>[^\s(]+)\S* +(?P<link>up|[*^#-]?down)\S* +\S+ ",
    # Dell OS9 and OS10
    r"IP-Address +OK": (
        r"(?P<port>[A-Za-z-]+ ?\d\S*) +\S+ +(?:YES|NO) +\S+"
        r" +(?P<admin>up|[a-z. ]*down) +(?P<link>up|down)"
    ),
    # SONiC, and Enterprise SONiC with its admin state or with its reason
    r"Interface +Lanes .* Oper +Admin": (
        r" *(?P<port>\S+) .* (?P<link>up|down) +(?P<admin>up|down) (?P<rest>.*)"
    ),
    r"Name +Description +Admin +Oper": r"(?P<port>\S+) .* (?P<admin>up|down) +(?P<link>up|down)\b",
    r"Name +Description +Oper +Reason": (
        r"(?P<port>\S+) .* (?:up|down) +(?:oper-)?(?P<link>[a-z-]+) "
    ),
    # AOS-CX
    r"Port +Native +Mode +Type +Enabled": (
        r"(?P<port>\S+) +\S+ +\S+ +\S+ +(?P<admin>yes|no) +(?P<link>up|down)\b(?P<rest>.{0,30})"
    ),
    # SR Linux and SR OS
    r"Port +\| +Admin State +\| +Oper State": (
        r" *\| *(?P<port>\S+) *\| *(?P<admin>\w+able) *\| *(?P<link>\w+)"
    ),
    r"Port +Admin +Link +Port": r"(?P<port>\S+) +(?P<admin>Up|Down) +(?P<link>Yes|No) ",
    # Onyx, with and without its admin state
    r"Port +Operational state": (
        r" *(?P<port>\S+) +(?P<link>Up|Down)\S*(?: +(?P<admin>Enabled|Disabled))?"
    ),
}
_IP_LINK = re.compile(
    r"^ *(?:\d+: ([^\s:@]+)\S*: |([^\s@]+)\S* +[A-Z]+ +(?:\S+ +)?)<([A-Z_,-]+)>(.*)", re.MULTILINE
)


def read_states(text: str) -> Iterator[PortState]:
    yield from _status_table(text)
    for header, row in _LISTINGS.items():
        if start := re.search(header, text):
            for line in text[start.end() :].split("\n"):
                if found := re.match(row, line[:400]):
                    yield _state(**found.groupdict())
    for long, short, flags, rest in _IP_LINK.findall(text):
        yield _of_flags(long or short, flags.split(","), rest)
    for tree in documents(text):
        yield from _of_tree(tree)


def _state(port: str, link: str, admin: str | None = None, rest: str = "") -> PortState:
    faults = (fault for fault, words in _FAULTS.items() if re.search(words, f"{link} {rest}", re.I))
    if _SHUT.match(link) or _NO.search(admin or ""):
        return PortState(port, Link.DISABLED, next(faults, None))
    if _UP.match(link):
        return PortState(port, Link.UP)
    return PortState(port, Link.DOWN, next(faults, None))


def _status_table(text: str) -> Iterator[PortState]:
    """EOS, IOS and NX-OS. A description can hold any word, so the header says where to look."""
    column = 0
    for line in text.split("\n") if _STATUS_HEADER.search(text) else ():
        if _STATUS_HEADER.match(line):
            column = line.index("Status")
        elif column and re.match(r"[A-Za-z][\w-]*\d[\w/.:]* ", line := line[:400]):
            is_in_line = re.match(r" [a-z]\w{1,}", line[column - 1 :]) and "  " in line
            word = None if is_in_line else _STATUS_WORD.match(line)
            if word or is_in_line:
                status, _, rest = line[word.start(1) if word else column :].partition(" ")
                yield _state(line.split()[0], status, rest=rest)


def _of_flags(port: str, flags: list[str], rest: str = "") -> PortState:
    link = "up" if "LOWER_UP" in flags else "down"
    return _state(
        port, link, "up" if "UP" in flags else "down", "protodown" * ("protodown on" in rest)
    )


def _of_tree(tree: Any) -> Iterator[PortState]:
    for node in entries(tree, "physical-interface"):
        if (port := leaf(node, "name")) and (link := leaf(node, "oper-status")):
            yield _state(port, link, leaf(node, "admin-status"))
    for node in entries(tree, "ROW_interface"):
        if (port := leaf(node, "interface")) and (link := leaf(node, "state")):
            why = leaf(node, "state_rsn_desc") or ""
            admin = "down" if why.lower().startswith("admin") else leaf(node, "admin_state")
            yield _state(port, link, admin, why)
    for table in (*find(tree, "interfaces"), *find(tree, "interfaceStatuses")):
        for port, node in table.items() if isinstance(table, dict) else ():
            if link := leaf(node, "interfaceStatus") or leaf(node, "linkStatus"):
                rest = leaf(node, "interfaceType") or leaf(node, "lineProtocolStatus")
                yield _state(port, link, rest=rest or "")
    for node in each(tree):
        if port := leaf(node, "ifname"):
            yield _of_flags(port, children(node, "flags"))
