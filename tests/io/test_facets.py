import bz2
import gzip
import lzma
import os

import numpy as np
import pytest

from simplex_sym import FileError, SimplexSymError, SimplicialComplex, read
from simplex_sym.io import FileWarning

DIAMOND = ((1, 2, 3), (1, 3, 4))
PLAIN = "1 2 3\n1 3 4\n"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "1 2 3\r1 3 4",
        "\n 1\t2  3 \r\n\r\n1 3\t4\t\r\n\x1a",
        "1,2,3\n1,3,4\n1,2,\n,,\n",
        "1, 2, 3,\n1, 3, 4,\n",
        "1;2;3\n;;\n1;;3;4\n",
        "1|2|3\n1|3|4\n",
        "1 2 3;\n1 3 4;\n",
        "1\u00a02\u00a03\n1\u200b 3 4\n",
        '"1","2","3"\n"1","3","4"\n',
        '"1,2,3"\n"1,3,4"\n',
        'facet\n"[1, 2, 3]"\n"[1, 3, 4]"\n',
        "sep=;\n1;2;3\n1;3;4\n",
        "# a comment, with 5 6 7\n1 2 3 # first\n% more\n// and more\n1 3 4 #second\n",
        "v1;v2;v3\n1;2;3\n1;3;4\n",
        "Vertex 1,Vertex 2,Vertex 3\n1,2,3\n1,3,4\n",
        "v1,v2,v3\n1,2,3\nv1,v2,v3\n1,3,4\n",
        "v1,v2,v3,weight\n1,2,3,7\n1,3,4,9\n",
        "```csv\n1,2,3\n１,3,4\n```\n",
        "v1,v2\n1,2,3\n1,3,4\n",
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be")),
        "1 2 3\n".encode("utf-8-sig") + "1 3 4\n".encode("utf-8-sig"),
        f"# Kühnel\n{PLAIN}".encode("latin-1"),
        *(library.compress(PLAIN.encode()) for library in (gzip, bz2, lzma)),
    ],
    ids=lambda content: repr(content)[:30] if isinstance(content, str) else "bytes",
)
@pytest.mark.parametrize("filename", ["sample", "sample.CSV"])
def test_one_complex_however_it_is_saved(load, content, filename):
    assert load(content, filename).facets == DIAMOND


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("My triangles, 2024\n1 2 3\n1 3 4\n", "line 1.*read as a header.*--header 0"),
        ("Table 1;;\n\na;b;c\n1;2;3\n1;3;4\n", "read as a header"),
        ("id,v1,v2,v3\n7,1,2,3\n8,1,3,4\n", "not read as vertices: 'id'"),
        (",0,1,2\n0,1,2,3\n1,1,3,4\n", "not read as vertices"),
        ('"V1" "V2" "V3"\n"1" 1 2 3\n"2" 1 3 4\n', "not read as vertices"),
        ("1 2 3\n1 3 4\n1 2 NA\n", "NA is read as an empty cell"),
        ("#N/A,1,2,3\n1,3,4\n", "#N/A is read as an empty cell"),
        ("1E+00,2,3\n1,3,4\n", "read as the number 1"),
        ("v1,v2,v3,Owner\n1,2,3,me\n1,3,4,you\n", "read as a header|not read as vertices: 'Owner'"),
        ("01 02 03\n01 03 04\n", "01 is read as the number 1.*--labels text"),
        ("1,2,3.0\n1,3,4.0\n1,2,\n", "3.0 is read as the number 3"),
        ("1 2 3 0.5\n1 3 4 2\n", "last column is read as a weight"),
    ],
)
def test_a_rule_that_settles_a_doubt_says_so(load, content, note):
    with pytest.warns(FileWarning, match=note):
        assert load(content).facets == DIAMOND


def test_numpys_floats_are_whole_numbers(tmp_path):
    np.savetxt(tmp_path / "triangles", DIAMOND)
    with pytest.warns(FileWarning, match="read as the number 1"):
        assert repr(read(tmp_path / "triangles").facets) == repr(DIAMOND)


