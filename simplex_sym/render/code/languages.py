"""The words of each language, and the frame of its file.

In all of them v is the array that the steps fill, and s has the slope along each link. The Jacobian follows from s by
the chain rule, so its code is as short as the field's, also where a mean makes it dense.
"""

import keyword
from collections.abc import Mapping
from dataclasses import dataclass

_ELEMENTARY = "exp expm1 log log1p sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor"
ELEMENTARY = frozenset(_ELEMENTARY.split())


@dataclass(frozen=True)
class Language:
    """The templates for statements have $names, and those for operations have the {0}, {1} of their operands."""

    title: str
    comment: str
    first: int
    """The index of an array's first entry."""
    entry: str
    """An entry of an array."""
    run: str
    """Within a loop, the entries of an array from `start` on. The loop's body has one of them, or all at once."""
    table: str
    types: tuple[str, str]
    """Of a table of indices, and of one of floats."""
    continuation: str
    """What ends a line within a table."""
    sums: str
    loop: str
    define: str
    assign: str
    file: str
    nan: str
    gives_nan: bool
    """Whether elementary functions are NaN outside their real domains, and not complex or an error."""
    operations: Mapping[str, str]
    """By SymPy's name, if it is a function."""
    reserved: frozenset[str]
    """What the function cannot be called, besides the words in its own code."""


def _calls(names: str, template: str = "NAME({0})") -> dict[str, str]:
    return {name: template.replace("NAME", name) for name in names.split()}


_COMMON = {
    **{sign: f"({{0}} {sign} {{1}})" for sign in ("+", "-", "*", "/", "<", "<=", ">", ">=", "==")},
    **_calls(f"{_ELEMENTARY} isnan"),
    "negative": "(-{0})",
    "and": "({0} & {1})",
    "or": "({0} | {1})",
    "Abs": "abs({0})",
    "atan2": "atan2({0} + 0.0, {1})",  # The sum turns −0, whose angle would be −π, into 0.
}

_C_MATH = f"""{_ELEMENTARY} atan2 cbrt ceil copysign drem erf erfc exp2 exp10 fabs fdim finite fma fmax fmin fmod frexp
    gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log10 log2 logb lrint lround modf nan nearbyint
    nextafter nexttoward pow remainder remquo rint round scalb scalbln scalbn significand sincos tgamma trunc y0 y1
    yn"""
_C_WORDS = """alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern
    false float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert
    struct switch thread_local true typedef typeof union unsigned void volatile while main linux unix
    abort abs alloca atexit atof atoi atol bsearch calloc div drand48 exit free getenv index labs ldiv malloc memcpy
    memset printf qsort rand random realloc select setenv srand strtod strtol system time size_t uint ulong ushort
    fpclassify isfinite isnormal signbit signgam NULL INFINITY HUGE_VAL RAND_MAX M_E M_PI"""

