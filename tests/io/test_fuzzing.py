"""Damaged files and random expressions give a result or a SimplexSymError. FUZZ_ROUNDS=100000 makes a long run."""

import contextlib
import os
import random
import struct
import warnings
from pathlib import Path

import pytest
from file_samples import MESHES, samples

from simplex_sym import SimplexSymError, limits, read_all
from simplex_sym.io import FORMATS
from simplex_sym.io.formulas import FUNCTIONS, parse_coupling, parse_number

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "150"))
SAMPLES = {
    "facets": b'Title\n\nid;v1;v2;v3\n0;1;2;3\n1;"a b";01;\n# remark\n',
    "edges": b"# source target weight\n1 2 0.5\n2 3 {'weight': 1}\n",
    "lists": b"(* c *) [(1, 'a\\n'), frozenset({2, (3, 4)}), np.array([5, 6])]",
    "gap": b'dim:=2;\na_#1=[[1..3],\\\n[1,3..7]]\nfacets:=SC([["x",4]]);',
    "hif": b'{"network-type": "asc", "metadata": {"name": "a"}, "nodes": [{"node": 1, "attrs": {"pos": [0]}}],'
    b' "edges": [{"edge": 0}], "incidences": [{"edge": 0, "node": 1, "direction": "head"}]}',
    "polymake": b'{"_type": "SimplicialComplex", "data": [{"FACETS": [[0, 1]], "VERTEX_INDICES": [3, 4],'
    b' "VERTEX_LABELS": ["a", "b"], "COORDINATES": [{"0": "1/2"}, [2], {"cols": 1}]}]}',
    "simplex-sym": (Path(__file__).parent / "saved" / "version-1.json").read_bytes(),
    "cells": (Path(__file__).parent / "saved" / "version-2.json").read_bytes(),
    "polygons": b"OFF\n5 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n2 2 2\n4 0 1 2 3\n3 2 3 4\n",
    "scholp": b"2\n1\n",
    "off": b"4nOFF 1\n3 1 0\n0 0\n1 0\n0 1\n3 0 1 2 .5\n",
    "binary": b"OFF BINARY\n" + struct.pack(">3i9f5i", 3, 1, 0, *range(9), 3, 0, 1, 2, 0),
    "obj": b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 2//1 \\\n-1\nl 1 2\n",
}
SAMPLES |= {name: content for name, (content, _) in samples().items()}
SPLINTERS = [
    *(bytes([c]) for c in b"[](){}\"',;#=\\\n\t -.01\0\xff"),
    *b"null true NaN -1 1e999 99999999999999999999 [] {} .. \xef\xbb\xbf \xff\xfe \xc2\xb2 \\ud800".split(),
    b"9" * 5000,
]
OPTIONS = [*[{}] * 6, {"columns": [1, 2]}, {"columns": [2]}, {"weights": 3}, {"weights": "w"}, {"merge_repeats": True}]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        piece = rng.choice(
            [b"", rng.choice(SPLINTERS), rng.choice(SPLINTERS), data[rng.randrange(len(data) + 1) :][:9]]
        )
        data = data[:start] + piece + data[start + rng.choice([0, 0, 1, 1, 2, 5, 40]) :]
    return data


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_damaged_file_is_read_or_refused_by_name(save, tmp_path, monkeypatch, kind):
    monkeypatch.setattr(limits, "simplices", 2000)
    if kind.partition("-")[0] in MESHES:
        pytest.importorskip("meshio")
    warnings.simplefilter("ignore")
    rng, refusals = random.Random(kind), []
    save("1\n2\n3\n", "toy-simplices.txt")
    for _ in range(ROUNDS):
        path = save(damaged(SAMPLES[kind], rng), "toy-nverts.txt" if kind == "scholp" else "toy")
        try:
            list(
                read_all(
                    path,
                    rng.choice([None, None, kind if kind in FORMATS else None, rng.choice(FORMATS)]),
                    **rng.choice(OPTIONS),
                )
            )
        except SimplexSymError as error:
            refusals.append(str(error))
    assert 0 < len(refusals) < ROUNDS
    assert all(message.startswith(str(tmp_path / "toy")) for message in refusals)


def formula(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["u", "u", "K", "pi", "0", "1", "2", "-1", "0.5", "9", "99", "1e300", "1e-30"])
    if rng.random() < 0.4:
        return f"{rng.choice([*FUNCTIONS, 'f', 'exp', 'log', '-'])}({formula(rng, depth - 1)})"
    return f"({formula(rng, depth - 1)}{rng.choice(['+', '-', '*', '/', '**'])}{formula(rng, depth - 1)})"


def test_a_random_expression_is_exact_or_refused():
    rng, results = random.Random(0), []
    for _ in range(ROUNDS):
        text = formula(rng, rng.randint(1, 5))
        text = text if rng.random() < 0.7 else damaged(text.encode(), rng).decode(errors="surrogateescape")
        for parse in (parse_coupling, parse_number):
            with contextlib.suppress(SimplexSymError):
                results.append(parse(text))
    assert 0 < len(results) < 2 * ROUNDS
    assert not any("." in str(result) for result in results)
