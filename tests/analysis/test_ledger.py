import re
from dataclasses import replace

import numpy as np
import pytest

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.ledger import measure_ledger, running_ledger
from sspi_gui.analysis.problem import resolve
from sspi_gui.files.examples import load_example
from sspi_gui.render.result_bars import chain_bars
from tests.support import graph


@pytest.mark.parametrize("jackpot", ["bernoulli(0.3, 5)", "bernoulli(1e-5, 1e5)"])
def test_the_intervals_of_the_means_and_the_losses_cover_the_exact_chain(jackpot):
    scenario = graph({"AB": "pair(1, 2)", "BC": jackpot, "CD": "pair(0.5, 3)"})
    truth = measure_ledger(resolve(scenario), None)
    assert truth.margins == truth.loss_margins == (0,) * 5
    sampled = [measure_ledger(resolve(replace(scenario, seed=seed)), 1_000) for seed in range(150)]
    errors = np.abs([[*each.means, *each.losses()[1:]] for each in sampled] - np.r_[truth.means, truth.losses()[1:]])
    margins = np.array([[*each.margins, *each.loss_margins[1:]] for each in sampled])
    coverage = (errors <= margins).mean(axis=0)
    assert coverage.min() > 0.88
    assert coverage.mean() < 0.98


def test_a_sampled_chain_beside_an_exact_ratio_shows_its_intervals():
    ledger = [each for each in running_ledger(DrawCache(), resolve(load_example("hard-k4-pendants"))) if each][-1]
    bars = chain_bars(ledger)
    # On these constants, the prophet and greedy get the same in every draw.
    assert all("±" in bar.figure for bar in bars[2:])
    loss, margin = map(float, re.fullmatch(r"loses ×(\S+) ± (\S+)", bars[2].remarks[-1]).groups())
    assert loss - margin <= ledger.links[2].factor == 1
