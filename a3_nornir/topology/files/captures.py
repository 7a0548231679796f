"""The captures folder: a manifest, and a text file for each device that answered."""

import hashlib
import json
import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from pydantic import BaseModel, ValidationError

from a3_nornir.documents import explain, load_json
from a3_nornir.errors import InputError
from a3_nornir.files import MIB, decode, read_bytes, read_text
from a3_nornir.lldp import MAX_OUTPUT
from a3_nornir.lldp.forms.screen import may_lack_lldp
from a3_nornir.model.hosts import MAX_NAME
from a3_nornir.text import natural_key
from a3_nornir.topology.capture import Capture
from a3_nornir.topology.reconcile.parsed import parse_capture

MANIFEST = "manifest.json"
MAX_MANIFEST_BYTES = 128 * MIB

_UNSAFE = re.compile(r"[^A-Za-z0-9_.-]|^\.")
_RESERVED_ON_WINDOWS = re.compile(r"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_STEM = 120


class _Entry(BaseModel):
    platform: str | None = None
    command: str | None = None
    file: str | None = None
    identity: str | None = None
    prompt: str | None = None
    error: str | None = None
    passive: bool = False
    error_code: str | None = None
    ports: str | None = None
    optics: str | None = None


class _Manifest(BaseModel):
    devices: dict[str, _Entry]


def load_captures(*folders: Path) -> list[Capture]:
    """The devices of all the folders, in natural order.

    Of several captures of one device, the last that can be read is kept.
    """
    versions: dict[str, list[Capture]] = {}
    for folder in folders:
        for name, entry in _read_manifest(folder).items():
            versions.setdefault(name, []).append(_load_capture(folder, name, entry))
    return [_best(versions[name]) for name in sorted(versions, key=natural_key)]


def _best(versions: list[Capture]) -> Capture:
    def merit(capture: Capture) -> tuple[bool, ...]:
        parsed = parse_capture(capture)
        return (
            parsed.is_read,
            may_lack_lldp(parsed.error),
            capture.text is not None,
            capture.passive,
        )

    return max(reversed(versions), key=merit) if len(versions) > 1 else versions[0]


def _read_manifest(folder: Path) -> dict[str, _Entry]:
    path = folder / MANIFEST
    if folder.is_dir() and not path.exists():
        example = '{"devices": {"leaf1": {"platform": "arista_eos"}}}'
        raise InputError(
            f"{path} is missing. `a3 collect` writes it; for leaf1.txt it is {example}"
        )
    document = load_json(read_text(path, MAX_MANIFEST_BYTES), str(path))
    try:
        devices = _Manifest.model_validate(document).devices
    except ValidationError as error:
        raise InputError(f"{path}: {explain(error)}") from None
    if not devices:
        raise InputError(f"{path}: it lists no devices")
    if not all(map(str.strip, devices)):
        raise InputError(f"{path}: a device has no name")
    if max(map(len, devices)) > MAX_NAME:
        raise InputError(f"{path}: a name is past the limit of {MAX_NAME:,} characters")
    return devices


def _load_capture(folder: Path, name: str, entry: _Entry) -> Capture:
    capture = Capture(name, **entry.model_dump(exclude={"file"}))
    if entry.passive or entry.error is not None:
        return capture
    try:
        return replace(capture, text=_read_output(folder, entry.file or f"{name}.txt"))
    except InputError as error:
        return replace(capture, error=str(error), error_code=error.code)


def _read_output(folder: Path, file: str) -> str:
    path = folder / file
    try:
        is_inside = path.resolve().is_relative_to(folder.resolve())
        is_special = is_inside and path.exists() and not path.is_file()
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"{file!r} cannot be the name of a file") from None
    if not is_inside:
        raise InputError(f"{file!r} leads out of the captures folder")
    if is_special:
        raise InputError(f"{path}: not a regular file")
    # A banner or a description in another code page is no reason to lose the neighbours.
    return decode(read_bytes(path, MAX_OUTPUT), str(path), "replace")


def save_captures(captures: Iterable[Capture], folder: Path) -> None:
    """Write a captures folder, in place of the captures that it may hold. Other files stay."""
    captures = sorted(captures, key=lambda capture: natural_key(capture.name))
    for name, times in Counter(capture.name for capture in captures).items():
        if times > 1:
            raise InputError(f"{folder}: there are {times} captures of {name!r}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".draft-", dir=folder) as draft:
            files = _write_draft(captures, Path(draft))
            _move_in(Path(draft), files, folder)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from None


def _write_draft(captures: list[Capture], draft: Path) -> list[str]:
    entries, files = {}, []
    for capture, file in zip(captures, _file_names(captures), strict=True):
        entry = _Entry(
            **{key: getattr(capture, key) for key in _Entry.model_fields.keys() - {"file"}}
        )
        if entry.error is None and not entry.passive:
            if capture.text is None:
                entry.error = str(parse_capture(capture).error)
            else:
                (draft / file).write_bytes(capture.text.encode(errors="replace"))
                files.append(file)
                entry.file = None if file == f"{capture.name}.txt" else file
        entries[capture.name] = entry.model_dump(exclude_defaults=True)
    (draft / MANIFEST).write_text(json.dumps({"devices": entries}, indent=1) + "\n")
    return files


def _file_names(captures: list[Capture]) -> Iterator[str]:
    """`NAME.txt` where every disk can hold that; else a tamed name, made unique by a digest."""
    spellings = Counter(capture.name.lower() for capture in captures)
    for name in (capture.name for capture in captures):
        stem = _RESERVED_ON_WINDOWS.sub(r"\1_", _UNSAFE.sub("_", name))[:_LONGEST_STEM]
        if stem != name or spellings[name.lower()] > 1:
            stem += "~" + hashlib.sha256(ascii(name).encode()).hexdigest()[:16]
        yield f"{stem}.txt"


def _move_in(draft: Path, files: list[str], folder: Path) -> None:
    """The manifest leaves first and arrives last, so old and new output are never read together."""
    earlier = _listed_files(folder)
    replaced = {file.lower() for file in earlier}
    for file in files:
        if file.lower() not in replaced and (folder / file).exists():
            raise InputError(f"{folder / file}: it is no capture and would be overwritten")
    (folder / MANIFEST).unlink(missing_ok=True)
    for path in folder.iterdir():
        if path.name in earlier:
            path.unlink()
    for file in [*files, MANIFEST]:
        (draft / file).replace(folder / file)


def _listed_files(folder: Path) -> set[str]:
    if not (folder / MANIFEST).exists():
        return set()
    return {
        entry.file or f"{name}.txt"
        for name, entry in _read_manifest(folder).items()
        if entry.error is None and not entry.passive
    }
