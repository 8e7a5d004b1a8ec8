"""What each column is, in a table whose rows are the nodes: an id, a factor, an outcome or none of these."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

import numpy as np
import pandas as pd

from spectral.errors import InputError
from spectral.formats.options import Options
from spectral.formats.tables.awaited import awaited_outcomes
from spectral.formats.tables.numbers import is_placeholder, parse_numbers
from spectral.formats.tables.table import Table
from spectral.graphs.columns import counts_rows
from spectral.graphs.names import (
    ID_NAMES,
    names_a_result,
    names_an_id,
    names_an_outcome,
    names_bookkeeping,
    plain_name,
)
from spectral.graphs.notes import Doubt, Question, ask, listed

COORDINATES = ({"x", "y"}, {"lon", "lat"}, {"lng", "lat"}, {"long", "lat"}, {"longitude", "latitude"})
_GRIDS = ({"row", "col"}, {"row", "column"}, {"row", "range"}, {"easting", "northing"})
_MOST_CATEGORIES, _MOST_LEVELS = 1_000, 30


@dataclass(frozen=True)
class Roles:
    """Positions of columns. Those of `factors` that are not `categories` are numbers."""

    ids: int | None
    factors: tuple[int, ...]
    categories: tuple[int, ...] = ()
    outcomes: tuple[int, ...] = ()
    are_trials: bool = False  # rows that agree in every factor are one node


def assign_roles(table: Table, kind: str, options: Options, notes: list[str]) -> Roles:
    table.check_no_overflow()
    chosen = None if options.columns is None else tuple(dict.fromkeys(map(table.place, options.columns)))
    outcomes = tuple(dict.fromkeys(map(table.place, options.outcome or ())))
    if both := set(outcomes) & set(chosen or ()):
        raise InputError(
            f"The column {table.headings[min(both)]!r} is the outcome, so it cannot also build the graph. "
            "Leave it out of the columns."
        )
    is_mapped = kind == "points" and bool(_coordinates(table, COORDINATES, outcomes))
    if options.outcome is None and not is_mapped and (kind == "trials" or options.will_confirm):
        outcomes = _likely_outcomes(table, chosen or (), must=kind == "trials")
        if outcomes:
            names = listed(table.headings[at] for at in outcomes)
            said = f"Took {names} for the outcome, which does not shape the graph."
            notes.append(Doubt(said, _which_outcome(table, outcomes)))
        elif kind == "trials" and table.names:
            notes.append(Doubt("Took no column for the outcome.", _which_outcome(table, ())))
    are_trials = bool(outcomes) or kind == "trials"
    if options.ids is not None:
        ids = None if options.ids == -1 else table.place(options.ids)
        if ids is not None and not _is_distinct(table, ids):
            raise InputError(
                f"The column {table.headings[ids]!r} has blanks or repeats, so it names no nodes."
            )
    else:
        ids = _id_column(table, (*outcomes, *(chosen or ())) if are_trials else (), are_trials)
    if chosen is None:
        free = [at for at in range(table.width) if at != ids and at not in outcomes]
        chosen = _factors(table, free, outcomes, notes) if are_trials else _features(table, free)
        if not are_trials and not is_mapped and options.outcome is None and len(chosen) > 1:
            said = (
                "Every numeric column built the graph. If one is the outcome, name it, or neighbours will "
                "be alike in it whatever it measures."
            )
            notes.append(Doubt(said, _which_outcome(table, ())))
    named = {*map(table.place, options.categories)}
    is_guess = options.columns is None or not options.will_confirm
    categories = tuple(
        at
        for at in chosen
        if at in named or not table.is_numeric(at) or (are_trials and is_guess and _is_coded(table, at))
    )
    return Roles(ids, chosen, categories, outcomes, are_trials)


def _which_outcome(table: Table, taken: tuple[int, ...]) -> Question:
    headings = table.headings
    numeric = [
        (at,)
        for at in range(table.width)[-60:]
        if (table.is_numeric(at) and not _is_counter(table, at))
        or all(map(is_placeholder, table.cells[:, at]))
    ]
    return ask(
        "Which column is the outcome?",
        {
            " and ".join(headings[at] for at in places) or "None of them": {
                "outcome": places,
                "columns": None,
            }
            for places in dict.fromkeys([taken, *numeric, ()])
        },
    )


def _likely_outcomes(table: Table, factors: tuple[int, ...], must: bool) -> tuple[int, ...]:
    """The columns named like one, or else the last that holds numbers."""
    if awaited := tuple(at for at in awaited_outcomes(table) if at not in factors):
        return awaited
    numeric = [
        at
        for at in range(table.width)
        if at not in factors and table.is_numeric(at) and not _is_counter(table, at)
    ]
    if not numeric or not (table.names or must):
        return ()
    headings = table.headings
    named = [at for at in numeric if names_a_result(headings[at])]
    # An ionic strength with three levels is a setting.
    named = [at for at in named if at == numeric[-1] or not _recurs(table, at)]
    in_series = len({re.sub(r"\d+", "", headings[at]) for at in numeric[-2:]}) < len(numeric[-2:])
    if not named and (must or not in_series) and not _is_all_settings(table):
        varied = [at for at in numeric if not _recurs(table, at)]
        named = (varied or numeric)[-1:]
    others = [at for at in range(table.width) if at not in named and not _is_counter(table, at)]
    return tuple(named) if any(table.is_numeric(at) or not _is_distinct(table, at) for at in others) else ()


def _is_all_settings(table: Table) -> bool:
    """Whether each column takes its levels beside most of the others', as no measurement would."""
    levels = {at: _levels(table, at) for at in range(table.width)}
    varied = [at for at, count in levels.items() if 1 < count < len(table)]
    is_rest_ids = not any(
        table.is_numeric(at) and not _is_counter(table, at) for at in levels if levels[at] == len(table)
    )
    return is_rest_ids and 3 * prod(levels[at] for at in varied) < 4 * len(table) == 4 * _n_combinations(
        table, varied
    )


