"""Whether each port holds a transceiver, and how much light that receives."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from a3_nornir.lldp.forms.trees import children, documents, entries, find, leaf
from a3_nornir.model.port_states import PortFault, PortState

# In dBm. Modules print -30 to -40 in the dark, and hardly any locks on to less than -14.
_DARK, _FLOOR, _DIM = -30.0, -40.0, -14.0

_POWER = r"(-? ?inf|-?\d{1,3}(?:\.\d+)?)"
# NX-OS; Junos; SONiC; and a command for one port, as on Cumulus.
_HEADING = re.compile(
    r"^(Ethernet[\d/]+) *\n +transceiver is|^Physical interface: ([^\s,]+) *$|^(\S+): SFP EEPROM"
    r"|(?:ethtool -m|nv show interface) ([\w./-]+)(?: transceiver)? *$",
    re.MULTILINE,
)
_RECEIVED = re.compile(
    r"^\s*+(?:Rx Power +|RX\d?Power: *|(?:ch-\d+-rx-power|Laser r(?:eceiver|x) power"
    r"|Rcvr signal avg[^:\n]{0,40}|Receiver signal average optical power) *: *[\d.]+ mW */ *)"
    rf"{_POWER} ?(?:dBm)?( +-{{1,2}}(?= |$))?",
    re.MULTILINE | re.IGNORECASE,
)
_ALARM = re.compile(r"(?:rx|receiver) power low (?:alarm|warning) *: *On", re.IGNORECASE)
_ABSENT = re.compile(
    r"transceiver is not present|EEPROM not detected|status *: *unplugged", re.IGNORECASE
)
_TABLE_HEADER = re.compile(r"Tx Power +Rx Power.*\nPort .*")
_VALUE = re.compile(r"(?<!\S)(N/?A|-?\d+\.\d+)(?: *(--?)(?= |$))?")
_JUNOS_POWERS = "laser-rx-optical-power-dbm", "rx-signal-avg-optical-power-dbm"


def read_optics(text: str) -> Iterator[PortState]:
    headings = list(_HEADING.finditer(text))
    for heading, following in pairwise([*headings, None]):
        assert heading
        block = text[heading.start() : following.start() if following else None]
        port, lanes = heading[heading.lastindex or 0], _RECEIVED.findall(block)
        if _ABSENT.search(block):
            yield PortState(port, fault=PortFault.NO_TRANSCEIVER)
        elif lanes or "transceiver is" in block:
            is_low = any(mark for _, mark in lanes) or bool(_ALARM.search(block))
            yield _lit(port, (power for power, _ in lanes), is_low)
    if header := _TABLE_HEADER.search(text):  # EOS and IOS
        for line in text[header.end() :].split("\n"):
            if (values := _VALUE.findall(line[:400])) and line[0].isalpha():
                yield _lit(
                    line.split()[0],
                    values[-1][:1] if len(values) < 6 else values[4][:1],
                    bool(values[-1][1]),
                )
    for tree in documents(text):
        yield from _of_tree(tree)


def _of_tree(tree: Any) -> Iterator[PortState]:
    for node in entries(tree, "physical-interface"):
        if (port := leaf(node, "name")) and children(node, "optics-diagnostics"):
            powers = (leaf(found) for key in _JUNOS_POWERS for found in entries(node, key))
            alarms = map(leaf, entries(node, "laser-rx-power-low-warn"))
            yield _lit(port, powers, "on" in alarms)
    for table in find(tree, "interfaces"):
        for port, node in table.items() if isinstance(table, dict) else ():
            if power := leaf(node, "rxPower"):
                yield _lit(port, [power], is_low=False)


def _lit(port: str, powers: Iterable[str | None], is_low: bool) -> PortState:
    """One dark lane is enough to keep a link down, but may as well be one that is not in use."""
    texts = (text.replace(" ", "") for text in filter(None, powers))
    lanes = [
        max(float(text), _FLOOR) for text in texts if re.fullmatch(_POWER, text, re.IGNORECASE)
    ]
    if not lanes:
        return PortState(port)
    light = round(min(max(lanes), -_FLOOR), 2)
    fault = PortFault.LOW_LIGHT if is_low or light < _DIM else None
    return PortState(port, None, PortFault.NO_LIGHT if light <= _DARK else fault, light)
