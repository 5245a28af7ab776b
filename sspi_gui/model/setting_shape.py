"""The part of a setting that a scenario needs: what carries a value, and what arrives."""

from typing import ClassVar, Literal, Self

Population = Literal["edges", "buyers", "nodes"]


class SettingShape(str):
    """What carries a value in a setting, and what arrives. Like a member of a ``StrEnum``, it is equal to its name.

    Each setting is a subclass in ``algorithms.settings``, which adds its constraint, its prophet and its policies.
    """

    name: ClassVar[str]
    label: ClassVar[str]
    elements: ClassVar[Population]
    arrivals: ClassVar[Population]
    drawing: ClassVar[Literal["graph", "bars", "matrix"]] = "graph"
    has_budgets: ClassVar[bool] = False
    has_item_order: ClassVar[bool] = False

    def __new__(cls) -> Self:
        return super().__new__(cls, cls.name)

    def __reduce__(self) -> tuple[type[Self], tuple[()]]:
        return type(self), ()

    @property
    def short_label(self) -> str:
        """What the toolbar shows where ``label`` is too long."""
        return self.name.replace("-", " ").capitalize()

    @property
    def two_sided(self) -> bool:
        """Whether each node is a buyer or an item."""
        return self.arrivals == "buyers"

    @property
    def has_edges(self) -> bool:
        """Whether edges mean anything in this setting."""
        return self.elements != "nodes"

    @property
    def elements_arrive_alone(self) -> bool:
        """Whether an arrival is one element, and not a buyer with its edges."""
        return self.elements == self.arrivals

    @property
    def element_noun(self) -> str:
        """What captions call an element."""
        if self.drawing == "matrix":
            return "column"
        return {"edges": "edge", "buyers": "buyer", "nodes": "candidate"}[self.elements]
