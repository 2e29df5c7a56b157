"""Laws by listing every arrangement. Nothing here imports exactks, so it can anchor the tests."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations


def statistic(samples, alternative="two-sided"):
    """The statistic, straight from the distribution functions."""
    points = {value for sample in samples for value in sample}
    curves = [[Fraction(sum(v <= u for v in sample), len(sample)) for u in points] for sample in samples]
    ordered = {
        "two-sided": permutations(curves, 2),
        "greater": pairwise(curves),
        "less": pairwise(reversed(curves)),
    }[alternative]
    return max(a - b for first, second in ordered for a, b in zip(first, second))


def deals(values, sizes):
    """Every way to deal the values into samples of these sizes."""
    if not sizes:
        yield ()
        return
    for chosen in combinations(range(len(values)), sizes[0]):
        rest = [value for i, value in enumerate(values) if i not in chosen]
        for others in deals(rest, sizes[1:]):
            yield ([values[i] for i in chosen], *others)


@cache
def law(sizes, alternative="two-sided", ties=None):
    """{value: probability}, in order of value."""
    values = [rank for rank, block in enumerate(ties or [1] * sum(sizes)) for _ in range(block)]
    counts = Counter(statistic(samples, alternative) for samples in deals(values, sizes))
    return {value: Fraction(counts[value], counts.total()) for value in sorted(counts)}


def tail(sizes, d, alternative="two-sided", ties=None):
    return sum((p for value, p in law(sizes, alternative, ties).items() if value >= Fraction(d)), Fraction(0))
