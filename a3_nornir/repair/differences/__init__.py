"""How the placed cabling differs from the design, by the rules of evidence."""
