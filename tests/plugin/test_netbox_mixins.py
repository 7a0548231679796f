"""NetBox's own view, REST and GraphQL test cases, on each model."""

from contextlib import nullcontext
from unittest import mock

import pytest
from core.models import ObjectChange
from utilities.testing import APIViewTestCases as Api
from utilities.testing import ViewTestCases as Views

from netbox_a3.models import Blueprint, CableTicket, Fabric, Position, Run
from tests.plugin.datacentre import BLUEPRINT, Datacentre, move


@pytest.fixture(autouse=True, scope="module")
def no_query_baselines():
    """NetBox wants them in a file inside the plugin. test_scale.py counts queries instead."""
    skipped = {"assert_expected_query_count": lambda *_: nullcontext(), "create": True}
    with (
        mock.patch.multiple("utilities.testing.api", **skipped),
        mock.patch.multiple("utilities.testing.views", **skipped),
    ):
        yield


class Sample:
    view_namespace = "plugins-api:netbox_a3"

    def _get_base_url(self):
        return f"plugins:netbox_a3:{self.model._meta.model_name}_{{}}"

    @classmethod
    def setUpTestData(cls):
        if cls.model is Blueprint:
            for name in "abc":
                Blueprint.objects.create(name=name, document=BLUEPRINT)
        else:
            dc = Datacentre(size=4)
            for number in range(3 if cls.model in (Run, CableTicket) else 1):
                dc.run(tickets=[move(f"t{number}")])
            for name in "ab":
                Fabric.objects.create(name=name, blueprint=dc.fabric.blueprint, site=dc.fabric.site)
            cls.related = {"blueprint": dc.fabric.blueprint_id, "site": dc.fabric.site_id}
        ObjectChange.objects.all().delete()
        cls.prepare()

    @classmethod
    def prepare(cls):
        cls.csv_update_data = ["id,description", *(f"{o.pk},new" for o in cls.model.objects.all())]


class Editing:
    """In a class of its own, so that pytest does not collect it."""

    class Pages(
        Views.GetObjectViewTestCase,
        Views.GetObjectChangelogViewTestCase,
        Views.EditObjectViewTestCase,
        Views.DeleteObjectViewTestCase,
        Views.ListObjectsViewTestCase,
        Views.BulkEditObjectsViewTestCase,
        Views.BulkDeleteObjectsViewTestCase,
    ):
        pass

    class Reading(Api.GetObjectViewTestCase, Api.ListObjectsViewTestCase, Api.GraphQLTestCase):
        pass


class TestBlueprintPages(Sample, Views.PrimaryObjectViewTestCase):
    model = Blueprint
    form_data = {"name": "new", "document": BLUEPRINT, "description": "A design"}
    csv_data = ["name,document", "d,fattree:4", "e,fattree:6", "f,leafspine:2x4"]
    bulk_edit_data = {"description": "Changed"}


class TestFabricPages(Sample, Views.PrimaryObjectViewTestCase):
    model = Fabric
    csv_data = ["name,blueprint,site", "d,dc1,dc1", "e,dc1,dc1", "f,dc1,dc1"]
    bulk_edit_data = {"description": "Changed"}
    validation_excluded_fields = ["device_statuses"]

    @classmethod
    def prepare(cls):
        super().prepare()
        cls.form_data = {"name": "new", "device_statuses": ["active"], **cls.related}


class TestPositionPages(Sample, Editing.Pages):
    model = Position
    form_data = bulk_edit_data = {"pinned": True}


class TestRunPages(Sample, Editing.Pages):
    model = Run
    form_data = bulk_edit_data = {"comments": "After the move"}


class TestTicketPages(Sample, Editing.Pages):
    model = CableTicket
    form_data = bulk_edit_data = {"status": "in-progress", "comments": "On my way"}


class TestBlueprintApi(Sample, Api.APIViewTestCase):
    model, graphql_base_name = Blueprint, "a3_blueprint"
    brief_fields = ["description", "display", "id", "name", "url"]
    create_data = [{"name": name, "document": BLUEPRINT} for name in "def"]
    bulk_update_data = {"description": "Changed"}
    bulk_update_invalid_data = {"document": "roles: {}"}


class TestFabricApi(Sample, Api.APIViewTestCase):
    model, graphql_base_name = Fabric, "a3_fabric"
    brief_fields = ["description", "display", "id", "name", "url"]
    bulk_update_data = {"description": "Changed"}
    bulk_update_invalid_data = {"name": ""}

    @classmethod
    def prepare(cls):
        cls.create_data = [{"name": name, **cls.related} for name in "def"]


class TestPositionApi(
    Sample, Editing.Reading, Api.UpdateObjectViewTestCase, Api.DeleteObjectViewTestCase
):
    model, graphql_base_name = Position, "a3_position"
    brief_fields = ["display", "id", "logical_id", "url"]
    update_data = bulk_update_data = {"pinned": True}
    bulk_update_invalid_data = {"pinned": "perhaps"}


class TestRunApi(Sample, Editing.Reading):
    model, graphql_base_name = Run, "a3_run"
    brief_fields = ["as_of", "display", "id", "status", "url"]


class TestTicketApi(
    Sample, Editing.Reading, Api.UpdateObjectViewTestCase, Api.DeleteObjectViewTestCase
):
    model, graphql_base_name = CableTicket, "a3_ticket"
    brief_fields = ["display", "id", "key", "kind", "status", "url"]
    update_data = bulk_update_data = {"status": "done", "comments": "Swapped"}
    bulk_update_invalid_data = {"status": "lost"}
