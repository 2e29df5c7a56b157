"""Audit a published table, or make a correct one. See docs/tables.md."""

from ._audit import audit
from ._causes import Cause
from ._generate import classic, critical_values, probabilities
from ._inference import Fit, UnclearTable
from ._reading import Reading
from ._results import Audit, Cell
from ._table import Table

__all__ = [
    "Audit", "Cause", "Cell", "Fit", "Reading", "Table", "UnclearTable", "audit", "classic", "critical_values",
    "probabilities",
]  # fmt: skip
