"""Tables of bids, ratings and budgets: what is guessed, what can be chosen, and what is refused."""

import json
import random
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import sspi_gui as sspi
from sspi_gui.cli.main import main
from sspi_gui.files.graphs.choices import NO_CHOICES, without_advice
from sspi_gui.files.opening import attempting, open_scenario
from tests.files.test_import import MATRIX, refusal, sketch

TABLES = Path(__file__).parent / "tables"
BIDS = "who,what,offer,cap\nann,lamp,4,5\nann,vase,3,\nbob,lamp,2,9\n"


def load(tmp_path, text, **choices):
    (tmp_path / "table.dat").write_text(text, "utf-8")
    return sspi.load(tmp_path / "table.dat", **choices)


def drawn(scenario):
    return sketch(scenario.opened.scenario)


def budgets(scenario):
    return {node.id: node.budget for node in scenario.opened.scenario.nodes if node.budget is not None}


@pytest.mark.parametrize(
    ("name", "setting", "expected"),
    [
        ("pandas-index.csv", "matching", "1-2=5 2-3=6 3-4=7"),
        ("id-first.csv", "matching", "a-b=5 b-c=6 c-d=7"),
        ("auction-bids.csv", "bipartite", "b1-901=50 b2-901=80 b1-902=50 b3-902=65"),
        ("ads-budgets.csv", "auction", "0-red shoes=0.5 0-blue hats=0.25 1-red shoes=0.75 1-green tea=0.5"),
        ("budget-attribute.graphml", "auction", "b1-lamp=4"),
        ("count-line.txt", "matching", "1-2=5 2-3=6 3-4=7"),
        ("one-na-weight.csv", "matching", "a-b=2.5 b-c=1 c-d=7"),
        ("pajek-title.net", "matching", "a-b=5 b-c=6"),
        ("edges.xlsx", "matching", "a-b=2 b-c=3"),
        ("edges.txt.gz", "matching", "1-2 2-3"),
        ("double-colon.dat", "bipartite", "r1-c1=5 r1-c2=3 r2-c1=4"),
    ],
)
def test_tables_as_people_bring_them(name, setting, expected):
    scenario = sspi.load(TABLES / name)
    assert (scenario.setting, drawn(scenario)) == (setting, expected)


@pytest.mark.parametrize(
    ("name", "choices", "counts", "prophet"),
    [
        ("ratings-overlap.csv", {}, (3, 3, 5), 8),
        ("square-numbered.csv", {}, (3, 3, 9), 24),
        ("square-values.csv", {"setting": "bipartite"}, (5, 5, 25), 37),
        ("repeated-observations.csv", {"repeats": "empirical"}, (1, 1, 1), 3),
    ],
)
def test_buyer_1_is_not_item_1(name, choices, counts, prophet):
    scenario = sspi.load(TABLES / name, **choices)
    sides = Counter(node.side for node in scenario.opened.scenario.nodes)
    assert (sides["buyer"], sides["item"], len(scenario.opened.scenario.edges)) == counts
    assert sspi.simulate(scenario, trials=4000).optimum == pytest.approx(
        prophet, abs=0.2 if "repeats" in choices else 0
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("square-values.csv", "--setting bipartite"),
        ("repeated-observations.csv", "--repeats empirical"),
        ("auction-bids.csv", "Read “bidder” as buyers, “auctionid” as items, “bid” as values. Use --ends"),
        ("one-label-differs.csv", "“Deeford” was taken for the row “Deeford N.Y.”"),
        ("count-line.txt", "--skip 0"),
    ],
)
def test_a_guess_names_the_flag_that_changes_it(name, words):
    notes = sspi.load(TABLES / name).notes
    assert words in " ".join(notes)
    assert "--" not in " ".join(map(without_advice, notes))


def test_one_label_that_differs_is_matched_by_its_place():
    scenario = sspi.load(TABLES / "one-label-differs.csv").opened.scenario
    assert (len(scenario.nodes), sorted(edge.distribution.mean for edge in scenario.edges)) == (4, [1, 2, 3, 4, 5, 6])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("two-separators.txt", "second separator"),
        ("adjacency-list.lst", "adjacency list"),
        ("ucinet.dl", "UCINET"),
        ("size-in-comment.mtx", "not in a comment"),
        ("sage-edges.txt", "Python list"),
        ("other-tool.json", "neither a scenario"),
    ],
)
def test_other_formats_are_refused_for_the_true_cause(name, words):
    with pytest.raises(sspi.InputError, match=words):
        sspi.load(TABLES / name)


