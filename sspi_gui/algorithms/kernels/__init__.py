"""Optional NumPy forms of the built-in policies, which play many draws at once. Tests hold each to its definition."""
