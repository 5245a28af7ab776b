"""Scenario files, ``NAME.sspi.json``."""

from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec

from sspi_gui.algorithms.settings import find_setting
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.user_policy import split_policy_name
from sspi_gui.analysis.problem import resolve
from sspi_gui.files.disk import write_text
from sspi_gui.files.policy_file import absolute_policy, relative_policy
from sspi_gui.files.strict_json import check_format, convert, pretty_json
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.scenario import Edge, Element, Node, Scenario, Side, free_id
from sspi_gui.model.validation import check_size

# The newest that can be read. A scenario is saved in the oldest format that holds it.
FORMAT = 2
SUFFIX = ".sspi.json"

Id = str | int
_SIDES: dict[str, Side] = {"buyer": "buyer", "item": "item"}


class _Node(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    id: Id
    x: float | None = None
    y: float | None = None
    side: str | None = None
    budget: float | None = None
    value: Any = None
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False


class _Edge(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    id: Id | None = None
    ends: tuple[Id, Id]
    coefficient: Decimal | None = None
    value: Any = None
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False


class _File(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    format: int
    title: str = ""
    notes: str = ""
    setting: str
    policy: str | None = None
    options: dict[str, Any] = {}
    adversary: str | None = None
    seed: int = 0
    draw: int = 0
    nodes: list[_Node]
    edges: list[_Edge] = []
    order: list[Id] = []
    orders: dict[str, list[Id]] = {}


def scenario_from_json(data: Any, folder: Path | None = None) -> Scenario:
    """Reads the parsed content of a scenario file, or raises InputError. A Python file is relative to ``folder``."""
    check_format(data, "format", FORMAT)
    file = convert(data, _File)
    setting = find_setting(file.setting)
    check_size(len(file.nodes), len(file.edges))
    scenario = Scenario(
        setting=setting,
        policy=_policy(file.policy, setting, folder),
        nodes=tuple(map(_node, file.nodes)),
        edges=_edges(file.edges),
        order=tuple(map(str, file.order)),
        adversary="manual" if file.adversary is None else file.adversary,
        seed=file.seed,
        draw=file.draw,
        title=file.title,
        notes=file.notes,
        orders=tuple((name, tuple(map(str, order))) for name, order in file.orders.items()),
        options=tuple((name, str(number)) for name, number in file.options.items()),
    )
    resolve(scenario)
    return scenario


def scenario_to_json(scenario: Scenario, folder: Path | None = None) -> dict[str, Any]:
    """The content of a scenario file that will lie in ``folder``."""
    needs_format_2 = bool(scenario.options or split_policy_name(scenario.policy))
    file = _File(
        format=2 if needs_format_2 else 1,
        title=scenario.title,
        notes=scenario.notes,
        setting=scenario.setting.name,
        policy=relative_policy(scenario.policy, folder),
        options=dict(scenario.options),
        adversary=scenario.adversary,
        seed=scenario.seed,
        draw=scenario.draw,
        nodes=[_Node(node.id, node.x, node.y, node.side, node.budget, **_values(node)) for node in scenario.nodes],
        edges=[
            _Edge(id=edge.id, ends=edge.ends, coefficient=_unless_one(edge.coefficient), **_values(edge))
            for edge in scenario.edges
        ],
        order=list(scenario.order),
        orders={name: list(order) for name, order in scenario.orders},
    )
    data: dict[str, Any] = msgspec.to_builtins(file, builtin_types=[Decimal])
    return data


def scenario_text(scenario: Scenario, folder: Path | None = None) -> str:
    """The text of a scenario file that will lie in ``folder``."""
    return pretty_json(scenario_to_json(scenario, folder))


def save_scenario(scenario: Scenario, path: Path) -> None:
    """Writes a scenario file. A failed save raises InputError and leaves the old file."""
    write_text(path, scenario_text(scenario, path.parent))


def _policy(name: str | None, setting: Setting, folder: Path | None) -> str:
    return setting.policies[0].name if name is None else absolute_policy(name, folder)


def _node(entry: _Node) -> Node:
    place = f"Node {quoted(entry.id)}"
    if entry.side is not None and entry.side not in _SIDES:
        raise InputError(f"{place}: {unknown('side', entry.side, _SIDES)}")
    side = _SIDES.get(entry.side or "")
    value = _distribution(entry.value, place)
    return Node(str(entry.id), entry.x, entry.y, side, entry.budget, value, entry.sample, entry.reward, entry.swapped)


def _edges(entries: list[_Edge]) -> tuple[Edge, ...]:
    used = {str(entry.id) for entry in entries if entry.id is not None}
    edges = []
    for entry in entries:
        ends = (str(entry.ends[0]), str(entry.ends[1]))
        name = free_id("-".join(ends), used) if entry.id is None else str(entry.id)
        used.add(name)
        coefficient = Decimal(1) if entry.coefficient is None else entry.coefficient
        value = _distribution(entry.value, f"Edge {quoted(name)}")
        edges.append(Edge(name, ends, coefficient, value, entry.sample, entry.reward, entry.swapped))
    return tuple(edges)


def _distribution(value: Any, place: str) -> Distribution:
    if value is None:
        return DEFAULT
    if isinstance(value, bool | list | dict):
        raise InputError(f"{place}: “value” must be a number, or a distribution as text.")
    try:
        return parse_distribution(str(value))
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _values(element: Element) -> dict[str, Any]:
    value = None if element.distribution == DEFAULT else str(element.distribution)
    return {"value": value, "sample": element.sample, "reward": element.reward, "swapped": element.swapped}


def _unless_one(coefficient: Decimal) -> Decimal | None:
    return None if coefficient == 1 else coefficient
