"""Each format's quirks, the report, the limits and the command."""

import contextlib
import csv
import json
from pathlib import Path

import networkx as nx
import pytest

import sspi_gui as sspi
from sspi_gui.cli.main import main
from sspi_gui.files.graphs.importing import with_spread
from sspi_gui.files.opening import open_scenario
from sspi_gui.model.errors import InputError
from tests.support import policy_file

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "graphs"
MATRIX = "%%MatrixMarket matrix "


def opened(tmp_path, text, encoding="utf-8"):
    """The extension never helps."""
    path = tmp_path / "graph.dat"
    path.write_bytes(text.encode(encoding))
    return open_scenario(path)


def sketch(scenario):
    """``a-b=2 b-c d`` is an edge of weight 2, an edge without a weight and a lone vertex."""
    edges = ["-".join(edge.ends) + f"={edge.distribution}".removesuffix("=uniform(0, 1)") for edge in scenario.edges]
    joined = {end for edge in scenario.edges for end in edge.ends}
    return " ".join([*edges, *(node.id for node in scenario.nodes if node.id not in joined)])


def refusal(tmp_path, text):
    with pytest.raises(InputError) as caught:
        opened(tmp_path, text)
    assert "\n" not in str(caught.value)
    return str(caught.value)


YED = """<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/><graph edgedefault="directed">
<node id="n0"><data key="g"><y:Geometry x="0" y="10" width="4" height="2"/><y:NodeLabel>a</y:NodeLabel></data></node>
<node id="n1"><data key="g"><y:NodeLabel>b</y:NodeLabel></data></node>
<edge source="n0" target="n1"/><edge source="n1" target="n0"/></graph></graphml>"""
GRAPHML = """<graphml><key id="w" for="edge" attr.name="Weight"><default>4</default></key><graph>
<data key="name">Club</data><edge source="a" target="b"/><node id="a"/>
<node id="b"><graph><node id="c"/><edge source="b" target="c"><data key="w">2</data></edge></graph></node>
</graph></graphml>"""
GEXF = """<gexf xmlns="http://www.gexf.net/1.3" xmlns:viz="v"><graph><nodes>
<node id="1" label="a"><viz:position x="2" y="-11"/></node><node id="2" label="b"/><node id="3" label="b"/></nodes>
<edges><edge source="1" target="2" weight="8.0"/><edge source="2" target="3"/></edges></graph></gexf>"""
GML = """Creator "x" graph [ node [ id 0 label "a" Longitude 2 Latitude -11 ] node [ id 1 label "R&amp;D ü" ]
edge [ source 0 target 1 ] edge [ source 0 target 1 ] ]"""
PAJEK = '*Vertices 3\n1 "a" 2 11\n2 "b c"\n*Arcs\n1 2 3 c Blue\n*Edgeslist\n3 1 2\n'
DOT = '/* { */ graph "G" { node [label="\\N"]\n a [pos="2,-11!"]; a -- b -- c [\n weight="5"\n]; c:n -- d }'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (YED, "a-b"),
        (GRAPHML, "a-b=4 b-c=2"),
        (GEXF, "a-b=8 b-b#2=1"),
        (GML, "a-R&D ü"),
        (PAJEK, "a-b c=3 3-a=1 3-b c=1"),
        ("*Vertices 3 1\n*Matrix\n2 0\n*Partition p\n*Vertices 3\n1\n1\n2", "1-2=2 3"),
        (DOT, "a-b=5 b-c=5 c-d=1"),
        (
            "digraph { subgraph cluster_0 { label=x; a -> b -> c } d -> {a b}; e [label=<<b>E</b>>] }",
            "a-b b-c d-a d-b E",
        ),
        ("graph { { edge [weight=2] a -- b } b -- c }", "a-b=2 b-c=1"),
        (MATRIX + "coordinate real general\n% x\n1 2 2\n1 1 -.37\n1 2 1", "r1-c1 r1-c2"),
        (MATRIX + "coordinate pattern symmetric\n3 3 2\n2 1\n2 2", "2-1 3"),
        (MATRIX + "array real symmetric\n2 2\n0\n.5\n0", "2-1=0.5"),
        ("c x\np edge 3 2\ne 1 2\ne 2 1", "1-2 3"),
        ("p sp 2 1\na 1 2 7", "1-2=7"),
        (">>graph6<<Bg", "0-1 1-2"),
        (":Bd", "0-1 1-2"),
        ('{"nodes": [{"name": "1"}, {"name": "x"}], "links": [{"source": 0, "target": 1, "value": 2}]}', "1-x=2"),
        ('{"nodes": [{"id": 1}, {"id": 0}, {"id": 5}], "edges": [{"source": 0, "target": 5}]}', "0-5 1"),
    ],
)
def test_a_format_is_known_by_its_content(tmp_path, text, expected):
    result = opened(tmp_path, text)
    assert (sketch(result.scenario), result.path) == (expected, None)


