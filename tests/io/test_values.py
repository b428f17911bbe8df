"""Tables of values on cells."""

import gzip
import random
import warnings

import pytest
import sympy as sp

import simplex_sym as ss

X, HALF = ss.catalog.cycle(3), sp.Rational(1, 2)
FLOW = (-HALF, -1, 2)


@pytest.fixture
def values(tmp_path):
    def read(content, Y=X, d=1, **options):
        (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return ss.read_values(tmp_path / "t.csv", Y, d, **options)

    return read


FORMS = [
    ("from;to;lanes;flow\n2;1;3;0,5\n2;3;1;2\n1;3;2;-1\n", {"column": "flow"}),
    ("from;to;lanes;flow\n2;1;3;0,5\n2;3;1;2\n1;3;2;-1\n", {"column": 4}),
    ("2 1 1/2\n2 3 2e0\n1 3 −1\n", {}),
    ("2.000000e+00 1.000000e+00 5.000000e-01\n2e+00 3e+00 2e+00\n1e+00 3e+00 -1e+00\n", {}),
    ("From \tTo \tVolume \tCost \n2 \t1 \t0.5 \t6 \n2 \t3 \t2 \t6 \n1 \t3 \t-1 \t6 \n", {"column": "volume"}),
    ("to_bus,from_bus,f\n1,2,0.5\n3,2,2\n3,1,-1\n", {}),
    ("busTo,busFrom,f\n1,2,0.5\n3,2,2\n3,1,-1\n", {}),
    ("tobus,frombus,toll\n1,2,0.5\n3,2,2\n3,1,-1\n", {"columns": ["frombus", "tobus"]}),
    ("targetcity,sourcecity,f\n1,2,0.5\n3,2,2\n3,1,-1\n", {}),
    ("to_bus,from_bus,p_from,p_to\n1,2,0.5,7\n3,2,2,8\n3,1,-1,9\n", {"column": "p_from"}),
    ("to_bus,from_bus,2019,2020\n1,2,7,0.5\n3,2,7,2\n3,1,7,-1\n", {"column": "2020"}),
    ("flow,Target,Source\n.5,1,2\n2,3,2\n-1,3,1\n", {}),
    (",from,to,x\n0,2,1,0.5\n1,2,3,2\n2,1,3,-1\n", {}),
    ('"from" "to" "x"\n"1" 2 1 0.5\n"2" 2 3 2\n"3" 1 3 -1\n', {}),
    ("Counts,,\n\nfrom,to,x\n,,m/s\n02,1.0,0.5\n2,3,2 # rain\n1,3,-1\n", {"column": "X"}),
    ("# from to 2019 2020\n2 1 7 0.5\n2 3 7 2\n1 3 7 -1\n", {"column": "2020"}),
    ("from,to,2019,2020\n2,1,7,0.5\n2,3,7,2\n1,3,7,-1\n", {"column": "2020"}),
    ("7,2,1,0.5\n8,2,3,2\n9,1,3,-1\n", {"columns": [2, 3], "column": 4}),
    ('sep=,\r\n2,1,"0,5"\r\n2,3,2\r\n1,3,-1\r\n'.encode("utf-16"), {}),
    (gzip.compress(b"2\t1\t0.5\n2\t3\t2\n1\t3\t-1\n", mtime=0), {}),
]


@pytest.mark.parametrize(("content", "options"), FORMS)
def test_each_form_of_a_table_gives_the_same_exact_flow(values, content, options):
    assert values(content, **options) == FLOW


@pytest.mark.parametrize(
    ("text", "cause", "remedy", "expected"),
    [
        ("2,1,0.5\n2,3,2\n", r"no row for \[1,3\].*default=0", {"default": 0}, (-HALF, 0, 2)),
        ("2,1,0.5\n2,3,2\n1,3,NA\n", r"line 3: \[1,3\] has no value.*default=0", {"default": 0}, (-HALF, 0, 2)),
        ("1,2,1\n2,1,1.5\n2,3,2\n1,3,-1\n", r"line 2: \[1,2\] is already on line 1.*add_up", {"add_up": True}, FLOW),
        ("2,1,0.5\n2,3,1\n1,3,-1\n2,3,1 # again\n", "line 4.*already on line 2", {"add_up": True}, FLOW),
        ("2;1;0,500\n2;3;2,000\n1;3;-1\n2;3;0\n", "line 4.*already", {"add_up": True}, FLOW),
        ("1;2;1,500\n2;3;2\n1;3;1\n", "line 1.*decimals or thousands", {"decimal": "."}, (1500, 1, 2)),
        ("1;2;1,500\n2;3;2\n1;3;1\n", "decimal=','", {"decimal": ","}, (3 * HALF, 1, 2)),
        ("from,to,x,y\n2,1,0,0.5\n2,3,0,2\n1,3,0,-1\n", "column=.*'x', 'y'", {"column": "y"}, FLOW),
        ("2 1 0,5\n2 3 2,0\n1 3 -1,0\n", "delimiter=", {"delimiter": "space"}, FLOW),
    ],
)
def test_following_the_advice_of_an_error_gives_the_flow(values, text, cause, remedy, expected):
    with pytest.raises(ss.FileError, match=cause):
        values(text)
    assert values(text, **remedy) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9,1,0.5\n2,3,2\n", "line 1: '9' is not a vertex"),
        ("1,2,1\nTotal,,1\n", "line 2: the row lacks a vertex"),
        ("1,2,1\n1,3,1\n", r"line 2: \(1, 3\) is not a 1-simplex"),
        ("1,2,1\n2,3,4 kg\n", "line 2: '4 kg' is not a number"),
        ("1;2;0.5\n2;3;0,5\n", "line 2.*decimal mark '.' that '0.5' on line 1"),
        ("from,to,x\n1,2,0,5\n", "line 2: the row has more cells"),
        ("from,to,x\n", "no values"),
    ],
)
def test_a_faulty_row_is_named_even_with_a_default(values, text, cause):
    with pytest.raises(ss.FileError, match=cause):
        values(text, ss.catalog.path(3), default=0)


