"""What a round of the adversary game shows."""

import pytest

from sspi_gui.analysis.adversary_game import Round
from sspi_gui.analysis.problem import resolve
from sspi_gui.files.examples import load_example
from sspi_gui.model.steps import ONLINE, Part


@pytest.mark.parametrize("name", ["hard-k4-pendants", "order-matters"])
@pytest.mark.parametrize("draw", range(5))
def test_the_adversary_game_marks_the_cards_that_beat_their_prices(name, draw):
    trace = Round(draw).record(resolve(load_example(name)))
    prices = trace.result.node_prices
    for edge, ends in enumerate(trace.instance.ends):
        beats = all(trace.draw.rewards[edge] > prices[end] for end in ends)
        card = trace.timeline.mark((ONLINE, Part.CARD, edge), len(trace.timeline) - 1)
        assert card.text[0] == ("↑" if beats else "↓")
