"""Placing devices position by position, where ports, names or exceptions tell positions apart."""
