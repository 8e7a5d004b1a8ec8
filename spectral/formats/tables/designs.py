"""Whether a table's columns are the settings of trials, and not the ends of edges."""

from spectral.formats.tables.header import named_ends
from spectral.formats.tables.table import Table
from spectral.graphs.names import (
    EITHER_NAMES,
    ID_NAMES,
    WEIGHT_NAMES,
    names_an_id,
    names_an_outcome,
    plain_name,
    word_set,
)

_LEVELS = word_set(
    "low lo mid middle med medium centre center high hi min max yes no on off true false with without "
    "present absent none small large short long slow fast + - −"
)
_CODED_LEVELS = {"-1", "−1", "0", "1", "+1"}
_MOST_SHARED_LEVELS, _SAMPLE = 30, 5_000


def has_coded_settings(table: Table) -> bool:
    """Whether the would-be ends are levels, as low and high are, or cross like settings."""
    if not table.names or table.width < 3 or len(table) < 4:
        return False
    first = int(len(set(table.cells[:_SAMPLE, 0])) == min(len(table), _SAMPLE))
    left, right, *third = (_levels(table, at) for at in range(first, min(first + 3, table.width)))
    if min(len(left), len(right)) < 2 or not _has_loop(table, first):
        return False
    both = left | right
    if both <= _LEVELS or (
        both <= _CODED_LEVELS and not both <= {"0", "1"} and table.find(EITHER_NAMES) is None
    ):
        return True
    is_third_alike = third == [left] == [right] and table.width > first + 3
    return (is_third_alike or has_outcome(table, (0, 1))) and may_be_crossed(table, first)


def may_be_crossed(table: Table, first: int = 0) -> bool:
    """Whether two columns pair a few levels with themselves as with others, and no weight is named."""
    if not table.names or table.width < 3 or table.find(EITHER_NAMES) is not None:
        return False
    pairs = {(left, right) for left, right in table.cells[:_SAMPLE, first : first + 2]}
    left, right = map(set, zip(*pairs, strict=True))
    loops = sum(one == other for one, other in pairs)
    is_full = 2 * loops > len(left & right) and 2 * len(pairs) > len(left) * len(right)
    return is_full and 1 < len(left | right) <= _MOST_SHARED_LEVELS and _ends_in_numbers(table)


def looks_like_edges(table: Table) -> bool:
    """Whether ends or weights are named, or two columns share nodes without pairing any with itself."""
    if ends := named_ends(table.names):
        return plain_name(table.names[ends[0]]) != "row" or table.find(WEIGHT_NAMES[:4]) is not None
    left, right = _levels(table, 0), _levels(table, 1)
    is_run = names_an_id(table.names[0]) and len(left) == min(len(table), _SAMPLE)
    are_shared = not is_run and len(left & right) > 0.3 * len(right) and not _has_loop(table, 0)
    return are_shared or table.find(WEIGHT_NAMES[:3]) is not None


def _has_loop(table: Table, first: int) -> bool:
    return bool((table.cells[:_SAMPLE, first] == table.cells[:_SAMPLE, first + 1]).any())


def _ends_in_numbers(table: Table) -> bool:
    """Blank columns aside."""
    filled = (at for at in reversed(range(table.width)) if any(table.cells[:, at]))
    return table.is_numeric(next(filled, 0))


def _levels(table: Table, at: int) -> set[str]:
    return {cell.casefold() for cell in set(table.cells[:_SAMPLE, at])} - {""}


def has_outcome(table: Table, but: tuple[int, ...]) -> bool:
    return any(
        names_an_outcome(name) and plain_name(name) not in EITHER_NAMES and table.is_numeric(at)
        for at, name in enumerate(table.names[:200])
        if at not in but
    )


def is_design(table: Table, left: set[str], right: set[str]) -> bool:
    """Whether the columns are settings that recur, and something measured."""
    if table.width < 3 or table.width > 60 or len(table) < 4:
        return False
    counts = [len(set(table.cells[:_SAMPLE, at])) for at in range(table.width)]
    recurring = [at for at, count in enumerate(counts) if 1 < count <= min(len(table), _SAMPLE) / 2]
    if all(table.is_numeric(at) for at in range(table.width)) and len(recurring) < table.width - 2:
        return False
    are_ends = len(left & right) > 0.3 * len(right) and not table.is_numeric(1)
    if are_ends or (len(left) == len(table) and all(map(table.is_numeric, range(1, table.width)))):
        return False
    if has_outcome(table, ()):
        return bool(recurring)
    crossed = len({(a, b) for a, b in table.cells[:_SAMPLE, :2]}) <= min(len(table), _SAMPLE) / 2
    return crossed and len(recurring) > 2 and _ends_in_numbers(table) and table.find(EITHER_NAMES) is None


def is_numbered_design(table: Table) -> bool:
    """Whether the first column only names the rows, and the next two share no node."""
    if not table.names or table.width < 4 or not _ends_in_numbers(table):
        return False
    first, second, third = (set(table.cells[:, at]) for at in range(3))
    if (
        len(first) < len(table)
        or len(second) > len(table) / 2
        or (second & third and not table.is_numeric(1))
    ):
        return False
    is_run = names_an_id(table.names[0]) and plain_name(table.names[0]) not in ID_NAMES
    if len(table) < 6 or (first & second and not is_run):
        return False
    # Edges between two sets of nodes may be numbered too.
    return plain_name(table.names[0]) not in ("", "unnamed0", "edge") or (
        table.width > 4 and table.find(EITHER_NAMES) is None
    )
