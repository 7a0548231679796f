"""From a placement to addresses and ASNs."""
