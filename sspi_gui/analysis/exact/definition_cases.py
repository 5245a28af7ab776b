"""Exact answers by a policy's definition, run on every outcome of the values and every fork of each."""

from collections.abc import Iterator, Sequence
from functools import partial
from random import Random
from typing import Any, NamedTuple

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.engine import Engine, Values, reads_samples
from sspi_gui.algorithms.engine_orders import OrderExplorer
from sspi_gui.analysis.adversaries import Adversary
from sspi_gui.analysis.breakdown_sums import BreakdownSums
from sspi_gui.analysis.exact.cases import PROBES, Limits, PartialMeans, ValueCases, float_atoms, too_many_cases
from sspi_gui.analysis.exact.forks import Forks, LazyTag
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.exact_drawn import ExactDrawn, exact_value
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.numbers import many

# What one run costs for each drawn number, against one call of ``choose``.
_STEPS_A_NUMBER = 1
_STEPS_AT_ONCE = 4_000


class _Path(NamedTuple):
    case: int
    numbers: list[Any]
    forks: Forks
    probability: Any


class DefinitionCases:
    """All cases of any policy, in its arithmetic. A mean is a float if it is not known as a fraction.

    Raises InputError if there are too many: at once, unless the estimate misleads.
    ``sums`` gets what happens to each element. It needs a policy in floats, and one adversary.
    """

    def __init__(
        self, policy: BoundPolicy, adversaries: Sequence[Adversary], limits: Limits, sums: BreakdownSums | None = None
    ) -> None:
        self._policy = policy
        self._sums = sums
        self._adversaries = adversaries
        self._limits = limits
        self._steps = 0
        self._drawn: Any = ExactDrawn if policy.arithmetic else Drawn
        atoms: Any = policy.arithmetic.atoms if policy.arithmetic else float_atoms(policy.instance)
        sample_count = policy.sample_count if reads_samples(policy.spec.definition) else 0
        self._values = ValueCases(policy.instance, atoms, sample_count)
        if self._values.count > limits.cases:
            raise too_many_cases(f"{many(self._values.count)}, and the limit is {limits.cases:,}")
        for adversary in adversaries:
            policy.run(partial(self._estimate_work, adversary), adversary.fixed_order)

    def __iter__(self) -> Iterator[PartialMeans]:
        self._steps = 0
        for at, adversary in enumerate(self._adversaries):
            play_some = partial(self._play_some, adversary, self._paths())
            while played := self._policy.run(play_some, adversary.fixed_order):
                last_case, mean = played
                means = [0] * len(self._adversaries)
                means[at] = mean
                yield PartialMeans(means, 0, (at + last_case / self._values.count) / len(self._adversaries))

    def _paths(self) -> Iterator[_Path]:
        """Each path must be played before the next is asked for, since playing it finds the forks."""
        for case in range(self._values.count):
            values, probability = self._values.case(case)
            forks = Forks()
            path = _Path(case, self._with_lazy_tags(values, forks), forks, probability)
            yield path
            while forks.advance():
                yield path

    def _play_some(self, adversary: Adversary, paths: Iterator[_Path], engine: Engine) -> tuple[int, Any] | None:
        """The last case that the next paths reach, and what they add to the mean. None when no path is left."""
        played = None
        mean: Any = 0
        stop = self._steps + _STEPS_AT_ONCE
        for case, numbers, forks, probability in paths:
            total, explorer = self._play(adversary, engine, numbers, forks)
            if self._sums:
                # Reading a run can fork again, so the path's probability is only known afterwards.
                run = self._sums.read_run(engine, explorer.rewards, _selections(adversary, explorer))
                self._sums.add_run(run, float(probability * forks.probability))
            term = probability * forks.probability * (exact_value(total) if self._policy.arithmetic else total)
            mean += term if forks.is_rational else float(ExactDrawn(term))
            played = case, mean
            if self._steps > 3 * self._limits.steps:
                raise too_many_cases(f"their ties and coins take over {many(self._steps)} steps")
            if self._steps > stop:
                break
        return played

    def _play(
        self, adversary: Adversary, engine: Engine, numbers: list[Any], forks: Forks
    ) -> tuple[float, OrderExplorer]:
        explorer = OrderExplorer(engine, self._prepare(engine, numbers, forks))
        total = adversary.expected_of_draw(explorer)
        self._steps += explorer.steps + _STEPS_A_NUMBER * (len(numbers) + 1)
        return total, explorer

    def _prepare(self, engine: Engine, numbers: list[Any], forks: Forks) -> Values:
        size = len(self._policy.instance.elements)
        engine.prepare([numbers[size * copy : size * (copy + 1)] for copy in range(self._policy.sample_count)], forks)
        return numbers[len(numbers) - size :]

    def _estimate_work(self, adversary: Adversary, engine: Engine) -> None:
        """Plays a few random paths, and scales their work up (Knuth 1975)."""
        random = Random(0)
        cases = [random.randrange(self._values.count) for _ in range(PROBES)]
        work = 0
        for done, case in enumerate(cases, start=1):
            values, _ = self._values.case(case)
            forks = Forks(random)
            self._steps = 0
            self._play(adversary, engine, self._with_lazy_tags(values, forks), forks)
            work += self._steps * forks.path_count * self._values.count * len(self._adversaries)
            if work > self._limits.steps * PROBES:
                count = f"{self._values.count:,} for the values"
                raise too_many_cases(f"{count}, and {many(work // done)} steps with the ties, coins and orders")
            # Made-up tags and coins will do to see that a draw ends alike twice.
            drawn = [self._drawn(value, random.random()) for value in values]
            engine.check_repeatable(partial(self._prepare_seeded, engine, drawn, done), adversary.fixed_order)

    def _prepare_seeded(self, engine: Engine, numbers: list[Any], seed: int) -> Values:
        return self._prepare(engine, numbers, Forks(Random(seed)))

    def _with_lazy_tags(self, values: list[Any], forks: Forks) -> list[Any]:
        return [self._drawn(value, LazyTag(forks, draw)) for draw, value in enumerate(values)]


def _selections(adversary: Adversary, explorer: OrderExplorer) -> list[tuple[list[int], float]]:
    """The sets of elements that the policy can end with in one draw, with their probabilities."""
    engine = explorer.engine
    order = adversary.order_of_draw(explorer)
    if order is not None:
        return [(engine.selection(explorer.rewards, order), 1.0)]
    selections = explorer.selections_in_random_order().items()
    return [(list(map(engine.view.element_of, ids)), probability) for ids, probability in selections]


def by_definition(
    policy: BoundPolicy, adversaries: Sequence[Adversary], limits: Limits, sums: BreakdownSums | None = None
) -> Iterator[PartialMeans]:
    """All cases by the definition: each component apart, if the policy allows that."""
    instance = policy.instance
    components = policy.constraint.components
    if (mean := policy.spec.mean) and policy.arithmetic:
        means = [policy.run(lambda engine: mean(engine.policy), each.fixed_order) for each in adversaries]
        yield PartialMeans(list(map(exact_value, means)), 0, 1.0)
        return
    if not policy.spec.is_local or len(components) == 1:
        yield from DefinitionCases(policy, adversaries, limits, sums)
        return
    for done, elements in enumerate(components):
        part = instance.restricted(elements)
        inner = [adversary.restricted(instance, part) for adversary in adversaries]
        arithmetic = policy.arithmetic and ExactInstance(part, policy.arithmetic.parameter)
        bound = BoundPolicy(policy.choice, part, inner[0].fixed_order, arithmetic)
        for each in DefinitionCases(bound, inner, limits, sums):
            yield each._replace(finished=(done + each.finished) / len(components))