@pytest.mark.parametrize(
    "text",
    [
        "Dear Bob, thank you for your long letter.\nI will come on Monday, if the trains are running.\n",
        "It was a dark night\nand the rain fell in torrents\nexcept at intervals\n",
        "width = 3\nheight = 4\n",
        "name: graph\nsize: 3\n",
        "a -> b\nb -> c\n",
        "x,y\n0.5,0.25\n1.5,0.75\n",
        "def f(x):\n    y = x + 1\n    return y\n",
    ],
)
def test_text_that_is_no_table_of_edges_is_refused(tmp_path, text):
    assert refusal(tmp_path, text)


def test_budgets_give_an_auction(tmp_path):
    assert budgets(sspi.load(TABLES / "ads-budgets.csv")) == {"0": 10, "1": 4}
    assert budgets(sspi.load(TABLES / "budget-attribute.graphml")) == {"b1": 5}
    by_name = load(tmp_path, BIDS, ends="WHO, what", value="offer", budget="cap")
    assert (by_name.setting, budgets(by_name)) == ("auction", {"ann": 5, "bob": 9})
    assert drawn(by_name) == "ann-lamp=4 ann-vase=3 bob-lamp=2"
    assert load(tmp_path, BIDS, ends=(1, "2"), value=3, budget=4) == by_name
    assert sspi.simulate(by_name, trials=10).optimum == 3 + 2


@pytest.mark.parametrize(
    ("text", "choices", "setting", "expected"),
    [
        (BIDS, {"ends": (2, 1), "value": 4, "setting": "bipartite"}, "bipartite", "lamp-ann=5 vase-ann=1 lamp-bob=9"),
        (BIDS, {"value": "none", "setting": "graphic"}, "graphic", "ann-lamp ann-vase bob-lamp"),
        ("Bids\nof May, 2020\n" + BIDS, {"ends": "who,what"}, "matching", "ann-lamp=4 ann-vase=3 bob-lamp=2"),
        ('a "title\nx;y;z\n1 2 3', {"skip": 2}, "matching", "1-2=3"),
        ("1 1 5\n1 2 6", {"setting": "bipartite"}, "bipartite", "r1-c1=5 r1-c2=6"),
        ("1,2,5,0,0\n2,3,6,0,0", {"ends": (1, 2)}, "matching", "1-2=5 2-3=6"),
        ("4 2 5\n2 3 6", {"layout": "bare-matrix", "top": 1}, "bipartite", "r1-c1=4"),
        ("who,whom\na,b", {"header": True}, "matching", "a-b"),
        ("from,to\na,b", {"header": False}, "matching", "from-to a-b"),
        ('buyer,item,bid\na,x,$5\nb,x,"$1,200.50"', {}, "bipartite", "a-x=5 b-x=1200.5"),
        ("a b 1\nb a 3\na b NA\nb c 2", {"repeats": "empirical"}, "matching", "a-b=empirical(1, 3) b-c=2"),
        ("graph { a -- x [weight=1]; a -- x [weight=2] }", {"repeats": "empirical"}, "matching", "a-x=empirical(1, 2)"),
        ("graph { a -- x; b -- x }", {"setting": "transversal"}, "transversal", "a-x b-x"),
        (
            MATRIX + "coordinate real symmetric\n2 2 2\n1 1 4\n2 1 3",
            {"setting": "bipartite"},
            "bipartite",
            "r1-c1=4 r2-c1=3 r1-c2=3",
        ),
        (MATRIX + "coordinate complex general\n2 2 1\n1 2 3 -4", {}, "matching", "1-2=5"),
        ("1 2\n" * 70 + "2 3 5", {}, "matching", "1-2=1 2-3=5"),
    ],
)
def test_the_reader_obeys_the_choices(tmp_path, text, choices, setting, expected):
    scenario = load(tmp_path, text, **choices)
    assert (scenario.setting, drawn(scenario)) == (setting, expected)


@pytest.mark.parametrize(
    ("text", "choices", "words"),
    [
        (BIDS, {"value": "price"}, "no column “price”. The columns are 1 “who”, 2 “what”, 3 “offer”, 4 “cap”"),
        (BIDS, {"ends": (1, 9)}, "no column “9”"),
        (BIDS, {"ends": "who"}, "two columns"),
        (BIDS, {"ends": (1, 2), "value": 2}, "two things"),
        (BIDS, {"budget": 4, "setting": "matching"}, "has no budgets"),
        (BIDS, {"top": 0}, "at least 1"),
        (BIDS, {"skip": 9}, "only skipped lines"),
        (BIDS, {"repeats": "empiric"}, "Did you mean “empirical”"),
        (BIDS + "bob,vase,1,8", {"budget": 4}, "Line 5 gives “bob” the budget 8, but line 4 gives 9"),
        (BIDS + "bob,vase,much,9", {"value": 3, "budget": 4}, "Line 5: “much” is not a number"),
        (BIDS + "cy,vase,1,lots", {"ends": "who,what", "budget": 4}, "Line 5: the budget “lots”"),
        (BIDS + "Total,,9,14", {}, "looks like sums"),
        ("buyer,item,bid\na,x,$5\nb,x,€5", {}, "another currency"),
        ("buyer,item,bid\n", {}, "no rows"),
        ("graph { a -- b }", {"value": "weight"}, "Only a table"),
        ("graph { a -- b -- c -- a }", {"setting": "bipartite"}, "odd cycle"),
    ],
)
def test_choices_that_cannot_be_obeyed_are_refused(tmp_path, text, choices, words):
    with pytest.raises(sspi.InputError, match=words):
        load(tmp_path, text, **choices)


