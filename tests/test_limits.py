import gzip
import re
from pathlib import Path

import pytest

from simplex_sym import LimitError, SimplexSymError, catalog, hodge, limits, read, read_all
from simplex_sym.io.formulas import parse_coupling


def refusal(tmp_path, content, **options):
    (tmp_path / "big").write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(LimitError, match="big") as caught:
        read(tmp_path / "big", **options)
    return str(caught.value)


def test_a_large_file_is_refused_unread(tmp_path):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(limits.file_bytes + 1)
    with pytest.raises(LimitError, match=r"big.*--limit file_bytes="):
        read(tmp_path / "big")


def test_a_compressed_file_counts_with_its_full_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "file_bytes", 10_000)
    assert "decompressed" in refusal(tmp_path, gzip.compress(b"1 2\n" * 10_000))


@pytest.mark.parametrize("content", ["[" * 100_000, '{"a":' * 100_000, "facets:=" + "{(" * 100_000], ids=range(3))
def test_deep_nesting_is_refused(tmp_path, content):
    assert "--limit nesting=" in refusal(tmp_path, content)


def test_a_huge_closure_names_max_dim_which_then_works(tmp_path):
    assert "--max-dim" in refusal(tmp_path, " ".join(map(str, range(60))))
    assert read(tmp_path / "big", max_dim=1).f_vector == (60, 1770)


@pytest.mark.parametrize("row", ["{} {} {} {}\n", "[{},{},{},{}],\n"])
def test_many_small_facets_are_refused_before_the_file_is_read_to_its_end(tmp_path, monkeypatch, row):
    monkeypatch.setattr(limits, "simplices", 1500)
    rows = [row.format(*range(4 * i, 4 * i + 4)) for i in range(300)]
    opening = "[" if "[" in row else ""
    assert re.search(r"line 101: .*--max-dim", refusal(tmp_path, opening + "".join(rows) + row.format(*"1111")))


def test_a_complex_that_just_fits_is_read_however_its_facets_overlap(tmp_path, monkeypatch):
    X = catalog.klein_bottle()
    (tmp_path / "census").write_text(f"a={list(X.facets)}\nb={[[v + 100 for v in s] for s in X.facets]}")
    monkeypatch.setattr(limits, "simplices", sum(X.f_vector))
    assert [Y.f_vector for Y in read_all(tmp_path / "census")] == [X.f_vector] * 2


def test_a_range_is_refused_before_it_is_listed(tmp_path):
    assert "--limit simplices=" in refusal(tmp_path, f"facets:=[[1..{10**12}]];")


def test_a_dense_matrix_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "dense_entries", 100)
    with pytest.raises(LimitError, match="--limit dense_entries="):
        _ = hodge(catalog.klein_bottle(), 1).P


def test_the_user_can_raise_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "expression_power", 100)
    with pytest.raises(LimitError):
        parse_coupling("u**101")
    limits.assign("expression-power=1e3")
    assert parse_coupling("u**101")(2) == 2**101


@pytest.mark.parametrize("setting", ["simplices", "simplices=many", "simplices=0", "simplices=-1", "check=1", "re=1"])
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(SimplexSymError, match=r"NAME=N|whole number"):
        limits.assign(setting)


def test_the_manual_has_every_limit_with_its_value():
    manual = (Path(__file__).parent.parent / "docs" / "limits.md").read_text("utf-8")
    listed = {name: int(value.replace(",", "")) for name, value in re.findall(r"\| `(\w+)` \| ([\d,]+) \|", manual)}
    assert listed == {name: getattr(limits, name) for name in limits.NAMES}


def test_a_misspelt_limit_is_refused():
    with pytest.raises(SimplexSymError, match=r"'simplexes'.*simplices"):
        limits.simplexes = 5
    assert not hasattr(limits, "simplexes")


@pytest.mark.parametrize("name", ["simplices", "proof_seconds"])
@pytest.mark.parametrize("value", [0, -1, "many", None, True, float("nan"), [5]])
def test_a_senseless_value_leaves_the_limit_as_it_was(name, value):
    before = getattr(limits, name)
    with pytest.raises(SimplexSymError, match=name):
        setattr(limits, name, value)
    assert getattr(limits, name) == before


def test_a_count_may_be_a_whole_float_and_seconds_any_float():
    limits.simplices, limits.proof_seconds, limits.dense_entries = 1e7, 0.5, float("inf")
    assert (repr(limits.simplices), limits.proof_seconds, limits.dense_entries) == ("10000000", 0.5, float("inf"))
    with pytest.raises(SimplexSymError, match="whole number"):
        limits.simplices = 2.5
