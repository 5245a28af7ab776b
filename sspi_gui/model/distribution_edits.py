"""Changing a distribution by hand: another kind of about the same size, a moved parameter, a dragged bar."""

import math

import numpy as np

from sspi_gui.model.distributions import PARAMETERS, Distribution


def rounded(number: float, digits: int = 3) -> float:
    return float(f"{number:.{digits}g}")


def typical(value: Distribution) -> float:
    """A round, positive number near the mean."""
    atoms = value.atoms()
    mean = sum(x * p for x, p in atoms.items()) if atoms else value.quantile(np.linspace(0.0025, 0.9975, 200)).mean()
    return rounded(max(1e-90, min(float(mean), 1e90)), 2) if mean else 1.0


def as_kind(value: Distribution, kind: str) -> Distribution:
    if kind == value.kind:
        return value
    size = typical(value)
    parameters = {
        "constant": (size,),
        "uniform": (0, 2 * size),
        "exponential": (size,),
        "normal": (size, size / 4),
        "lognormal": (round(math.log(size), 1), 0.5),
        "pareto": (3, 2 * size / 3),
        "bernoulli": (0.5, 2 * size),
        "discrete": (0, 0.25, size, 0.5, 2 * size, 0.25),
        "empirical": (size / 2, size, size, 1.5 * size),
        "pair": (size / 2, 1.5 * size),
    }[kind]
    return Distribution(kind, tuple(map(rounded, parameters)))


def parameter_range(value: Distribution, position: int) -> tuple[float, float]:
    """The ends of a slider that has the present value well inside."""
    name = PARAMETERS[value.kind][position]
    number = value.parameters[position]
    fixed = {"p": (0.0, 1.0), "shape": (1.1, 6.0), "mu": (-3.0, 5.0), "sigma": (0.0, 3.0)}
    if name in fixed:
        return min(fixed[name][0], number), max(fixed[name][1], number)
    sizes = [
        abs(each) for each, other in zip(value.parameters, PARAMETERS[value.kind], strict=True) if other not in fixed
    ]
    return min(0.0, 2 * number), round_above(1.5 * max(sizes))


def round_above(number: float) -> float:
    """The next of 1, 2, 5, 10, 20, …"""
    if number <= 1e-300:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(number))
    return next(step * decade for step in (1, 2, 5, 10, 20) if step * decade >= number)


def with_parameter(value: Distribution, position: int, number: float) -> Distribution:
    parameters = list(value.parameters)
    parameters[position] = number
    if value.kind == "uniform" and parameters[0] > parameters[1]:
        parameters = [number, number]
    return Distribution(value.kind, tuple(parameters))


def bars(value: Distribution) -> list[tuple[float, float]]:
    """The outcomes of a finite kind as (value, probability), in the order of its parameters. Empty for other kinds."""
    numbers = value.parameters
    if value.kind == "discrete":
        return list(zip(numbers[::2], numbers[1::2], strict=True))
    if value.kind == "bernoulli":
        return [(0.0, 1 - numbers[0]), (numbers[1], numbers[0])]
    return list(value.atoms().items()) if value.kind in ("empirical", "constant", "pair") else []


def with_bar(value: Distribution, bar: int, place: float, probability: float) -> Distribution:
    """Moves one bar. Where the kind has probabilities it also gets this height, and the others make up the rest."""
    outcomes = bars(value)
    if value.kind == "bernoulli":
        return Distribution(
            value.kind, (probability, place) if bar else (round(1 - probability, 6), value.parameters[1])
        )
    if value.kind != "discrete":
        return Distribution(value.kind, tuple(place if x == outcomes[bar][0] else x for x in value.parameters))
    others = [index for index in range(len(outcomes)) if index != bar]
    rest = sum(outcomes[index][1] for index in others)
    probability = probability if others else 1.0
    probabilities = {
        index: (1 - probability) * (outcomes[index][1] / rest if rest else 1 / len(others)) for index in others
    }
    probabilities = {index: math.floor(fraction * 1000 + 1e-9) / 1000 for index, fraction in probabilities.items()} | {
        bar: probability
    }
    largest = max(others or [bar], key=probabilities.__getitem__)
    probabilities[largest] = round(probabilities[largest] + 1 - sum(probabilities.values()), 9)
    pairs = [(place if index == bar else x, probabilities[index]) for index, (x, _) in enumerate(outcomes)]
    return Distribution(value.kind, tuple(number for pair in pairs for number in pair))


def with_new_bar(value: Distribution, place: float) -> Distribution:
    if value.kind == "empirical":
        return Distribution(value.kind, (*value.parameters, place))
    grown = Distribution("discrete", (*(number for pair in bars(value) for number in pair), place, 0.0))
    return with_bar(grown, len(bars(value)), place, 0.2)
