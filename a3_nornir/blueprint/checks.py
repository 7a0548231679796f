"""What can be said against a blueprint before it is expanded. Each error names its place."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from a3_nornir.blueprint.patterns import expand_numbers
from a3_nornir.blueprint.templates import Template
from a3_nornir.text import suggestion

if TYPE_CHECKING:
    from a3_nornir.blueprint.schema import Blueprint, Role, Rule

MAX_POSITIONS = 1_000_000
MAX_CABLES = 3_000_000
_MOST_WILDCARDS = 8


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def check_blueprint(blueprint: "Blueprint") -> None:
    if blueprint.plan:
        for key in ("dimensions", "roles", "rules", "cables"):
            if getattr(blueprint, key):
                raise ValueError(f"{key}: a blueprint with a `plan` cannot have that as well")
        return
    if blueprint.complete:
        raise ValueError("complete: here it is for a `plan`; with rules, put it on the role")
    if not blueprint.roles:
        raise ValueError("roles: is required")
    if not blueprint.rules and not blueprint.cables:
        raise ValueError("rules: is required")
    for reserved in {"role", "index"} & blueprint.dimensions.keys():
        raise ValueError(f"dimensions.{reserved}: that name is kept for logical ID templates")
    for name in blueprint.roles:
        _check_role(blueprint, name)
    for number in range(len(blueprint.rules)):
        _check_rule(blueprint, number)
    _check_size(blueprint)


def _check_size(blueprint: "Blueprint") -> None:
    for what, size, limit in (
        ("positions", blueprint.position_count, MAX_POSITIONS),
        ("cables", blueprint.cable_count, MAX_CABLES),
    ):
        if size > limit:
            shown = f"{size:,}" if size < 10**18 else "too many"
            raise ValueError(f"it has {shown} {what}, past the limit of {limit:,}")


def _check_role(blueprint: "Blueprint", name: str) -> None:
    role, place = blueprint.roles[name], f"roles.{name}"
    _check_names(f"{place}.per", "dimension", role.per, blueprint.dimensions)
    fields = blueprint.role_fields(name)
    sizes = {field: blueprint.dimensions.get(own, role.count) for field, own in fields.items()}
    _check_selectors(place, role, sizes)
    with at(f"{place}.match"):
        for pattern in role.name_templates:
            Template(pattern, fields)
            if pattern.count("*") + pattern.count("{") > _MOST_WILDCARDS:
                raise ValueError(f"{pattern!r} has more than {_MOST_WILDCARDS} stars and fields")
    with at(f"{place}.logical_id"):
        template = Template(blueprint.id_template(name).replace("{role}", name), fields)
        used = {fields[field] for field in template.names}
        for field in (*role.per, "index"):
            if sizes[field] > 1 and field not in used and not (role.only or role.skip):
                raise ValueError(f"without {{{field}}}, two positions would share an ID")


def _check_rule(blueprint: "Blueprint", number: int) -> None:
    rule, place = blueprint.rules[number], f"rules[{number}]"
    _check_names(f"{place}.between", "role", dict.fromkeys(rule.between), blueprint.roles)
    _check_names(f"{place}.same", "dimension", rule.same, blueprint.dimensions)
    for key in ("ports", "ordered", "each"):
        _check_names(f"{place}.{key}", "role", getattr(rule, key), rule.between)
    for side, role in enumerate(rule.between):
        for dimension in rule.same:
            if dimension not in blueprint.roles[role].per:
                raise ValueError(f"{place}.same: {dimension!r} is not in roles.{role}.per")
        with at(f"{place}.ports.{role}"):
            _check_ports(blueprint, rule, side)
    sizes = {
        field: blueprint.dimensions.get(own, blueprint.roles[rule.between[side]].count)
        for field, (side, own) in blueprint.rule_fields(rule, 0).items()
    }
    _check_selectors(place, rule, sizes)
    for amounts in rule.each.values():
        if "," in amounts or rule.between[0] == rule.between[1] or rule.ordered:
            raise ValueError(
                f"{place}.each: it takes one range such as 1-4, and a rule between two roles "
                "that is not `ordered`"
            )
    for earlier, other in enumerate(blueprint.rules[:number]):
        is_repeat = (set(other.between), set(other.same)) == (set(rule.between), set(rule.same))
        is_exact = any(map(rule.has_template, rule.between))
        if is_repeat and rule.is_regular and other.is_regular and not is_exact:
            raise ValueError(f"{place}: repeats rules[{earlier}]; raise its `links` instead")


def _check_ports(blueprint: "Blueprint", rule: "Rule", side: int) -> None:
    role = rule.between[side]
    if rule.has_template(role):
        if role in rule.ordered:
            raise ValueError("a template already gives the order; drop `ordered`")
        for pattern in rule.ports[role]:
            Template(pattern, [*blueprint.rule_fields(rule, side), "link"])
    offered = len(set(rule.ports_of(role)))
    needed = blueprint.rule_size(rule) * rule.between.count(role) // blueprint.role_size(role)
    if 0 < offered < needed and blueprint.is_regular:
        raise ValueError(f"each {role} needs {needed} ports, but {offered} are given")


def _check_selectors(place: str, section: "Role | Rule", sizes: Mapping[str, int]) -> None:
    for key in ("only", "skip"):
        for selector in getattr(section, key):
            _check_names(f"{place}.{key}", "field", selector, sizes)
            for field, numbers in selector.items():
                if max(span[-1] for span in expand_numbers(numbers)) >= sizes[field]:
                    raise ValueError(f"{place}.{key}: {field} runs from 0 to {sizes[field] - 1}")


def _check_names(place: str, kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    seen = set()
    for name in names:
        if name not in known:
            raise ValueError(f"{place}: unknown {kind} {name!r}; {suggestion(name, known)}")
        if name in seen:
            raise ValueError(f"{place}: {name!r} is given twice")
        seen.add(name)
