"""The distributions that the weights of a graph's records become."""

from sspi_gui.files.graphs.builder import EdgeRecord, GraphBuilder, Weight
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.distributions.empirical import Empirical
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.numbers import counted


def pooled_records(builder: GraphBuilder, notes: list[str]) -> list[EdgeRecord]:
    """One record for each pair, whose weight holds all that was observed."""
    links = []
    blanks = 0
    for identity, link in builder.links.items():
        mentions = builder.observations[identity]
        observed = [weight for weight in mentions if weight is not None]
        numbers = tuple(weight for weight in observed if isinstance(weight, float))
        if observed:
            blanks += len(mentions) - len(observed)
        if len(set(observed)) < 2:
            links.append(link._replace(weight=observed[0] if observed else None))
        elif len(numbers) == len(observed):
            links.append(link._replace(weight=numbers))
        else:
            text = next(weight for weight in observed if isinstance(weight, str))
            raise InputError(f"{link.place}: this pair has the value {quoted(text)}, and only numbers can be pooled.")
    if blanks:
        notes.append(f"Left out of their pair's distribution: {counted(blanks, 'record')} without a value.")
    return links


def distributions_of(links: list[EdgeRecord], notes: list[str], may_drop: bool) -> dict[Weight, Distribution]:
    """The distribution for each weight. Empty if there are no weights.

    One that cannot be used drops them all. Without ``may_drop`` it is refused: budgets mean nothing without the bids.
    """
    values: dict[Weight, Distribution] = {}
    for link in links:
        if link.weight is None or link.weight in values:
            continue
        try:
            if isinstance(link.weight, str):
                values[link.weight] = parse_distribution(link.weight)
            elif isinstance(link.weight, tuple):
                values[link.weight] = Empirical(link.weight)
            else:
                values[link.weight] = Constant((float(link.weight),))
        except InputError as error:
            is_word = isinstance(link.weight, str) and "(" not in link.weight
            cause = f"{quoted(link.weight)} is not a number." if is_word else error
            if not may_drop:
                raise InputError(f"{link.place}: {cause}") from error
            notes.append(f"The graph came in without its weights. {link.place}: {cause}")
            return {}
    if not values:
        return {}
    missing = sum(1 for link in links if link.weight is None)
    if missing:
        values[None] = DEFAULT if any(isinstance(weight, str) for weight in values) else Constant((1,))
        notes.append(f"{counted(missing, 'edge')} had no weight and got {values[None]}.")
    return values
