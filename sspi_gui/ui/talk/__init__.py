"""Talks: making one, and giving it."""