@pytest.mark.parametrize(
    ("content", "facets"),
    [
        ("a b c\nb d\n", [["a", "b", "c"], ["b", "d"]]),
        ("v1 v2 v3\nv1 v3 v4\n", [["v1", "v2", "v3"], ["v1", "v3", "v4"]]),
        ("New York,Boston\nBoston,São Paulo\n", [["New York", "Boston"], ["Boston", "São Paulo"]]),
        ("New York\tBoston\nBoston\t東京\n", [["New York", "Boston"], ["Boston", "東京"]]),
        ('"New York" b\nb "say ""hi"""\n', [["New York", "b"], ["b", 'say "hi"']]),
        ('"Doe, J",b\nb,Room #1\n', [["Doe, J", "b"], ["b", "Room #1"]]),
        ("C# 50%\nC# a_1 # a remark\n", [["C#", "50%"], ["C#", "a_1"]]),
        ("'a', 'b'\n'b', 'c'\n", [["a", "b"], ["b", "c"]]),
        ("\u00e9 a\ne\u0301 b\n", [["é", "a"], ["é", "b"]]),
        ("(R)-limonene,a\na,b\n", [["(R)-limonene", "a"], ["a", "b"]]),
        ("v w\nf v\n", [["v", "w"], ["f", "v"]]),
        ("OFF ON\nON idle\n", [["OFF", "ON"], ["ON", "idle"]]),
        ("-1 0\n0 1\n7\n", [[-1, 0], [0, 1], [7]]),
        ("1\n2\n3\n", [[1], [2], [3]]),
    ],
)
def test_labels_keep_their_text(load, content, facets):
    assert load(content) == SimplicialComplex(facets)


@pytest.mark.parametrize(
    ("content", "note", "f_vector", "options", "settled"),
    [
        ("one two\na b\nb c\n", "read as a facet.*--header 1", (5, 3), {"header": 1}, (3, 2)),
        ("2\n1 3 4\n1 4 5\n", "read as a facet.*--header 1", (5, 5, 2), {"header": 1}, (4, 5, 2)),
        ("My friends\n\na,b\nb,c\n", "'My friends' is read as a header", (3, 2), {"header": 0}, (4, 2)),
        ("Ada,Bob\nADA,Bob\n", "line 2: 'Ada' and 'ADA' look alike", (3, 2), {"labels": "text"}, (3, 2)),
        ("a b\n1 2\n", "read as a header", (2, 1), {"header": 0, "labels": "text"}, (4, 2)),
        ("1 2 7\n2 3 9\n", "read as triangles.*--format edges", (5, 6, 2), {"format": "edges"}, (3, 2)),
        (
            "a b 7\nb c 9\n",
            "read as a weight.*--format facets",
            (3, 2),
            {"format": "facets", "labels": "text"},
            (5, 6, 2),
        ),
        ("1 2\n2 3\nl 3\n", "line 3.*among numbers.*'l'", (4, 3), {"labels": "text"}, (4, 3)),
        ("a,x;b\nb;c,y\n", "only ';'.*--delimiter", (3, 2), {"delimiter": ";"}, (3, 2)),
        ("3 0 1 2\n3 1 2 4\n", "if it is a count", (5, 9, 7, 2), {"format": "facets"}, (5, 9, 7, 2)),
    ],
)
def test_an_option_settles_the_doubt_and_ends_the_warning(load, content, note, f_vector, options, settled):
    with pytest.warns(FileWarning, match=note):
        assert load(content).f_vector == f_vector
    assert load(content, **options).f_vector == settled


def test_a_row_that_starts_with_a_hash_among_such_labels_is_named(load):
    with pytest.warns(FileWarning, match="line 2: this line is read as a comment"):
        assert load("a,#b\n#b,c\n").f_vector == (2, 1)
    assert load('a,#b\n"#b",c\n').f_vector == (3, 2)


def test_01_and_1_are_one_vertex_or_two_as_the_user_says(load):
    with pytest.raises(FileError, match=r"line 2: 1 and 01.*--labels numbers.*--labels text"):
        load("1 2\n01 3\n")
    assert load("1 2\n01 3\n", labels="numbers").vertices == (1, 2, 3)
    assert load("1 2\n01 3\n", labels="text").vertices == ("01", "1", "2", "3")


def test_a_legacy_code_page_is_named(load):
    with pytest.warns(FileWarning, match="'Müller'.*--encoding"):
        assert load("Müller a\n".encode("cp1252")).vertices == ("Müller", "a")
    with pytest.warns(FileWarning, match="not UTF-8"):
        assert load("Zoë a\n".encode() + "Zoë b\n".encode("cp1252")).vertices == ("Zoë", "a", "b")
    assert load("Иван a\n".encode("cp1251"), encoding="cp1251").vertices == ("a", "Иван")
    with pytest.raises(FileError, match="line 2: this is not utf-8"):
        load(b"a b\na \xff\n", encoding="utf-8")


