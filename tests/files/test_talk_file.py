import json
from dataclasses import replace
from pathlib import Path

import pytest

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.talk_file import built_in_talk
from sspi_gui.model.errors import InputError
from tests.support import save_talk

FROZEN = Path(__file__).parent.parent / "frozen" / "format-1.sspi-talk.json"


def test_the_frozen_format_1_talk_opens_whole():
    talk = open_scenario(FROZEN).talk
    first, second = talk.stops
    assert (talk.title, first.headline, first.notes, first.view) == ("Every key", "R&D_1 <b>", "Two\nlines", "online")
    assert (first.first, first.last, second.view, second.first, second.last) == (2, 4, "stage", 0, None)
    assert "arrives with reward 0.5" in record_trace(resolve(first.scenario)).timeline.steps[3].caption


def test_the_built_in_talk_round_trips_and_stores_its_values(tmp_path):
    talk = built_in_talk()
    save_talk(talk, tmp_path / "copy.sspi-talk.json")
    assert open_scenario(tmp_path / "copy.sspi-talk.json").talk == talk
    assert 12 <= len(talk.stops) <= 16
    for stop in talk.stops:
        mine, elsewhere = (record_trace(resolve(replace(stop.scenario, seed=seed))).as_json() for seed in (0, 1))
        assert (mine["samples"], mine["rewards"]) == (elsewhere["samples"], elsewhere["rewards"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"view": "onlin"}, "Stop 1: Unknown view “onlin”. Did you mean “online”"),
        ({"last": 1}, "comes before its first"),
        ({"note": ""}, "Did you mean “notes”"),
        ({"scenario": {"format": 9}}, "Stop 1: The file has format 9"),
    ],
)
def test_a_broken_talk_names_the_stop_and_the_cause(tmp_path, change, words):
    data = json.loads(FROZEN.read_text("utf-8"))
    data["stops"][0] |= change
    (tmp_path / "talk.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match=words):
        open_scenario(tmp_path / "talk.json")
