"""The built-in examples."""

from functools import cache
from typing import NamedTuple

from sspi_gui.files.resources import resource
from sspi_gui.files.scenario_file import SUFFIX, scenario_from_json
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model.scenario import Scenario

FIRST_EXAMPLE = "order-matters"
LIE_EXAMPLE = "a-lie-pays"
# Released examples that families have replaced in the gallery. They still open by name.
_OUTSIDE_GALLERY = (
    "hard-matching",
    "hard-one-try",
    "hard-truthful",
    "hard-transversal",
    "hard-auction",
    "hard-k4-pendants",
)


class ExampleGroup(NamedTuple):
    """A row of the gallery. The first ones are those of the paper's Table 1.

    ``before`` is the best factor known before the paper, and is empty outside that table.
    ``now`` is the paper's factor, likewise.
    ``examples`` holds the names of the row's examples.
    """

    title: str
    before: str
    now: str
    examples: list[str]


@cache
def example_groups() -> list[ExampleGroup]:
    """The rows of the gallery, from top to bottom."""
    text = resource("examples", "groups.json").read_text(encoding="utf-8")
    return [ExampleGroup(**group) for group in parse_json(text)]


def gallery_names() -> list[str]:
    """The name of every example in the gallery, once each, in its order."""
    return list(dict.fromkeys(name for group in example_groups() for name in group.examples))


def example_names() -> list[str]:
    """The name of every built-in example, those in the gallery first."""
    return [*gallery_names(), *_OUTSIDE_GALLERY]


@cache
def load_example(name: str) -> Scenario:
    """The built-in scenario with this name, which must be one of ``example_names``."""
    text = resource("examples", name + SUFFIX).read_text(encoding="utf-8")
    return scenario_from_json(parse_json(text))


def is_example(scenario: Scenario) -> bool:
    """Whether the scenario is a built-in example, unchanged."""
    return any(scenario == load_example(name) for name in example_names())
