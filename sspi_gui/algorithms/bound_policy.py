"""A policy on one instance, ready to run."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cached_property, lru_cache
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.engine import Engine, reads_samples
from sspi_gui.algorithms.exact_view import ExactView
from sspi_gui.algorithms.kernels.kernel import MergingKernel
from sspi_gui.algorithms.options import checked_options
from sspi_gui.algorithms.problem_view import ProblemView
from sspi_gui.algorithms.proofs.chain import Proof
from sspi_gui.algorithms.settings import find_setting
from sspi_gui.algorithms.spec import Knowledge, PolicySpec
from sspi_gui.algorithms.user_policy import PolicyCode, PolicySource
from sspi_gui.algorithms.watchdog import PolicyTimeoutError, Watchdog
from sspi_gui.model.errors import InputError, PolicyError
from sspi_gui.model.exact_drawn import ExactDrawn
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.formula import Rational
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import as_fraction

_MAX_ENGINES = 4
# A policy that has hung is not tried again this soon, or each chart would wait out the time limit in its turn.
_SECONDS_TO_REMEMBER_A_HANG = 30

Order = tuple[int, ...] | None
Result = TypeVar("Result")


class PolicyChoice(NamedTuple):
    """A policy with its options. ``code`` is None for a built-in one.

    ``long_options`` has in full the options that their floats do not stand for, such as 1/1001.
    """

    name: str
    code: PolicyCode | None = None
    options: tuple[tuple[str, float], ...] = ()
    long_options: tuple[tuple[str, Rational], ...] = ()

    @property
    def exact_options(self) -> dict[str, Rational]:
        """The options as fractions."""
        return {name: as_fraction(value) for name, value in self.options} | dict(self.long_options)


_hangs: dict[tuple[PolicyChoice, Instance], tuple[float, str]] = {}


class BoundPolicy:
    """A policy on one instance. Making one runs a user's code, so the window leaves that to the worker.

    ``order`` is the manual order, or None under another adversary.
    ``adversary`` names the adversary, which decides whether the guarantee holds.
    With ``arithmetic``, the policy's view and options hold exact numbers, and it is to be run on ``ExactDrawn``.
    """

    def __init__(
        self,
        choice: PolicyChoice,
        instance: Instance,
        order: Order,
        arithmetic: ExactInstance | None = None,
        adversary: str = "manual",
    ) -> None:
        setting = find_setting(instance.setting)
        self.choice = choice
        self.instance = instance
        self.constraint = _constraint(instance)
        self.prophet = setting.prophet(self.constraint)
        self.arithmetic = arithmetic
        self._order = order
        self._adversary = adversary
        self._engines: dict[Order, Engine] = {}
        if choice.code is None:
            self.spec = setting.find_policy(choice.name).under(choice.exact_options)
        else:
            with self._remembering_hangs():
                definition = choice.code.load()
            self.spec = PolicySpec(choice.name, definition.__name__, definition)
        self.options = checked_options(self.spec.definition, dict(choice.options), self.spec.title)
        self.sample_count = int(self.options.get("sample_count", getattr(self.spec.definition, "sample_count", 1)))
        if self.sample_count > 1 and instance.is_pointwise:
            raise InputError("A pair value has no second sample, so “sample_count” must be 1.")

    @cached_property
    def kernel(self) -> MergingKernel | None:
        """The policy's quick form, if it has one."""
        return self.spec.kernel(self.constraint) if self.spec.kernel else None

    def against(self, adversary: str, order: Order) -> "BoundPolicy":
        """The same under another adversary. The two share their engines, so that ``setup`` need not run again."""
        other = copy(self)
        other._adversary = adversary
        other._order = order
        vars(other).pop("proof", None)
        return other

    @property
    def notes(self) -> tuple[str, ...]:
        """What the policy wants every result to say."""
        notes = self.run(lambda engine: engine.policy.notes, self._order)
        if isinstance(notes, str):
            return (notes,)
        return tuple(map(str, notes)) if isinstance(notes, Iterable) else ()

    @property
    def knowledge(self) -> Knowledge:
        """What a built-in policy knows, or the most that a user's has looked at so far."""
        if self.choice.code is None:
            return self.spec.knowledge
        if self.run(lambda engine: engine.view.has_shown_distributions, self._order):
            return Knowledge.DISTRIBUTIONS
        return Knowledge.SAMPLES if reads_samples(self.spec.definition) else Knowledge.NOTHING

    @property
    def guarantee(self) -> float | None:
        """The bound on E[prophet] / E[policy] that is proved for this instance and this adversary."""
        policy = self.run(lambda engine: engine.policy, self._order)
        guarantee = policy.guarantee
        if policy.guarantee_against is not None and self._adversary not in policy.guarantee_against:
            return None
        if isinstance(guarantee, ExactDrawn):
            guarantee = float(guarantee)
        if guarantee is not None and not (isinstance(guarantee, Real) and 1 <= guarantee < math.inf):
            raise PolicyError(
                f"{self.spec.title}: its guarantee bounds E[prophet] / E[policy], so it is at least 1, or None."
            )
        return guarantee and float(guarantee)

    @cached_property
    def proof(self) -> Proof:
        """The chain of inequalities behind the guarantee."""
        return self.spec.proof(self.instance, self.guarantee)

    def run(self, work: Callable[[Engine], Result], order: Order) -> Result:
        """Calls ``work`` with an engine that is told this order. All calls of a user's code go through here."""
        if self.choice.code is None:
            return work(self._engine(order))
        with self._remembering_hangs(), Watchdog(self.spec.title, self.spec.definition.time_limit):
            return work(self._engine(order))

    def _engine(self, order: Order) -> Engine:
        """``setup`` runs again only for a policy that has looked at the order."""
        if order in self._engines:
            return self._engines[order]
        reusable = [key for key, each in self._engines.items() if not each.view.has_shown_order]
        if reusable:
            engine = self._engines.pop(reusable[0])
            engine.view.set_order(order)
        else:
            file = f" in {self.choice.code.file_name}" if isinstance(self.choice.code, PolicySource) else ""
            engine = Engine(self.spec.definition, self._view(order), self._engine_options(), self.spec.title + file)
        if len(self._engines) == _MAX_ENGINES:
            del self._engines[next(iter(self._engines))]
        self._engines[order] = engine
        return engine

    def _view(self, order: Order) -> ProblemView:
        if self.arithmetic:
            return ExactView(self.constraint, self.prophet, order, self.arithmetic)
        return ProblemView(self.constraint, self.prophet, order)

    def _engine_options(self) -> dict[str, Any]:
        if not self.arithmetic:
            return self.options
        exact = self.choice.exact_options
        return {
            name: value if isinstance(value, int) else ExactDrawn(exact[name]) for name, value in self.options.items()
        }

    @contextmanager
    def _remembering_hangs(self) -> Iterator[None]:
        key = self.choice, self.instance
        if key in _hangs and time.monotonic() < _hangs[key][0]:
            raise PolicyTimeoutError(_hangs[key][1])
        try:
            yield
        except PolicyTimeoutError as error:
            _hangs.clear()
            _hangs[key] = time.monotonic() + _SECONDS_TO_REMEMBER_A_HANG, str(error)
            raise


@lru_cache(maxsize=2)
def _constraint(instance: Instance) -> Constraint:
    """Shared, so that what is worked out about a matroid serves all its policies."""
    return find_setting(instance.setting).constraint(instance)
