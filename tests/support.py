"""Scenarios for tests: the known cases, small literal ones and random ones."""

import json
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from textwrap import dedent, indent
from typing import NamedTuple

import pytest
from hypothesis import strategies as st

from sspi_gui.algorithms.settings import SETTINGS, empty_scenario
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.user_policy import PolicyClass
from sspi_gui.analysis.problem import resolve
from sspi_gui.files.examples import load_example
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.scenario_file import scenario_from_json
from sspi_gui.files.talk_file import talk_text
from sspi_gui.model.conversion import converted
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.scenario import Edge, Node, Scenario

ALGORITHM_1_FILE = Path(__file__).parent / "rules" / "algorithm_1.py"
CASES = Path(__file__).parent / "cases"
RELEASED_TALK = open_scenario(Path(__file__).parent / "frozen" / "sixteen-stops.sspi-talk.json").talk
TYING = ("1", "2", "0", "bernoulli(0.5, 2)", "empirical(1, 2, 3)", "pair(1, 2)")
SMOOTH = ("uniform(0, 4)", "exponential(2)", "lognormal(0, 1)", "pareto(3, 1)")


class Offered(NamedTuple):
    """A built-in policy in one setting."""

    setting: Setting
    policy: str
    title: str
    bound: str
    twin: type | None
    has_kernel: bool
    authors: str

    def faces(self, adversary):
        """This adversary, or the only one that the policy can play against."""
        return "manual" if self.policy == "optimal-online" else adversary


POLICIES = [
    Offered(setting, spec.name, spec.title, spec.bound, spec.twin, spec.under({}).kernel is not None, spec.authors)
    for setting in SETTINGS.values()
    for spec in setting.policies
]
every_spec = pytest.mark.parametrize("spec", POLICIES, ids=lambda spec: f"{spec.setting}-{spec.policy}")
every_kernel = pytest.mark.parametrize(
    "spec", [spec for spec in POLICIES if spec.has_kernel], ids=lambda spec: f"{spec.setting}-{spec.policy}"
)
# With continuous values, one takes long to set up and the other refuses buyers. Their own tests have those.
KNOW_DISTRIBUTIONS = ("balanced-prices", "optimal-online")


def cases(name):
    lines = [json.loads(line) for line in (CASES / f"{name}.jsonl").read_text().splitlines()]
    return [(scenario_from_json(line["scenario"]), line["expected"]) for line in lines]


def case_id(value):
    return f"{value.setting}-{value.policy}-{value.adversary}" if isinstance(value, Scenario) else ""


def graph(values, setting="matching", **keys):
    """``{"AB": "uniform(0, 1)"}`` joins A and B. In a two-sided setting the capitals are the buyers."""
    names = sorted({end for edge in values for end in edge[:2]})
    nodes = [{"id": name, "side": "buyer" if name.isupper() else "item"} for name in names]
    edges = [{"id": edge, "ends": list(edge[:2]), "value": value} for edge, value in values.items()]
    return scenario_from_json({"format": 1, "setting": setting, "nodes": nodes, "edges": edges, **keys})


@st.composite
def scenarios(draw, setting, policy, values=None, max_edges=7):
    """Small instances with parallel edges, lone nodes and, unless ``values`` is given, often many ties."""
    setting = SETTINGS[setting]
    if values is None and policy in KNOW_DISTRIBUTIONS:
        values = st.sampled_from(TYING)
    texts = values if values is not None else st.sampled_from(draw(st.sampled_from([TYING, SMOOTH, TYING + SMOOTH])))
    value = texts.map(parse_distribution)
    count = draw(st.sampled_from([4, 5, 3, 6, 2]))
    if setting.two_sided:
        buyers = draw(st.sampled_from([3, 2, 4, 1]))
        budget = st.sampled_from([2.0, 3.0, 4.5, None, 0.0])
        nodes = [Node(f"b{n}", side="buyer", budget=draw(budget), distribution=draw(value)) for n in range(buyers)]
        nodes += [Node(f"i{n}", side="item") for n in range(count - 1)]
        pairs = [(u.id, v.id) for u in nodes for v in nodes if u.side != v.side]
    else:
        nodes = [Node(f"v{n}", distribution=draw(value)) for n in range(min(count, max_edges))]
        pairs = [(u.id, v.id) for u in nodes for v in nodes if u is not v]
    size = 0 if setting.elements == "nodes" else max_edges - draw(st.integers(0, max_edges))
    coefficient = st.sampled_from(["1", "-1", "2", "0.1", "0"]).map(Decimal)
    edges = [Edge(f"e{n}", draw(st.sampled_from(pairs)), draw(coefficient), draw(value)) for n in range(size)]
    scenario = Scenario(setting, policy, tuple(draw(st.permutations(nodes))), tuple(edges))
    order = tuple(draw(st.permutations(scenario.arrival_order)))
    return Scenario(setting, policy, scenario.nodes, scenario.edges, order, seed=draw(st.integers(0, 999)))


def save_talk(talk, path):
    path.write_text(talk_text(talk), "utf-8")


def by_definition(scenario, definition=None):
    """The scenario's problem with its policy run as a user's would be: by the engine, with no kernel."""
    problem = resolve(scenario)
    code = PolicyClass.of(definition or problem.built_in.definition)
    return replace(problem, policy=problem.policy._replace(name=code.name, code=code))


def policy_file(folder, body, name="rule.py"):
    """Writes a file whose class ``Rule`` has this body, which starts on line 5."""
    path = folder / name
    path.write_text(
        "from sspi_gui import Policy\n\n\nclass Rule(Policy):\n" + indent(dedent(body).strip("\n"), "    ") + "\n"
    )
    return path


def staircase(n, setting, policy="greedy-prices"):
    """The gallery's staircase, turned to another setting."""
    return converted(set_parameters(load_example("staircase"), {"n": str(n)}), empty_scenario(setting).setting, policy)
