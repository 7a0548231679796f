"""Changes to a blueprint's document that keep its comments and layout."""

import json
from collections.abc import Iterable
from io import StringIO
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError

from a3_nornir.errors import BlueprintError


class Editor:
    """`data` is the document, to change in place. `notes` say in words what was changed."""

    def __init__(self, document: str) -> None:
        self._yaml = YAML()
        self._yaml.preserve_quotes, self._yaml.width = True, 10_000
        indent = 0 if "\n- " in document else 2
        self._yaml.indent(mapping=2, sequence=2 + indent, offset=indent)
        self._is_json = document.lstrip().startswith('{"') or document.lstrip().startswith("{\n")
        self.notes: list[str] = []
        try:
            self.data: dict[str, Any] = self._yaml.load(document)
        except YAMLError as error:
            raise BlueprintError(f"the blueprint must be edited by hand: {error}") from None

    @property
    def text(self) -> str:
        if self._is_json:
            return json.dumps(self.data, indent=2, ensure_ascii=False) + "\n"
        self._yaml.dump(self.data, stream := StringIO())
        return stream.getvalue()

    def role(self, name: str) -> dict[str, Any]:
        """It is added if it is new."""
        roles = self.data["roles"]
        key = next((each for each in roles if str(each) == name), name)
        if not roles.get(key):
            roles[key] = _on_one_line({})
        return roles[key]  # type: ignore[no-any-return]

    def extend(self, section: dict[str, Any], key: str, items: Iterable[Any]) -> None:
        """Add to a list, which the document may lack, or give as a single item."""
        if not isinstance(old := section.get(key), list):
            section[key] = [old] if old else []
        section[key].extend(map(_on_one_line, items))


def _on_one_line(item: dict[str, Any] | list[Any]) -> Any:
    node = CommentedMap(item) if isinstance(item, dict) else CommentedSeq(item)
    node.fa.set_flow_style()
    return node
