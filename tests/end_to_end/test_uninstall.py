"""The way out that docs/install.md gives, on a NetBox that has used everything."""

import json

from tests.support.commands import a3, eventually
from tests.support.instance import administered_lab, configure, manage

BLUEPRINT = """
roles: {spine: {count: 2}, leaf: {count: 3}}
rules: [{between: [spine, leaf]}]
addressing: {scheme: pools, loopbacks: [10.9.0.0/24]}
"""
FABRIC = "netbox_a3.fabric"
LOOK_AROUND = """
import json, django_rq
from dcim.models import Device
from django.db import connection
from django.test import Client
from ipam.models import IPAddress
from users.models import User

client = Client(HTTP_HOST="localhost", raise_request_exception=False)
client.force_login(User.objects.get())
pages = "core/jobs core/changelog extras/journal-entries extras/event-rules extras/custom-fields "
pages += "extras/tags/1 user/bookmarks user/notifications user/subscriptions users/permissions "
pages += "dcim/devices/1 api/core/jobs api/core/object-changes api/extras/tagged-objects"
urls = ["/", "/search/?q=lab", *(f"/{page}/" for page in pages.split())]
queue = django_rq.get_queue("default")
scheduled = map(queue.fetch_job, queue.scheduled_job_registry.get_job_ids())
print("FOUND", json.dumps({
    "broken": [url for url in urls if client.get(url).status_code != 200],
    "tables": [name for name in connection.introspection.table_names() if "a3" in name],
    "scheduled": [job.id for job in scheduled if b"netbox_a3" in job.data],
    "ids": {each.name: each.cf["a3_logical_id"] for each in Device.objects.all()},
    "addresses": IPAddress.objects.filter(tags__slug="a3-managed").count(),
}))
"""


def use_everything(lab):
    lab.finished(lab.start_job())
    a3("sync", "--fabric", "lab", env=lab.env)
    lab.rest("PATCH", "plugins/a3/fabrics/1/", {"interval": 600, "tags": [{"slug": "a3-managed"}]})
    eventually(lambda: lab.plugin.runs.count() == 2, pause=0.5)
    eventually(lambda: not lab.netbox.core.jobs.count(status=["pending", "running"]), pause=0.5)
    about = {"object_type": FABRIC, "object_id": 1, "user": 1}
    for path, body in {
        "extras/bookmarks": about,
        "extras/subscriptions": about,
        "extras/notifications": about | {"event_type": "object_updated"},
        "extras/journal-entries": {
            "assigned_object_type": FABRIC,
            "assigned_object_id": 1,
            "comments": "Built",
        },
        "extras/custom-fields": {"name": "hall", "type": "text", "object_types": [FABRIC]},
        "users/permissions": {"name": "see", "object_types": [FABRIC], "actions": ["view"]},
    }.items():
        lab.rest("POST", f"{path}/", body, 201)


def test_uninstalling_leaves_netbox_whole_and_the_devices_their_ids(tmp_path):
    with administered_lab(tmp_path, BLUEPRINT) as lab:
        use_everything(lab)
        ids = lab.logical_ids()
        field = {"name": "home", "type": "object", "related_object_type": FABRIC}
        field = lab.rest(
            "POST", "extras/custom-fields/", field | {"object_types": ["dcim.site"]}, 201
        )
        refusal = manage(lab.backend, "migrate", "netbox_a3", "zero", "--skip-checks", exits=1)
        assert "First delete the custom fields that refer to A3's records: home" in refusal
        assert lab.plugin.positions.count() == 5

        lab.rest("DELETE", f"extras/custom-fields/{field['id']}/", expect=204)
        manage(lab.backend, "migrate", "netbox_a3", "zero", "--skip-checks")
        configure(lab.backend, "PLUGINS = []")
        found = json.loads(
            manage(lab.backend, "shell", "-c", LOOK_AROUND).partition("FOUND")[2].splitlines()[0]
        )
    assert found == {"broken": [], "tables": [], "scheduled": [], "ids": ids, "addresses": 5}
