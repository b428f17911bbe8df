import pytest

from simplex_sym.render.latex.lines import finished
from simplex_sym.render.latex.prose import prose


@pytest.mark.parametrize(
    ("sentence", "tex"),
    [
        ("(Lᵀ)⁺ = L⁺ᵀ", r"$(L^{\top})^{+} = L^{+\top}$"),
        ("ker L ⊕ im L⁺ is all", r"$\ker L \oplus \operatorname{im} L^{+}$ is all"),
        ("B̃_1 and S_στ", r"$\tilde{B}_{1}$ and $S_{\sigma \tau}$"),
        ("(x, y) ↦ (a*y**2, 2*3**x)", r"$(x, y) \mapsto (a y^{2}, 2 \cdot 3^{x})$"),
        ("the up term's rank, on every 1-simplex", "the up term's rank, on every 1-simplex"),
        ("S = a 9 × 9 matrix", r"$S$ is a $9 \times 9$ matrix"),
        ("up = a and more", r"$F^{\uparrow}(u) = a$ and more"),
        (
            "with down = 12 functions, up = a long expression",
            r"with $F^{\downarrow}$ given by 12 functions, $F^{\uparrow}$ given by a long expression",
        ),
        ("with up = (x, y) ↦ (y, x)", r"with $F^{\uparrow} \colon (x, y) \mapsto (y, x)$"),
        ("but internal differs from simplex to simplex", r"but $G^{0}$ differs from simplex to simplex"),
        (
            "S = [[0, 1], [-1, 0]].",
            "\\[\n" r"  S = \left(\begin{array}{@{}rr@{}} 0 & 1 \\ -1 & 0 \end{array}\right)." "\n\\]",
        ),
        ("for S = diag(1, -1), say", "for\n\\[\n" r"  S = \operatorname{diag}(1, -1)," "\n\\]\nsay"),
    ],
)
def test_formulas_are_set_in_math_mode_and_words_are_not(sentence, tex):
    assert finished(prose(sentence)) == tex


@pytest.mark.parametrize(
    ("sentence", "tex"),
    [
        ("for σ = (a_1 b)", r"for $\sigma =$ (a\_1~b)"),
        ("the entry for x[a_1,b c]", r"the entry for $x_{\mathrm{[a\_1,b\ c]}}$"),
        ("the 1-simplices of K_4 + x with no terms", r"the 1-simplices of K\_4 + x with no terms"),
        ("[a_1,b] has the color 0", r"$\mathrm{[a\_1,b]}$ has the color 0"),
    ],
)
def test_labels_and_names_are_not_read_as_formulas(sentence, tex):
    assert finished(prose(sentence)) == tex


def test_an_expression_is_looked_up_only_where_it_stands_whole():
    assert finished(prose("c - x + y = x + y", {"x + y": "y + x"})) == "$c - x + y = y + x$"