def test_one_cell_shows_the_decimal_mark_of_its_column(values):
    assert values("1;2;1.500\n1;3;0,5\n2;3;1 000,5\n") == (1500, HALF, 1000 + HALF)


def test_values_without_orientation_keep_their_sign(values):
    assert X.weighted({1: values("2,1,3\n3,2,1\n1,3,2\n", oriented=False)}).weights(1) == (3, 2, 1)


def test_signs_follow_the_basis_of_simplices_and_polygons(values):
    assert values("2,1,3,5\n3,4,1,7\n", ss.catalog.diamond(), 2) == (-5, 7)
    assert values("2,1,5\n", ss.SimplicialComplex([[1, 2]], basis={1: [(2, 1)]})) == (5,)
    house = ss.CellComplex([[1, 2, 3, 4], [3, 4, 5]])
    expected = {house.locate((1, 2, 3, 4))[0]: -5, house.locate((3, 4, 5))[0]: 7}
    assert dict(enumerate(values("4,3,2,1,5\n4,5,3,,7\n", house, 2))) == expected


def test_labels_are_those_of_the_complex(values):
    Y = ss.SimplicialComplex([["007", "Köln"], ["Köln", "NA"]])
    assert values("town,people\nKöln,2\n007,1\nNA,3\n".encode("cp1252"), Y, 0) == (1, 2, 3)


@pytest.mark.parametrize(
    ("text", "options", "columns"),
    [
        ("a,b,x\n2,1,0.5\n2,3,2\n1,3,-1\n", {}, [1, 2]),
        ("a,b,start_time,end_time,x\n2,1,7,8,0.5\n2,3,7,8,2\n1,3,7,8,-1\n", {"column": "x"}, [1, 2]),
        ("to_bus,from_bus,x\n1,2,0.5\n3,2,2\n3,1,-1\n", {"columns": [1, 2]}, [2, 1]),
    ],
)
def test_a_direction_that_the_header_does_not_confirm_gets_a_note(values, text, options, columns):
    with pytest.raises(ss.FileWarning, match="--columns {},{}".format(*columns)):
        values(text, **options)
    assert values(text, **options | {"columns": columns}) == FLOW


def test_a_loop_is_left_out_with_a_note(values):
    with pytest.raises(ss.FileWarning, match="line 2: a loop"):
        values("1,2,1\n2,2,5\n", default=0)


def test_directions_that_all_cancel_get_a_note(values):
    with pytest.raises(ss.FileWarning, match="cancel"):
        values("1,2,5\n2,1,5\n", ss.catalog.path(2), add_up=True)


def test_a_damaged_table_gives_numbers_or_an_error_of_ours(values):
    rng, read = random.Random(0), 0
    for _ in range(1500):
        content, options = rng.choice(FORMS)
        data = bytearray(content.encode() if isinstance(content, str) else content)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 2)] = rng.choices(b"0123,;.\"' \t\n#-e/~<\xff\0", k=rng.randint(0, 2))
        try:
            found = values(bytes(data), **options)
        except (ss.SimplexSymError, ss.FileWarning):
            continue
        read += 1
        assert [x.is_Rational for x in found] == [True] * 3
    assert read > 50


@pytest.mark.parametrize("gap", ["\t", " "])
def test_the_links_of_a_road_network_are_a_table(values, gap):
    links = "~ init_node term_node flow toll ;\n 2 1 0.5 0 ;\n 2 3 2 0 ;\n 1 3 -1 0 ;\n".replace(" ", gap)
    assert values(f"<NUMBER OF LINKS> 3\n<END OF METADATA>\n{links}", column="flow") == FLOW
