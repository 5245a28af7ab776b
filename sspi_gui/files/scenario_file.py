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
from sspi_gui.files.records import EdgeRecord, Id, NodeRecord, PinRecord, json_number, records_of, with_records
from sspi_gui.files.strict_json import check_format, convert, pretty_json
from sspi_gui.model.expression import canonical_name
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.validation import check_size

# The newest that can be read. A scenario is saved in the oldest format that holds it.
FORMAT = 2
SUFFIX = ".sspi.json"


class _File(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    format: int
    title: str = ""
    notes: str = ""
    setting: str
    policy: str | None = None
    parameters: dict[str, Any] = {}
    options: dict[str, Any] = {}
    adversary: str | None = None
    seed: int = 0
    draw: int = 0
    nodes: list[NodeRecord]
    edges: list[EdgeRecord] = []
    order: list[Id] = []
    orders: dict[str, list[Id]] = {}
    pins: list[PinRecord] = []


def scenario_from_json(data: Any, folder: Path | None = None) -> Scenario:
    """Reads the parsed content of a scenario file, or raises InputError. A Python file is relative to ``folder``."""
    check_format(data, "format", FORMAT)
    file = convert(data, _File)
    setting = find_setting(file.setting)
    check_size(len(file.nodes), len(file.edges))
    scenario = Scenario(
        setting=setting,
        policy=_policy(file.policy, setting, folder),
        order=tuple(map(str, file.order)),
        adversary="manual" if file.adversary is None else file.adversary,
        seed=file.seed,
        draw=file.draw,
        title=file.title,
        notes=file.notes,
        orders=tuple((name, tuple(map(str, order))) for name, order in file.orders.items()),
        options=tuple((name, str(number)) for name, number in file.options.items()),
        parameters=tuple((canonical_name(name), str(number)) for name, number in file.parameters.items()),
    )
    scenario = with_records(scenario, file.nodes, file.edges, file.pins)
    resolve(scenario)
    return scenario


def scenario_to_json(scenario: Scenario, folder: Path | None = None) -> dict[str, Any]:
    """The content of a scenario file that will lie in ``folder``."""
    scenario = with_updated_rules(scenario)
    nodes, edges, pins = records_of(scenario)
    needs_format_2 = bool(scenario.is_family or scenario.options or split_policy_name(scenario.policy))
    file = _File(
        format=2 if needs_format_2 else 1,
        title=scenario.title,
        notes=scenario.notes,
        setting=scenario.setting.name,
        policy=relative_policy(scenario.policy, folder),
        parameters={name: json_number(text) for name, text in scenario.parameters},
        options=dict(scenario.options),
        adversary=scenario.adversary,
        seed=scenario.seed,
        draw=scenario.draw,
        nodes=nodes,
        edges=edges,
        order=list(scenario.order),
        orders={name: list(order) for name, order in scenario.orders},
        pins=pins,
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
