"""The blueprint document. Files and NetBox hold the same schema."""

import glob
import hashlib
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import filterfalse
from typing import Annotated, Any, Final, Literal, Self

import yaml
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.checks import check_blueprint
from a3_nornir.blueprint.patterns import expand_numbers, expand_ports, matches
from a3_nornir.blueprint.templates import is_template, numbers_in
from a3_nornir.model import CableRow, End

NETBOX: Final = "netbox"
MAX_ROLES = 64
MAX_RULES = 256
MAX_DIMENSIONS = 16


def _as_list(value: Any) -> Any:
    return [] if value is None else [value] if isinstance(value, str) else value


def _as_mapping(value: Any) -> Any:
    return {} if value is None else value


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a whole number")
    return value


def _identifier(name: str) -> str:
    if not re.fullmatch(r"\w[\w.-]{0,49}", name):
        raise ValueError("a name takes up to 50 letters, digits, dots, dashes and underscores")
    return name


def _numbers(value: Any) -> str:
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    expand_numbers(text)
    return text


def _one_or_many(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value or []


def _cable(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) not in (2, 4):
        raise ValueError("a cable is [device, port, device, port], or two devices with no ports")
    cells = value if len(value) == 4 else [value[0], None, value[1], None]
    return [None if cell == "" else cell for cell in cells]


Identifier = Annotated[str, AfterValidator(_identifier)]
Amount = Annotated[int, BeforeValidator(_not_boolean), Field(ge=1)]
Strings = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
Numbers = Annotated[str, BeforeValidator(_numbers)]
Cables = tuple[Annotated[CableRow, BeforeValidator(_cable)], ...]
# Any one of the mappings selects what has all of its values.
Selector = Annotated[
    tuple[Annotated[dict[str, Numbers], Field(min_length=1)], ...], BeforeValidator(_one_or_many)
]


class _Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, str_strip_whitespace=True, coerce_numbers_to_str=True
    )


class Role(_Section):
    """`count` interchangeable devices at each combination of the `per` dimensions."""

    per: Strings = ()
    count: Amount = 1
    device_role: Strings = ()
    match: Strings = ()
    passive: bool = False
    optional: bool = False
    logical_id: Annotated[str, Field(min_length=1, max_length=100)] | None = None
    complete: bool = False
    only: Selector = ()
    skip: Selector = ()

    @property
    def is_limited(self) -> bool:
        return bool(self.match or self.device_role)

    def admits(self, name: str, device_role: str | None) -> bool:
        """Whether a device may fill this role. A NetBox role that is not known rules out none."""
        if self.match and not (self.matches_anywhere(name) or self._fits_a_template(name)):
            return False
        if not self.device_role or device_role is None:
            return True
        return _slug(device_role) in map(_slug, self.device_role)

    @property
    def name_templates(self) -> list[str]:
        """The patterns that name a position, and not just the role."""
        return list(_by_kind(self.match)[1])

    def matches_anywhere(self, name: str) -> bool:
        return matches(name, _by_kind(self.match)[0])

    def _fits_a_template(self, name: str) -> bool:
        return any(numbers_in(name, pattern) for pattern in _by_kind(self.match)[1])

    def claims(self, name: str, device_role: str | None) -> bool:
        """Whether this role's limits positively name a device."""
        has_evidence = bool(self.match) or (bool(self.device_role) and device_role is not None)
        return has_evidence and self.admits(name, device_role)


