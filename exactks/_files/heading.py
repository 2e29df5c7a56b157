"""Where the heading of a file of samples ends and its data begin. A damaged first row must not pass for a heading."""

import re
from collections.abc import Sequence

from .cells import is_number

ABSENT = re.compile(r"n/?a|nan|null|none|missing|-|#.*[!?]|#n/a", re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*[)\]]|-*")


def _is_data(row: list[str], missing: Sequence[str]) -> bool:
    cells = [cell for cell in row if cell]
    damaged = all(cell in (*missing, "NA", "NaN", "nan", "#N/A") or not any(map(str.isalpha, cell)) for cell in cells)
    return any(map(is_number, cells)) or (damaged and any(c.isalnum() for cell in cells for c in cell))


def gives_units(row: list[str], above: list[str]) -> bool:
    return all(map(_UNIT.fullmatch, row)) and sum(map(bool, above)) >= sum(map(bool, row))


def first_data_row(rows: Sequence[list[str]], missing: Sequence[str]) -> int | None:
    """The first row with a number, or the first of those just before it that are data with their numbers spoilt."""
    start = next((k for k, row in enumerate(rows) if _is_data(row, missing)), None)
    if start is None:
        return None
    body = [list(enumerate(row)) for row in rows[start : start + 2000] if any(map(is_number, row))]
    numeric = {j for row in body for j, cell in row if is_number(cell)}
    labels = {(j, cell) for row in body for j, cell in row if cell and j not in numeric}
    while start:
        row, above = rows[start - 1], rows[start - 2] if start > 1 else []
        values = [cell for j, cell in enumerate(row) if j in numeric and cell]
        spoilt = not values or any(c in missing or ABSENT.fullmatch(c) or re.search(r"\d[.,]\d", c) for c in values)
        could_head = all(j < len(above) and above[j] for j in numeric) and sum(map(bool, above)) >= sum(map(bool, row))
        if gives_units(row, above) or not (labels & set(enumerate(row)) or (spoilt and could_head and len(row) > 1)):
            break
        start -= 1
    return start
