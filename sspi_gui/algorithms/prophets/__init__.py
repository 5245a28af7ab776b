"""The true offline optimum of each setting."""
