"""The scenario, distributions, draws and steps."""
