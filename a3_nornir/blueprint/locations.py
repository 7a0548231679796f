"""The role-to-location table: the rack and device type that each position is planned to have."""

import csv
import io
import re
from pathlib import Path

from a3_nornir.blueprint.design import Design
from a3_nornir.errors import InputError
from a3_nornir.files import MIB, read_text
from a3_nornir.model import Location
from a3_nornir.spreadsheet import unescape_cell
from a3_nornir.text import suggestion

_MAX_BYTES = 64 * MIB
_COLUMNS = {
    "logicalid": "logical_id",
    "rack": "rack",
    "plannedrack": "rack",
    "devicetype": "device_type",
    "planneddevicetype": "device_type",
}


def load_locations(path: Path, design: Design) -> list[Location]:
    """A CSV with the columns `logical_id`, `rack` and, if wanted, `device_type`."""
    text = read_text(path, _MAX_BYTES).lstrip("\n")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    try:
        header, *rows = list(csv.reader(io.StringIO(text), delimiter=delimiter)) or [[]]
    except csv.Error as error:
        raise InputError(f"{path}: {error}") from None
    names = [_COLUMNS.get(re.sub(r"[\W_]", "", cell).lower()) for cell in header]
    if not {"logical_id", "rack"} <= set(names):
        raise InputError(f"{path}: its first row should name the columns logical_id and rack")
    numbers = design.numbers_by_id()
    locations: dict[str, Location] = {}
    for line, cells in enumerate(rows, 2):
        row = {name: unescape_cell(cell.strip()) for name, cell in zip(names, cells, strict=False)}
        if not any(row.values()):
            continue
        logical_id = row.get("logical_id", "")
        if logical_id not in numbers:
            hint = suggestion(logical_id, list(numbers)[:5000])
            raise InputError(f"{path}, row {line}: no position is {logical_id!r}; {hint}")
        if logical_id in locations:
            raise InputError(f"{path}, row {line}: {logical_id} is given twice")
        position = design.position(numbers[logical_id])
        rack, device_type = row.get("rack") or None, row.get("device_type") or None
        locations[logical_id] = Location(position, rack, device_type)
    return list(locations.values())
