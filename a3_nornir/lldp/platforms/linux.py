"""lldpd, as on Cumulus Linux, SONiC and servers."""

import re
from typing import Any

from a3_nornir.errors import OutputError
from a3_nornir.lldp.forms.blocks import Block, split_blocks
from a3_nornir.lldp.forms.screen import cut_off, is_prompt, quoted
from a3_nornir.lldp.forms.trees import children, documents, find, leaf, leaves, tree_parser
from a3_nornir.lldp.forms.values import ip_addresses, present, seconds
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.platform import Platform
from a3_nornir.lldp.platforms import linux_tables

_ID_TYPES = ("ifname", "ifalias", "local", "mac", "ip", "unhandled")
_PLAIN_TITLE = re.compile(r"^ *+LLDP (?:neighbors:|Neighbors)\s+-{20,}", re.MULTILINE)
# Enterprise SONiC has no space after the comma, and NVUE has the port alone.
_PLAIN_HEADING = r"Interface: +([^\s,]+)(?:, ?via: (\w*)| *\n *-{20})"
_PLAIN_RULE = re.compile(r"^ *-{20,} *$", re.MULTILINE)
_FIRST_KEY = r"lldp\.([^=\s]+)\.via="


def _read_tree(tree: Any) -> list[Neighbor] | None:
    """The `json0`, `json` and `xml` forms."""
    roots = children(tree, "lldp")
    if not roots or leaf(roots, "label") not in (None, "LLDP neighbors"):
        return None
    if any(not isinstance(root, dict) or set(root) - {"interface", "label"} for root in roots):
        return None
    neighbors = []
    for node in children(roots, "interface"):
        if not isinstance(node, dict):
            raise cut_off("an interface is not an object")
        # `json` puts an interface under its name; the other forms give the name a key.
        named = [(leaf(node, "name"), node)] if "via" in node else node.items()
        neighbors += [_entry(port, entry) for port, under in named for entry in children(under)]
    return neighbors


def _entry(port: str | None, entry: Any) -> Neighbor:
    if not port or not children(entry, "port"):
        raise cut_off("an entry has no interface or no port")
    _refuse_own_port(leaf(entry, "via"), bool(children(entry, "status")))
    chassis = _chassis(children(entry, "chassis"))
    return Neighbor(
        local_port=port,
        remote_name=chassis.name,
        remote_port=leaf(entry, "port", "id"),
        remote_port_description=leaf(entry, "port", "descr"),
        remote_chassis_id=chassis.chassis_id,
        remote_addresses=chassis.addresses,
        age=seconds(leaf(entry, "age")),
    )


def _refuse_own_port(via: str | None, has_status: bool = False) -> None:
    """`lldpcli show interfaces` has the same layout, and would make every port a loop."""
    if has_status or via == "unknown":
        raise OutputError("the output lists the device's own ports, not its neighbours")


def _chassis(nodes: list[Any]) -> Identity:
    node = nodes[0] if nodes else None
    name = leaf(node, "name")
    # `json` puts a chassis under its name, if it has one, and that name may be `id`.
    if isinstance(node, dict) and len(node) == 1:
        [(key, inside)] = node.items()
        if children(inside, "id"):
            name, node = present(key), inside
    return Identity(name, leaf(node, "id"), ip_addresses(leaves(node, "mgmt-ip")))


def _read_nvue(tree: Any) -> list[Neighbor] | None:
    """Cumulus 5's JSON, which has each port under its name and each neighbour under its own."""
    if not isinstance(tree, dict):
        return None
    return [
        _nvue_entry(port, name, entry)
        for port, node in tree.items()
        for heard in children(node, "lldp", "neighbor")
        if port and isinstance(heard, dict)
        for name, entry in heard.items()
    ] or None


def _nvue_entry(port: str, name: str, entry: Any) -> Neighbor:
    chassis = children(entry, "chassis")  # The brief view leaves it out.
    return Neighbor(
        local_port=port,
        remote_name=leaf(chassis, "system-name") if chassis else present(name),
        remote_port=leaf(entry, "port", "name"),
        remote_port_description=leaf(entry, "port", "description"),
        remote_chassis_id=leaf(chassis, "chassis-id"),
        remote_addresses=ip_addresses(leaves(chassis, "management-address-ipv4")),
    )


def _read_plain(text: str) -> list[Neighbor] | None:
    blocks = split_blocks(text, _PLAIN_HEADING)
    if blocks:
        neighbors = [_plain_block(block) for block in blocks]
        last = blocks[-1]
        # Excerpts drop the closing line. The model is the last thing that comes before it.
        if not _PLAIN_RULE.search(last.text.partition("PortID")[2]) and "model" not in last:
            raise cut_off(f"the entry {quoted(last.heading)} has no closing line")
        return neighbors
    if not (title := _PLAIN_TITLE.search(text)):
        return None
    following = text[title.end() :].strip().partition("\n")[0]
    if following and not is_prompt(following) and not _PLAIN_RULE.match(following):
        raise cut_off(f"{quoted(following)} is not a whole entry")
    return []


