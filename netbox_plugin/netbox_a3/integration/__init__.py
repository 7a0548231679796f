"""Fitting into a NetBox: its releases, its custom fields, branching, and leaving again."""
