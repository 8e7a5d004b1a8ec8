"""Outcomes that are mostly still to be measured. A table is the same kind before its trials as after."""

from dataclasses import replace

import numpy as np

from spectral.formats.tables.numbers import is_placeholder, numeric_share
from spectral.formats.tables.table import Table
from spectral.graphs.names import (
    EITHER_NAMES,
    names_a_class,
    names_a_result,
    names_an_id,
    names_bookkeeping,
    plain_name,
)

_SAMPLE, _MOST_COLUMNS, _MOST_LEVELS = 5_000, 200, 30


def awaited_outcomes(table: Table) -> tuple[int, ...]:
    """Mostly unmeasured columns that are named like an outcome, or else the last one, after settings."""
    names = table.names
    if not 1 < len(names) <= _MOST_COLUMNS:
        return ()
    named = [at for at, name in enumerate(names) if names_a_result(name)]
    last = max((at for at, name in enumerate(names) if name and not names_bookkeeping(name)), default=0)
    found = {at: _results(table.cells[:, at]) for at in {*named, last}}
    if any(found[at] is None and table.is_numeric(at) and not _is_setting(table, at) for at in named):
        return ()
    if begun := [at for at in named if found[at]]:
        return tuple(begun)
    numeric = [at for at in range(last) if table.is_numeric(at) and not names_an_id(names[at])]
    if numeric and _results(table.cells[:, numeric[-1]]):
        return (last,) if found[last] else (numeric[-1],)
    if unmeasured := [at for at in named if found[at] == 0]:
        return tuple(unmeasured)
    name = names[last]
    if found[last] is None or names_an_id(name) or names_a_class(name) or plain_name(name) in EITHER_NAMES:
        return ()
    return (last,) if found[last] or not numeric or _is_setting(table, numeric[-1]) else ()


def as_if_measured(table: Table, outcomes: tuple[int, ...]) -> Table:
    """Its top, with made-up results."""
    top = table.rows(slice(_SAMPLE))
    cells = top.cells.copy()
    cells[:, outcomes] = [[f"{row}.5"] for row in range(len(top))]
    return replace(top, cells=cells)


def _results(cells: np.ndarray) -> int | None:
    """How many numbers a mostly unmeasured column holds. None for any other column."""
    top = cells[:_SAMPLE]
    if 2 * sum(map(is_placeholder, top)) < len(top):
        return None
    filled = np.array([cell for cell in cells if not is_placeholder(cell)], dtype=object)
    return len(filled) if not len(filled) or numeric_share(filled) >= 0.5 else None


def _is_setting(table: Table, at: int) -> bool:
    return at < table.width - 1 and len(set(table.cells[:, at])) <= min(_MOST_LEVELS, len(table) / 2)