@pytest.mark.parametrize(
    "path", [path for path in sorted(TABLES.iterdir()) if path.suffix == ".csv"], ids=lambda path: path.name
)
def test_the_guess_only_fills_in_the_choices(path):
    *_, attempt = attempting(None, path, NO_CHOICES)
    assert open_scenario(path, attempt.table.choices).scenario == attempt.opened.scenario


def test_names_that_look_alike_and_a_one_way_pajek_matrix_are_noted(tmp_path):
    assert "“Acme” and “ACME.” look alike" in load(tmp_path, "buyer,item\nAcme,x\nACME.,y").notes[0]
    assert "direction" in load(tmp_path, "*Vertices 2\n*Matrix\n0 1\n0 0").notes[0]
    assert "direction" not in " ".join(load(tmp_path, "*Vertices 2\n*Matrix\n0 1\n1 0").notes)


@pytest.mark.parametrize("setting", ["bipartite", "matching"])
def test_top_keeps_the_vertices_with_most_records(tmp_path, setting):
    generator = random.Random(0)
    rows = [(f"u{int(9000 * generator.random() ** 4)}", f"m{int(50 * generator.random() ** 2)}") for _ in range(9000)]
    text = "a,b,weight\n" + "".join(f"{user},{movie},{index}\n" for index, (user, movie) in enumerate(rows))
    with pytest.raises(sspi.InputError, match=r"2,000 vertices\. Use --top 100"):
        load(tmp_path, text, setting=setting)
    groups = zip(*rows, strict=True) if setting == "bipartite" else [[end for row in rows for end in row]]
    kept = {name for group in groups for name, _ in Counter(group).most_common(7)}
    fractions = []
    scenario = load(tmp_path, text, setting=setting, top=7, progress=fractions.append).opened.scenario
    assert {node.id for node in scenario.nodes} == kept
    assert [edge.distribution.mean for edge in scenario.edges] == [
        at for at, row in enumerate(rows) if kept >= set(row)
    ]
    assert fractions == sorted(fractions)
    assert fractions[0] < 0.1 < 0.9 < fractions[-1] <= 1


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_pajek])
def test_top_reduces_graph_formats_too(tmp_path, write):
    graph = nx.complete_graph(3)
    graph.add_edges_from((leaf % 3, leaf) for leaf in range(3, 2100))
    write(graph, tmp_path / "large")
    with pytest.raises(sspi.InputError, match="--top"):
        sspi.load(tmp_path / "large")
    edges = sspi.load(tmp_path / "large", top=3).opened.scenario.edges
    assert [edge.id for edge in edges] == ["0-1", "0-2", "1-2"]


def test_the_command_has_the_same_choices(tmp_path, capsys):
    expected = load(tmp_path, "x\n" + BIDS, ends="who,what", value=3, budget="cap", top=1, skip=1, repeats="empirical")
    flags = ["--ends", "who,what", "--value", "3", "--budget", "cap", "--top", "1", "--skip", "1"]
    flags += ["--repeats", "empirical", "--setting", "auction", "--json", "-o", str(tmp_path / "out.json")]
    for _ in range(2):
        assert main(["import", str(tmp_path / "table.dat"), *flags]) == 0
        assert json.loads(capsys.readouterr().out)["edges"] == 1
    assert sspi.load(tmp_path / "out.json") == expected


@pytest.mark.parametrize(("name", "mode"), [("b.csv", 0o644), ("notes.txt", 0o644), ("kept.sspi.json", 0o444)])
def test_the_command_replaces_neither_data_nor_a_read_only_file(tmp_path, name, mode):
    output = tmp_path / name
    output.write_text(BIDS)
    output.chmod(mode)
    assert main(["import", str(TABLES / "id-first.csv"), "-o", str(output)]) == 2
    assert output.read_text() == BIDS
