"""Finds a good assignment: hints, growth, improvement, and exact search where that is cheap."""