@pytest.mark.parametrize(
    ("content", "filename"),
    [
        ("1 2 7\n2 3 9\n", "a.edgelist"),
        ("1 2 7 1000\n2 3 9 1001\n", "a.EDGES"),
        ("source,target,weight\n1,2,7\n2,3,9\n", "a.csv"),
        ("weight,from,to\n7,1,2\n9,2,3\n", "a.csv"),
        ("source\ttarget\tweight\n1\t2\t\n2\t3\t9\n", "a.tsv"),
        ("# source target weight\n1 2 7\n2 3 9\n", "a.txt"),
        ("1 2 {}\n2 3 {'weight': 4, 'colour': 'red'}\n", "a.txt"),
        ("1 2\n2 1\n2 3\n", "a.txt"),
    ],
)
def test_an_edge_list_is_known_by_its_name_header_or_data(load, content, filename):
    assert load(content, filename).facets == ((1, 2), (2, 3))


@pytest.mark.parametrize(
    "content", ["1 2 0.5\n2 3 1\n", "1;2;0,5\n2;3;1,5\n", "1 2 1.0\n2 3 1.0\n", "1 2 1e-3\n2 3 2\n"]
)
def test_decimals_in_the_third_column_are_weights(load, content):
    with pytest.warns(FileWarning, match="read as a weight"):
        assert load(content).facets == ((1, 2), (2, 3))


def test_a_loop_keeps_its_vertex(load):
    with pytest.warns(FileWarning, match="line 2: a loop"):
        assert load("1 2\n3 3\n", format="edges").facets == ((3,), (1, 2))
    with pytest.warns(FileWarning, match="line 3: a loop"):
        assert load("source,target\n1,2\n3,3\n").facets == ((3,), (1, 2))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n\n3 3\n", "line 3: .*repeats the vertex 3.*loop.*--format edges"),
        ("1 2 1\n", "line 1: .*--format edges"),
        ("0.5 1.5 2.5\n", "line 1: '0.5' is not a plain whole number"),
        ("999;1.000\n1.000;5;6\n", "line 1: '1.000'"),
        ("1,2,3\n1,2,4\n1 3 4\n", "line 3: .*several numbers"),
        ('a,b\na,"b\n', "line 2: a quoted label"),
        ("1,2\n#DIV/0!,2\n", "line 2: #DIV/0! is a spreadsheet's error"),
        ("source,target,weight\n", "lists no facets"),
        ("", "lists no facets"),
        ("# only a comment\n", "lists no facets"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "binary data"),
        (b"PK\x03\x04\x14\0", "spreadsheet"),
        ("<?xml version='1.0'?>\n<gexf/>", "XML"),
        ("ply\nformat ascii 1.0\n", "PLY"),
        ("%%MatrixMarket matrix\n3 4 2\n1 2\n", "2 entries are announced"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-5], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_an_error_names_the_file_the_line_and_the_cause(load, content, message):
    with pytest.raises(FileError, match=rf"sample\.txt.*{message}"):
        load(content)


@pytest.mark.parametrize(
    "options",
    [{"format": "xlsx"}, {"header": -1}, {"delimiter": "ab"}, {"labels": "x"}, {"encoding": "hex"}, {"max_dim": 0.5}],
)
def test_a_bad_option_is_refused_by_its_value(load, options):
    with pytest.raises(SimplexSymError, match=str(*options.values())):
        load(PLAIN, **options)


def test_what_is_no_file_is_refused(tmp_path):
    for path, message in (
        (tmp_path / "absent", "no such file"),
        (tmp_path, "folder"),
        (3, "a path is"),
        ("", "not the"),
    ):
        with pytest.raises(FileError, match=message):
            read(path)


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="pipes have no path here")
def test_a_pipe_is_read():
    out, into = os.pipe()
    os.write(into, PLAIN.encode())
    os.close(into)
    assert read(f"/dev/fd/{out}").facets == DIAMOND
    os.close(out)


def test_a_misleading_extension_is_overruled_by_the_content(load):
    with pytest.warns(FileWarning, match="despite the extension"):
        assert load(PLAIN, "sample.off").facets == DIAMOND
    assert load(f"v1 v2 v3\n{PLAIN}", "sample.edgelist").facets == DIAMOND
    assert load("[[1, 2, 3], [1, 3, 4]]", "sample.obj").facets == DIAMOND
