import json
from dataclasses import replace
from pathlib import Path

import pytest

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.talk_file import built_in_talk
from sspi_gui.model.dollars import as_plain_text, has_formulas
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Stop
from tests.support import save_talk

FROZEN = Path(__file__).parent.parent / "frozen" / "format-1.sspi-talk.json"
FROZEN_2 = FROZEN.with_name("format-2.sspi-talk.json")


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
    # A family has no pins, so that its sliders work. Its values are pairs, which are the same on every machine.
    for scenario in (each for each in talk.scenarios if not each.parameters):
        mine, elsewhere = (record_trace(resolve(replace(scenario, seed=seed))).as_json() for seed in (0, 1))
        assert (mine["samples"], mine["rewards"]) == (elsewhere["samples"], elsewhere["rewards"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"view": "onlin"}, "Stop 1: Unknown view “onlin”. Did you mean “online”"),
        ({"last": 1}, "comes before its first"),
        ({"text": "x"}, 'need "format": 2'),
        ({"scenario": None}, "Stop 1: The key “scenario” is missing"),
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


def saved_and_opened(talk, folder):
    path = folder / "copy.sspi-talk.json"
    save_talk(talk, path)
    return json.loads(path.read_text("utf-8")), open_scenario(path).talk


def test_the_frozen_format_2_talk_opens_whole_and_round_trips(tmp_path):
    talk = open_scenario(FROZEN_2).talk
    title, text, beside, sweep = talk.stops
    assert title == Stop(text="# Every key\n\nR&D_1 <b>")
    assert (as_plain_text(text.headline), text.notes, text.first, text.last) == (
        "The price p_v is $5",
        "Say $x^2$",
        1,
        3,
    )
    assert dict(text.pictures)["dot.png"].startswith(b"\x89PNG")
    assert (beside.view, beside.pseudocode, beside.text[:7], sweep.over[-4:]) == ("online", True, "- alpha", "=2,3")
    data, opened = saved_and_opened(talk, tmp_path)
    assert (data["format"], opened) == (2, talk)


@pytest.mark.parametrize("words", ["$p_v$", "$5 or $6", r"\$ and \\$x$", "$$a$$ \\", "$"])
def test_a_dollar_of_format_1_stays_a_dollar_in_both_formats(tmp_path, words):
    data = json.loads(FROZEN.read_text("utf-8"))
    data["stops"][0] |= {"headline": words, "notes": words}
    (tmp_path / "talk.json").write_text(json.dumps(data))
    talk = open_scenario(tmp_path / "talk.json").talk
    saved, _ = saved_and_opened(talk, tmp_path)
    assert (saved["format"], saved["stops"][0]["headline"], saved["stops"][0]["notes"]) == (1, words, words)
    saved, opened = saved_and_opened(talk.spliced(2, 2, Stop()), tmp_path)
    stop = opened.stops[0]
    assert (saved["format"], has_formulas(stop.headline)) == (2, False)
    assert (as_plain_text(stop.headline), as_plain_text(stop.notes)) == (words, words)


@pytest.mark.parametrize("change", [{"headline": "$x$"}, {"notes": "$x$"}, {"text": "x"}, {"pseudocode": True}])
def test_each_new_thing_needs_format_2(tmp_path, change):
    talk = open_scenario(FROZEN).talk
    talk = talk.spliced(0, 1, replace(talk.stops[0], **change))
    data, opened = saved_and_opened(talk, tmp_path)
    assert (data["format"], opened) == (2, talk)


@pytest.mark.parametrize(
    ("stop", "words"),
    [
        ({}, "Stop 1: It needs “scenario”, “text” or both"),
        ({"text": "", "view": "online"}, "need a “scenario”"),
        ({"text": "", "pictures": {"a": "?"}}, "The picture “a” is not in base64"),
        ({"text": 3}, "text"),
    ],
)
def test_a_broken_text_stop_names_the_cause(tmp_path, stop, words):
    (tmp_path / "talk.json").write_text(json.dumps({"format": 2, "stops": [stop]}))
    with pytest.raises(InputError, match=words):
        open_scenario(tmp_path / "talk.json")
