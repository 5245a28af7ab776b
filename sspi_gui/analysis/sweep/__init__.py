"""The ratio against a parameter or an option."""
