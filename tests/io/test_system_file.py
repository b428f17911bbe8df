import random
import re
from pathlib import Path

import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym import boundary, coboundary, mean

X = ss.catalog.path(3)
u, w, v = ss.chain(X, 0, "u"), ss.chain(X, 0, "w"), ss.chain(X, 1, "v")
K, t = sp.symbols("K t", real=True)


@pytest.fixture
def read(tmp_path):
    def read(text, on=X, encoding="utf-8"):
        (path := tmp_path / "model.txt").write_bytes(text.encode(encoding))
        return ss.read_system(path, on)

    return read


def lines_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "command.md").read_text(encoding="utf-8")
    return re.findall(r"^\| `(.*?)` \|", page.partition("### The lines")[2].partition("###")[0], re.M)


@pytest.mark.parametrize("order", [list, lambda lines: lines[-3:] + lines[-4::-1]])
def test_the_lines_of_the_manual_are_the_system_that_python_builds_in_any_order(read, order):
    r, a = ss.chain(X, 1, "r", oriented=False), ss.chain(X, 1, "a", values=0.5)
    omega, k = ss.chain(X, 0, "omega", values=[1, 2, 2]), ss.chain(X, 1, "k", values=[3, 5], oriented=False)
    G = read("\n".join(order(lines_of_the_manual())))
    assert list(G.formulas.items()) == [
        (u, omega - 2 * boundary(coboundary(u)) + boundary(k * sp.sin(coboundary(u)))),
        (w, ss.OddFunction("F")(u, w) - mean(w) + sp.sin(t)),
        (r, coboundary(w, signed=False) - a**2 * r),
    ]
    assert G.time == t


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("state u on 0\r\n\r\nK = 0.5  # half\r\nu' = u - K*u**3\r\n", "utf-8-sig"),
        ("State u on the 0-cells;\nu′ = u − u³/2;", "utf-16"),
        ("state\tu  on nodes\n u’=u - 0.5×u^3", "cp1252"),
        ("```\nstate u on vertices\ndu/dt = u\n  # the cubic\n  - u^3/2\n```", "utf-8"),
        ("state u on vertices\nu' =\n u - \\\n (u^3\n /2)", "utf-8"),
        ("state u on vertices\nµ = 1\nlambda = 1/2\nu' = μ*u - lambda*u^3", "utf-8"),
        ("state u on vertices\nf(u, a) = a*u^3\ng = f\nu' = u - g(u, 1/2)", "utf-8"),
    ],
)
def test_a_file_may_be_typed_in_many_ways(read, text, encoding):
    assert read(text, encoding=encoding).formulas == {u: u - u**3 / 2}


def test_an_argument_is_read_where_it_is_written(read):
    G = read("state u, w on 0\nf(u, w) = u - 2*w\ng(w) = f(w, u)\nu' = f(w, f(u, K))\nw' = g(K)")
    assert G.formulas == {u: w - 2 * u + 4 * K, w: K - 2 * u}


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("data a on edges = {[2,1]: 5}", (-5, 0)),
        ("unoriented data a on edges = {(2, 1): 5,\n [2,3]: K/2,\n}", (5, K / 2)),
        ("data a on edges = [0.1,\n -pi]", (sp.Rational(1, 10), -sp.pi)),
        ("data a on edges = 2*c\nc = 3", (6, 6)),
    ],
)
def test_data_is_a_list_by_cell_or_one_value(read, line, values):
    assert tuple(read(f"state v on edges\n{line}\nv' = a").rhs) == values


def test_cells_are_named_by_any_labels(read):
    Y = ss.SimplicialComplex([["a", "b, c"], ["a", (1, 2)]])
    G = read('state u on 0\ndata a on 0 = {a: 1, "b, c": 2, (1, 2): 3}\nu\' = a', Y)
    assert dict(zip(Y.vertices, G.rhs, strict=True)) == {"a": 1, "b, c": 2, (1, 2): 3}


