"""Exact answers by a policy's walk: down the values, forking only on draws that are still open.

Among equal values, each candidate that still matters is as likely to come next. Cases with the same state are merged.
Probabilities are integers on one scale, unless they are formulas.
"""

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from sspi_gui.algorithms.kernels.menu_plays import Weight
from sspi_gui.algorithms.kernels.walks import ALL_DRAWS, BITS, REWARD, SAMPLE, SORT_KEY, Part, draws_of
from sspi_gui.analysis.adversaries import Adversary
from sspi_gui.analysis.breakdown_sums import BreakdownSums, to_float
from sspi_gui.analysis.exact.cases import Limits, PartialMeans, StepCounter, too_many_cases
from sspi_gui.analysis.exact.levels import Candidate, Outcome, levels_of
from sspi_gui.analysis.exact.records import Records
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.formula import Exact, Formula, divided

_MAX_ELEMENTS_IN_A_PART = 256
# In small steps: setting a part up, for each candidate; one outcome of one state; playing a record, for each menu.
_STEPS_A_CANDIDATE = 100
_STEPS_AN_OUTCOME = 16
_STEPS_A_MENU = 12
# How many times as long a step takes with formulas for weights.
_COST_OF_FORMULAS = 20
# The fraction of a part's time that the walk takes, before the online phases are played.
_WALKING_FRACTION = 0.7

# The open draws, and the walk's memory.
State = tuple[int, Hashable]
# Record to weight.
Cases = dict[int, Weight]
# A draw that was read: its element, whether it is the reward, the option that it gave, its value,
# and the walk's memory before it.
_Event = tuple[int, bool, int | None, int, Hashable]


def can_walk(parts: Sequence[Part], adversaries: Sequence[Adversary]) -> bool:
    """False for a secretary whose buyers are sorted, since they are sorted by the rewards that it never sees too."""
    sorts = any(adversary.sorts_rewards for adversary in adversaries)
    return not any(sorts and part.watches and not part.walk.instance.setting.elements_arrive_alone for part in parts)


def walked_means(
    numbers: ExactInstance,
    parts: Sequence[Part],
    adversaries: Sequence[Adversary],
    limits: Limits,
    sums: BreakdownSums | None = None,
) -> Iterator[PartialMeans]:
    """The policy's mean under each adversary, part by part. Raises InputError if there are too many cases.

    ``sums`` gets what happens to each element under the first adversary.
    """
    if any(len(part.elements) > _MAX_ELEMENTS_IN_A_PART for part in parts):
        raise too_many_cases(f"more than {_MAX_ELEMENTS_IN_A_PART} elements depend on each other")
    if parts and parts[0].scale != 1:
        numbers = replace(numbers, sample_scale=parts[0].scale)
    has_formulas = any(isinstance(mass, Formula) for atoms in numbers.atoms for mass in atoms.values())
    steps = StepCounter(limits, _COST_OF_FORMULAS if has_formulas else 1)
    values = {integer: value for value, integer in numbers.integers.items()}
    nothing = [0] * len(adversaries)
    for done, part in enumerate(parts):
        if sums:
            # The order of tied arrivals can decide which is accepted, even where the total is the same.
            part.walk.depends_on_tied_arrivals = True
        walker = _Walker(
            numbers, part, adversaries, steps, limits.cases, divided if has_formulas else operator.floordiv
        )
        if sums:
            walker.readings = defaultdict(int)
        for fraction in walker.run():
            yield PartialMeans(nothing, 0, (done + fraction) / len(parts))
        if sums:
            walker.add_to(sums, values, part.probability)
        means = []
        for plays in walker.plays:
            total = sum(values[offer.value] * weight for offer, weight in plays.accepted.items())
            means.append(total * (part.probability / walker.scale))
        yield PartialMeans(means, 0, (done + 1) / len(parts))


