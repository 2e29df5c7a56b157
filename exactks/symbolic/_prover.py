"""Reducing the two sides' difference to zero with SymPy, in a process of its own, since SymPy may never finish.

Binomials become quotients of gamma functions, and the symbols lose their assumptions. An identity between such
functions holds wherever each is analytic, and so at all whole numbers where no binomial has a negative top and
nothing divides by zero. SymPy's own summation is trusted only where it returns an unconditional closed form.
"""

import pickle
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import sympy

from ._bridge import Builder
from ._syntax import Node

PATIENCE = 8  # seconds


@dataclass(frozen=True)
class Proof:
    """The closed forms used, and the conditions under which the claim follows from them."""

    sources: tuple[str, ...]
    conditions: tuple[str, ...]


def _vanishes(expression: Any) -> bool:
    plain = {symbol: sympy.Dummy() for symbol in expression.free_symbols}
    expression = expression.xreplace(plain).rewrite(sympy.gamma)
    if expression.has(sympy.nan, sympy.zoo):
        return False
    terms = sympy.Add.make_args(sympy.expand(expression, multinomial=False, power_exp=False))
    if not terms[0]:
        return True
    # Quotients of like terms are rational functions, in which zero is easy to recognise.
    return bool(
        sympy.simplify(sum(sympy.gammasimp(term / terms[0]) for term in terms)) == 0 or sympy.simplify(expression) == 0
    )


def _term_by_term(difference: Any) -> bool:
    """Whether the sums over each range cancel in every term, and what is left cancels too."""
    index, bodies = sympy.Dummy(integer=True), defaultdict(list)
    for term in sympy.Add.make_args(sympy.expand_mul(difference, deep=False)):
        sums = [
            factor for factor in sympy.Mul.make_args(term) if isinstance(factor, sympy.Sum) and len(factor.limits) == 1
        ]
        if len(sums) == 1:
            own, *ends = sums[0].limits[0]
            bodies[tuple(map(sympy.simplify, ends))].append(term / sums[0] * sums[0].function.xreplace({own: index}))
        else:
            bodies[()].append(term)
    return all(_vanishes(sympy.powsimp(sum(terms))) for terms in bodies.values())


def _is_zero(difference: Any) -> bool:
    if not difference.has(sympy.Sum, sympy.Product):
        return _vanishes(difference)
    if _term_by_term(difference):
        return True
    done = difference.doit()
    return not done.has(sympy.Sum, sympy.Product, sympy.Piecewise, sympy.hyper) and _vanishes(done)


def _worded(condition: Any) -> str:
    if isinstance(condition, sympy.Eq) and isinstance(condition.lhs, sympy.Mod):
        return f"{condition.lhs.args[0]} is whole"
    return f"{condition.lhs} {condition.rel_op} {condition.rhs}"


def attempt(claim: Node, whole: dict[str, bool]) -> Proof | None:
    """`whole` says of each variable whether it takes only whole values."""
    builder = Builder()
    names = {
        name: sympy.Symbol(name, integer=True) if flag else sympy.Symbol(name, real=True)
        for name, flag in whole.items()
    }
    for part in claim.args if claim.op == "and" else [claim]:
        if part.op not in ("==", "<=", ">=") or not _is_zero(builder.build(Node("-", part.args), names)):
            return None
    if any(condition is sympy.false for condition in builder.conditions):
        return None
    conditions = [_worded(condition) for condition in builder.conditions if condition is not sympy.true]
    return Proof(tuple(dict.fromkeys(builder.sources)), tuple(dict.fromkeys(conditions)))


def _serve() -> None:
    sys.stdout.buffer.write(pickle.dumps(attempt(*pickle.load(sys.stdin.buffer))))


def prove(claim: Node, whole: dict[str, bool]) -> Proof | None:
    """`attempt`, with a time limit. Any failure means only that there is no proof."""
    command = [sys.executable, "-P", "-c", f"from {__name__} import _serve; _serve()"]
    try:
        done = subprocess.run(
            command, input=pickle.dumps((claim, whole)), capture_output=True, timeout=PATIENCE, check=True
        )
    except (subprocess.SubprocessError, OSError):
        return None
    proof: Proof | None = pickle.loads(done.stdout)
    return proof
