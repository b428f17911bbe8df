"""Users' text and long lists, made fit for messages and for LaTeX."""

import re
import reprlib
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

_MATH_ESCAPES = {
    **{c: "\\" + c for c in "#$%&_{} "},
    **{c: "{" + c + "}" for c in "-+*=<>:;|"},  # Braces take away an operator's spacing.
    "\\": r"{\backslash}",
    "~": r"{\sim}",
    "^": r"{\wedge}",
    "'": r"\text{'}",
    "`": r"\text{`}",
    '"': r'\texttt{"}',  # Roman type has only the closing quote, which looks like two apostrophes.
}
_ACCENTS = {
    "\u0300": "grave",
    "\u0301": "acute",
    "\u0302": "hat",
    "\u0303": "tilde",
    "\u0304": "bar",
    "\u0306": "breve",
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u030a": "mathring",
    "\u030c": "check",
}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES.split(), strict=True))
_DOTLESS = {"i": r"\imath", "j": r"\jmath"}


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


# What a name may use. pdflatex has all of it with amsmath and amssymb, and so has MathJax.
_SIGNS = _commands(
    f"{_GREEK_NAMES} varepsilon vartheta varkappa varpi varrho varsigma varphi digamma varGamma varDelta varTheta "
    "varLambda varXi varPi varSigma varUpsilon varPhi varPsi varOmega aleph beth ell hslash imath jmath wp Re Im "
    "partial nabla infty emptyset varnothing prime top bot dagger ddagger ast star circ bullet diamond flat sharp "
    "natural square Box triangle triangledown vartriangle blacktriangle blacktriangledown bigtriangleup "
    "bigtriangledown lozenge uparrow downarrow updownarrow Uparrow Downarrow nearrow searrow nwarrow swarrow langle "
    "rangle lvert rvert lVert rVert vert Vert lfloor rfloor lceil rceil"
)
_OPERATORS = _commands(
    "pm mp times cdot oplus ominus otimes odot wedge vee cap cup setminus to gets rightarrow leftarrow leftrightarrow "
    "Rightarrow Leftarrow in ni subset supset subseteq supseteq sim simeq approx equiv le leq ge geq ll gg prec succ "
    "perp parallel mid"
) | set("+-*/=<>,;:")
_COMPOUNDS = _commands(  # As an argument or a script these need braces.
    "min max inf sup lim log ln exp sin cos tan sinh cosh tanh det dim ker deg arg sum prod int hbar neq ne notin "
    "mapsto dots ldots cdots , ; : ! rm bf it cal"
) | {"\\ "}
_FONTS = _commands("mathrm mathbf mathit mathsf mathtt mathcal mathbb mathfrak")
_TEXT_FONTS = _commands("text textrm textbf textit textsf texttt")
_ARGUMENTS = (
    dict.fromkeys(_FONTS | _TEXT_FONTS | _commands(" ".join(_ACCENTS.values())), 1)
    | dict.fromkeys(
        _commands("vec widetilde widehat overline underline overrightarrow sqrt boldsymbol operatorname"), 1
    )
    | dict.fromkeys(_commands("frac tfrac binom overset underset"), 2)
)
_LONGEST_NAME = 200


def accented(c: str) -> tuple[str, str]:
    """The Latin letter and the one combining accent that make up a character, or else the character and ""."""
    base, *marks = list(unicodedata.normalize("NFD", c))
    is_usual = unicodedata.is_normalized("NFC", c)  # The ångström sign must not pass for Å.
    return (base, marks[0]) if base.isascii() and base.isalpha() and len(marks) == 1 and is_usual else (c, "")


def latex_character(c: str) -> str:
    """One character for math mode. No two come out alike."""
    if c in _MATH_ESCAPES:
        return _MATH_ESCAPES[c]
    if c.isascii() and c.isprintable():
        return c
    if c in _GREEK:
        return f"{{\\{_GREEK[c]}}}"
    base, mark = accented(c)
    if mark in _ACCENTS:
        return f"\\{_ACCENTS[mark]}{{{_DOTLESS.get(base, base)}}}"
    return rf"\langle U{{+}}{ord(c):04X}\rangle "  # pdflatex has no glyph for it, and the code keeps it distinct.


def latex_text(text: str) -> str:
    r"""Any text as upright LaTeX for math mode, which both pdflatex and MathJax accept.

    >>> print(latex_text("a_1"), latex_text("50%"), latex_text("1,12"))
    \mathrm{a\_1} \mathrm{50\%} 1,12
    """
    if re.fullmatch(r"[0-9,()]*", text):
        return text
    return rf"\mathrm{{{''.join(map(latex_character, text))}}}"


def _has_accent_and_script(tex: str) -> bool:
    """TeX drops the braces around an accented letter, so that scripts inside them meet those outside."""
    return bool(re.search(rf"\\(?:{'|'.join(_ACCENTS.values())}|vec|wide).*[_^']", tex))


