import json
import multiprocessing
import os

import numpy as np
import pytest

import sspi_gui as sspi
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.examples import load_example
from tests.cli.test_commands import run

JACKPOT = {
    "format": 1,
    "setting": "single-choice",
    "nodes": [{"id": "a", "value": "uniform(0, 1)"}, {"id": "b", "value": "bernoulli(1e-6, 1e6)"}],
}


class Coin(sspi.Policy):
    def prepare(self, samples):
        self.wanted = self.random.choice(list(samples))

    def choose(self, rewards, accepted, arrived):
        return [name for name in rewards if name == self.wanted]


class DiesInAWorker(Coin):
    def setup(self):
        if multiprocessing.parent_process():
            os._exit(1)


class FailsOnLargeRewards(sspi.Policy):
    def choose(self, rewards, accepted, arrived):
        if 0.99 < rewards.get("a", 0) < 1:
            raise ValueError(rewards["a"])
        return []


@pytest.mark.parametrize(
    ("scenario", "arguments", "jobs"),
    [
        ("petersen", {"trials": 30_001, "adversary": "random"}, 3),
        ("petersen", {"trials": 1_001, "adversary": "almighty", "ledger": True}, 2),
        (JACKPOT, {"trials": 1_001, "policy": Coin, "breakdown": True}, 2),
    ],
)
def test_the_number_of_jobs_changes_no_bit(eager_workers, scenario, arguments, jobs):
    alone = sspi.simulate(scenario, **arguments).as_json()
    fractions = []
    assert sspi.simulate(scenario, jobs=jobs, progress=fractions.append, **arguments).as_json() == alone
    assert len(eager_workers) >= jobs - 1
    assert all(isinstance(each, dict) for each in eager_workers)
    assert max(fractions) == fractions[-1] == 1
    assert not multiprocessing.active_children()


def test_the_chunks_add_up_to_one_batch(monkeypatch):
    problem = resolve(load_example("petersen"))
    batch = Sampler(problem).batch(range(1_000))
    monkeypatch.setattr(Sampler, "batch_size", 3)
    estimate = simulate(problem, 1_000)
    assert estimate.trials == 1_000
    assert estimate.optimum == pytest.approx(np.mean(batch.optimum), rel=1e-12)
    assert estimate.algorithm == pytest.approx(np.mean(problem.adversary.collect(batch).values), rel=1e-12)


def test_the_work_of_a_dead_worker_is_done_here(eager_workers):
    alone = sspi.simulate(JACKPOT, policy=Coin, trials=200)
    assert sspi.simulate(JACKPOT, policy=DiesInAWorker, trials=200, jobs=2).ratio == alone.ratio
    assert [type(each) for each in eager_workers] == [sspi.InputError]


def test_an_error_is_the_first_one_with_any_number_of_jobs(eager_workers):
    def message(jobs):
        with pytest.raises(sspi.PolicyError) as caught:
            sspi.simulate(JACKPOT, policy=FailsOnLargeRewards, trials=2_000, seed=1, jobs=jobs)
        return str(caught.value)

    assert message(2) == message(1)
    assert eager_workers
    assert not multiprocessing.active_children()


def test_the_command_takes_jobs(capsys, eager_workers):
    _, output, _ = run(capsys, "simulate", "petersen", "--jobs", "2", "--json")
    assert eager_workers
    assert json.loads(output)["ratio"] == sspi.simulate("petersen").ratio
    with pytest.raises(sspi.InputError, match="jobs"):
        sspi.simulate("petersen", jobs=0)
