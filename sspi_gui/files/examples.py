"""The built-in examples."""

from functools import cache
from typing import NamedTuple

from sspi_gui.files.resources import resource
from sspi_gui.files.scenario_file import SUFFIX, scenario_from_json
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model.scenario import Scenario

FIRST_EXAMPLE = "order-matters"
LIE_EXAMPLE = "a-lie-pays"


class ExampleGroup(NamedTuple):
    """A row of the gallery. The first ones are those of the paper's Table 1, with its two columns of factors."""

    title: str
    before: str
    now: str
    examples: list[str]


@cache
def example_groups() -> list[ExampleGroup]:
    return [
        ExampleGroup(**each) for each in parse_json(resource("examples", "shelves.json").read_text(encoding="utf-8"))
    ]


def example_names() -> list[str]:
    return list(dict.fromkeys(name for group in example_groups() for name in group.examples))


@cache
def load_example(name: str) -> Scenario:
    return scenario_from_json(parse_json(resource("examples", name + SUFFIX).read_text(encoding="utf-8")))


def is_example(scenario: Scenario) -> bool:
    return any(scenario == load_example(name) for name in example_names())
