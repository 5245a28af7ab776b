"""Importance sampling: draws in which rare outcomes are put on purpose, and weights that make up for it.

A trial starts as the plain draw of its number, and then has up to two values replaced by rare outcomes. Its weight is
its true probability over its probability under all the ways of replacing taken together (the balance heuristic of
Veach and Guibas, 1995). So means are unbiased for every policy and order, and no weight exceeds 1 / 0.3.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws, Pin, ShownDraw, draw_trials, sample_purpose
from sspi_gui.model.instance import Instance
from sspi_gui.model.rare_outcomes import FEW_OCCURRENCES, Missed, rare_outcomes
from sspi_gui.model.streams import uniforms

# What a trial has replaced, and the fraction of the trials for each way.
_NOTHING, _REWARD, _SAMPLE, _REWARD_AND_OWN_SAMPLE, _ANY_TWO = range(5)
_FRACTIONS = np.array([0.3, 0.54, 0.04, 0.05, 0.07])
# This part of the picks ignores the values, since a small outcome can matter through what the policy does next.
_EVEN_PART = 0.2
_CHOICES = ("way", "outcome 1", "slot 1", "value 1", "outcome 2", "slot 2", "value 2")


class _Replacements(NamedTuple):
    """At most one new value for each trial. Slot 0 is an element's reward, and slot k is its k-th sample."""

    columns: Ints
    slots: Ints
    outcomes: Ints
    values: Floats


