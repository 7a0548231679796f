"""From differences to tickets: paired up, given ports, ordered and explained."""
