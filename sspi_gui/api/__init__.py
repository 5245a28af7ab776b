"""The Python functions that ``import sspi_gui`` offers. The command line calls the same ones."""
