"""What the models' views share."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.text import slugify
from netbox.object_actions import AddObject, BulkDelete, BulkEdit, BulkExport, BulkImport
from netbox.views import generic
from utilities.views import register_model_view

from netbox_a3 import filtersets, tables
from netbox_a3.models import Fabric


def register_stock_views(model: Any, forms: Any, **bases: type) -> None:
    """List, edit and delete, and for a model that has an import form, add and import.

    Each part is found by NetBox's naming, such as `FabricTable` and `FabricFilterForm`.

    Args:
        forms: The module with the model's forms.
        bases: By a view's name, a class of ours to take the place of NetBox's.
    """
    name = model.__name__
    form, importing = getattr(forms, f"{name}Form"), getattr(forms, f"{name}ImportForm", None)
    many = {
        "filterset": getattr(filtersets, f"{name}FilterSet"),
        "table": getattr(tables, f"{name}Table"),
    }
    actions = (*((AddObject, BulkImport) if importing else ()), BulkExport, BulkEdit, BulkDelete)
    listing = many | {"filterset_form": getattr(forms, f"{name}FilterForm"), "actions": actions}
    editing = many | {"form": getattr(forms, f"{name}BulkEditForm")}
    views = {
        "list": ("", generic.ObjectListView, listing),
        "edit": ("edit", generic.ObjectEditView, {"form": form}),
        "delete": ("delete", generic.ObjectDeleteView, {}),
        "bulk_edit": ("edit", generic.BulkEditView, editing),
        "bulk_delete": ("delete", generic.BulkDeleteView, many),
    }
    if importing:
        views["add"] = "add", generic.ObjectEditView, {"form": form}
        views["bulk_import"] = "import", generic.BulkImportView, {"model_form": importing}
    for view, (path, base, attributes) in views.items():
        attributes = {"queryset": model.objects.all(), **attributes}
        built = type(f"{name}{base.__name__}", (bases.get(view, base),), attributes)
        register_model_view(model, view, path=path, detail=view in ("edit", "delete"))(built)


class ExportingTab(generic.ObjectView):
    """A tab of a fabric that with `?export` is a CSV."""

    queryset = Fabric.objects.all()
    actions = ()
    export_name: str

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if "export" not in request.GET:
            return super().get(request, **kwargs)
        fabric = self.get_object(**kwargs)
        name = slugify(f"{self.export_name}-{fabric}")
        headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
        return HttpResponse(self.to_csv(fabric), "text/csv; charset=utf-8", headers=headers)
