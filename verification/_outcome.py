"""Running the harness, and what it found."""

from collections import Counter
from concurrent.futures import Executor
from dataclasses import dataclass

from .._engine import ROUTES
from .._parallel import ordered_map
from ..methods._registry import METHODS
from . import _agreement
from ._errata import Erratum, errata
from ._ledger import Trial, sources, trial


@dataclass(frozen=True)
class Verification:
    """`coverage` has the number of cases that each method and each other check covered."""

    coverage: dict[str, int]
    _mismatches: tuple[_agreement.Mismatch, ...]
    _errata: tuple[Erratum, ...]
    _trials: tuple[Trial, ...]

    @property
    def problems(self) -> tuple[str, ...]:
        """Every reason why the run failed."""
        found = [f"{name} covered no case" for name, cases in self.coverage.items() if not cases]
        for smallest in self._mismatches[:1]:
            found.append(
                f"disagreement in {len(self._mismatches)} case(s); the smallest:\n"
                f"  {smallest.command}\n  {smallest.values}"
            )
        found += [
            f"the search gives the sizes {row.found} for Hodges' {row.hodges}"
            for row in self._errata
            if not row.identified
        ]
        return (*found, *(surprise for one in self._trials for surprise in one.surprises))

    @property
    def passed(self) -> bool:
        return not self.problems

    def __str__(self) -> str:
        return self.to_text()

    def to_text(self, *, last_digit: bool = False) -> str:
        from ._text import text

        return text(self, last_digit)

    def to_json(self) -> str:
        from ._text import json

        return json(self)

    def to_markdown(self) -> str:
        """The page of errata."""
        from ._page import page

        return page(self)


def verify(*, thorough: bool = False, executor: Executor | None = None) -> Verification:
    """Check the methods against each other, and the sources against the methods."""
    covered, mismatches = Counter[str](), []
    for tally in ordered_map(_agreement.run, list(_agreement.jobs(thorough)), executor, "comparing the methods"):
        covered += tally.covered
        mismatches += tally.mismatches
    names = ["auto", *METHODS, *map(_agreement.route_name, ROUTES), *_agreement.OTHER_CHECKS]
    items = [(source["title"], item) for source in sources() for item in source["item"]]
    trials = tuple(ordered_map(trial, items, executor, "checking the sources"))
    return Verification({name: covered[name] for name in names}, tuple(sorted(mismatches)), errata(), trials)
