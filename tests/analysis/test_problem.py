import pickle
from dataclasses import fields, replace
from decimal import Decimal

import pytest

from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.problem import resolve
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.edits import change
from sspi_gui.model.expression import Quantity
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.rule import Origin
from sspi_gui.model.scenario import Edge, Node, Scenario
from tests.support import graph

BASE = graph({"Ax": 1, "Bx": 2}, "bipartite")
FOR_PEOPLE = {"title": "t", "notes": "n", "orders": (("kept", ("B",)),), "x": 1.0, "y": 1.0}
FOR_ANSWERS = {
    "setting": SETTINGS["auction"],
    "policy": "truthful",
    "order": ("B",),
    "adversary": "random",
    "seed": 1,
    "draw": 1,
    "options": (("scale", "2"),),
    "budget": 1.0,
    "coefficient": Decimal(2),
    "distribution": Constant((7,)),
    "sample": 1.0,
    "reward": 1.0,
    "swapped": True,
    "arrives": 1,
    "origin": Origin(0, (("i", 1),)),
    "budget_quantity": Quantity(1, "2 - 1", ()),
}


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (kind, field.name)
        for kind in (Scenario, Node, Edge)
        for field in fields(kind)
        if field.name not in ("nodes", "edges", "id", "ends", "side", "parameters", "rules")
    ],
)
def test_every_field_reaches_the_problem_unless_it_is_only_for_people(kind, name):
    changes = {name: (FOR_PEOPLE | FOR_ANSWERS)[name]}
    base = replace(BASE, setting=SETTINGS["transversal"]) if kind is Node else BASE
    if kind is Scenario:
        changed = replace(base, **changes)
    else:
        changed = change(base, [(base.nodes if kind is Node else base.edges)[0].ref], **changes)
    assert (resolve(changed) == resolve(base)) == (name in FOR_PEOPLE)


def test_a_parameter_reaches_the_problem_through_the_copies():
    family = graph({"AB": "1 + eps"}, format=2, parameters={"eps": "1/10", "unused": 1})
    assert resolve(set_parameters(family, {"eps": "1/5"})) != resolve(family)
    assert resolve(set_parameters(family, {"unused": "2"})) == resolve(family)


def test_a_problem_is_hashable_and_survives_a_pickle():
    problem = resolve(BASE)
    assert {problem: 1}[pickle.loads(pickle.dumps(problem))] == 1


def test_another_order_or_pin_keeps_the_cached_draws_and_another_seed_does_not():
    cache = DrawCache()
    store = cache.store(resolve(BASE))
    assert cache.store(resolve(replace(change(BASE, [BASE.edges[0].ref], sample=3.0), adversary="almighty"))) is store
    assert cache.store(resolve(replace(BASE, seed=1))) is not store
