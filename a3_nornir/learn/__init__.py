"""What a fabric says about itself: its patterns, what breaks them, and a blueprint for it."""
