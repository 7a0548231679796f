"""Tries what a first run needs, and gives the remedy for each failure."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Any

from nornir.core import Nornir

from a3_nornir import __version__
from a3_nornir.errors import A3Error, InputError, NetBoxDownError
from a3_nornir.lldp import parse_neighbors
from a3_nornir.netbox import NetBox
from a3_nornir.netbox.dcim.devices import why_unreadable
from a3_nornir.netbox.site import Site
from a3_nornir.placement.bystanders import unmarked_devices
from a3_nornir.progress import no_progress
from a3_nornir.text import counted, listed
from a3_nornir.topology import Capture
from a3_nornir.workflow.members import Members
from a3_nornir.workflow.polling import Poller
from a3_nornir.workflow.sources import inventory_members, site_members

_WRITES = {
    "dcim/devices": {"PUT": "change devices"},
    "plugins/a3/positions": {"POST": "add positions", "PUT": "change positions"},
    "plugins/a3/tickets": {"POST": "add cable tickets", "PUT": "change cable tickets"},
    "plugins/a3/runs": {"POST": "add runs"},
}
_CREDENTIALS = "Set A3_SSH_USERNAME, with A3_SSH_PASSWORD or A3_SSH_KEY_FILE."
_REMEDIES = {
    "transient": "Check its address, and that this machine can reach it on the SSH port.",
    "login-refused": _CREDENTIALS,
    "setting": _CREDENTIALS,
    "host-key": "If the switch was replaced, forget its old key with ssh-keygen -R.",
    "command-refused": "Allow this account the platform's LLDP commands, and check the platform.",
    "lldp-off": "Switch LLDP on.",
    "input": "Give it a platform that A3 reads, such as arista_eos.",
}


@dataclass(frozen=True)
class Check:
    """It has passed if there is no remedy."""

    name: str
    found: str
    remedy: str = ""


def examine(fabric: str | None, site: Site | None, nornir: Nornir | None) -> Iterator[Check]:
    """Stops after a failure that the later checks depend on. Nothing is written."""
    if nornir and not (fabric or site):
        members: Members | None = inventory_members(nornir)
    else:
        members = yield from _netbox(fabric, site)
    if members:
        yield from _switches(members, nornir)


def _netbox(fabric: str | None, site: Site | None) -> Generator[Check, None, Members | None]:
    try:
        status = (netbox := NetBox()).status()
    except A3Error as error:
        is_token = "TOKEN" in str(error) and not isinstance(error, NetBoxDownError)
        token = "Make a token under your user name in NetBox, and export it as NETBOX_TOKEN."
        address = "Export NETBOX_URL with the address that opens NetBox in a browser."
        yield (
            Check("Token", str(error), token) if is_token else Check("Address", str(error), address)
        )
        return None
    yield Check("Address", f"NetBox answers at {netbox.url}.")
    yield Check("Token", "NetBox accepts it.")
    yield (versions := _versions(status, needs_plugin=bool(fabric and not site)))
    if versions.remedy:
        return None
    try:
        if site:
            members, _ = site_members(site, api=netbox)
        elif fabric:
            members = Members(netbox.fabric_state(fabric))
        else:
            yield Check("Devices", "None were chosen.", "Give --site SLUG or --fabric NAME.")
            return None
    except InputError as error:
        yield Check("Devices", str(error), "Correct the name or the filters.")
        return None
    except A3Error as error:
        yield Check("Permissions", str(error), "Grant the token's user what NetBox asks for.")
        return None
    yield Check("Permissions", "The token may read the site.") if site else _may_write(netbox)
    return members


def _versions(status: dict[str, Any], needs_plugin: bool) -> Check:
    netbox, plugin = str(status["netbox-version"]), status.get("plugins", {}).get("netbox_a3")
    found = f"a3 {__version__}, NetBox {netbox} and " + (
        f"plugin {plugin}." if plugin else "no plugin."
    )
    remedy = ""
    if netbox.partition(".")[0] in ("1", "2", "3"):
        remedy = "A3 needs NetBox 4. Until then, use --nornir-config with an inventory of your own."
    elif needs_plugin and not plugin:
        remedy = "Install the plugin in NetBox, or use --site, which needs none."
    elif needs_plugin and plugin != __version__:
        remedy = "Install the same version of a3-nornir here and in NetBox."
    return Check("Versions", found, remedy)


def _may_write(netbox: NetBox) -> Check:
    lacking = [
        right
        for route, rights in _WRITES.items()
        for allowed in [netbox.allowed_writes(route)]
        for method, right in rights.items()
        if method not in allowed
    ]
    if not lacking:
        return Check("Permissions", "The token may read the fabric and write a run.")
    remedy = "Enable writing on the token and grant its user those, or run with --dry-run."
    return Check("Permissions", f"The token may not {listed(lacking, most=6)}.", remedy)


def _switches(members: Members, nornir: Nornir | None) -> Iterator[Check]:
    others = unmarked_devices(members.records, members.blueprint, ())
    by_platform: dict[str, list[str]] = defaultdict(list)
    unreadable: dict[str, list[str]] = defaultdict(list)
    for name in members.polled:
        record = members.records[name]
        if nornir or not (reason := why_unreadable(record)):
            host = nornir and nornir.inventory.hosts.get(name)
            by_platform[(host and host.platform) or record.platform or "no platform"].append(name)
        elif name not in others:
            unreadable[reason].append(name)
    count, passive = sum(map(len, by_platform.values())), len(members.records) - len(members.polled)
    yield Check(
        "Devices",
        f"{counted(count, 'switch', 'switches')} to read, and {passive:,} passive or ignored.",
        "" if count else "Choose devices that have a platform and a primary IP.",
    )
    for reason, names in unreadable.items():
        remedy = "Complete the record in NetBox, or tag the device a3-ignore."
        yield Check("Devices", f"{listed(names)}: {reason}.", remedy)
    try:
        answers = Poller(members, nornir, no_progress)([own[0] for own in by_platform.values()])
    except InputError as error:
        yield Check("Login", str(error), _CREDENTIALS)
        return
    for platform, (name, *_) in by_platform.items():
        absent = Capture(name, error="it is not in the Nornir inventory", error_code="not-listed")
        yield _login(platform, answers.get(name, absent))


def _login(platform: str, capture: Capture) -> Check:
    title = f"Login to {platform}"
    if capture.text is None:
        session = f"`a3 session {capture.name}` prints what the switch said."
        remedy = _REMEDIES.get(capture.error_code or "", session)
        return Check(title, f"{capture.name}: {capture.error}", remedy)
    heard = len(parse_neighbors(capture.platform or platform, capture.text))
    remedy = "" if heard else "Check that its ports are enabled, with LLDP on at both ends."
    return Check(title, f"{capture.name} hears {counted(heard, 'neighbour')}.", remedy)