C = Language(
    title="C",
    comment="//",
    first=0,
    entry="$array[$index]",
    run="$array[$start + k]",
    table="static const $type $array[] = {\n$entries\n};",
    types=("int", "double"),
    continuation="",
    sums="for (int k = $start; k <= $last; k++)\n    v[${name}_to[k]] += ${name}_by[k] * v[${name}_from[k]];",
    loop="for (int k = 0; k < $count; k++) {\n    $body\n}",
    define="const double $left = $right;",
    assign="$left = $right;",
    file="""\
// $name(t, x, p, dx) fills dx[$m] with the field.
// ${name}_jacobian(t, x, p, J) fills J[$m * $n] by rows: J[i * $n + j] is the derivative of dx[i] by x[j].
// Both give NaN if memory runs out. This is C99: link with -lm.
$order

#include <math.h>
#include <stdlib.h>

$tables

static double *${name}_start(double t, const double *x, const double *p, size_t size)
{
    double *v = calloc(size, sizeof(double));
    if (!v) return NULL;
    for (int k = 0; k < $n; k++) v[k] = x[k];
    for (int k = 0; k < $parameters; k++) v[$n + k] = p[k];
    v[$time] = t;
    return v;
}

void $name(double t, const double *x, const double *p, double *dx)
{
    double *v = ${name}_start(t, x, p, $size);
    if (!v) {
        for (int k = 0; k < $m; k++) dx[k] = NAN;
        return;
    }
    $values
    for (int k = 0; k < $m; k++) dx[k] = v[$result + k];
    free(v);
}

void ${name}_jacobian(double t, const double *x, const double *p, double *J)
{
    double *v = ${name}_start(t, x, p, $size + $links);
    if (!v) {
        for (long long k = 0; k < ${m}LL * $n; k++) J[k] = NAN;
        return;
    }
    double *s = v + $size;
    for (int k = 0; k < $links; k++) s[k] = ${name}_by[k];
    $slopes
    // From here on, v has the derivatives by x[j].
    for (int j = 0; j < $n; j++) {
        for (int k = 0; k < $size; k++) v[k] = k == j;
        for (int k = 0; k < $links; k++)
            if (v[${name}_from[k]] != 0) v[${name}_to[k]] += s[k] * v[${name}_from[k]];
        for (int k = 0; k < $m; k++) J[(size_t)k * $n + j] = v[$result + k];
    }
    free(v);
}
""",
    nan="NAN",
    gives_nan=True,
    operations=_COMMON
    | _calls("erf erfc")
    | {"where": "({0} ? {1} : {2})", "and": "({0} && {1})", "or": "({0} || {1})", "power": "pow({0}, {1})"}
    | {"Abs": "fabs({0})", "gamma": "tgamma({0})", "loggamma": "lgamma({0})"},
    reserved=frozenset({*_C_WORDS.split(), *(name + suffix for name in _C_MATH.split() for suffix in ("", "f", "l"))}),
)

JULIA = Language(
    title="Julia",
    comment="#",
    first=1,
    entry="$array[$index]",
    run="$array[$start + k]",
    table="const $array = $type[\n$entries\n]",
    types=("Int", "Float64"),
    continuation="",
    sums="for k in $start:$last\n    v[${name}_to[k]] += ${name}_by[k] * v[${name}_from[k]]\nend",
    loop="for k in 0:$count-1\n    $body\nend",
    define="$left = $right",
    assign="$left = $right",
    file="""\
# $name!(dx, x, p, t) fills dx with the field, and ${name}_jacobian!(J, x, p, t) fills the $m by $n matrix J.
$order

$tables

# The sine of an infinite number would be an error.
${name}_finite(z) = isinf(z) ? oftype(z, NaN) : z

function ${name}_start(T, x, p, t)
    v = zeros(promote_type(T, Float64), $size)
    v[1:$n] = x
    for k in 1:$parameters
        v[$n + k] = p[k]
    end
    v[$time] = t
    return v
end

function $name!(dx, x, p, t)
    v = ${name}_start(eltype(dx), x, p, t)
    $values
    dx .= v[$result:$size]
    return nothing
end

function ${name}_jacobian!(J, x, p, t)
    v = ${name}_start(eltype(J), x, p, t)
    s = Vector{eltype(v)}(${name}_by)
    $slopes
    # From here on, v has the derivatives by x[j].
    for j in 1:$n
        v .= 0
        v[j] = 1
        for k in 1:$links
            if v[${name}_from[k]] != 0
                v[${name}_to[k]] += s[k] * v[${name}_from[k]]
            end
        end
        J[:, j] = v[$result:$size]
    end
    return nothing
end
""",
    nan="NaN",
    gives_nan=False,
    operations=_COMMON
    | _calls("sin cos tan", "NAME(${{name}}_finite({0}))")
    | {"where": "ifelse({0}, {1}, {2})", "power": "({0} ^ {1})", "atan2": "atan({0} + 0.0, {1})"},
    reserved=frozenset(),  # Its name ends in "!", so it is no keyword.
)