class _Walker:
    """All cases of one part. After ``run``, ``plays`` has what is accepted under each adversary, times ``scale``."""

    def __init__(
        self,
        numbers: ExactInstance,
        part: Part,
        adversaries: Sequence[Adversary],
        steps: StepCounter,
        max_cases: int,
        divide: Callable[[Weight, int], Weight],
    ) -> None:
        self._instance = numbers.instance
        self._walk = part.walk
        self._walk.budgets = numbers.integer_budgets
        self._adversaries = adversaries
        self._steps = steps
        self._max_cases = max_cases
        self._divide = divide
        self._levels = levels_of(numbers, part)
        sorts_arrivals = any(adversary.sorts_rewards for adversary in adversaries)
        self._records = Records(part.walk, sorts_arrivals=sorts_arrivals)
        draws = ALL_DRAWS if part.watches else SAMPLE | REWARD if part.walk.reads_samples else REWARD
        if sorts_arrivals and not self._instance.setting.elements_arrive_alone:
            draws |= SORT_KEY
        self._start: State = draws_of(part.elements, draws) & ~part.walk.closed_at_start, part.walk.memory_at_start
        # Every division on the way comes out whole: by a number of candidates, a denominator, or a number of arrivals.
        self.scale = math.factorial(len(part.elements))
        for candidates in self._levels.values():
            self.scale *= math.factorial(len(candidates)) * math.prod(each.denominator for each in candidates)
            steps.count(_STEPS_A_CANDIDATE * len(candidates))
        self.plays = [part.walk.plays(divide, steps.count) for _ in adversaries]
        # If it is set, the weight with which each open draw is read.
        self.readings: dict[_Event, Weight] | None = None

    def add_to(self, sums: BreakdownSums, values: dict[int, Exact], probability: Fraction) -> None:
        """After ``run``, adds what has happened to each element."""
        walk = self._walk
        unit = probability / self.scale
        for offer, weight in self.plays[0].accepted.items():
            sums.accepted[offer.element] += to_float(weight * unit)
            sums.algorithm[offer.element] += to_float(weight * unit * values[offer.value])
        sums.has_greedy = walk.is_greedy
        sums.has_eligible = walk.reads_samples
        if walk.reads_samples:
            sums.prices = {owner.ref: 0.0 for owner in walk.price_owners()} | sums.prices
        for (element, is_reward, option, value, memory), weight in (self.readings or {}).items():
            worth = to_float(weight * unit * values.get(value, 0))
            if option is not None:
                (sums.eligible if is_reward else sums.greedy)[element] += to_float(weight * unit)
                sums.eligible_value[element] += worth if is_reward else 0.0
            for owner in () if is_reward else walk.priced(memory, element, option):
                sums.prices[owner.ref] += worth

    def run(self) -> Iterator[float]:
        """Yields the fraction that is done, roughly."""
        states: dict[State, Cases] = {self._start: {0: self.scale}}
        count = sum(map(len, self._levels.values()))
        passed = 0
        for done, (value, candidates) in enumerate(self._levels.items()):
            # Cases seldom merge again, so most will meet many of the levels that are still to come.
            self._steps.check(sum(map(len, states.values())) * (len(self._levels) - done) * 2)
            self._check_ties(next(iter(states)), value, candidates)
            following: dict[State, Cases] = {}
            for fraction in self._pass_level(states, value, candidates, following):
                yield _WALKING_FRACTION * (passed + fraction * len(candidates)) / count
            states = following
            passed += len(candidates)
        endings: Cases = {}
        for cases in states.values():
            _add(endings, list(cases), list(cases.values()))
        yield from self._play(endings)

    def _check_ties(self, state: State, value: int, candidates: list[Candidate]) -> None:
        """Refuses at once if so many tied rewards can be eligible together that their subsets are too many."""
        open_draws, memory = state
        count = 0
        for element, needs, _, _ in candidates:
            if open_draws >> BITS * element & needs & REWARD:
                closes, memory, option = self._walk.read(memory, element, True, value)
                open_draws &= ~closes
                count += option is not None
        if 2**count > self._max_cases:
            raise too_many_cases(f"any of {count} equal values may be eligible")

    def _pass_level(
        self, states: dict[State, Cases], value: int, candidates: list[Candidate], following: dict[State, Cases]
    ) -> Generator[float, None, None]:
        """Moves the cases past one level's candidates, into ``following``. Those with most still to come go first."""
        needs = [candidate.needs << BITS * candidate.element for candidate in candidates]
        relevant = cache(lambda open_draws: sum(1 << at for at, bits in enumerate(needs) if open_draws & bits))
        layers: list[dict[tuple[int, State], Cases]] = [defaultdict(dict) for _ in range(len(candidates) + 1)]
        for state, cases in states.items():
            pending = relevant(state[0])
            layers[pending.bit_count()][pending, state] = cases
        states.clear()
        while len(layers) > 1:
            layer = layers.pop()
            count = len(layers)
            size = sum(map(len, layer.values()))
            if size > self._max_cases:
                raise too_many_cases(f"over {self._max_cases:,} differ")
            self._steps.check(count * (size + _STEPS_AN_OUTCOME * len(layer)))
            while layer:
                (pending, state), cases = layer.popitem()
                records = list(cases)
                weights = cache(partial(self._weights, list(cases.values()), count))
                for at, candidate in enumerate(candidates):
                    if not pending >> at & 1:
                        continue
                    for outcome in candidate.outcomes:
                        after, marked, event = self._read(
                            state, records, candidate.element, outcome, value, len(candidates)
                        )
                        left = (pending ^ 1 << at) & relevant(after[0])
                        parts = weights(outcome.numerator, candidate.denominator)
                        _add(layers[left.bit_count()][left, after], marked, parts)
                        if event and self.readings is not None:
                            self.readings[event] += sum(parts)
                    self._steps.count(len(candidate.outcomes) * (len(records) + _STEPS_AN_OUTCOME))
                if self._steps.is_due_to_pause():
                    yield 1 - count / len(candidates)
        following.update((state, cases) for (_, state), cases in layers[0].items())

    def _weights(self, weights: list[Weight], count: int, numerator: Weight, denominator: int) -> list[Weight]:
        divide = self._divide
        divisor = count * denominator
        parts = [divide(weight, divisor) for weight in weights]
        return parts if numerator == 1 else [part * numerator for part in parts]

    def _read(
        self, state: State, records: list[int], element: int, outcome: Outcome, value: int, tied: int
    ) -> tuple[State, list[int], _Event | None]:
        """The state and the records after one outcome of a candidate, and the draw if it was still open."""
        event = None
        open_draws, memory = state
        own = open_draws >> BITS * element
        closes = outcome.settles << BITS * element
        is_reward = outcome.draw == REWARD
        if own & outcome.draw:
            more, memory, option = self._walk.read(memory, element, is_reward, value)
            closes |= more
            event = element, is_reward, option, value, state[1]
            if option is not None and is_reward:
                records = self._records.with_eligible(records, element, option, value, tied)
            elif option is not None and self._walk.subtracts_prices:
                records = self._records.with_prices(records, option, value)
        if is_reward and own & SORT_KEY:
            arrival = self._instance.arrival_of[element]
            closes |= draws_of(self._instance.elements_of_arrival[arrival], SORT_KEY)
            records = self._records.with_sort_key(records, arrival, value, tied)
        return (open_draws & ~closes, memory), records, event

    def _play(self, endings: Cases) -> Iterator[float]:
        for done, (record, weight) in enumerate(endings.items()):
            menus = self._records.menus(record)
            self._steps.count(_STEPS_A_MENU * (len(menus) + 1) + len(menus) * len(self.plays))
            for adversary, plays in zip(self._adversaries, self.plays, strict=True):
                adversary.play_menus(plays, menus, weight)
            if self._steps.is_due_to_pause():
                yield _WALKING_FRACTION + (1 - _WALKING_FRACTION) * done / len(endings)
        for plays in self.plays:
            yield from (1.0 for _ in plays.finish() if self._steps.is_due_to_pause())


def _add(cases: Cases, records: list[int], weights: list[Weight]) -> None:
    """Adds weights to records that all differ."""
    if not cases:
        cases.update(zip(records, weights, strict=True))
        return
    earlier = cases.get
    for record, weight in zip(records, weights, strict=True):
        cases[record] = earlier(record, 0) + weight
