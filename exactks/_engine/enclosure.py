"""A proved enclosure of a tail, from floating point. docs/bounds.md gives the argument for each step.

Nothing here is used for an exact result.
"""

import math
from fractions import Fraction
from typing import Any

from .._lattice import Case
from .._work import report
from .band import Band

_NEGLIGIBLE = Fraction(1, 2**40)
_BLOCK = 16  # steps between rescalings: 16 factors under 2**30 cannot overflow
MAX_TOTAL = 2**30


def _depth(case: Case) -> Fraction:
    """A point of diagonal s that is more than depth * s inside a lone boundary has all but never met it.

    By Hoeffding's inequality the chance is at most N exp(-4 a depth), with a = t/N. This depth makes that
    at most 2**-42/N, as log(2) < 0.7.
    """
    total = case.m + case.n
    return Fraction(7 * (42 + 2 * total.bit_length()) * total, 40 * case.t)


def cost(case: Case) -> float:
    total = case.m + case.n
    band = 2 * case.t / total if case.two_sided and not _is_far(case) else float(_depth(case)) * total / 2
    return total * (2.5e-6 + 5e-10 * min(band, case.m * case.n / total)) if total < MAX_TOTAL else math.inf


def _is_far(case: Case) -> bool:
    """Whether z > 4, where the one-sided tail is likely to be negligible beside 1."""
    return case.t**2 > 16 * case.m * case.n * (case.m + case.n)


def enclose(case: Case) -> tuple[Fraction, Fraction]:
    """Bounds on P(mnD >= t), for 0 < t <= mn and no ties."""
    case = case.larger_first()
    if case.two_sided and _is_far(case):
        low, high = _sweep(case._replace(alternative="greater"))
        if high < _NEGLIGIBLE:  # by Harris's inequality, 2 P1 - P1**2 <= P2 <= 2 P1
            return 2 * low * (1 - _NEGLIGIBLE), 2 * high
    return _sweep(case if case.two_sided else case._replace(alternative="greater"))


def _factorials(top: int) -> tuple[Any, Any]:
    """k! as mantissa * 2**exponent, for k up to `top`, with fewer than k roundings in each."""
    import numpy as np

    mantissas, exponents = np.frexp(np.maximum(np.arange(top + 1, dtype=float), 1))
    exponents = np.cumsum(exponents, dtype=np.int64)
    carry, shift = 1.0, 0
    for start in range(0, top + 1, 512):  # 512 mantissas of at least 1/2 cannot underflow
        part = mantissas[start : start + 512]
        part[0] *= carry
        part[:], extra = np.frexp(np.cumprod(part))
        exponents[start : start + 512] += extra + shift
        carry, shift = float(part[-1]), shift + int(extra[-1])
    return mantissas, exponents


def _sweep(case: Case) -> tuple[Fraction, Fraction]:
    """Sum, over the steps that leave the band, P(the path takes the step) P(it was inside until then).

    The second factor, r(x, y), obeys s r(x, y) = x r(x - 1, y) + y r(x, y - 1) on diagonal s. The sweep
    holds s! r, scaled by a power of two, so that it never divides.
    """
    import numpy as np

    m, n, total = case.m, case.n, case.m + case.n
    band, (mantissa, exponent) = Band.of(case), _factorials(total)
    # The points up to x = t/N + drift * s are deep inside a lone boundary.
    drift = 0 if case.two_sided else Fraction(m, total) - _depth(case)
    rise, run = drift.as_integer_ratio()
    xs, ys = np.arange(total + 2, dtype=float), np.arange(n + 1, -1, -1, dtype=float)
    r, spare = np.zeros(n + 3), np.empty(n + 2)  # the point (x, y) is at index n + 1 - y
    r[n + 1] = 1.0
    low = high = scale = 0  # r holds s! r(x, y)/2**scale, for low <= x <= high
    parts: list[tuple[float, int]] = []
    multiply, add = np.multiply, np.add
    for start in range(0, total, 4096):
        exits: list[float] = []  # s and x before the step, whether it goes right, r and its scale
        for s, least, most in zip(range(start, total), *band.edges(start, min(start + 4096, total))):
            i = n + 1 - s  # the index of x = 0 on this diagonal
            if not s % _BLOCK:
                r[i + low : i + high + 1] *= math.ldexp(1.0, scale - (scale := exponent.item(s)))
                if rise > 0:  # deep points get r = 1, and all but the _BLOCK that the next steps use are dropped
                    deep = min(high, case.t // total + rise * s // run)
                    kept = max(low, deep - _BLOCK)
                    r[i + low : i + kept] = 0.0
                    r[i + kept : i + max(kept, deep + 1)] = mantissa[s]
                    low = kept
                elif not s % 256 and r[i + low : i + high + 1].max() < 2.0**-200:  # next to no path is inside
                    return 1 - _NEGLIGIBLE, Fraction(1)
            out = i + high
            if least > low:
                if s - low < n:
                    exits += (s, low, 0, r.item(i + low), scale)
                low += 1
            if most > high:
                high += 1
            elif high < m:
                exits += (s, high, 1, r.item(out), scale)
            if low > high:
                return Fraction(1), Fraction(1)
            a, b = i - 1 + low, i + high
            live = r[a:b]
            below = multiply(r[a + 1 : b + 1], ys[a:b], spare[: b - a])
            multiply(live, xs[low : high + 1], live)
            add(live, below, live)
            r[b] = 0.0
        if exits:
            parts.append(_weigh(np.array(exits).reshape(-1, 5).T, m, n, mantissa, exponent))
        report("enclosing", start / total)
    value, power = _add(*map(np.array, zip(*parts)))
    estimate = Fraction(value) * Fraction(2) ** power
    error = Fraction(6 * total + 16, 2**53 - 6 * total - 16) + _NEGLIGIBLE
    return estimate * (1 - error), min(estimate * (1 + 2 * error**2 + error), Fraction(1))


def _weigh(exits: Any, m: int, n: int, mantissa: Any, exponent: Any) -> tuple[float, int]:
    """Multiply each exit's s! r by C(N - s - 1, m - x - right)/(x! y! C(N, m)), and add them up."""
    s, x, right, power = exits[[0, 1, 2, 4]].astype("int64")
    value, y = exits[3], s - x
    for k in (m + n - s - 1, m, n):
        value, power = value * mantissa[k], power + exponent[k]
    for k in (x, y, m - x - right, n - y - 1 + right, m + n):
        value, power = value / mantissa[k], power - exponent[k]
    return _add(value, power)


def _add(values: Any, powers: Any) -> tuple[float, int]:
    """The sum of value * 2**power, in the same form, with one rounding."""
    import numpy as np

    values, extra = np.frexp(values)
    powers = np.where(values > 0, powers + extra, -(2**50))
    top = int(powers.max())
    with np.errstate(under="ignore"):
        return math.fsum(np.ldexp(values, np.maximum(powers - top, -2000).astype("int32")).tolist()), top