def _levels(table: Table, at: int) -> int:
    return len(set(table.cells[:, at]) - {""})


def _recurs(table: Table, at: int) -> bool:
    return _levels(table, at) <= min(_MOST_LEVELS, np.count_nonzero(table.cells[:, at] != "") / 3)


def _is_distinct(table: Table, at: int) -> bool:
    return _levels(table, at) == len(table)


def _is_counter(table: Table, at: int) -> bool:
    """Whether the column only numbers the rows, by its name or by running 1, 2, 3."""
    name = table.names[at] if table.names else None
    if (name is None or not names_an_id(name)) and table.cells[0, at] not in ("0", "1"):
        return False
    numbers = parse_numbers(table.cells[:, at], table.notation).values
    if not (numbers == np.floor(numbers)).all() or not _is_distinct(table, at):
        return False
    if name is not None and names_an_id(name):
        return True
    return (
        at == 0
        and table.width > 2 + bool(name)
        and counts_rows(numbers)
        and bool((np.diff(numbers) == 1).all())
    )


def _id_column(table: Table, taken: Sequence[int], are_trials: bool) -> int | None:
    """One called so, or else the first that is text and never repeats. For trials a counter will do."""
    first = range(min(table.width, 5))
    candidates = [table.find(ID_NAMES), *(at for at in first if not table.is_numeric(at))]
    if table.names and not table.names[0]:
        candidates.append(0)
    if are_trials:
        candidates.extend(at for at in first if at not in taken and _is_counter(table, at))
    return next(
        (at for at in candidates if at is not None and at not in taken and _is_distinct(table, at)), None
    )


def _coordinates(table: Table, pairs: Sequence[set[str]], but: Sequence[int]) -> tuple[int, ...]:
    plain = [None if at in but else plain_name(name) for at, name in enumerate(table.names)]
    for pair in pairs:
        if pair <= set(plain):
            return tuple(sorted(plain.index(name) for name in pair | ({"z"} & set(plain))))
    return ()


def _features(table: Table, free: list[int]) -> tuple[int, ...]:
    numeric = [at for at in free if table.is_numeric(at)]
    varied = [at for at in numeric if not _is_counter(table, at)]
    return _coordinates(table, COORDINATES, ()) or tuple(varied or numeric)


def _n_combinations(table: Table, columns: Sequence[int]) -> int:
    return len(pd.DataFrame(table.cells[:, list(columns)], dtype=object).drop_duplicates())


def _factors(table: Table, free: list[int], outcomes: tuple[int, ...], notes: list[str]) -> tuple[int, ...]:
    """The columns that say how a trial was set up. The outcomes' cells have no say in this."""
    headings = table.headings
    varied = [at for at in free if len(set(table.cells[:, at])) > 1]
    usable = [at for at in varied if not _is_bookkeeping(table, at)] or [
        at for at in varied if table.is_numeric(at)
    ]
    places = _coordinates(table, (*COORDINATES, *_GRIDS), outcomes)
    if places and usable and _n_combinations(table, places) >= 0.9 * _n_combinations(table, usable):
        factors = list(places)
    else:
        settings = [at for at in usable if not table.is_numeric(at) or _recurs(table, at)]
        # A second measurement would let the answer in by the back door.
        is_whole_design = len(settings) > 1 and _n_combinations(table, settings) == len(table)
        is_whole_design = is_whole_design and np.log([_levels(table, at) for at in settings]).sum() < np.log(
            2 * len(table)
        )
        factors = [
            at for at in usable if at in settings or not (is_whole_design or names_an_outcome(headings[at]))
        ]
        factors = factors or usable
    if unused := [headings[at] for at in varied if at not in factors and not _is_counter(table, at)]:
        notes.append(Doubt(f"Did not join the rows by {listed(unused)}. Choose the columns to change that."))
    return tuple(factors)


def _is_bookkeeping(table: Table, at: int) -> bool:
    if _is_counter(table, at) or names_bookkeeping(table.headings[at]):
        return True
    if plain_name(table.headings[at]) in ("run", "trial", "entry", "unnamed0", "index"):
        return True
    levels = _levels(table, at)
    return not table.is_numeric(at) and (
        levels > _MOST_CATEGORIES or (levels > 0.8 * len(table) and levels > 3)
    )


def _is_coded(table: Table, at: int) -> bool:
    """Whether a column of numbers holds categories, as "ligand id" does, or "rt" among temperatures."""
    name = table.headings[at]
    if name in table.categorical or (table.names and names_an_id(name) and not _is_distinct(table, at)):
        return True
    cells = np.array(list(set(table.cells[:, at])), dtype=object)
    has_words = parse_numbers(cells, table.notation).unreadable.any() or "None" in cells
    return bool(has_words) and len(cells) <= _MOST_LEVELS