@lru_cache(maxsize=256)
def _by_kind(patterns: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The plain patterns, and the templates."""
    return tuple(filterfalse(is_template, patterns)), tuple(filter(is_template, patterns))


def _slug(name: str) -> str:
    return name.lower().replace(" ", "-")


class Rule(_Section):
    """`links` cables between every two devices of two roles that agree on `same`."""

    between: tuple[str, str]
    same: Strings = ()
    links: Amount = 1
    ports: Annotated[dict[str, Strings], BeforeValidator(_as_mapping)] = {}
    ordered: Strings = ()
    each: Annotated[dict[str, Numbers], Field(max_length=1), BeforeValidator(_as_mapping)] = {}
    only: Selector = ()
    skip: Selector = ()

    @property
    def is_regular(self) -> bool:
        """Whether it joins every two devices that agree on `same`."""
        return not (self.each or self.only or self.skip)

    def has_template(self, role: str) -> bool:
        return any(map(is_template, self.ports.get(role, ())))

    def ports_of(self, role: str) -> list[str]:
        """The range that `role` has for all of this rule's cables; empty if there is none."""
        if self.has_template(role):
            return []
        return [port for pattern in self.ports.get(role, ()) for port in expand_ports(pattern)]


class Ignore(_Section):
    """Devices and ports that are no part of the fabric."""

    devices: Strings = ()
    ports: Strings = ()

    def covers_device(self, device: str) -> bool:
        return matches(device, self.devices)

    def covers_end(self, device: str, port: str | None) -> bool:
        return self.covers_device(device) or bool(port and self.covers_port(device, port))

    def covers_port(self, device: str, port: str) -> bool:
        """A pattern names a port on every device, or `device:port`."""
        return matches(port, self.ports) or matches(f"{device}:{port}", self.ports)


class Blueprint(_Section):
    """A fabric's design, as roles and the rules that join them, or as a plan of every cable."""

    name: Annotated[str, Field(min_length=1, max_length=100)] = "blueprint"
    description: str = ""
    dimensions: Annotated[
        dict[Identifier, Amount], Field(max_length=MAX_DIMENSIONS), BeforeValidator(_as_mapping)
    ] = {}
    roles: Annotated[
        dict[Identifier, Annotated[Role, BeforeValidator(_as_mapping)]],
        Field(max_length=MAX_ROLES),
    ] = {}
    rules: Annotated[tuple[Rule, ...], Field(max_length=MAX_RULES)] = ()
    pins: Annotated[dict[str, str], BeforeValidator(_as_mapping)] = {}
    ignore: Annotated[Ignore, BeforeValidator(_as_mapping)] = Ignore()
    addressing: Addressing | None = None
    cables: Cables = ()
    plan: Annotated[
        Annotated[Literal["netbox"], Tag("word")] | Annotated[Cables, Tag("cables")],
        Discriminator(lambda value: "word" if isinstance(value, str) else "cables"),
    ] = ()
    complete: bool = False

    @property
    def is_regular(self) -> bool:
        """Whether it is only whole roles, joined in complete blocks."""
        is_partial = any(role.only or role.skip for role in self.roles.values())
        return not (is_partial or self.cables or self.plan) and all(
            rule.is_regular for rule in self.rules
        )

    def combinations(self, dimensions: Iterable[str]) -> int:
        return math.prod(self.dimensions[name] for name in dimensions)

    def role_size(self, role: str) -> int:
        """How many positions a role has, before any are skipped."""
        return self.combinations(self.roles[role].per) * self.roles[role].count

    def rule_size(self, rule: Rule) -> int:
        """How many cables a rule asks for, before any are skipped."""
        blocks = self.combinations(rule.same)
        first, second = (self.role_size(role) // blocks for role in rule.between)
        is_mesh = rule.between[0] == rule.between[1]
        return blocks * rule.links * (math.comb(first, 2) if is_mesh else first * second)

    @property
    def position_count(self) -> int:
        return sum(map(self.role_size, self.roles))

    @property
    def cable_count(self) -> int:
        return sum(map(self.rule_size, self.rules)) + len(self.cables)

    @property
    def digest(self) -> str:
        """Changes when the design does, but not with its comments or layout."""
        design = self.model_dump_json(exclude_defaults=True, exclude={"name", "description"})
        return hashlib.sha256(design.encode()).hexdigest()[:16]

    def id_template(self, name: str) -> str:
        """A role's logical ID template: its own, or one like `agg-{pod}-{plane}`."""
        role = self.roles[name]
        numbers = [*role.per, "index"] if role.count > 1 or not role.per else role.per
        return role.logical_id or "-".join(f"{{{field}}}" for field in ["role", *numbers])

    def role_fields(self, role: str) -> dict[str, str]:
        """What a role's templates and selectors may call each of its coordinates."""
        own = ["index", *self.roles[role].per]
        return {prefix + name: name for prefix in ("", f"{role}.") for name in own}

    def rule_fields(self, rule: Rule, side: int) -> dict[str, tuple[int, str]]:
        """The same for one side of a rule: each name's side, and its coordinate there."""
        near, far = rule.between[side], rule.between[1 - side]
        own, other = ["index", *self.roles[near].per], ["index", *self.roles[far].per]
        fields = {f"{'peer' if far == near else far}.{name}": (1 - side, name) for name in other}
        fields |= {f"{near}.{name}": (side, name) for name in own}
        fields |= {name: (1 - side, name) for name in other if name not in own}
        return fields | {
            name: (side, name) for name in own if name not in other or name in rule.same
        }

    def is_passive(self, name: str, device_role: str | None) -> bool:
        """Whether the roles that name a device are all passive, so that nobody logs in to it."""
        claimants = [role for role in self.roles.values() if role.claims(name, device_role)]
        return bool(claimants) and all(role.passive for role in claimants)

    def has_passive_role(self, role: str | None) -> bool:
        """A plan has no roles to be passive."""
        return role in self.roles and self.roles[role].passive

    def with_plan(self, cables: Iterable[CableRow], unknown: Iterable[End] = ()) -> Self:
        """With these cables as its plan. It ignores the ports whose far ends are `unknown`."""
        ports = sorted({glob.escape(f"{end.device}:{end.port}") for end in unknown})
        ignore = Ignore(devices=self.ignore.devices, ports=(*self.ignore.ports, *ports))
        return self.model_copy(update={"plan": tuple(cables) or NETBOX, "ignore": ignore})

    def to_yaml(self) -> str:
        data = self.model_dump(mode="json", exclude_defaults=True)
        return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_blueprint(self)
        return self


BLANK: Final = Blueprint.model_construct()
"""Stands in until a fabric has a blueprint. It names, ignores and addresses nothing."""
