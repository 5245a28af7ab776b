"""The shape of each setting: what carries a value, and what arrives. ``algorithms.table`` gives them policies."""

from dataclasses import dataclass
from typing import Literal

Population = Literal["edges", "buyers", "nodes"]


@dataclass(frozen=True, slots=True)
class Setting:
    name: str
    title: str
    elements: Population
    arrivals: Population
    drawing: Literal["graph", "bars", "matrix"] = "graph"
    has_budgets: bool = False
    has_item_order: bool = False

    @property
    def short_title(self) -> str:
        return self.name.replace("-", " ").capitalize()

    @property
    def two_sided(self) -> bool:
        return self.arrivals == "buyers"

    @property
    def has_edges(self) -> bool:
        return self.elements != "nodes"

    @property
    def element_noun(self) -> str:
        if self.drawing == "matrix":
            return "column"
        return {"edges": "edge", "buyers": "buyer", "nodes": "candidate"}[self.elements]


SETTINGS = {
    setting.name: setting
    for setting in (
        Setting("matching", "Matching, edges arrive", "edges", "edges"),
        Setting("bipartite", "Matching, buyers arrive", "edges", "buyers"),
        Setting("transversal", "Transversal matroid", "buyers", "buyers", has_item_order=True),
        Setting("auction", "Budget-additive auction", "edges", "buyers", has_budgets=True),
        Setting("single-choice", "Single choice", "nodes", "nodes", drawing="bars"),
        Setting("graphic", "Graphic matroid", "edges", "edges"),
        Setting("cographic", "Co-graphic matroid", "edges", "edges"),
        Setting("linear", "Sparse linear matroid", "buyers", "buyers", drawing="matrix"),
    )
}

ADVERSARIES = {
    "manual": "my order",
    "random": "random order",
    "increasing": "increasing",
    "decreasing": "decreasing",
    "almighty": "almighty",
}
