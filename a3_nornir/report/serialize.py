"""Reports to and from JSON."""

from os import PathLike
from pathlib import Path
from typing import Any

import orjson
from pydantic import TypeAdapter, ValidationError

from a3_nornir.documents import explain
from a3_nornir.errors import InputError
from a3_nornir.files import MIB, read_text
from a3_nornir.model import Report

MAX_REPORT_BYTES = 512 * MIB

_ADAPTER = TypeAdapter(Report)


def report_to_json(report: Report) -> bytes:
    return orjson.dumps(report)


def report_to_data(report: Report) -> dict[str, Any]:
    data: dict[str, Any] = _ADAPTER.dump_python(report, mode="json")
    return data


def report_from_data(data: Any, source: str = "report") -> Report:
    try:
        return _ADAPTER.validate_python(data)
    except ValidationError as error:
        raise _refusal(error, source) from None


def load_report(path: str | PathLike[str]) -> Report:
    """The report in a file that `--format json` wrote."""
    try:
        return _ADAPTER.validate_json(read_text(Path(path), MAX_REPORT_BYTES))
    except ValidationError as error:
        raise _refusal(error, str(path)) from None


def _refusal(error: ValidationError, source: str) -> InputError:
    if any(detail["loc"] == ("schema",) for detail in error.errors()):
        return InputError(f"{source}: this version of A3 reads reports of schema 1 only")
    return InputError(f"{source}: not an A3 report: {explain(error)}")
