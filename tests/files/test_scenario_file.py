import json

import pytest

from sspi_gui.files.opening import open_scenario
from sspi_gui.model.errors import InputError

NODES = [{"id": "a"}, {"id": "b"}]


def written(tmp_path, **keys):
    path = tmp_path / "test.sspi.json"
    path.write_text(json.dumps({"format": 1, "setting": "matching", "nodes": NODES} | keys))
    return path


def test_absent_keys_get_their_defaults(tmp_path):
    edges = [{"ends": ["a", "b"]}, {"ends": ["a", "b"], "value": 2.5}, {"id": "z", "ends": ["b", "a"]}]
    scenario = open_scenario(written(tmp_path, edges=edges, order=["z"])).scenario
    assert (scenario.policy, scenario.adversary, scenario.seed) == ("greedy-prices", "manual", 0)
    assert scenario.arrival_order == ("z", "a-b", "a-b#2")
    assert [str(edge.distribution) for edge in scenario.edges] == ["uniform(0, 1)", "2.5", "uniform(0, 1)"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"format": 7, "future": 1}, "has format 7"),
        ({"titel": "x"}, "Unknown key “titel”. Did you mean “title”"),
        ({"edges": [{"ends": ["a", "b"], "valeu": 1}]}, "At edges[0]: Unknown key “valeu”. Did you mean “value”"),
        ({"setting": "matchings"}, "Did you mean “matching”"),
        ({"policy": "truthful"}, "Unknown policy “truthful”"),
        ({"nodes": NODES * 2}, "node id “a” is used twice"),
        ({"nodes": [{"id": "a", "x": [1]}]}, "At nodes[0].x"),
        ({"nodes": [{"id": "a", "x": "left"}]}, "Node “a”: Unknown name “left”"),
        ({"edges": [{"ends": ["a", "c"]}]}, "Edge “a-c”: Unknown node “c”"),
        ({"edges": [{"ends": ["a", "a"]}]}, "self-loop"),
        ({"edges": [{}]}, "“ends” is missing"),
        ({"edges": [{"ends": ["a", "b"], "value": "expo(1)"}]}, "Edge “a-b”: Unknown distribution"),
        ({"edges": [{"ends": ["a", "b"], "reward": -1}]}, "the reward must be between"),
        ({"edges": [{"ends": ["a", "b"], "sample": float("nan")}]}, "the sample must be between"),
        ({"order": ["nobody"]}, "In “order”: Unknown edge “nobody”"),
    ],
)
def test_a_broken_file_names_the_place_and_the_cause(tmp_path, keys, words):
    with pytest.raises(InputError) as caught:
        open_scenario(written(tmp_path, **keys))
    assert words in str(caught.value)
    assert "test.sspi.json" in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [('{"format": 1,\n "setting" "x"}', "Line 2, column 12"), ("", "empty"), ("[" * 100_000, "nested too deeply")],
    ids=["syntax", "empty", "deep"],
)
def test_what_is_not_json_says_so(tmp_path, text, words):
    path = tmp_path / "test.sspi.json"
    path.write_text(text)
    with pytest.raises(InputError, match=words):
        open_scenario(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_reads_the_same_however_an_editor_saved_it(tmp_path, encoding):
    path = tmp_path / "test.sspi.json"
    path.write_bytes('{"format": 1,\r\n"setting": "matching", "nodes": [{"id": "Dütting"}]}'.encode(encoding))
    assert open_scenario(path).scenario.nodes[0].id == "Dütting"


def test_one_stray_byte_does_not_garble_the_other_names(tmp_path):
    path = tmp_path / "test.sspi.json"
    text = '{"format": 1, "setting": "matching", "nodes": [{"id": "Zoë Köln-Süd"}],\n"title": "?"}'
    path.write_bytes(text.encode().replace(b"?", b"\xe9"))
    opened = open_scenario(path)
    assert opened.scenario.nodes[0].id == "Zoë Köln-Süd"
    assert "Line 2" in opened.notes[0]