class WeightedDraws:
    """The weighted draws of an instance that has rare outcomes, for a policy with ``sample_count`` samples."""

    def __init__(self, instance: Instance, sample_count: int) -> None:
        self._instance = instance
        self._sample_count = sample_count
        self._rare = rare_outcomes(instance)
        rare = list(self._rare.values())
        sizes = np.array([len(each.values) for each in rare])
        # The outcomes of all elements are numbered in one list. An owner is a position among the rare elements.
        self._owners = np.repeat(np.arange(len(rare)), sizes)
        self._bounds = np.concatenate([[0], np.cumsum(sizes)])
        self._rows = np.array(list(self._rare))[self._owners]
        self._starts = np.concatenate([each.starts for each in rare])
        self._probabilities = np.concatenate([each.probabilities for each in rare])
        self._values = np.concatenate([each.values for each in rare])
        self._is_tail = np.repeat([each.is_tail for each in rare], sizes)
        self._contributions = self._probabilities * np.minimum(self._values, instance.caps[self._rows])
        even = 1 / (len(rare) * sizes[self._owners])
        total = self._contributions.sum()
        # How often each outcome is picked, and each element.
        self._picks = _EVEN_PART * even + (1 - _EVEN_PART) * (self._contributions / total if total else even)
        self._element_picks = np.bincount(self._owners, self._picks)
        self._cumulative_picks = np.concatenate([[0.0], np.cumsum(self._picks)])

    def draws(self, seed: int, trials: range) -> Draws:
        """These trials of a seed. A trial does not depend on the others in its batch."""
        plain = draw_trials(self._instance, seed, trials)
        size = len(plain.rewards)
        values = np.full((1 + self._sample_count, size, len(trials)), np.nan)
        values[0] = plain.rewards
        values[1] = plain.samples
        outcomes = self._plain_outcomes(seed, trials)
        for columns, slots, picked, new_values in self._replacements(seed, trials):
            values[slots, self._rows[picked], columns] = new_values
            outcomes[slots, self._owners[picked], columns] = picked
        further = values[2:].reshape(-1, len(trials)) if self._sample_count > 1 else None
        weights = self._weights(outcomes)
        return replace(plain, rewards=values[0], samples=values[1], weights=weights, further_samples=further)

    def shown_draws(self, seed: int, trials: range) -> list[ShownDraw]:
        """Each trial with pins for its replaced values.

        No pin holds a further sample. If one is replaced, the element's first sample is pinned as a sign of it.
        """
        draws = self.draws(seed, trials)
        pins: list[dict[int, Pin]] = [{} for _ in trials]
        for columns, slots, picked, _ in self._replacements(seed, trials):
            for column, slot, row in zip(columns.tolist(), slots.tolist(), self._rows[picked].tolist(), strict=True):
                pin = pins[column].get(row, Pin(row, None, None, False))
                if slot == 0:
                    pins[column][row] = pin._replace(reward=float(draws.rewards[row, column]))
                else:
                    pins[column][row] = pin._replace(sample=float(draws.samples[row, column]))
        return [ShownDraw(trial, tuple(sorted(each.values()))) for trial, each in zip(trials, pins, strict=True)]

    def most_missed(self, trials: int) -> Missed | None:
        """The weightiest of the outcomes that even ``trials`` weighted draws may well not have as a reward."""
        expected = trials * (self._probabilities + _FRACTIONS[_REWARD] * self._picks)
        contributions = np.where(expected < FEW_OCCURRENCES, self._contributions, 0.0)
        outcome = int(contributions.argmax())
        if not contributions[outcome]:
            return None
        element_id = self._instance.element_ids[self._rows[outcome]]
        value = None if self._is_tail[outcome] else float(self._values[outcome])
        return Missed(float(contributions[outcome]), element_id, value, float(expected[outcome]) / trials)

    def _replacements(self, seed: int, trials: range) -> tuple[_Replacements, _Replacements]:
        """The first and the second replacement. Where both are of one value, the second holds."""
        way, outcome_1, slot_1, value_1, outcome_2, slot_2, value_2 = uniforms(seed, "rare", _CHOICES, trials)
        ways = np.searchsorted(np.cumsum(_FRACTIONS)[:-1], way)
        first = self._pick(outcome_1)
        owners = self._owners[first]
        own = self._pick(self._cumulative_picks[self._bounds[owners]] + outcome_2 * self._element_picks[owners])
        own = np.clip(own, self._bounds[owners], self._bounds[owners + 1] - 1)
        is_any_two = ways == _ANY_TWO
        second = np.where(is_any_two, self._pick(outcome_2), own)
        first_slots = np.select([is_any_two, ways == _SAMPLE], [self._any_slot(slot_1), self._sample_slot(slot_1)], 0)
        second_slots = np.where(is_any_two, self._any_slot(slot_2), self._sample_slot(slot_2))
        return (
            self._replacement(np.flatnonzero(ways != _NOTHING), first_slots, first, value_1),
            self._replacement(np.flatnonzero(ways >= _REWARD_AND_OWN_SAMPLE), second_slots, second, value_2),
        )

    def _pick(self, uniform: Floats) -> Ints:
        return np.searchsorted(self._cumulative_picks[1:-1], uniform)

    def _sample_slot(self, uniform: Floats) -> Ints:
        return 1 + (uniform * self._sample_count).astype(np.intp)

    def _any_slot(self, uniform: Floats) -> Ints:
        """The reward half of the time, and else one of the samples."""
        return np.where(uniform < 0.5, 0, self._sample_slot(2 * uniform - 1))

    def _replacement(self, columns: Ints, slots: Ints, outcomes: Ints, uniform: Floats) -> _Replacements:
        picked = outcomes[columns]
        rows = self._rows[picked]
        values = self._values[picked]
        within = self._starts[picked] + uniform[columns] * self._probabilities[picked]
        for row in np.unique(rows[self._is_tail[picked]]).tolist():
            values[rows == row] = self._instance.elements[row].distribution.quantile(within[rows == row])
        return _Replacements(columns, slots[columns], picked, np.minimum(values, self._instance.caps[rows]))

    def _plain_outcomes(self, seed: int, trials: range) -> Ints:
        """The rare outcome that the plain draws have, or else -1, by slot, owner and trial."""
        ids = [self._instance.element_ids[row] for row in self._rare]
        purposes = ["reward", *map(sample_purpose, range(1, self._sample_count + 1))]
        numbers = np.stack([uniforms(seed, purpose, ids, trials) for purpose in purposes])
        outcomes = np.empty(numbers.shape, dtype=np.intp)
        for owner, rare in enumerate(self._rare.values()):
            own = numbers[:, owner]
            below = np.searchsorted(rare.starts, own) - 1
            is_inside = (below >= 0) & (own <= rare.starts[below] + rare.probabilities[below])
            outcomes[:, owner] = np.where(is_inside, self._bounds[owner] + below, -1)
        return outcomes

    def _weights(self, outcomes: Ints) -> Floats:
        count = outcomes.shape[2]
        # How many times more likely each value is if one pick goes to its slot. The index -1 finds the 0.
        gains = np.append(self._picks / self._probabilities, 0.0)[outcomes]
        element_picks = self._element_picks[:, None]
        rewards = gains[0]
        samples = _total(gains[1:]) / self._sample_count
        slot_picks = np.array([0.5, *[0.5 / self._sample_count] * self._sample_count])[:, None, None]
        singles = (slot_picks * gains).reshape(-1, count)
        on_two_values = 2 * _total(singles[1:] * np.cumsum(singles, axis=0)[:-1])
        on_one_value = _total(singles * (slot_picks * element_picks).reshape(-1, 1))
        likelihood = (
            _FRACTIONS[_NOTHING]
            + _FRACTIONS[_REWARD] * _total(rewards)
            + _FRACTIONS[_SAMPLE] * _total(samples)
            + _FRACTIONS[_REWARD_AND_OWN_SAMPLE] * _total(rewards * samples / element_picks)
            + _FRACTIONS[_ANY_TWO] * (on_two_values + on_one_value)
        )
        return np.asarray(1 / likelihood)


@lru_cache(maxsize=4)
def weighted_draws(instance: Instance, sample_count: int = 1) -> WeightedDraws:
    """The weighted draws of an instance. Their tables are built once."""
    return WeightedDraws(instance, sample_count)


def _total(terms: Floats) -> Floats:
    """The sum over the first axis. Unlike ``sum``, it rounds alike for any number of trials."""
    return np.asarray(np.cumsum(terms, axis=0)[-1])
