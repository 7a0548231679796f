"""Picks one of the equally good assignments, and flags what that choice left to chance."""
