"""The keys and columns that offline commands print, beside the report."""

import json

from tests.compatibility.cases import blueprint_of, check_arguments
from tests.compatibility.releases import COMMITS, RECORDED
from tests.compatibility.surfaces import show
from tests.support.commands import a3, a3_json


def show_keys(subject, objects):
    objects = [each for each in objects if isinstance(each, dict)]
    keys = dict.fromkeys(key for each in objects for key in each)
    if keys:
        show(subject, keys)
    for key in keys:
        values = [each.get(key) for each in objects]
        inner = [item for value in values if isinstance(value, list) for item in value]
        show_keys(f"{subject} {key}", [*values, *inner])


def show_columns(subject, text):
    header = text.splitlines()[0].split(",")
    show(subject, [f"{at}={name}" for at, name in enumerate(header, 1)])


def main():
    cases = RECORDED / next(iter(COMMITS))
    captures = cases / "captured/captures"
    devices = json.loads((captures / "manifest.json").read_text())["devices"]
    name = next(name for name in devices if (captures / f"{name}.txt").exists())
    platform, design = devices[name]["platform"], blueprint_of(cases / "fattree")

    show_keys("parse json", a3_json("parse", "--platform", platform, captures / f"{name}.txt"))
    show_keys("links json", a3_json("links", "--captures", captures, exits=3))
    show_keys("plan json", [a3_json("plan", "--blueprint", design)])
    for command, arguments, exits in [
        ("links", ["--captures", captures], 3),
        ("plan", ["--blueprint", design], 0),
        ("check", check_arguments(cases / "fattree"), 1),
    ]:
        printed = a3(command, *arguments, "--format", "csv", exits=exits).stdout
        show_columns(f"{command} csv", printed)


if __name__ == "__main__":
    main()
