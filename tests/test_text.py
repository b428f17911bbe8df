import pytest
from typesetting import AWKWARD, article, needs_tex, typeset

from simplex_sym import text as module
from simplex_sym.text import authors_latex, brief, count, latex_character, latex_text, listing

CHARACTERS = [chr(code) for code in (*range(0x500), *range(0x1E00, 0x2200), 0xD800, 0x1F600)]


def test_no_two_characters_print_alike():
    assert len(set(map(latex_character, CHARACTERS))) == len(CHARACTERS)
    assert latex_text('"') != latex_text("''")


@needs_tex
def test_every_character_compiles(tmp_path):
    texts = ["".join(CHARACTERS[k : k + 20]) for k in range(0, len(CHARACTERS), 20)] + list(map(str, AWKWARD))
    typeset(article(*(f"$x_{{{latex_text(text)}}}$" for text in texts)), tmp_path, may_overflow=True)


@pytest.mark.parametrize(
    "name", [r"K_{\downarrow}", r"\tilde{S}_\sigma", r"\tilde f", "x'", "K_+", r"\omega_\mathrm{max}^{(2)}", r"\ell"]
)
def test_an_authors_latex_is_kept_as_it_is(name):
    assert authors_latex(name) == name


@pytest.mark.parametrize(
    ("name", "tex"),
    [(r"\alpha_12", r"\alpha_{12}"), ("ω_{1}", r"\omega_{1}"), (r"K_\max", r"K_{\max}"), (r"-\mu", r"{(-\mu)}")],
)
def test_an_authors_latex_gets_the_braces_and_parentheses_that_it_needs(name, tex):
    assert authors_latex(name) == tex


@pytest.mark.parametrize(
    "name",
    ["K_{", "}{", "x^a^b", "x^a'", r"\frac{a}", r"\foo", r"\input{x}", "x_{50%}", r"\text{a_b}", "a_b1c", "{" * 999],
)
def test_broken_latex_and_identifiers_are_not_an_authors_latex(name):
    assert authors_latex(name) is None


@needs_tex
def test_every_command_that_a_name_may_use_compiles(tmp_path):
    atoms = [
        *(module._SIGNS | module._OPERATORS | module._COMPOUNDS),
        *(c + "{a}" * n for c, n in module._ARGUMENTS.items()),
    ]
    names = [
        authors_latex(place.replace("#", atom))
        for atom in atoms
        for place in ("x # y_1", "x_# y", r"\hat# y", r"\mathbf{#}^2")
    ]
    assert None not in names
    typeset(article(*(rf"$\dot{{{name}}} {name}$" for name in names)), tmp_path)


def test_an_accent_replaces_the_dot_of_an_i():
    assert latex_text("í") == r"\mathrm{\acute{\imath}}"


def test_a_long_value_is_cut_short():
    assert len(brief("x" * 10_000)) <= 80
    assert len(brief(list(range(10_000)))) <= 80


def test_lists_and_counts_read_as_words():
    assert listing("ab") == "a, b"
    assert listing(range(2000), most=1) == "0 and 1,999 more"
    assert count(0, "edge") == "0 edges"
