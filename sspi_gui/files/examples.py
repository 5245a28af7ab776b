"""The built-in examples."""

from functools import cache

from sspi_gui.files.resources import resource
from sspi_gui.files.scenario_file import SUFFIX, scenario_from_json
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model.scenario import Scenario

FIRST_EXAMPLE = "order-matters"


def example_names() -> list[str]:
    names = (path.name.removesuffix(SUFFIX) for path in resource("examples").glob(f"*{SUFFIX}"))
    return sorted(names, key=lambda name: (name != FIRST_EXAMPLE, name))


@cache
def load_example(name: str) -> Scenario:
    return scenario_from_json(parse_json(resource("examples", name + SUFFIX).read_text(encoding="utf-8")))
