"""A NetBox that a release has been used on, by its own plugin and client, and then upgraded."""

import json
import os
import runpy
from unittest import mock
from urllib.parse import urlsplit

import requests

from tests.compatibility.cases import read_wiring, write_wiring
from tests.support.commands import ROOT, a3_json

BLUEPRINT = "leafspine:2x6"
LISTS = ("blueprints", "fabrics", "positions", "runs", "tickets")

_CORE_TABLES = ("dcim_device", "dcim_interface", "dcim_cable", "ipam_ipaddress")


def use(lab):
    """Leaves held IDs, a pin, synced records, a deleted device and a ticket in each status.

    Returns a function that makes the fabric right again.
    """
    pools = [lab.netbox.ipam.prefixes.create(prefix=f"10.{n}.0.0/24").id for n in (254, 255)]
    addressing = {"link_pools": pools[:1], "loopback_pools": pools[1:], "asn_range": "64512-64600"}
    lab.plugin.fabrics.get(name="lab").update(addressing)
    wiring = read_wiring(lab)
    spines, leaves = (sorted({cable[at] for cable in wiring["cables"]}) for at in (0, 2))
    cables = {(cable[0], cable[2]): cable for cable in wiring["cables"]}

    def recable(without):
        kept = [cable for pair, cable in cables.items() if pair not in without]
        write_wiring(lab, wiring | {"cables": kept})

    # Pins for the first run only, so that the held IDs are not in the order of the names.
    blueprint = lab.plugin.blueprints.get(name="lab")
    document = blueprint.document
    pins = {name: f"leaf-{at}" for at, name in enumerate(reversed(leaves))}
    blueprint.update({"document": f"{document}\npins: {json.dumps(pins)}\n"})
    cut = [(spines[at % 2], leaf) for at, leaf in enumerate(leaves)]
    recable(without=cut[:2])
    lab.run(exits=1)
    blueprint.update({"document": document})

    # The second cable is back, the first one's leaf is scrapped, and three more go silent.
    lab.plugin.positions.get(device=leaves[1]).update({"pinned": True})
    vacant = lab.plugin.positions.get(device=leaves[0])
    lab.netbox.dcim.devices.get(name=leaves[0]).delete()
    scrapped = [(spine, leaves[0]) for spine in spines]
    recable(without=[*cut[2:5], *scrapped])
    lab.run(exits=1)
    for leaf, status in zip(leaves[2:5], ["in-progress", "done", "dismissed"], strict=True):
        ticket = lab.plugin.tickets.get(device=leaf)
        reason = "Waiting for an optic" if status == "dismissed" else ""
        ticket.update({"status": status, "dismissal_reason": reason, "comments": "By the door"})
    a3_json("sync", "--fabric", "lab", "--cables", env=lab.env)
    _pin_a_device_and_delete_it(lab, vacant, like=leaves[1])

    def repair():
        """Ends every fault: the cables go back, and the design does without the scrapped leaf."""
        recable(without=scrapped)
        lab.plugin.positions.get(vacant.id).delete()
        blueprint.update({"document": "leafspine:2x5"})

    return repair


def _pin_a_device_and_delete_it(lab, position, like):
    model = lab.netbox.dcim.devices.get(name=like)
    same = {key: getattr(model, key).id for key in ("site", "role", "device_type")}
    spare = lab.netbox.dcim.devices.create(name="spare", **same)
    with logged_in(lab) as browser:
        _submit(browser, f"{position.display_url}edit/", pin=spare.id)
    spare.delete()


def backend_of(lab):
    from a3_nornir.lab.netbox.backend import Backend  # It needs the lab extra.

    return Backend(lab.folder / ".a3-lab/netbox")


def upgrade(lab):
    """Today's plugin takes the place of the lab's, on the same database and port."""
    backend, port = backend_of(lab), urlsplit(lab.env["NETBOX_URL"]).port
    backend.processes.stop("netbox", grace=0)
    path = os.pathsep.join(map(str, [ROOT, ROOT / "netbox_plugin"]))
    with mock.patch.dict(os.environ, PYTHONPATH=path):
        backend.start_python("netbox", "tests.compatibility.upgraded_netbox", str(port))
    log = backend.processes.log_path("netbox")
    backend.processes.wait_until("netbox", lambda: "Serving" in log.read_text(), 300)


def rows(lab):
    """The plugin's tables, those that a sync writes to, and the migrations applied."""
    import psycopg

    settings = runpy.run_path(backend_of(lab).root / "conf/configuration.py")
    database = settings["DATABASES"]["default"]
    login = {key.lower(): database[key] for key in ("HOST", "PORT", "USER", "PASSWORD")}
    with psycopg.connect(dbname=database["NAME"], **login) as connection:

        def column(query):
            return [value for (value,) in connection.execute(query)]

        own = column("SELECT tablename FROM pg_tables WHERE starts_with(tablename, 'netbox_a3_')")
        # A job of NetBox's own fills this cache whenever a worker gets to it.
        stored = "SELECT to_jsonb(t) - '_config_context_data' FROM {} t"
        tables = {name: column(stored.format(name)) for name in [*own, *_CORE_TABLES]}
        applied = column("SELECT name FROM django_migrations WHERE app = 'netbox_a3'")
    by_key = {
        name: {row.get("id") or row["run_id"]: row for row in found}
        for name, found in tables.items()
    }
    return by_key, sorted(applied)


def answers(lab):
    """What REST gives for every row, and for the routes that read them."""
    api = f"{lab.env['NETBOX_URL']}/api/plugins/a3"
    found = {name: lab._call("GET", f"{api}/{name}/")["results"] for name in LISTS}
    found["reports"] = [lab._call("GET", f"{run['url']}report/") for run in found["runs"]]
    found["state"] = lab._call("GET", f"{found['fabrics'][0]['url']}state/")
    return found


def open_pages(lab, found):
    """The HTTP status of each list, each kind of row, the fabric's tabs and a device."""
    netbox, fabric = lab.env["NETBOX_URL"], found["fabrics"][0]["display_url"]
    pinned = [each for each in found["positions"] if each["pinned"] and each["device"]]
    shown = found | {"positions": pinned + [p for p in found["positions"] if not p["device"]]}
    pages = [f"{netbox}/plugins/a3/{name}/" for name in LISTS]
    pages += [row["display_url"] for name in LISTS for row in shown[name]]
    pages += [f"{fabric}{tab}/" for tab in ("sync", "plan", "work-order")]
    pages.append(f"{netbox}/dcim/devices/{pinned[0]['device']['id']}/")
    with logged_in(lab) as browser:
        return {p: browser.get(p, allow_redirects=False, timeout=60).status_code for p in pages}


def logged_in(lab):
    access = json.loads((lab.folder / ".a3-lab/access.json").read_text())
    browser = requests.Session()
    browser.trust_env = False
    url = f"{access['url']}/login/"
    browser.get(url, timeout=60)
    _submit(browser, url, username=access["username"], password=access["password"])
    return browser


def _submit(browser, url, **form):
    form["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
    assert browser.post(url, form, allow_redirects=False, timeout=60).status_code == 302