def test_a_symbol_in_the_weights_is_the_parameter_of_its_name(read):
    m = sp.Symbol("m", positive=True)
    Y, text = ss.catalog.path(2).weighted({1: m}), "state u on 0\nu' = m + boundary(coboundary(u))"
    assert read(text, Y).parameters == {m}
    assert read(text + "\nm = 3", Y)([0, 1]) == read(text, Y).subs({m: 3})([0, 1])
    with pytest.raises(ss.FileError, match=r"line 3: .*positive"):
        read(text + "\nm = -3", Y)


def test_an_operand_keeps_its_cells_when_a_parameter_is_0(read):
    G = read("state u on 0\nK = 0\nu' = boundary(cos(K*coboundary(u)), signed=False) + mean(cos(K*u))")
    assert list(G.rhs) == [2, 3, 2]


def test_a_value_that_is_not_used_gets_a_note(read):
    with pytest.warns(UserWarning, match="line 2: k is not used"):
        assert read("state u on 0\nk = 2\nu' = K*u").parameters == {K}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("u' = u + v", "does not fit together"),
        ("u' = coboundary(u)", r"coboundary\(u\) is on the 1-simplices"),
        ("u' = u - 2u + 1", "'2u' is not a formula"),
        ("u' = u + 1/(K - K)", "'1/.K - K.' divides by zero"),
        ("u' = u + sqrt(-2)", "'sqrt.-2.' is not a finite real"),
        ("u' = u(1 - u)", "u is not a function"),
        ("u' = c(1 - u)\nc = 2", "c is not a function"),
        ("u' = bondary(v)", "bondary is not known"),
        ("u' = laplacian(u)", "laplacian is not known"),
        ("u' = boundary", "needs an argument"),
        ("u' = boundary(2)", "is on no cells"),
        ("u' = boundary(v, False)", "signed=False"),
        ("u' = boundary(v, signed=0)", "signed=False"),
        ("u' = mean(v, signed=False)", "mean takes one argument"),
        ("u' = sin(u, u)", "sin takes one argument"),
        ("u' = F(u) + F(u, u)", "but 2 elsewhere"),
        ("u' = F(u, a=1)", "takes no options"),
        ("u' = f(u)\nf(a, b) = a", "f takes 2 arguments"),
        ("u' = 0,5*u", "decimals take a point"),
        ("u' = (u\nK = 1", "do not match"),
        ("u' = u.real", "not allowed"),
        ("u' = __import__('os')", "not allowed"),
        ("u' = u/a\ndata a on 0 = [1, 0, 1]", r"no real value on \[2\]"),
        ("u' =", "nothing follows"),
        ("u'' = u", "higher derivative"),
        ("u(0) = 1", "--start u="),
        ("z' = 1\nu' = 1", "z is not declared"),
        ("v' = 1", "v has an equation already, in .*line 1"),
        ("state z on 0\nu' = 1", "z has no equation"),
        ("state z on 2\nu' = 1\nz' = 1", "no 2-simplices"),
        ("state z on sides", "'sides' names no cells"),
        ("state sin on 0", "a meaning of its own"),
        ("state z on 0 = 1", "takes no values"),
        ("A Turing model", "starts no statement"),
        ("a = 1, b = 2\nu' = a", "a line of its own"),
        ("a = b + 1\nb = 2*a\nu' = a", "b is defined by itself"),
        ("u' = f(u)\nf = g\ng = f", "f is defined by itself"),
        ("data a on 0\nu' = a", "needs values"),
        ("data a on 0 = [1, 2]\nu' = a", "2 entries between commas, but needs 3"),
        ("data a on 0 = [1, , 2]\nu' = a", "entry 2 .* is empty"),
        ("data a on 1 = 0,5\nu' = 1", "decimals take a point"),
        ("data a on 0 = [1, 2, 3\nu' = a", "does not end in ]"),
        ("data a on 0 = u\nu' = a", "real numbers or parameters"),
        ("data a on 0 = a\nu' = a", "a is data"),
        ("data a on 0 = {7: 1}\nu' = a", "'7' in '7: 1' is not a vertex"),
        ("data a on 0 = {1: 1, [1]: 2}\nu' = a", "twice"),
        ("data a on 1 = {[1,2]: 1, [2,1]: 2}\nu' = 1", "twice"),
        ("data a on 1 = {[1,3]: 1}\nu' = 1", "1, ?3"),
    ],
)
def test_an_error_names_the_file_the_line_and_the_part(read, lines, message):
    with pytest.raises(ss.FileError, match=rf"model\.txt, line 4: .*{message}"):
        read(f"v' = 0\nstate u on 0\nstate v on 1\n{lines}")


