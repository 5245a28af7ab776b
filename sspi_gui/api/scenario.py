"""Scenarios as Python users hold them: loading, saving, and overriding the policy or the adversary."""

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Integral
from pathlib import Path
from typing import Any

from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.user_policy import NO_POLICIES, PolicyClass, PolicyCode, PolicyLibrary, split_policy_name
from sspi_gui.analysis.adversaries import find_adversary
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.files.graphs.choices import NO_CHOICES, Choices, Column
from sspi_gui.files.graphs.from_networkx import scenario_from_networkx
from sspi_gui.files.opening import Opened, open_scenario
from sspi_gui.files.policy_file import read_policy
from sspi_gui.files.scenario_file import save_scenario, scenario_from_json, scenario_text
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model import scenario as model
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.edits import set_options, set_policy
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.expansion import values_for
from sspi_gui.model.expression import canonical_name
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.numbers import counted, exact_text
from sspi_gui.model.sweep_values import MAX_VALUES, Values, parse_values

# A built-in policy's name, a Python file as ``rule.py`` or ``rule.py:Class``, or a class.
PolicyLike = str | os.PathLike[str] | type[Policy]
Options = Mapping[str, float | Fraction | str]
# One name with its values, which may be text such as ``1..6``.
Over = Mapping[str, Iterable[float | Fraction | str] | str]