MATLAB = Language(
    title="MATLAB",
    comment="%",
    first=1,
    entry="$array($index)",
    run="$array($start:$last)",
    table="$array = [ ...\n$entries\n].';",
    types=("", ""),
    continuation=" ...",
    sums="k = $start:$last;\nv = v + accumarray(${name}_to(k), ${name}_by(k) .* v(${name}_from(k)), [$size, 1]);",
    loop="$body",
    define="$left = $right;",
    assign="$left = $right;",
    file="""\
function [dx, J] = $name(t, x, p)
% dx is the field, as a column, and J is its sparse $m by $n Jacobian. Save this as $name.m.
$order

if nargin < 3
    p = [];
end

$tables

v = zeros($size, 1);
v(1:$time) = [reshape(x, $n, 1); reshape(p, $parameters, 1); t];
if nargout < 2
    $values
else
    s = ${name}_by;
    $slopes
    S = sparse(${name}_to, ${name}_from, s, $size, $size);
    D = speye($size, $n);
    for k = 1:$depth
        D = speye($size, $n) + S * D;
    end
    J = D($result:$size, :);
end
dx = v($result:$size);
end

function r = where(c, a, b)
every = true(size(c + a + b));
c = c & every;
a = a .* every;
r = b .* every;
r(c) = a(c);
end
""",
    nan="NaN",
    gives_nan=False,
    operations=_COMMON
    | _calls("erf erfc erfinv gamma")
    # Octave gives NaN the Bessel value 0.
    | _calls("besselj besseli bessely besselk", "(real(NAME({0}, {1})) + 0 .* {1})")
    | {"where": "where({0}, {1}, {2})", "*": "({0} .* {1})", "/": "({0} ./ {1})", "power": "real({0} .^ {1})"},
    reserved=frozenset(
        """break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endfor endfunction
        endif endparfor endswitch endwhile for function global if otherwise parfor persistent return spmd switch try
        until unwind_protect unwind_protect_cleanup while""".split()  # noqa: SIM905
    ),
)

NUMPY = Language(
    title="NumPy",
    comment="#",
    first=0,
    entry="$array[$index]",
    run="$array[$start:$stop]",
    table="$array = np.array([\n$entries\n], $type)",
    types=("int", "float"),
    continuation="",
    sums="k = slice($start, $stop)\nnp.add.at(v, ${name}_to[k], ${name}_by[k] * v[${name}_from[k]])",
    loop="$body",
    define="$left = $right",
    assign="$left = $right",
    file="""\
# $name(t, x, p) returns the field, and ${name}_jacobian(t, x, p) its $m by $n Jacobian.
# SciPy is needed only for the Jacobian and for special functions.
$order

import numpy as np

$tables


def ${name}_special():
    from scipy import special

    return special


def ${name}_start(t, x, p):
    return np.concatenate([np.reshape(x, $n), np.reshape(p, $parameters), [t], np.zeros($size - $time - 1)])


@np.errstate(all="ignore")
def $name(t, x, p=()):
    v = ${name}_start(t, x, p)
    $values
    return v[$result:]


@np.errstate(all="ignore")
def ${name}_jacobian(t, x, p=()):
    from scipy import sparse

    v, s = ${name}_start(t, x, p), ${name}_by.copy()
    $slopes
    S = sparse.csr_matrix((s, (${name}_to, ${name}_from)), shape=($size, $size))
    D = start = sparse.eye($size, $n, format="csr")
    for _ in range($depth):
        D = start + S @ D
    return D[$result:].toarray()
""",
    nan="np.nan",
    gives_nan=True,
    operations=_COMMON
    | _calls(f"{_ELEMENTARY} isnan", "np.NAME({0})")
    | {name: f"np.arc{name[1:]}({{0}})" for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")}
    | _calls("erf erfc erfi erfinv gamma loggamma", "${{name}}_special().NAME({0})")
    | {f"bessel{letter}": f"${{{{name}}}}_special().{letter}v({{0}}, {{1}})" for letter in "jiyk"}
    | {"polygamma": "${{name}}_special().polygamma({0}, {1})", "Ei": "${{name}}_special().expi({0})"}
    | {"where": "np.where({0}, {1}, {2})", "power": "np.power({0}, {1})", "atan2": "np.arctan2({0} + 0.0, {1})"},
    reserved=frozenset(keyword.kwlist),
)

LANGUAGES = {"c": C, "julia": JULIA, "matlab": MATLAB, "numpy": NUMPY}
