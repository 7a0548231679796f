"""Blueprints from presets, files, text and plain data."""

from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from a3_nornir.blueprint.expand import check_design
from a3_nornir.blueprint.presets import PRESETS, preset_document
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


def parse_blueprint(text: str, source: str = "blueprint", *, is_stored: bool = False) -> Blueprint:
    """The blueprint in a YAML or JSON text. `source` names it in errors.

    One that `is_stored` in NetBox may have a rule that joins nothing, as earlier releases allowed.
    """
    if len(text) > MAX_FILE_BYTES:
        raise BlueprintError(f"{source}: it is past the limit of {MAX_FILE_BYTES // MIB} MiB")
    try:
        document = load_document(text, source)
    except InputError as error:
        raise BlueprintError(str(error)) from None
    return validate_blueprint(document, source, is_stored=is_stored)


def validate_blueprint(
    document: Any, source: str = "blueprint", *, is_stored: bool = False
) -> Blueprint:
    """The blueprint that plain data describes. `source` names it in errors."""
    try:
        blueprint = Blueprint.model_validate(document)
        check_design(blueprint, is_stored)
    except ValueError as error:
        problem = explain(error) if isinstance(error, ValidationError) else error
        raise BlueprintError(f"{source}: {problem}") from None
    return blueprint