def _plain_block(block: Block) -> Neighbor:
    block.require("chassisid", "portid")
    block.refuse_repeated("chassisid")
    block.refuse_repeated("portid")
    port, via = re.findall(_PLAIN_HEADING, block.text, re.IGNORECASE)[0]
    _refuse_own_port(via)
    age = re.search(r"Time:\s+(.*)", block.text)
    return Neighbor(
        local_port=port,
        remote_name=block.get("sysname"),
        remote_port=_without_type(block.get("portid")),
        remote_port_description=block.get("portdescr"),
        remote_chassis_id=_without_type(block.get("chassisid")),
        remote_addresses=ip_addresses(block.all("mgmtip")),
        age=seconds(age[1]) if age else None,
    )


def _without_type(value: str | None) -> str | None:
    kind, _, rest = (value or "").partition(" ")
    return present(rest) if kind in _ID_TYPES else value


def _read_keyvalue(text: str) -> list[Neighbor] | None:
    blocks = split_blocks(text, _FIRST_KEY, "=")
    if blocks and re.search(r"^ *lldp\.[^=\n]*\s*\Z", text[-500:], re.MULTILINE):
        raise cut_off("its last key has no value")
    return [_keyvalue_block(block) for block in blocks] or None


def _keyvalue_block(block: Block) -> Neighbor:
    port = re.findall(_FIRST_KEY, block.heading, re.IGNORECASE)[0]
    prefix = f"lldp.{port.lower()}"
    id_keys = [f"{prefix}.port.{kind}" for kind in _ID_TYPES]
    if not any(key in block for key in id_keys):
        raise cut_off(f"the entry {quoted(block.heading)} has no port ID")
    _refuse_own_port(block.get(f"{prefix}.via"))
    chassis = _keyvalue_chassis(block, prefix)
    return Neighbor(
        local_port=port,
        remote_name=chassis.name,
        remote_port=block.get(*id_keys),
        remote_port_description=block.get(f"{prefix}.port.descr"),
        remote_chassis_id=chassis.chassis_id,
        remote_addresses=chassis.addresses,
        age=seconds(block.get(f"{prefix}.age")),
    )


def _keyvalue_chassis(block: Block, prefix: str) -> Identity:
    return Identity(
        block.get(f"{prefix}.chassis.name"),
        block.get(*(f"{prefix}.chassis.{kind}" for kind in _ID_TYPES)),
        ip_addresses(block.all(f"{prefix}.chassis.mgmt-ip")),
    )


def _read_identity(text: str) -> Identity:
    for tree in documents(text):
        return _chassis(children(next(iter(find(tree, "local-chassis")), None), "chassis"))
    if "local-chassis.chassis." in text:
        return _keyvalue_chassis(Block(text, "="), "local-chassis")
    block = Block(text)
    addresses = ip_addresses(block.all("mgmtip"))
    return Identity(block.get("sysname"), _without_type(block.get("chassisid")), addresses)


PLATFORM = Platform(
    name="linux",
    aliases=(
        *("lldpd", "cumulus", "cumulus_linux", "cumulus_vx", "nvidia_cumulus"),
        *("nvidia_cumulus_linux", "sonic", "sonic_os", "edgecore_sonic", "community_sonic"),
        *("debian", "debian_linux", "ubuntu", "ubuntu_linux", "ubuntu_server", "centos", "rhel"),
        *("rocky", "rocky_linux", "almalinux", "fedora", "proxmox", "proxmox_ve"),
        *("cvx", "cumulus_cvx", "sonic_vs", "sonic_vm"),
    ),
    device_type="linux",
    settings=(),
    commands=(
        "lldpctl -f json0",
        # Debian leaves /usr/sbin out of an ordinary user's PATH.
        "/usr/sbin/lldpctl -f json0",
        # Cumulus 3 and 4, Cumulus 5 and SONiC, for a user who may not open lldpd's socket.
        "net show lldp json",
        "nv show interface --view=lldp",
        "show lldp neighbors",
    ),
    last_resort="networkctl --no-pager lldp",
    parsers=(
        _read_plain,
        _read_keyvalue,
        *linux_tables.PARSERS,
        tree_parser(_read_tree),
        tree_parser(_read_nvue),
    ),
    identity_command="lldpcli -f json0 show chassis",
    identity_parser=_read_identity,
    state_command="ip link show",
    optics_commands=(
        "show interfaces transceiver eeprom --dom",
        "nv show interface {port} transceiver",
        "/usr/sbin/ethtool -m {port}",
    ),
    management_ports=r"eth0|mgmt\d*",
    aggregate_ports=r"bond[\w-]*|team\d+|PortChannel\d+|peerlink",
)
