"""The outcome of an audit."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from ._causes import Cause
from ._inference import Fit
from ._reading import Reading
from ._sheet import Sheet

VERDICTS = ("correct", "last-digit", "wrong", "unreadable")


@dataclass(frozen=True)
class Cell:
    """One judged cell. `row` and `column` count from 1, in the file.

    `exact` is the true probability, or the true critical value of D under the table's rule (None if no value can
    reject). `corrected` is that in the cell's own notation. A wrong critical value has a `true_size`, and a
    `direction` of "conservative" or "exceeds its level". `paths` is a wrong probability's error in orderings.
    """

    row: int
    column: int
    printed: str
    verdict: str
    sizes: tuple[int, ...] = ()
    d: Fraction | None = None
    level: Fraction | None = None
    exact: Fraction | None = None
    corrected: str | None = None
    causes: tuple[Cause, ...] = ()
    true_size: Fraction | None = None
    direction: str | None = None
    paths: int | None = None
    note: str = ""

    @property
    def m(self) -> int | None:
        return self.sizes[0] if self.sizes else None

    @property
    def n(self) -> int | None:
        return self.sizes[1] if len(self.sizes) > 1 else None


@dataclass(frozen=True)
class Audit:
    """`fit` is the reading used, `runner_up` the best that explains other cells, and `ties` those that fit alike."""

    name: str
    fit: Fit
    runner_up: Fit | None
    ties: tuple[Reading, ...]
    cells: tuple[Cell, ...]
    notes: tuple[str, ...]
    _sheet: Sheet = field(repr=False, compare=False)

    @property
    def reading(self) -> Reading:
        return self.fit.reading

    @property
    def counts(self) -> dict[str, int]:
        """The number of cells with each verdict."""
        counted = Counter(cell.verdict for cell in self.cells)
        return {verdict: counted[verdict] for verdict in VERDICTS}

    @property
    def faults(self) -> tuple[Cell, ...]:
        """The cells that are wrong or unreadable."""
        return tuple(cell for cell in self.cells if cell.verdict in VERDICTS[2:])

    @property
    def passed(self) -> bool:
        return not self.faults

    def __str__(self) -> str:
        return self.to_text()

    def to_text(self, *, last_digit: bool = False) -> str:
        """The summary, and then the faults."""
        from ._reports import text

        return text(self, last_digit)

    def to_json(self) -> str:
        from ._reports import json

        return json(self)

    def to_html(self) -> str:
        """One self-contained page: the table in its own layout, with the faults marked."""
        from ._reports import html

        return html(self)

    def corrected(self, format: str = "csv") -> bytes:
        """The table with every faulty cell put right, as the contents of a csv, tsv, md or xlsx file."""
        from ._reports import corrected

        return corrected(self, format)
