"""The plugin's REST routes, GraphQL queries, models and settings. No database is needed."""

import gc
import os
import re

import django
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.test import override_settings
from django.urls import get_resolver, resolve

from tests.compatibility.surfaces import show

API = "/api/plugins/a3/"
SSH_SETTINGS = ("username", "password", "key_file", "config", "known_hosts", "timeout")


def routes():
    api = get_resolver().namespace_dict["plugins-api"][1]
    _, plugin = api.namespace_dict[resolve(API).namespaces[-1]]
    for pattern in plugin.url_patterns:
        route = re.sub(r"\(\?P<\w+>.*?\)", "ID", str(pattern.pattern)).strip("^$")
        if route.endswith("/") and hasattr(pattern.callback, "actions"):
            yield route, pattern.callback


def show_rest():
    for route, callback in routes():
        view = callback.cls
        methods = set(callback.actions) & set(view.http_method_names)
        show(f"REST {route}", sorted(map(str.upper, methods)))
        if callback.actions.get("get") != "list":
            continue
        serializer = view.serializer_class
        fields = serializer().fields
        show(f"REST {route} gives", fields)
        show(f"REST {route} gives in brief", serializer.Meta.brief_fields)
        if "patch" in view.http_method_names and hasattr(view, "update"):
            show(f"REST {route} takes", [name for name in fields if not fields[name].read_only])
            show(f"REST {route} requires", [name for name in fields if fields[name].required])
        for name, field in fields.items():
            if name in ("status", "kind"):
                show(f"REST {route} {name}", field.choices)
        # NetBox derives the lookups, such as `name__ic`, from these.
        filters = [name for name in view.filterset_class.base_filters if "__" not in name]
        show(f"REST {route} filters", sorted(filters))


def show_graphql():
    from graphql import get_named_type
    from netbox.graphql.schema import schema

    for name, query in schema._schema.query_type.fields.items():
        if name.startswith("a3_"):
            show(f"GraphQL {name} takes", query.args)
            if "filters" not in query.args:
                show(f"GraphQL {name} gives", sorted(get_named_type(query.type).fields))
            else:
                filters = get_named_type(query.args["filters"].type).fields
                show(f"GraphQL {name} filters", sorted(filters))


def accepts(plugin, settings):
    with override_settings(PLUGINS_CONFIG={plugin.name: plugin.default_settings | settings}):
        try:
            plugin.ready()
        except ImproperlyConfigured:
            return False
    return True


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "netbox.settings"
    os.environ["NETBOX_CONFIGURATION"] = "tests.plugin.configuration"
    gc.disable()  # A fifth of the time that NetBox takes to load.
    django.setup()
    show_rest()
    show_graphql()
    plugin = apps.get_app_config("netbox_a3")
    for model in plugin.get_models():
        options = model._meta
        if actions := [*options.default_permissions, *dict(options.permissions)]:
            show(f"permissions on {options.label_lower}", actions)
    show("settings", plugin.default_settings)
    show("settings requires", plugin.required_settings)
    show("settings in ssh", [key for key in SSH_SETTINGS if accepts(plugin, {"ssh": {key: "1"}})])


if __name__ == "__main__":
    main()