def braced(tex: str) -> str:
    """The formula as a group that can take scripts of its own."""
    return f"{{{{}}{tex}}}" if _has_accent_and_script(tex) else f"{{{tex}}}"


class _Name:
    """Reads a name as LaTeX, and raises ValueError at whatever TeX might refuse."""

    def __init__(self, name: str) -> None:
        self._rest = name

    def _take(self, pattern: str) -> str:
        found = re.match(pattern, self._rest)
        self._rest = self._rest[found.end() if found else 0 :]
        return found[0] if found else ""

    def formula(self, end: str = "") -> tuple[str, bool]:
        """The LaTeX up to `end`, and whether it has an operator outside all brackets."""
        tex, depth, has_operator = self._take(" *"), 0, False
        while self._rest[:1] != end:
            atom, scripts = self._atom(), self._scripts()
            if scripts.strip() and _has_accent_and_script(atom):
                raise ValueError(atom)
            depth += (atom in ("(", "[", r"\langle")) - (atom in (")", "]", r"\rangle"))
            has_operator |= atom in _OPERATORS and depth <= 0
            tex += " " * bool(re.search(r"\\[A-Za-z]+$", tex) and atom[0].isalpha()) + atom + scripts
        self._take(end)
        return tex, has_operator

    def _atom(self) -> str:
        token = self._take(r"\\[A-Za-z]+|\\?.")
        if token == "{":
            return f"{{{self.formula('}')[0]}}}"
        if token in _TEXT_FONTS:
            if words := self._take(r" *\{[-A-Za-z0-9 .,()/+]*\}"):
                return token + words
        elif token in _ARGUMENTS:
            return token + "".join(self._argument() for _ in range(_ARGUMENTS[token]))
        elif token in _GREEK:
            return "\\" + _GREEK[token]
        elif token in _SIGNS | _OPERATORS | _COMPOUNDS or re.fullmatch(r"[][A-Za-z0-9().|!]", token):
            return token
        raise ValueError(token)

    def _argument(self, is_script: bool = False) -> str:
        space = self._take(" *")
        if is_script and (run := self._take("[A-Za-z0-9]{2,}")):  # SymPy reads \alpha_12 so too.
            return f"{{{run}}}"
        atom = self._atom()
        is_bare = atom in _SIGNS or re.fullmatch(r"[0-9]|\{.*", atom)
        is_usual = is_script and atom.partition("{")[0] in {*_FONTS, *_TEXT_FONTS, *"+-*", r"\pm", r"\perp"}
        is_letter = atom.isalpha() and (is_script or space)
        return space + atom if is_bare or is_usual or is_letter else f"{{{atom}}}"

    def _scripts(self) -> str:
        tex, marks = self._take(" *"), ""
        while mark := self._take(r"[_^]|'+"):
            marks += "_" if mark == "_" else "^"
            tex += mark + ("" if "'" in mark else self._argument(is_script=True)) + self._take(" *")
        if len(set(marks)) < len(marks):
            raise ValueError(marks)
        return tex


def authors_latex(name: str) -> str | None:
    r"""The name of a symbol or function as one factor of a formula, if it is written in LaTeX that is sure to compile.

    A name that comes from a file or a flag is an identifier, and so is never taken for LaTeX.

    >>> print(*map(authors_latex, [r"\tilde{S}_\sigma", "theta^*", r"\alpha+1", r"\input{x}", "x^", "K_up"]))
    \tilde{S}_\sigma \theta^* {(\alpha+1)} None None None
    """
    if name.isidentifier() or len(name) > _LONGEST_NAME or not re.search(r"[\\{^_']", name):
        return None
    spelled = "\\" * (re.split(r"[_^']", name)[0] in _GREEK.values()) + name
    try:
        tex, has_operator = _Name(spelled).formula()
    except ValueError:
        return None
    tex = tex.strip(" ")
    if not any(map(str.isalnum, tex)) or tex.endswith("\\"):
        return None
    # Braces keep a bracket from being read as an option of the line's end, and a font from reaching beyond the name.
    needs_braces = re.match(r"\[|[^{]*\\(?:rm|bf|it|cal)(?![A-Za-z])", re.sub(r"\{[^{}]*\}", "", tex))
    return f"{{({tex})}}" if has_operator else braced(tex) if needs_braces else tex


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to write an integer of over 4,300 digits.
        return super().repr_int(x, level) if x.bit_length() < 10_000 else f"{Decimal(x):.3e}"


def brief(value: object) -> str:
    """A value's repr, cut short enough for an error message."""
    short = _Brief()
    short.maxstring = short.maxother = 80
    short.maxlist = short.maxtuple = short.maxdict = 12
    return short.repr(value)


def listing(items: Sequence[object], most: int = 6) -> str:
    """The first few items, and how many more there are.

    >>> listing(range(10), most=3)
    '0, 1, 2 and 7 more'
    """
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def count(n: int, singular: str, plural: str = "") -> str:
    """A number with its noun.

    >>> count(1, "edge"), count(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{n:,} {singular if n == 1 else plural or singular + 's'}"
