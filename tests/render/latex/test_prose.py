import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.dynamics.wording import Claim, couplings_text, matrix_text
from simplex_sym.proofs.sentence import Sentence
from simplex_sym.render.latex.lines import finished
from simplex_sym.render.latex.prose import notation, prose

x, y, a = sp.symbols("x y a")
f, g = ss.OddFunction("f"), ss.OddFunction("g")


def couplings(X, **terms):
    return couplings_text(ss.VectorField(X, 1, **terms))


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("(Lᵀ)⁺ = L⁺ᵀ", r"(L^{\top})^{+} = L^{+\top}"),
        ("ker L ⊕ im L⁺", r"\operatorname{ker} L \oplus \operatorname{im} L^{+}"),
        ("B̃_12 S_στ", r"\tilde{B}_{12} S_{\sigma\tau}"),
        ("S_{σ⁻¹} S_σ⁻¹", r"S_{\sigma^{-1}} S_{\sigma}^{-1}"),
        ("L*L ∂_d* ∂x", r"L^{*}L \partial_{d}^{*} \partial x"),
    ],
)
def test_the_papers_notation_has_its_scripts_and_signs(text, tex):
    assert notation(text) == tex


@pytest.mark.parametrize(
    ("sentence", "tex"),
    [
        (Sentence("a map $a$, and %s is not zero", a * y**2), "a map $a$, and $a y^{2}$ is not zero"),
        (Sentence("$S = %s$", matrix_text(sp.ones(9))), r"$S$ equals a $9 \times 9$ matrix"),
        (couplings(ss.catalog.diamond(), internal=a, up=sp.sin), r"$G^{0}(u) = a$, $F^{\uparrow}(u) = \sin(u)$"),
        (couplings(ss.catalog.path(10), down=[f, g] * 5), r"$F^{\downarrow}$ given by $\text{2 functions}$"),
        (
            couplings(ss.catalog.diamond(), up=ss.Map([x, y], [y, x])),
            r"$F^{\uparrow}$ given by $(x, y) \mapsto (y, x)$",
        ),
        (
            Sentence("for $S = %s$, say", matrix_text(sp.diag(1, -1))),
            "for\n\\[\n" r"  S = \operatorname{diag}(1, -1)," "\n\\]\nsay",
        ),
    ],
)
def test_formulas_are_set_in_math_mode_and_words_are_not(sentence, tex):
    assert finished(prose(sentence)) == tex


@pytest.mark.parametrize(
    ("sentence", "tex"),
    [
        (Claim("equality", "for $σ = %s$", sigma={"a_1": "b", "b": "a_1"}), r"for $\sigma =$ (a\_1~b)"),
        (Sentence("the edges of %s", "K_4 + $x$ %s"), r"the edges of K\_4 + $\mathrm{\$}$x$\mathrm{\$}$ \%s"),
        (Sentence("$%s$ has the color 0", "[a_1,b]"), r"$\mathrm{[a\_1,b]}$ has the color 0"),
        ("B_1 = x in a 9 × 9 matrix", r"B\_1 = x in a 9 $\times$ 9 matrix"),
    ],
)
def test_labels_names_and_plain_strings_are_not_read_as_formulas(sentence, tex):
    assert finished(prose(sentence)) == tex
