"""The prophet's exact mean, forking only on the elements that it would take.

With every unknown reward at its largest, the optimum is an upper bound. If the elements of that optimum do have those
values, it is reached whatever the others have. Otherwise some element is the first to fall short, and that is a fork.
"""

from collections import defaultdict
from collections.abc import Iterator

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.exact_view import total_of
from sspi_gui.analysis.breakdown_sums import BreakdownSums, to_float
from sspi_gui.analysis.exact.cases import Limits, PartialMeans, StepCounter
from sspi_gui.analysis.exact.levels import hazards
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.formula import Exact, divided

# In small steps: what one optimum costs for each element.
_STEPS_AN_ELEMENT = 12

# Elements that count together, each with the number of its value.
Bundle = tuple[tuple[int, int], ...]


def prophet_mean(
    policy: BoundPolicy, numbers: ExactInstance, limits: Limits, sums: BreakdownSums | None = None
) -> Iterator[PartialMeans]:
    """Yields progress, and the mean of each component. Raises InputError if there are too many cases.

    ``sums`` gets the prophet's part of the breakdown.
    """
    steps = StepCounter(limits)
    components = policy.constraint.components
    for done, elements in enumerate(components):
        taken: dict[Bundle, Exact] = defaultdict(int)
        for _ in _fork(policy, numbers, elements, steps, taken):
            yield PartialMeans([], 0, done / len(components))
        values = {element: list(numbers.atoms[element]) for element in elements}
        mean: Exact = 0
        for bundle, probability in taken.items():
            rewards = {element: values[element][top] for element, top in bundle}
            worth = probability * total_of(numbers, rewards)
            mean += worth
            if sums:
                for element, reward in rewards.items():
                    sums.prophet_accepted[element] += to_float(probability)
                    sums.optimum[element] += to_float(divided(worth * reward, sum(rewards.values())))
        yield PartialMeans([], mean, (done + 1) / len(components))


def _fork(
    policy: BoundPolicy, numbers: ExactInstance, elements: list[int], steps: StepCounter, taken: dict[Bundle, Exact]
) -> Iterator[None]:
    """Adds to ``taken`` the probability that the prophet takes each bundle."""
    instance = numbers.instance
    values = {element: [numbers.integers[value] for value in numbers.atoms[element]] for element in elements}
    chances = {element: list(hazards(numbers.atoms[element]).values()) for element in elements}
    # Each entry: the number of each element's largest possible value, the elements known to have it, the probability.
    stack: list[tuple[dict[int, int], set[int], Exact]] = [(dict.fromkeys(elements, 0), set(), 1)]
    while stack:
        tops, known, probability = stack.pop()
        largest = {element: value for element, top in tops.items() if (value := values[element][top])}
        best = policy.prophet.best_set(largest, numbers.integer_budgets)
        bundles: dict[int, Bundle] = defaultdict(tuple)
        for element in best:
            top = tops[element]
            bundles[instance.arrival_of[element]] += ((element, top),)
            if element not in known and top + 1 < len(values[element]):
                stack.append(({**tops, element: top + 1}, set(known), probability * (1 - chances[element][top])))
                known.add(element)
                probability = probability * chances[element][top]
        for bundle in bundles.values():
            taken[bundle] = taken[bundle] + probability
        steps.count(_STEPS_AN_ELEMENT * (len(elements) + 8))
        if steps.is_due_to_pause():
            yield None
