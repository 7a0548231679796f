from functools import lru_cache

from django.core.exceptions import ValidationError
from django.db import models
from netbox.models import PrimaryModel

from a3_nornir import blueprint as core
from a3_nornir.blueprint.expand import design_of
from a3_nornir.blueprint.presets import preset_document
from a3_nornir.blueprint.schema import NETBOX
from a3_nornir.errors import BlueprintError
from a3_nornir.text import counted
from netbox_a3.models.fields import owner_field


class Blueprint(PrimaryModel):
    """A design. Its document is kept as it was written, comments included."""

    name = models.CharField(max_length=100, unique=True, db_collation="natural_sort")
    document = models.TextField(
        help_text="Roles and rules in YAML or JSON, or a preset such as fattree:8 or leafspine:2x8"
    )
    owner = owner_field()

    clone_fields = ("document", "description")

    docs_url = None  # NetBox's Help button would lead nowhere.

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return self.name

    def parse(self) -> core.Blueprint:
        return _parsed(self.document, self.name or "blueprint")

    @property
    def dimensions(self) -> str:
        return ", ".join(f"{name}: {size}" for name, size in self.parse().dimensions.items())

    @property
    def size(self) -> str:
        blueprint = self.parse()
        if blueprint.plan == NETBOX:
            return "NetBox's own cables"
        devices, cables = blueprint.position_count, blueprint.cable_count
        if not blueprint.is_regular:
            design = design_of(blueprint)
            devices, cables = design.position_count, len(design.due_links)
        return f"{counted(devices, 'device')}, {counted(cables, 'cable')}"

    def clean(self) -> None:
        super().clean()
        if not self.document:
            return
        try:
            self.document = written_out(self.document)
            is_stored = Blueprint.objects.filter(pk=self.pk, document=self.document).exists()
            core.parse_blueprint(self.document, self.name or "blueprint", is_stored=is_stored)
        except BlueprintError as error:
            raise ValidationError({"document": str(error)}) from None


@lru_cache(maxsize=16)
def _parsed(document: str, name: str) -> core.Blueprint:
    """One page asks several times, and a plan is slow to read."""
    return core.parse_blueprint(document, name, is_stored=True)


def written_out(document: str) -> str:
    """A preset is stored written out, so that no later release changes its meaning."""
    text = document.strip()
    if "\n" not in text and (preset := preset_document(text)):
        return core.validate_blueprint(preset, text).to_yaml()
    return document
