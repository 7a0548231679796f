"""From what each switch hears to one set of cables, in the order of `build.py`."""
