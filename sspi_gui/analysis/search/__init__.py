"""The search for hard instances. ``hunt`` is the way in."""
