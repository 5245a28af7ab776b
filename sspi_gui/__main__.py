"""``python -m sspi_gui``, and the entry point of the bundle."""

from sspi_gui.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
