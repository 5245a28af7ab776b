"""The resolved problem: all that an answer depends on, as one hashable value. It is all that the worker gets."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from sspi_gui.algorithms.bound_policy import BoundPolicy, PolicyChoice
from sspi_gui.algorithms.settings import find_setting
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import PolicySpec
from sspi_gui.algorithms.user_policy import NO_POLICIES, PolicyCode, PolicyLibrary
from sspi_gui.analysis.adversaries import Adversary, Manual, find_adversary
from sspi_gui.model.draws import ShownDraw
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.expansion import structural_names, values_for
from sspi_gui.model.expression import rational
from sspi_gui.model.formula import Rational
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import as_float, as_fraction
from sspi_gui.model.scenario import Scenario, is_pinned
from sspi_gui.model.validation import validated

# What a node or an edge holds only for the drawing, and for the shown draw.
_NO_POSITION: dict[str, Any] = {"x": None, "y": None}
_NO_PINS: dict[str, Any] = {"sample": None, "reward": None, "swapped": False}


@dataclass(frozen=True)
class Problem:
    """An instance, a policy, a seed, an adversary and the draw on show. Equal problems have equal answers."""

    instance: Instance
    policy: PolicyChoice
    seed: int
    adversary: Adversary
    shown: ShownDraw
    # The parameters on which more than the values depend. There is no formula in one of these.
    structural_parameters: frozenset[str] = frozenset()

    @property
    def setting(self) -> Setting:
        """The instance's setting, with its constraint and its policies."""
        return find_setting(self.instance.setting)

    @property
    def built_in(self) -> PolicySpec | None:
        """The policy with its optional parts, unless it is a user's. Unlike ``bind``, this runs no code."""
        return None if self.policy.code else self.setting.find_policy(self.policy.name).under(self.policy.exact_options)

    @property
    def policy_title(self) -> str:
        """What people call the policy."""
        return self.policy.code.title if self.policy.code else self.setting.find_policy(self.policy.name).title

    @property
    def has_kernel(self) -> bool:
        """Whether many draws can be played at once."""
        spec = self.built_in
        return spec is not None and bool(spec.kernel or spec.averaged_kernel)

    def bind(self, arithmetic: ExactInstance | None = None) -> BoundPolicy:
        """The policy, ready to run on the instance: in floats, or in these exact numbers."""
        return BoundPolicy(self.policy, self.instance, self.adversary.fixed_order, arithmetic, self.adversary.name)

    def against(self, adversary: Adversary) -> "Problem":
        """The same under another adversary."""
        return replace(self, adversary=adversary)

    def in_order(self, ids: Iterable[str]) -> "Problem":
        """The same in a manual order. Arrivals that are left out come last."""
        return self.against(Manual(self.instance.order_of(ids)))

    def for_statistics(self) -> "Problem":
        """Without the shown draw, which means and ratios ignore."""
        return replace(self, shown=ShownDraw())

    def without_default_options(self) -> "Problem":
        """Without those options of a built-in policy that are set to their defaults, and so change nothing."""
        if not (self.policy.options and self.built_in):
            return self
        defaults = {(option.name, as_fraction(option.default)) for option in self.built_in.shown_options(True)}
        exact = self.policy.exact_options
        changed = tuple((name, value) for name, value in self.policy.options if (name, exact[name]) not in defaults)
        return replace(self, policy=PolicyChoice(self.policy.name, None, changed, self.policy.long_options))

    def for_draws(self) -> "Problem":
        """Without the adversary too. Draws, prices and the prophet depend on nothing else, so this is their key."""
        return self.for_statistics().in_order(())


def resolve(scenario: Scenario, policies: PolicyLibrary = NO_POLICIES) -> Problem:
    """Validates a scenario, and leaves out what is only for people: words, positions and kept orders.

    It runs no code. A Python file that is not among ``policies`` gives a problem that refuses to run.
    """
    validated(scenario)
    code = policies.find(scenario.policy)
    if code is None:
        find_setting(scenario.setting).find_policy(scenario.policy)
    nodes = tuple(replace(node, **_NO_POSITION, **_NO_PINS) for node in scenario.nodes)
    edges = tuple(replace(edge, **_NO_PINS) if is_pinned(edge) else edge for edge in scenario.edges)
    instance = Instance(scenario.setting, nodes, edges)
    return Problem(
        instance,
        _policy_choice(scenario, code),
        scenario.seed,
        find_adversary(scenario.adversary).for_order(instance.order_of(scenario.order)),
        ShownDraw.of(scenario),
        structural_names(scenario),
    )


def _policy_choice(scenario: Scenario, code: PolicyCode | None) -> PolicyChoice:
    exact = sorted((name, _option(name, text, scenario)) for name, text in scenario.options)
    options = tuple((name, as_float(number)) for name, number in exact)
    long_options = tuple((name, number) for name, number in exact if as_fraction(as_float(number)) != number)
    return PolicyChoice(scenario.policy, code, options, long_options)


def _option(name: str, text: str, scenario: Scenario) -> Rational:
    try:
        number = rational(text, values_for(scenario))
    except InputError as error:
        raise InputError(f"The option {quoted(name)}: {error}") from error
    if not math.isfinite(as_float(number)):
        raise InputError(f"The option {quoted(name)} must be finite.")
    return number