@pytest.mark.parametrize("text", [YED, GEXF, GML, PAJEK, DOT])
def test_positions_are_kept_with_y_downwards(tmp_path, text):
    assert [(node.x, node.y) for node in opened(tmp_path, text).scenario.nodes[:2]] == [(2, 11), (None, None)]


@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gml,
        nx.write_gexf,
        nx.write_pajek,
        nx.write_edgelist,
        nx.write_graph6,
        nx.write_sparse6,
    ],
)
@pytest.mark.parametrize("size", [5, 28, 60, 70])
def test_what_networkx_writes_is_read(tmp_path, write, size):
    write(nx.wheel_graph(size), tmp_path / "wheel")
    edges = open_scenario(tmp_path / "wheel").scenario.edges
    assert nx.utils.edges_equal([tuple(map(int, edge.ends)) for edge in edges], nx.wheel_graph(size).edges)


def test_the_report_adds_up(tmp_path):
    (graph,) = opened(tmp_path, "a b 1\nb a 1.0\na b 2\nc c 1\n").graphs
    report = graph.report
    assert (report.nodes, report.records, report.edges, report.merged, report.self_loops) == (3, 4, 2, 1, 1)
    assert graph.has_weights
    assert sketch(with_spread(graph.scenario, "uniform")) == "a-b=uniform(0, 2) a-b=uniform(0, 4) c"
    assert sketch(with_spread(graph.scenario, "exponential")) == "a-b=exponential(1) a-b=exponential(2) c"


@pytest.mark.parametrize(("weight", "words"), [("-2", "negative"), ("heavy", "not a number"), ("1e999", "finite")])
def test_unusable_weights_are_dropped_with_the_reason(tmp_path, weight, words):
    result = opened(tmp_path, f"source,target,weight\na,b,1\nb,c,{weight}")
    assert sketch(result.scenario) == "a-b b-c"
    assert not result.graphs[0].has_weights
    assert "Line 3" in result.notes[0]
    assert words in result.notes[0]


def test_of_several_graphs_the_first_with_an_edge_is_taken(tmp_path):
    result = opened(tmp_path, "graph one { a } graph two { b -- c } graph three { d -- e }")
    assert [graph.name for graph in result.graphs] == ["one", "two", "three"]
    assert sketch(result.scenario) == "b-c"
    assert "3 graphs" in result.notes[0]
    assert "first 1,000 graphs" in opened(tmp_path, "A_\n" * 1500).notes[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p edge 9999999999 1\ne 1 2", "limit of 2,000"),
        ("*Vertices 9999999999", "limit of 2,000"),
        (MATRIX + "array real general\n99999999 5", "limit of 2,000"),
        (":~~~~~~~~", "limit of 2,000"),
        ("".join(f"{n} {n + 1}\n" for n in range(2000)), "limit of 2,000"),
        ("".join(f"1 2 {n}\n" for n in range(10_001)), "limit of 10,000"),
        ("graph {{" + " ".join(map(str, range(900))) + "} -- {" + " ".join(map(str, range(900))) + "}}", "10,000"),
        ("graph [" + "a [" * 5000, "nested too deeply"),
        ("graph " + "{" * 5000, "nested too deeply"),
        ("<graphml>" + "<a>" * 5000, "nested too deeply"),
        ('<!DOCTYPE g [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>', "entities"),
        ("<graphml><graph>\n<node id='a'>", "Line 2"),
        ("<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>", "Line 2: an edge names"),
        ("<html></html>", "not GraphML or GEXF"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "Line 2: the node id “1” is used twice"),
        ("graph {\n a -- }", "Line 2: expected a name"),
        ("p edge 2 1\ne 1 3", "Line 2: 3 is not between 1 and 2"),
        (MATRIX + "coordinate real general\n2 2 2\n1 2 1", "announces 2 entries"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a"}]}', "At links[0]"),
        ("hello", "neither an edge"),
    ],
    ids=lambda text: text[:20],
)
def test_a_refusal_names_its_cause(tmp_path, text, words):
    assert words in refusal(tmp_path, text)


