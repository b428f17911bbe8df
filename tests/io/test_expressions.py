import pytest
import sympy as sp

from simplex_sym import ExpressionError, LimitError, limits
from simplex_sym.expressions.functions import OddFunction
from simplex_sym.io.formulas import parse_coupling, parse_number

x, K, a = sp.symbols("x K a", real=True)
f = OddFunction("f")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("u", x),
        (" -K*sin(u) ", -K * sp.sin(x)),
        ("tanh", sp.tanh(x)),
        ("2*u^3 - u", 2 * x**3 - x),
        ("u − u³", x - x**3),
        ("-u**2", -(x**2)),
        ("2**3**2*u", 512 * x),
        ("u/2/3*4 - a - 1", 2 * x / 3 - a - 1),
        ("0.1*u + 1e-3", x / 10 + sp.Rational(1, 1000)),
        ("0.12345678901234567890123", sp.Rational(12345678901234567890123, 10**23)),
        ("θ*0.5", sp.Symbol("θ", real=True) / 2),
        ("lambda*u", sp.Symbol("lambda", real=True) * x),
        ("I*E*gamma*u", sp.prod(sp.symbols("I E gamma", real=True)) * x),
        ("f(-u) + K*f(2*u)", -f(x) + K * f(2 * x)),
        ("Sin(u - pi/2) + arctan(u) + ln(abs(u))", -sp.cos(x) + sp.atan(x) + sp.log(abs(x))),
        ("u*exp(-1000*u**2)", x * sp.exp(-1000 * x**2)),
        ("sign(u)*abs(u)**0.5", sp.sign(x) * sp.sqrt(abs(x))),
        ("abs(u)**0.3333", abs(x) ** sp.Rational(3333, 10000)),
        ("0", 0),
        ("+".join("u" * 400), 400 * x),
    ],
    ids=lambda value: str(value)[:25],
)
def test_a_coupling_is_the_function_that_is_written(text, value):
    assert parse_coupling(text)(x) == value


def test_none_is_no_term_and_a_name_alone_is_an_odd_function():
    assert parse_coupling("none") is parse_coupling(" None") is None
    assert (parse_coupling("f"), parse_coupling("gamma")) == (f, OddFunction("gamma"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("2u", r"every product with \*"),
        ("(u+1)(u-1)", r"every product with \*"),
        ("u(1-u)", "u is not a function"),
        ("sin u", "parentheses"),
        ("sin(u", "do not match"),
        ("K*sin", "needs an argument"),
        ("f*f(u)", "both a function and a parameter"),
        ("0,5*u", "decimals take a point"),
        ("floor(u)", "floor is not supported"),
        ("factorial(9**9)", "factorial is not supported"),
        ("u/0", "divides by zero"),
        ("0/0", "divides by zero"),
        ("u/(sin(1)**2 + cos(1)**2 - 1)", "not a finite real number"),
        ("sqrt(-1)*u", "not a finite real number"),
        ("asin(2)", "not a finite real number"),
        ("(-8)**(1/3)", "not a finite real number"),
        ("1j*u", "not allowed"),
        ("inf*u", "not a finite"),
        ("True", "not allowed"),
        ("u//2", "not allowed"),
        ("u.real", "not allowed"),
        ("u if u else 1", "not allowed"),
        ("u # + 1", "not allowed"),
        ("sin(*u)", "not allowed"),
        ("__import__('os').getcwd()", "not allowed"),
        ("lambda u: u", "not allowed"),
        ("[u][0]", "not allowed"),
    ],
)
def test_anything_but_arithmetic_is_refused_with_its_cause(text, message):
    with pytest.raises(ExpressionError, match=message):
        parse_coupling(text)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("9**9**9", "expression_power"),
        ("u**101", "expression_power"),
        ("((u+1)**50)**50", "expression_power"),
        ("sin(u**50)**50", "expression_power"),
        ("99**-1e-30", "expression_power"),
        ("99**(4999/9999)*99**(1/9998)*99**(1/9997)", "expression_power"),
        ("1/" + "sqrt(" * 35 + "99" + ")" * 35, "expression_power"),
        ("2**(u+1e9)", "expression_power"),
        ("exp(1e9*log(9))", "expression_power"),
        ("(a+b+c+d+e+u)**60", "expression_terms"),
        ("*".join(f"(a{i}+u)" for i in range(30)), "expression_terms"),
        ("1e999999999", "expression_length"),
        ("(9**99)**99", "expression_length"),
        ("sin(exp(exp(exp(9))))", "expression_length"),
        ("u+" * 600 + "u", "expression_length"),
        ("(" * 300 + "u" + ")" * 300, "nesting"),
        ("-" * 900 + "u", "nesting"),
    ],
    ids=lambda value: value[:20],
)
def test_a_blow_up_is_refused_with_the_limit_to_raise(text, limit):
    with pytest.raises(LimitError, match=f"--limit {limit}="):
        parse_coupling(text)


def test_what_sympy_cannot_simplify_in_time_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "expression_seconds", 0.05)
    with pytest.raises(LimitError, match="--limit expression_seconds="):
        parse_coupling("cot(K + csch(exp(99/pi)/acosh(u)**99))")


def test_numbers_are_exact_and_have_no_names():
    values = [parse_number(text) for text in ("-0.55", "2/6", "sqrt(8)", "2^-1", "π")]
    assert values == [sp.Rational(-11, 20), sp.Rational(1, 3), 2 * sp.sqrt(2), sp.S.Half, sp.pi]
    for text in ("u", "K - K", "f(1)", "nan"):
        with pytest.raises(ExpressionError, match=r"is not a (finite )?number"):
            parse_number(text)
