"""Samples and rewards, for many trials at once or for the one that is shown."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Scenario, is_pinned
from sspi_gui.model.streams import uniforms

# Real ranks are at least 0. Each of them beats a missing price, and a watched reward does not beat even that.
UNPRICED_RANK = -1.0
_WATCHED_RANK = -2.0


@dataclass(frozen=True)
class Draws:
    """The samples and rewards of a batch of trials, with a row for each element and a column for each trial.

    ``tags`` stacks the samples' tie tags on the rewards', and is left out where values cannot tie.
    ``watched`` marks the rewards that may not be selected.
    ``seen`` marks the samples that the greedy pass gets, if it does not get all.
    ``weights`` is there if rare values are drawn on purpose. The mean of ``weights * x`` then estimates E[x].
    ``further_samples`` then stacks the sample sets after the first, with NaN wherever the plain draw holds.
    """

    samples: Floats
    rewards: Floats
    tags: Floats | None = None
    watched: Bools | None = None
    seen: Bools | None = None
    weights: Floats | None = None
    further_samples: Floats | None = None

    @property
    def count(self) -> int:
        """The number of trials."""
        return int(self.rewards.shape[1])

    @cached_property
    def ranks(self) -> tuple[Floats, Floats]:
        """The ranks of the samples and of the rewards: one number each, which compares as (value, tag) does."""
        if self.tags is None:
            return self.samples, self.rewards
        values = np.concatenate([self.samples, self.rewards])
        ascending = np.lexsort((self.tags, values), axis=0)
        ranks = np.empty_like(values)
        np.put_along_axis(ranks, ascending, np.arange(len(values), dtype=float)[:, None], axis=0)
        return ranks[: len(self.samples)], ranks[len(self.samples) :]

    @cached_property
    def selectable_ranks(self) -> Floats:
        """The rewards' ranks, with the watched ones below every price."""
        _, reward_ranks = self.ranks
        if self.watched is None:
            return reward_ranks
        return np.where(self.watched, _WATCHED_RANK, reward_ranks)


@dataclass(frozen=True)
class Draw:
    """One trial in plain Python: a sample and a reward for each element."""

    samples: list[Drawn]
    rewards: list[Drawn]

    @classmethod
    def of(cls, draws: Draws) -> "Draw":
        """The first trial of draws that have tags."""
        assert draws.tags is not None
        values = [*draws.samples[:, 0].tolist(), *draws.rewards[:, 0].tolist()]
        numbers = list(map(Drawn, values, draws.tags[:, 0].tolist()))
        return cls(numbers[: len(draws.samples)], numbers[len(draws.samples) :])

    def by_sample(self) -> list[int]:
        """The elements, largest sample first."""
        keys = [(sample.value, sample.tag) for sample in self.samples]
        ascending = sorted(range(len(keys)), key=keys.__getitem__)
        return ascending[::-1]

    def by_reward(self, elements: list[int]) -> list[int]:
        """These elements, largest reward first."""
        return sorted(elements, key=self.rewards.__getitem__, reverse=True)


class Pin(NamedTuple):
    """What the user has set for one element in the shown draw. The swap comes first, and then the two values."""

    element: int
    sample: float | None
    reward: float | None
    swapped: bool


