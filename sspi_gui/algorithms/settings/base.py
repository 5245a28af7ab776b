"""What a setting is. Each is one subclass, in a module of its own."""

from typing import ClassVar

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.prophets.basis import BasisProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.spec import PolicySpec
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.setting_shape import SettingShape


class Setting(SettingShape):
    """A setting: its shape, its constraint, its prophet and its built-in policies."""

    constraint: ClassVar[type[Constraint]]
    # The first is the default.
    policies: ClassVar[tuple[PolicySpec, ...]]

    def prophet(self, constraint: Constraint) -> Prophet:
        """The true optimum. A setting whose constraint is no matroid must say what it is."""
        assert isinstance(constraint, Matroid), "only a matroid's optimum is the greedy selection"
        return BasisProphet(constraint)

    def find_policy(self, name: str) -> PolicySpec:
        """One of its built-in policies. Raises InputError, with the nearest name, if there is no such."""
        specs = {spec.name: spec for spec in self.policies}
        if name not in specs:
            offer = f"The setting {self.name} has {', '.join(specs)}, and a file of your own ends in .py."
            raise InputError(f"{unknown('policy', name, specs)} {offer}")
        return specs[name]
