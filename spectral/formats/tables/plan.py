"""What a table holds: edges, a matrix, lists of neighbours, or rows to join."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from spectral.errors import InputError
from spectral.formats.draft import Draft
from spectral.formats.options import Options, Undecided, which_kind
from spectral.formats.tables.awaited import as_if_measured, awaited_outcomes
from spectral.formats.tables.designs import (
    has_coded_settings,
    has_outcome,
    is_design,
    is_numbered_design,
    looks_like_edges,
    may_be_crossed,
)
from spectral.formats.tables.edges import edge_columns
from spectral.formats.tables.header import headed, named_ends, row_naming, row_naming_ends
from spectral.formats.tables.matrix import find_matrix, without_margins
from spectral.formats.tables.neighbours import find_neighbours
from spectral.formats.tables.numbers import parse_numbers
from spectral.formats.tables.roles import COORDINATES, Roles, assign_roles
from spectral.formats.tables.table import Table
from spectral.formats.tables.two_mode import find_two_mode
from spectral.graphs.names import ID_NAMES, WEIGHT_NAMES, names_a_result, plain_name
from spectral.graphs.notes import Doubt

_EDGES = Doubt(
    "Took the rows for edges. If they are trials, name their outcome.", which_kind("edges", "trials")
)
_TRIALS = Doubt("Took the rows for trials, not for edges.", which_kind("trials", "edges"))


@dataclass(frozen=True)
class TablePlan:
    """How a table is read: what the user chose, with guesses for the rest."""

    kind: str
    table: Table
    columns: tuple[int, ...] = ()  # of edges: source, target and perhaps weight
    roles: Roles | None = None  # of points and trials
    draft: Draft | None = None  # of a matrix or an adjacency list


def plan_table(table: Table, notes: list[str], options: Options) -> TablePlan:
    kind, columns = options.kind, options.columns
    are_rows = kind in ("points", "trials") or options.outcome is not None
    if kind != "neighbours" and not table.is_adjacency_list:
        table.check_has_lines()
    row = row_naming(table, options.outcome) if options.outcome else row_naming_ends(table)
    is_open = kind is None and columns is None and (row is None or table.is_adjacency_list) and not are_rows
    if (is_open or kind in ("matrix", "neighbours", "two-mode")) and (
        plan := _by_shape(table, notes, options)
    ):
        return plan
    if options.header is not None:
        table = table.with_header_line(options.header, notes)
    elif table.is_headed is not None:
        table = table.starting_at(0, table.is_headed, notes)
    else:
        table = headed(table, notes) if row is None else table.starting_at(row, True, notes)
    if table.width < 2 and not are_rows:
        raise InputError(
            "It has only one column, and is in no known graph format. An edge list needs a source and a "
            "target on each line, separated by a comma, semicolon, tab or space."
        )
    table = table.records_only(notes)
    if not len(table):
        raise InputError("It has a header but no rows. Add one edge on each line.")
    if kind is None:
        kind = "trials" if are_rows else "edges" if columns else _likely_kind(table, notes)
    if kind in ("points", "trials"):
        return TablePlan(kind, table, roles=assign_roles(table, kind, options, notes))
    places = edge_columns(table, notes) if columns is None else tuple(map(table.place, columns))
    return TablePlan(kind, table, places)


def _by_shape(table: Table, notes: list[str], options: Options) -> TablePlan | None:
    """The kinds that have no header of column names."""
    kind = options.kind or ("neighbours" if table.is_adjacency_list else None)
    if table.width < 2 and kind != "neighbours" and table.cells.tolist() != [["0"]]:
        return None
    lists: list[str] = []
    if kind == "neighbours" or (kind is None and not options.header and table.long_rows):
        draft = find_neighbours(table, bool(kind), lists)
        return TablePlan("neighbours", table, draft=draft) if draft else None
    first = int(np.searchsorted(table.lines, options.header)) if options.header else table.title_rows()
    skipped: list[str] = []
    body = without_margins(table.starting_at(min(first, len(table) - 1), False, skipped), skipped)
    if (
        kind is None
        and not table.is_regular
        and not options.header
        and (draft := find_neighbours(table, False, lists))
    ):
        return TablePlan("neighbours", table, draft=draft)
    if kind != "two-mode" and (draft := find_matrix(body, bool(kind), options.header)):
        # A title such as "Distances in km" says what the entries are.
        draft.weight_name = " ".join([draft.weight_name, table.banner, *table.cells[:first, :3].flat])
        notes.extend(skipped)
        return TablePlan("matrix", table, draft=draft)
    if draft := find_two_mode(body, bool(kind)):
        notes.extend(skipped)
        return TablePlan("two-mode", table, draft=draft)
    if kind:
        raise InputError("A two-mode matrix needs at least two rows and two columns.")
    if table.is_regular and not options.header and (draft := find_neighbours(table, False, lists)):
        return TablePlan("neighbours", table, draft=draft)
    notes.extend(lists)
    return None


def _likely_kind(table: Table, notes: list[str]) -> str:
    awaited = awaited_outcomes(table)
    if awaited and not looks_like_edges(table):
        if named_ends(table.names) and table.is_numeric(awaited[0]):
            # A matrix would not list entries that it mostly lacks, so these are plots in a field.
            notes.append(_TRIALS)
            return "trials"
        doubts: list[str] = []
        with suppress(Undecided):
            kind = _guess_kind(as_if_measured(table, awaited), doubts)
            # Made-up results must not turn the second end of an edge into a coordinate.
            if kind == "trials" or (kind == "points" and names_a_result(table.names[awaited[0]])):
                notes.extend(doubts)
                return kind
    kind = _guess_kind(table, notes)
    if awaited and kind == "edges" and not named_ends(table.names) and _EDGES not in notes:
        notes.append(_EDGES)
    return kind


def _guess_kind(table: Table, notes: list[str]) -> str:
    if ends := named_ends(table.names):
        return _edges_or_grid(table, ends, notes)
    names = {plain_name(name) for name in table.names}
    left, right = set(table.cells[:, 0]), set(table.cells[:, 1])
    numbers = np.nan_to_num(parse_numbers(table.cells[:200, 1]).values, posinf=0, neginf=0)
    fractional = (np.floor(numbers) != numbers).any()
    separate = len(left) == len(table) and not left & right
    listed = (
        separate and bool(table.names) and (plain_name(table.names[0]) in ID_NAMES or table.is_numeric(1))
    )
    shared = len(left & right) > 0.3 * len(right) and table.width <= 3
    if any(pair <= names for pair in COORDINATES):
        return "points"
    if table.names and table.is_numeric(0) and table.is_numeric(1):
        # Settings may have the same levels, but no node is called 0.25, and no edge list has every pair.
        is_crossed = has_outcome(table, (0, 1)) and len(left) * len(right) <= len(table)
        shared = shared and not fractional and not is_crossed
    if has_coded_settings(table) or (table.names and not shared and is_design(table, left, right)):
        notes.append(_TRIALS)
        return "trials"
    if (fractional and not shared) or listed:
        said = "Took the rows for points to join, not for edges or a two-mode matrix."
        notes.append(Doubt(said, which_kind("points", "edges", "two-mode")))
        return "points"
    if table.width > 4 and all(table.is_numeric(column) for column in range(1, min(table.width, 50))):
        if table.names and len(left & right) <= 0.8 * len(right):
            notes.append(_TRIALS)
            return "trials"
        raise Undecided(
            f"It has {len(table):,} rows of {table.width:,} columns, so it is no square matrix, and too "
            "wide for an edge list. Complete the matrix, or choose the columns of edges or points.",
            which_kind("points", "edges", "two-mode", "neighbours"),
        )
    if is_numbered_design(table):
        notes.append(_TRIALS)
        return "trials"
    are_apart = table.names and table.width > 2 and not left & right and table.is_numeric(table.width - 1)
    if are_apart or may_be_crossed(table):
        notes.append(_EDGES)
    elif not table.names and _is_small_counts(table):
        said = (
            "Took the rows for edges, though many repeat or join a node to itself, as in a two-mode matrix."
        )
        notes.append(Doubt(said, which_kind("edges", "two-mode", "points")))
    return "edges"


def _is_small_counts(table: Table) -> bool:
    top = table.cells[:200]
    pairs = {frozenset(row) for row in top[:, :2].tolist() if row[0] != row[1]}
    is_small = all(cell.isdigit() and len(cell) < 3 for cell in top.flat)
    return is_small and len(top) > 2 and len(pairs) < 0.7 * len(top) and bool((top[:, 0] == top[:, 1]).any())


def _edges_or_grid(table: Table, ends: tuple[int, int], notes: list[str]) -> str:
    """Row and column place an entry in a matrix, but also a plot in a field."""
    if plain_name(table.names[ends[0]]).startswith(("source", "from", "src", "node", "vertex")):
        return "edges"
    is_grid = plain_name(table.names[ends[0]]) in ("row", "i")
    if table.width > 2 and has_outcome(table, ends):
        sources, targets = (set(table.cells[:, end]) for end in ends)
        if is_grid or len(sources & targets) <= 0.3 * len(targets):
            notes.append(_TRIALS)
            return "trials"
    if is_grid and table.width > 2 and (table.width > 3 or table.find(WEIGHT_NAMES[:3]) is None):
        said = "Took the rows for a matrix's entries. If they are the cells of a grid, name their outcome."
        notes.append(Doubt(said, which_kind("edges", "trials")))
    return "edges"