class ShownDraw(NamedTuple):
    """The trial that the stage shows, with its pins."""

    trial: int = 0
    pins: tuple[Pin, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> "ShownDraw":
        """The draw that a scenario shows."""
        pinned = ((index, each) for index, each in enumerate(scenario.elements) if is_pinned(each))
        return cls(scenario.draw, tuple(Pin(index, each.sample, each.reward, each.swapped) for index, each in pinned))

    @property
    def trials(self) -> range:
        """Its trial, as a batch of one."""
        return range(self.trial, self.trial + 1)


def sample_purpose(copy: int) -> str:
    """The name of the random stream behind a set of samples."""
    return "sample" if copy == 1 else f"sample {copy}"


def draw_trials(instance: Instance, seed: int, trials: range, *, with_tags: bool = False, copy: int = 1) -> Draws:
    """The given trials of a seed. Each further ``copy`` is independent of the first, for policies with more samples."""
    suffix = "" if copy == 1 else f" {copy}"
    ids = instance.element_ids
    samples = uniforms(seed, sample_purpose(copy), ids, trials)
    rewards = uniforms(seed, "reward", ids, trials)
    for group in _groups(instance):
        if group.kind.is_coupled:
            rewards[group.rows] = 1 - samples[group.rows]
        samples[group.rows] = group.values(samples)
        rewards[group.rows] = group.values(rewards)
    tags = None
    if with_tags or instance.can_tie:
        tags = np.concatenate(
            [uniforms(seed, f"sample tag{suffix}", ids, trials), uniforms(seed, "reward tag", ids, trials)]
        )
    return _capped_draws(instance, samples, rewards, tags)


def sample_sets(instance: Instance, seed: int, trials: range, draws: Draws, count: int) -> Iterator[Draws]:
    """The samples of these trials' draws and then further ones, ``count`` sets in all, with tags but no rewards."""
    size = len(draws.samples)
    for copy in range(1, count + 1):
        drawn = draws if copy == 1 else draw_trials(instance, seed, trials, with_tags=draws.tags is not None, copy=copy)
        if copy > 1 and draws.further_samples is not None:
            replaced = draws.further_samples[size * (copy - 2) : size * (copy - 1)]
            np.copyto(drawn.samples, replaced, where=~np.isnan(replaced))
        yield Draws(drawn.samples, drawn.rewards[:0], None if drawn.tags is None else drawn.tags[:size])


def shown_draws(instance: Instance, seed: int, shown: ShownDraw) -> Draws:
    """The one trial on show, with its swaps and pins."""
    draws = draw_trials(instance, seed, shown.trials, with_tags=True)
    samples = draws.samples
    rewards = draws.rewards
    tags = draws.tags
    assert tags is not None
    for row, sample, reward, swapped in shown.pins:
        if swapped:
            samples[row, 0], rewards[row, 0] = rewards[row, 0], samples[row, 0]
            tags[[row, row + len(samples)]] = tags[[row + len(samples), row]]
        if sample is not None:
            samples[row] = sample
        if reward is not None:
            rewards[row] = reward
    return _capped_draws(instance, samples, rewards, tags)


def _capped_draws(instance: Instance, samples: Floats, rewards: Floats, tags: Floats | None) -> Draws:
    """Draws in which no value exceeds its buyer's budget."""
    if instance.setting.has_budgets:
        samples = np.minimum(samples, instance.caps[:, None])
        rewards = np.minimum(rewards, instance.caps[:, None])
    return Draws(samples, rewards, tags)


class _Group(NamedTuple):
    """The rows that one call can draw: a kind with its parameters as columns, or one listed distribution."""

    rows: Ints | slice
    kind: type[Distribution]
    parameters: Floats | tuple[float, ...]

    def values(self, uniform: Floats) -> Floats:
        """The group's rows of ``uniform``, turned into values of its distributions."""
        return np.asarray(self.kind.inverse_cdf(uniform[self.rows], *self.parameters))


@lru_cache(maxsize=4)
def _groups(instance: Instance) -> list[_Group]:
    members: dict[object, list[int]] = {}
    for row, element in enumerate(instance.elements):
        distribution = element.distribution
        key = distribution.kind if distribution.parameter_names else distribution
        members.setdefault(key, []).append(row)
    groups = []
    for rows in members.values():
        first = instance.elements[rows[0]].distribution
        parameters: Floats | tuple[float, ...] = first.parameters
        if first.parameter_names:
            parameters = np.array([instance.elements[row].distribution.parameters for row in rows]).T[:, :, None]
        selection = np.array(rows) if len(members) > 1 else slice(None)
        groups.append(_Group(selection, type(first), parameters))
    return groups
