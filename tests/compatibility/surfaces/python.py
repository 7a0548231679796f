"""The names of docs/python.md. Other types are known by where they appear, never by name."""

import dataclasses
import inspect
import typing
from enum import Enum
from importlib import import_module
from importlib.metadata import entry_points

from pydantic import BaseModel

from tests.compatibility.compare import signature_words
from tests.compatibility.surfaces import show

PUBLIC = {
    "workflow": "run_fabric Outcome collect_fabric",
    "tasks": "read_lldp collect init_nornir",
    "netbox": "NetBox NetBox.sync",
    "lldp": "parse_neighbors Neighbor Identity Platform",
    "topology": "load_links load_cable_file load_captures load_records save_captures "
    "build_graph Capture",
    "blueprint": "load_blueprint parse_blueprint Blueprint",
    "analysis": "analyse",
    "graphs": "solve Solution blueprint_graph",
    "report": "Report History.from_report load_report report_to_json",
    "text": "printable listed",
}
# Their keys are those of stored documents, at every depth.
DOCUMENTS = ("Report", "Blueprint")


def fields_of(kind):
    if dataclasses.is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        return {field.name: hints[field.name] for field in dataclasses.fields(kind)}
    if inspect.isclass(kind) and issubclass(kind, BaseModel):
        return {name: field.annotation for name, field in kind.model_fields.items()}
    return {}


def show_class(name, kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("a3_nornir")]
    members = {each for base in own for each in vars(base) if not each.startswith(("_", "model_"))}
    members = sorted(members - fields_of(kind).keys())
    show(name, [*fields_of(kind), *members])
    for member in members:
        if inspect.isroutine(method := getattr(kind, member)):
            show_call(f"{name}.{member}", method)


def show_call(name, function):
    show(f"{name}()", signature_words(inspect.signature(function)))


def types_in(hint):
    hint = getattr(hint, "__value__", hint)
    if typing.get_origin(hint) is typing.Annotated:
        return types_in(hint.__origin__)
    if typing.get_origin(hint) in (None, typing.Literal):
        return [hint]
    return [each for argument in typing.get_args(hint) for each in types_in(argument)]


def show_nested(path, kinds):
    fields = {name: hint for kind in kinds for name, hint in fields_of(kind).items()}
    for name, hint in fields.items():
        inner, words = types_in(hint), []
        for kind in inner:
            is_enum = inspect.isclass(kind) and issubclass(kind, Enum)
            words += [each.value for each in kind] if is_enum else typing.get_args(kind)
            words += fields_of(kind)
        if words:
            show(f"{path}.{name}", words)
            show_nested(f"{path}.{name}", inner)


def show_name(module, name):
    found = import_module(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    if found is not None:
        show_call(f"{module}.{name}", found)
        if fields_of(found):
            show_class(f"{module}.{name}", found)
        if name in DOCUMENTS:
            show_nested(f"{module}.{name}", [found])


def main():
    for module, names in PUBLIC.items():
        for name in names.split():
            show_name(f"a3_nornir.{module}", name)
    errors = import_module("a3_nornir.errors")
    for name, error in inspect.getmembers(errors, inspect.isclass):
        if issubclass(error, errors.A3Error):
            bases = [base.__name__ for base in error.__mro__[1:-2]]
            show(f"a3_nornir.errors.{name} is caught as", bases)
    for entry in entry_points(group="nornir.plugins.inventory", name="A3Inventory"):
        show_call("Nornir inventory A3Inventory", entry.load())
        show_call("Nornir inventory A3Inventory.load", entry.load().load)


if __name__ == "__main__":
    main()
