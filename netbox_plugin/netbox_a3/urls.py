from importlib import import_module
from pkgutil import iter_modules

from django.urls import include, path
from utilities.urls import get_model_urls

from netbox_a3 import views

# Importing a module registers its views.
for module in iter_modules(views.__path__):
    import_module(f"{views.__name__}.{module.name}")

_MODELS = {
    "blueprints": "blueprint",
    "fabrics": "fabric",
    "positions": "position",
    "runs": "run",
    "tickets": "cableticket",
}

urlpatterns = [
    path(route, include(get_model_urls("netbox_a3", model, detail=detail)))
    for prefix, model in _MODELS.items()
    for route, detail in ((f"{prefix}/", False), (f"{prefix}/<int:pk>/", True))
]