class Scenario:
    """An instance with its policy, adversary and seed. ``load`` and ``from_networkx`` make one, and it never changes.

    A notebook shows it as a picture.
    """

    def __init__(self, opened: Opened, policies: PolicyLibrary = NO_POLICIES) -> None:
        self.opened = opened
        self.policies = policies

    @property
    def title(self) -> str:
        """What the window shows above the stage."""
        return self.opened.scenario.title

    @property
    def setting(self) -> str:
        """The setting's name, such as ``matching``."""
        return self.opened.scenario.setting.name

    @property
    def policy(self) -> str:
        """The name of its own policy."""
        return self.opened.scenario.policy

    @property
    def parameters(self) -> dict[str, Fraction]:
        """A family's parameters, with their exact values."""
        return {name: Fraction(value) for name, value in values_for(self.opened.scenario).items()}

    @property
    def notes(self) -> tuple[str, ...]:
        """What was guessed or changed when its file was read."""
        return self.opened.notes

    def as_json(self) -> dict[str, Any]:
        """The scenario in the file's form, to change and give to ``load``."""
        data: dict[str, Any] = json.loads(scenario_text(self.opened.scenario))
        return data

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a scenario file. A save that fails leaves the old file as it was."""
        save_scenario(self.opened.scenario, Path(path))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.opened.scenario == other.opened.scenario

    def __hash__(self) -> int:
        return hash(self.opened.scenario)

    def __repr__(self) -> str:
        scenario = self.opened.scenario
        size = counted(len(scenario.elements), scenario.setting.element_noun)
        return f"<Scenario {self.title!r}: {self.setting}, {size}>"

    def _repr_svg_(self) -> str:
        # Imported late, as are all pictures: most commands draw none.
        from sspi_gui.render.instance_picture import instance_svg

        return instance_svg(self.opened.scenario).decode()


ScenarioLike = Scenario | str | os.PathLike[str] | Mapping[str, Any]


def load(
    source: ScenarioLike,
    *,
    ends: Sequence[Column] | str | None = None,
    value: Column | None = None,
    budget: Column | None = None,
    setting: str | None = None,
    repeats: str | None = None,
    skip: int | None = None,
    top: int | None = None,
    layout: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    progress: Callable[[float], object] | None = None,
) -> Scenario:
    """A scenario from an example's name, a file's path, or a dict in the file's form. It never runs code.

    The file may also be a graph file, or a talk, whose first stop is then the scenario.

    The other arguments say how to read a graph file or a table, as the flags of ``import`` do.
    A column is a name or a number from 1, as in ``ends=("user", "movie"), value=3``.
    What is left out is guessed, and the scenario's ``notes`` say so.

    >>> load("order-matters").setting
    'matching'
    >>> load({"format": 1, "setting": "single-choice", "nodes": [{"id": "a", "value": "uniform(0, 2)"}]})
    <Scenario '': single-choice, 1 candidate>
    """
    columns: Any = ends.split(",") if isinstance(ends, str) else ends
    choices = Choices(
        ends=tuple(columns) if isinstance(columns, Iterable) else columns,
        value=value,
        budget=budget,
        setting=setting,
        repeats=repeats,
        skip=None if skip is None else whole_number("skip", skip, 0),
        top=None if top is None else whole_number("top", top, 1),
        layout=layout,
        header=header,
        sheet=sheet,
    )
    if isinstance(source, Scenario | Mapping) and choices != NO_CHOICES:
        raise InputError("Only a graph file or a table has a reading to choose. This is a scenario already.")
    if isinstance(source, Scenario):
        return source
    if isinstance(source, Mapping):
        try:
            text = json.dumps(dict(source), default=_plain)
        except (TypeError, ValueError) as error:
            raise InputError(f"The scenario holds something that a file cannot: {error}.") from error
        return Scenario(Opened(scenario_from_json(parse_json(text))))
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A scenario is an example's name, a path or a dict, not {quoted(type(source).__name__)}.")
    return Scenario(open_scenario(os.fspath(source), choices, progress))


def from_networkx(graph: Any, setting: str = "matching", value: str | float | None = None) -> Scenario:
    """A scenario on a networkx graph. Parallel edges stay.

    ``value`` is the distribution of every element. Without it, each takes its attribute ``value`` or ``weight``.
    A node's ``side`` or ``bipartite``, ``budget`` and ``pos``, and an edge's ``coefficient``, are read too.

    >>> import networkx as nx
    >>> from_networkx(nx.petersen_graph(), value="exponential(2)")
    <Scenario 'Petersen Graph': matching, 15 edges>
    """
    return Scenario(Opened(scenario_from_networkx(graph, setting, value)))


class Overrides:
    """The arguments that replace a scenario's own policy, options, adversary, seed and parameters.

    None replaces nothing.
    """

    def __init__(
        self,
        scenario: Scenario,
        policy: PolicyLike | None = None,
        options: Options | None = None,
        adversary: str | None = None,
        seed: int | None = None,
        parameters: Options | None = None,
    ) -> None:
        self._parameters = number_texts(parameters, "parameters")
        self._code = _code_of(policy)
        self._policy = self._code.name if self._code else policy if isinstance(policy, str) else None
        self._options = number_texts(options, "options")
        self._adversary = None if adversary is None else find_adversary(str(adversary)).name
        self._seed = None if seed is None else whole_number("seed", seed)
        self.policies = scenario.policies.with_file(self._code.path, (self._code,)) if self._code else scenario.policies
        opened = scenario.opened
        everything = opened.talk.scenarios if opened.talk else [opened.scenario]
        self._all_parameters = {name for scenario in everything for name, _ in scenario.parameters}
        # Naming the file that the scenario names only agrees to run it.
        self._only_agrees = any(map(self._is_named_by, everything))

    def apply(self, scenario: model.Scenario) -> model.Scenario:
        """The scenario as these arguments would have it."""
        scenario = set_parameters(scenario, self._parameters_of(scenario))
        if self._policy is not None and not self._only_agrees:
            scenario = set_policy(scenario, self._policy)
        if not self._only_agrees or self._is_named_by(scenario):
            scenario = set_options(scenario, self._options)
        if self._adversary is not None:
            scenario = replace(scenario, adversary=self._adversary)
        return scenario if self._seed is None else replace(scenario, seed=self._seed)

    def resolve(self, scenario: model.Scenario) -> Problem:
        """The problem that the scenario then is."""
        return resolve(self.apply(scenario), self.policies)

    def _parameters_of(self, scenario: model.Scenario) -> dict[str, str]:
        """In a talk, a stop ignores the parameters that only other stops have."""
        foreign = self._all_parameters.difference(dict(scenario.parameters))
        return {name: text for name, text in self._parameters.items() if canonical_name(name) not in foreign}

    def _is_named_by(self, scenario: model.Scenario) -> bool:
        named = split_policy_name(scenario.policy)
        return bool(self._code and named and named[0] == self._code.path and self._code.class_name in ("", named[1]))


def whole_number(name: str, number: Any, minimum: int | None = None) -> int:
    """An argument as an int. A float such as 1e5 will do. Raises InputError for anything else."""
    is_whole = isinstance(number, Integral) or (isinstance(number, float) and number.is_integer())
    if is_whole and not isinstance(number, bool) and (minimum is None or number >= minimum):
        return int(number)
    bound = "" if minimum is None else f" of at least {minimum}"
    raise InputError(f"{quoted(name)} must be a whole number{bound}, not {quoted(number)}.")


def _code_of(policy: object) -> PolicyCode | None:
    if isinstance(policy, type) and issubclass(policy, Policy):
        return PolicyClass.of(policy)
    if isinstance(policy, os.PathLike) or (isinstance(policy, str) and split_policy_name(policy)):
        return read_policy(str(policy))
    if policy is None or isinstance(policy, str):
        return None
    if isinstance(policy, Policy):
        raise InputError(f"Give the class itself: policy={type(policy).__name__}, without brackets.")
    raise InputError("A policy is a name, a Python file, or a class that derives from sspi_gui.Policy.")


def number_texts(numbers: Options | None, argument: str) -> dict[str, str]:
    """The argument ``options`` or ``parameters``, with each number as text."""
    if not isinstance(numbers, Mapping | None):
        raise InputError(f'{quoted(argument)} must map names to numbers, as in {{"k": 2}}.')
    return {
        str(name): exact_text(number) if isinstance(number, float) else str(number)
        for name, number in (numbers or {}).items()
    }


def name_and_values(over: Over) -> tuple[str, Values]:
    """The argument ``over``, checked."""
    if isinstance(over, Mapping) and len(over) == 1:
        [(name, numbers)] = over.items()
        if isinstance(numbers, str):
            return str(name), parse_values(numbers)
        if isinstance(numbers, Iterable):
            texts = [number_texts({name: number}, "over")[str(name)] for number in islice(numbers, MAX_VALUES + 1)]
            return str(name), parse_values(",".join(texts))
    raise InputError('“over” must map one name to its values, as in {"n": [2, 4, 8]}.')


def policy_names(beside: Iterable[str] | str) -> tuple[str, ...]:
    """The argument ``beside``, checked."""
    names = tuple(beside) if isinstance(beside, Iterable) and not isinstance(beside, str) else (beside,)
    if not all(isinstance(name, str) and not split_policy_name(name) for name in names):
        raise InputError("“beside” takes the names of built-in policies. Give one of your own as the policy.")
    return names


def _plain(value: Any) -> Any:
    """A NumPy number or array, or a fraction, as JSON can hold it."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Fraction | Decimal | Distribution):
        return str(value)
    raise TypeError(type(value).__name__)
