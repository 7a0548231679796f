"""Blueprints from presets, files, text and plain data."""

from collections import Counter
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from a3_nornir.blueprint.presets import PRESETS, preset_document
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.blueprint.schema import Blueprint
from a3_nornir.documents import explain, load_document
from a3_nornir.errors import BlueprintError, InputError
from a3_nornir.files import MIB, parse_text, read_bytes
from a3_nornir.text import listed

MAX_FILE_BYTES = 1 * MIB


def load_blueprint(source: str | PathLike[str]) -> Blueprint:
    """The blueprint in a YAML or JSON file, or a preset such as `fattree:8`."""
    path = Path(source)
    try:
        exists = path.exists() and not path.is_dir()
    except OSError as error:
        raise BlueprintError(f"{path}: {error.strerror}") from None
    if exists:
        return parse_text(
            read_bytes(path, MAX_FILE_BYTES),
            str(path),
            lambda text: parse_blueprint(text, str(path)),
            lambda blueprint: [blueprint.model_dump_json(exclude={"description"})],
        )
    if document := preset_document(str(source)):
        return validate_blueprint(document, str(source))
    presets = listed(preset.usage for preset in PRESETS.values())
    raise BlueprintError(f"{source}: no such blueprint file or preset; the presets are {presets}")


def parse_blueprint(text: str, source: str = "blueprint") -> Blueprint:
    """The blueprint in a YAML or JSON text. `source` names it in errors."""
    if len(text) > MAX_FILE_BYTES:
        raise BlueprintError(f"{source}: it is past the limit of {MAX_FILE_BYTES // MIB} MiB")
    try:
        document = load_document(text, source)
    except InputError as error:
        raise BlueprintError(str(error)) from None
    return validate_blueprint(document, source)


def validate_blueprint(document: Any, source: str = "blueprint") -> Blueprint:
    """The blueprint that plain data describes. `source` names it in errors."""
    try:
        blueprint = Blueprint.model_validate(document)
    except ValidationError as error:
        raise BlueprintError(f"{source}: {explain(error)}") from None
    if any(role.logical_id for role in blueprint.roles.values()):
        _check_ids_differ(RuleDesign(blueprint), source)
    if blueprint.pins:
        _check_pins(RuleDesign(blueprint), source)
    return blueprint


def _check_pins(design: RuleDesign, source: str) -> None:
    known = design.numbers_by_id()
    pinned: dict[str, str] = {}
    for device, logical_id in design.blueprint.pins.items():
        place = f"{source}: pins.{device}"
        if logical_id not in known:
            examples = listed(known, most=4)
            raise BlueprintError(
                f"{place}: no position is called {logical_id!r}; there are {examples}"
            )
        if pinned.setdefault(logical_id, device) != device:
            raise BlueprintError(f"{place}: {pinned[logical_id]} is pinned to {logical_id} too")


def _check_ids_differ(design: RuleDesign, source: str) -> None:
    ids = design.logical_ids(np.arange(design.size))
    [(commonest, uses)] = Counter(ids).most_common(1)
    if uses > 1:
        first = ids.index(commonest)
        second = ids.index(commonest, first + 1)
        raise BlueprintError(
            f"{source}: the logical_id templates give {commonest!r} to both "
            f"{design.position(first)} and {design.position(second)}"
        )