@pytest.mark.parametrize(
    "text", [YED, GRAPHML, GEXF, GML, PAJEK, DOT, MATRIX + "array real general\n1 2\n1\n2", ":~?@E"]
)
def test_a_damaged_file_never_gives_a_traceback(tmp_path, text):
    for cut in range(len(text)):
        for damaged in (text[:cut], text[:cut] + text[cut + 1 :]):
            with contextlib.suppress(InputError):
                opened(tmp_path, damaged)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"nodes": [{"id": "a"}], "edges": [{"ends": ["a", "b"]}]}', "“format” is missing"),
        ('{"format": 1, "setting": "matching", "nodes": [], "edges": [{"source": "a"}]}', "Unknown key “source”"),
        ('"format": 1,\n"setting": "matching"}', "not valid JSON"),
    ],
)
def test_a_broken_scenario_is_not_taken_for_a_graph(tmp_path, text, words):
    assert words in refusal(tmp_path, text)


def test_the_command_writes_a_scenario_and_spares_its_input(tmp_path, capsys):
    graph = tmp_path / "g.txt"
    out = tmp_path / "g.sspi.json"
    graph.write_text("1 2\n2 1\n3 3\n")
    assert main(["import", str(graph), "-o", str(out), "--json"]) == 0
    counts = {"nodes": 3, "edges": 1, "records": 3, "merged": 1, "self_loops": 1}
    assert json.loads(capsys.readouterr().out).items() >= counts.items()
    assert open_scenario(out).scenario == open_scenario(graph).scenario
    assert main(["trace", str(graph)]) == 0
    assert main(["import", str(graph), "-o", str(graph)]) == 2


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample graphs are not here")
def test_real_files_give_their_listed_counts():
    for row in csv.DictReader((SAMPLES / "SOURCES.tsv").read_text().splitlines(), delimiter="\t"):
        (graph,) = open_scenario(SAMPLES / row["file"]).graphs
        pairs = {frozenset(edge.ends) for edge in graph.scenario.edges}
        listed = [int(row[key]) for key in ("nodes", "edge_records", "distinct_undirected_pairs", "self_loops")]
        assert [graph.report.nodes, graph.report.records, len(pairs), graph.report.self_loops] == listed, row["file"]
        assert row["has_positions"] == "no" or all(node.x is not None for node in graph.scenario.nodes)


@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gexf,
        nx.write_gml,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
    ],
)
def test_undirected_records_with_different_ids_stay_and_two_directions_merge(tmp_path, write):
    path = tmp_path / "graph.dat"
    write(nx.MultiGraph([(0, 1), (0, 1)]), path)
    assert sspi.simulate(path).optimum == pytest.approx(2 / 3, abs=0.01)
    write(nx.MultiDiGraph([(0, 1, "there"), (1, 0, "back")]), path)
    assert len(open_scenario(path).scenario.edges) == 1


def test_a_directed_record_does_not_make_the_undirected_ones_merge(tmp_path):
    nodes = "".join(f'<node id="{name}"/>' for name in "abc")
    edges = '<edge id="0" source="b" target="c" directed="true"/>'
    edges += '<edge id="1" source="a" target="b"/><edge id="2" source="b" target="a"/>'
    text = f'<graphml><graph edgedefault="undirected">{nodes}{edges}</graph></graphml>'
    assert sketch(opened(tmp_path, text).scenario) == "b-c a-b b-a"
    assert sketch(opened(tmp_path, "graph { a -- b [key=0]; a -- b [key=1]; b -- a [key=1] }").scenario) == "a-b a-b"


@pytest.mark.parametrize("command", ["simulate", "trace", "import", "sweep"])
def test_what_an_import_changed_is_in_the_notes_of_every_command(tmp_path, capsys, command):
    path = tmp_path / "graph.csv"
    path.write_text("source,target,weight\na,b,2\nb,a,2\nc,c,1\n")
    rule = policy_file(tmp_path, "margin = 1\ndef choose(self, rewards, accepted, arrived): return list(rewards)")
    flags = {
        "import": ["-o", str(tmp_path / "out.sspi.json")],
        "sweep": ["--policy", str(rule), "--over", "margin=1,2", "--jobs", "1"],
    }
    assert main([command, str(path), "--json", *flags.get(command, [])]) == 0
    assert json.loads(capsys.readouterr().out)["notes"] == [
        "Merged into an edge with the same ends and weight: 1 record.",
        "Dropped: 1 self-loop.",
    ]
