"""Blueprints: roles and rules, their presets, and their expansion into a design."""

from a3_nornir.blueprint.load import load_blueprint, parse_blueprint, validate_blueprint
from a3_nornir.blueprint.schema import Blueprint

__all__ = ["Blueprint", "load_blueprint", "parse_blueprint", "validate_blueprint"]
