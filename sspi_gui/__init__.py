"""Watch and play with single-sample prophet inequalities."""

__version__ = "0.1.0"
