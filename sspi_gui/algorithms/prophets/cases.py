"""What the prophet takes over all cases, forking only on the elements that it would take.

With every unknown reward at its largest, the optimum is an upper bound. If the elements of that optimum do have those
values, it is reached whatever the others have. Otherwise some element is the first to fall short, and that is a fork.
"""

from collections import defaultdict
from collections.abc import Iterator

from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.model.exact_instance import ExactInstance, hazards
from sspi_gui.model.formula import Exact, divided

# Elements that count together, each with the number of its value.
Bundle = tuple[tuple[int, int], ...]


class ProphetCases:
    """The cases of one component. ``mean`` and ``shares`` hold once ``fork`` has ended."""

    def __init__(self, prophet: Prophet, numbers: ExactInstance, elements: list[int]) -> None:
        self._prophet = prophet
        self._numbers = numbers
        self._values = {element: list(numbers.atoms[element]) for element in elements}
        self._probabilities: dict[Bundle, Exact] = defaultdict(int)

    def fork(self) -> Iterator[None]:
        """Finds the probability that the prophet takes each bundle. It yields after each optimum."""
        numbers = self._numbers
        values = {element: [numbers.integers[value] for value in each] for element, each in self._values.items()}
        chances = {element: list(hazards(numbers.atoms[element]).values()) for element in values}
        # The number of each element's largest possible value, the elements known to have it, and the probability.
        stack: list[tuple[dict[int, int], set[int], Exact]] = [(dict.fromkeys(values, 0), set(), 1)]
        while stack:
            tops, known, probability = stack.pop()
            largest = {element: value for element, top in tops.items() if (value := values[element][top])}
            bundles: dict[int, Bundle] = defaultdict(tuple)
            for element in self._prophet.best_set(largest, numbers.integer_budgets):
                top = tops[element]
                bundles[numbers.instance.arrival_of[element]] += ((element, top),)
                if element not in known and top + 1 < len(values[element]):
                    stack.append(({**tops, element: top + 1}, set(known), probability * (1 - chances[element][top])))
                    known.add(element)
                    probability = probability * chances[element][top]
            for bundle in bundles.values():
                self._probabilities[bundle] = self._probabilities[bundle] + probability
            yield None

    def mean(self) -> Exact:
        """The prophet's mean."""
        return sum(probability * self._numbers.total_of(rewards) for rewards, probability in self._bundles())

    def shares(self) -> Iterator[tuple[int, Exact, Exact]]:
        """Terms to add up: an element, a probability that it is taken, and what it then adds to the mean."""
        for rewards, probability in self._bundles():
            worth = probability * self._numbers.total_of(rewards)
            for element, reward in rewards.items():
                yield element, probability, divided(worth * reward, sum(rewards.values()))

    def _bundles(self) -> Iterator[tuple[dict[int, Exact], Exact]]:
        for bundle, probability in self._probabilities.items():
            yield {element: self._values[element][top] for element, top in bundle}, probability
