"""What NetBox knew about the devices, saved beside their captures for replay without it."""

from collections.abc import Iterable
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from a3_nornir.documents import explain
from a3_nornir.errors import InputError
from a3_nornir.files import MIB, read_text, write_text
from a3_nornir.model import DeviceRecord

RECORDS = "a3-records.json"

_MAX_BYTES = 256 * MIB
_ADAPTER = TypeAdapter(list[DeviceRecord])


def save_records(records: Iterable[DeviceRecord], folder: Path) -> None:
    """With no records, those of an earlier collection are deleted."""
    if records := list(records):
        write_text(folder / RECORDS, _ADAPTER.dump_json(records, exclude_defaults=True).decode())
    else:
        (folder / RECORDS).unlink(missing_ok=True)


def load_records(*folders: Path) -> dict[str, DeviceRecord]:
    """The records by name, of those folders that have any."""
    records: dict[str, DeviceRecord] = {}
    for path in (folder / RECORDS for folder in folders):
        try:
            found = _ADAPTER.validate_json(read_text(path, _MAX_BYTES)) if path.is_file() else []
        except ValidationError as error:
            raise InputError(f"{path}: {explain(error)}") from None
        records |= {record.name: record for record in found}
    return records