@pytest.mark.parametrize(
    ("lines", "limit"),
    [
        ("u' = " + "u+" * 5000 + "u", "expression_length"),
        ("u' = u" + "\n + u" * 5000, "expression_length"),
        ("u' = " + "-" * 900 + "u", "nesting"),
        ("u' = " + "u^" * 400 + "u", "nesting"),
        ("u' = " + "boundary(coboundary(" * 21 + "u" + "))" * 21, "nesting"),
        ("u' = a0\n" + "".join(f"a{k} = a{k + 1}\n" for k in range(2000)), "nesting"),
        ("u' = a0(u)\n" + "".join(f"a{k} = a{k + 1}\n" for k in range(2000)), "nesting"),
        ("u' = a0\n" + "".join(f"a{k} = F(a{k + 1}, a{k + 1})\n" for k in range(15)), "expression_length"),
        ("f(x) = F(x, x)\nu' = " + "f(" * 15 + "u" + ")" * 15, "expression_length"),
        ("n = 1e9\nu' = u^n", "expression_power"),
        ("data a on 0 = 1e9\nu' = 9^a", "expression_power"),
        ("data a on 0 = 1e9\nu' = 9^(u + abs(a))", "expression_power"),
        ("data a on 1 = 1e-30\nu' = 99^boundary(a)", "expression_power"),
        ("data a on 0 = 1e9\nu' = exp(a*log(9))", "expression_power"),
        ("data a on 0 = 9\nu' = sin(exp(exp(exp(a))))", "expression_length"),
        ("data a on 0 = 1e900\nu' = abs(a)^99", "expression_length"),
        ("data a on 0 = (b + c + d + e)^9\nu' = a^9", "expression_terms"),
        ("data a on 0 = [1, 2, 9^9^9]\nu' = a", "expression_power"),
    ],
    ids=lambda value: value[:25],
)
def test_a_blow_up_is_refused_with_its_line_and_the_limit_to_raise(read, lines, limit):
    with pytest.raises(ss.LimitError, match=rf"line \d+: .*--limit {limit}="):
        read(f"state u on 0\n{lines}")


def test_what_is_no_text_with_an_equation_is_refused(read, tmp_path):
    for text, message in (("", "no equation"), ("# u' = u", "no equation"), ("u\x01", "binary")):
        with pytest.raises(ss.FileError, match=message):
            read(text)
    for path in (tmp_path, tmp_path / "absent.txt", 3):
        with pytest.raises(ss.FileError):
            ss.read_system(path, X)


PIECES = [
    *"()[]{},:='\"#^*/-+. \n0159uKπ²_\\",
    "**",
    "1e99",
    " on ",
    "mean(",
    "boundary(",
    "signed=",
    "lambda",
    "omega",
]


def mutant(rng):
    text = "\n".join(lines_of_the_manual())
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(text)), rng.randrange(len(text))
        new = rng.choice(["", rng.choice(PIECES), rng.choice(PIECES) * rng.choice([2, 3000]), text[other : other + 9]])
        text = text[:at] + new + text[at + rng.choice([0, 0, 1, 1, 5]) :]
    return text


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_damaged_file_is_read_or_refused_with_its_name(read):
    outcomes = set()
    for seed in range(200):
        try:
            outcomes.add(type(read(mutant(random.Random(seed)))).__name__)
        except (ss.FileError, ss.LimitError) as error:
            outcomes.add("refused" if "model.txt" in str(error) else str(error))
    assert outcomes == {"ChainSystem", "refused"}
