"""The stage on screen, and the gestures on it."""
