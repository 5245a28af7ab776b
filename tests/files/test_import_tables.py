"""Edge lists, edge tables and matrices, as people save them."""

import pytest

from tests.files.test_import import opened, refusal, sketch

CLEAN = "source,target,weight\nZoë,b,0.5\nb,c,2\n"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        "Zoë,b,0.5\nb,c,2",
        "FROM;To;Weight\nZoë;b;0,5\n;;\n\nb;c;2",
        "sep=|\nweight|target|source\n0.5|b|Zoë\n2|c|b",
        "My graph,,\n\nSource , Target , Weight,\nZoë , b , 1/2,\nb,c,2,",
        "My graph, as of May\nsource\ttarget\tweight\nZoë\tb\t0.5\nb\tc\t2",
        "My own small graph\nZoë b 0,5\nb  c 2,0",
        'who,whom,strength\nZoë,b,"0,5"\nb,c,2',
        '"from" "to" "weight"\n"1" "Zoë" "b" 0.5\n"2" "b" "c" 2',
        "# weight source target\n0.5 Zoë b\n2 b c",
        "Zoë b {'colour': 'red', 'weight': 0.5}\nb c {'weight': 2}",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_edge_table_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    assert sketch(opened(tmp_path, text, encoding).scenario) == "Zoë-b=0.5 b-c=2"


@pytest.mark.parametrize(
    ("text", "setting", "expected"),
    [
        ("# Directed graph\n# FromNodeId\tToNodeId\n1\t0\n0\t1\n2\t1", "matching", "1-0 2-1"),
        ("% asym posweighted\n% 2 2 2\n1 2  1.5\n2 1  3", "matching", "1-2=1.5 2-1=3"),
        ("% bip unweighted\n1 1 1 999\n2 1 1 999", "bipartite", "r1-c1 r2-c1"),
        ("item,buyer\na,a", "bipartite", "a-a#2"),
        ("1 2 5\n2 3 6\n3 1 7", "matching", "1-2=5 2-3=6 3-1=7"),
        (
            'from,to,value\na,b,"pair(1, 2)"\nb,c,uniform(0, 2)\nc,d,',
            "matching",
            "a-b=pair(1, 2) b-c=uniform(0, 2) c-d",
        ),
        ("from;to;weight\na;b;1.234\nb;c;1.234,5", "matching", "a-b=1234 b-c=1234.5"),
        ('"","x y","z"\n"a",2,0\n"b",,3', "bipartite", "a-x y=2 b-z=3"),
        ("plant,x,y\na,2,0\nb,0,3", "bipartite", "a-x=2 b-y=3"),
        ('"a b" "c"\n"a b" 1 2\n"c" 3 0', "matching", "a b-c=2 c-a b=3"),
        (",c,a.b\na b,2,0\nc,0,2", "matching", "a b-c=2"),
        (",1,2\n1,0,1\n2,1,0", "matching", "1-2"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0", "matching", "a-b b-c"),
        ("0 2 0\n2 0 3\n0 3 0", "matching", "1-2=2 2-3=3"),
        ("1,0,1\n0,1,0", "bipartite", "r1-c1 r1-c3 r2-c2"),
        (",ROME,ZOË\nRome,0,2\nZoe\u0308,2,0", "matching", "Rome-Zoë=2"),
        (",a,b\nA,0,2\nB,0,0", "bipartite", "A-b=2 B a"),
        ("```csv\nfrom,to\na b,c\nd,a\xa0b\n```", "matching", "a b-c d-a b"),
        ("Survey, 2020\n,x,y\na,1,2\nb,0,3", "bipartite", "a-x=1 a-y=2 b-y=3"),
        ("Edges, 2020\n1,2,3\n2,3,1", "matching", "1-2=3 2-3=1"),
        ("u,v\na,b", "matching", "a-b"),
        ("New York,Rome\nRome,San Juan", "matching", "New York-Rome Rome-San Juan"),
    ],
)
def test_lists_and_matrices_are_told_apart(tmp_path, text, setting, expected):
    scenario = opened(tmp_path, text).scenario
    assert (scenario.setting, sketch(scenario)) == (setting, expected)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2 5\n2 3 6\n3 1 7", "Use --layout bare-matrix if they are a matrix"),
        ("who,whom\na,b", "Use --header if it names the columns"),
        ("from,to,price\na,b,1", "not read: “price”"),
        ("source,target\n#a,b\nb,c", "skipped as comments"),
        ("from,to\na,b\nc,", "one end"),
        ("# Nodes: 3 Edges: 5\n1 2\n2 3", "announces 5 edges"),
    ],
)
def test_a_guess_or_a_loss_is_reported(tmp_path, text, words):
    assert words in " ".join(opened(tmp_path, text).notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('from,to,weight\na,b,"1,234"', "Line 2: “1,234” is ambiguous"),
        ("from,to,weight\na,b,0,5", "Line 2 has 4 cells"),
        ("from,to,weight\na,,5", "Line 2: “a  5” lacks"),
        ('from,to\n"a,b\nb,c', "Line 2"),
        (",a,b,c\nd,0,1,0\na,1,0,0\nb,0,0,0", "ambiguous"),
        (",a,a\nx,0,1", "repeats the name “a”"),
        (",a,b\na,0,1\nb,1,0\nTotal,1,1", "looks like sums"),
        ("source,weight\na,1", "no two columns for the ends of an edge. The columns are 1 “source”, 2 “weight”"),
        ("a,b,c,\n0,1,2,a\n1,0,0,b\n2,0,0,c", "not in the first column"),
        ("# nothing", "no edge"),
    ],
)
def test_a_table_that_cannot_be_read_says_where(tmp_path, text, words):
    assert words in refusal(tmp_path, text)
