"""A3: find miscabling in a fabric from LLDP and a blueprint of roles and rules."""

__version__ = "0.2.0"
