"""Which row of a table is its header, and which of its names mean an edge's ends."""

import re
from collections.abc import Sequence
from dataclasses import replace

from spectral.formats.options import Column
from spectral.formats.tables.numbers import is_placeholder, looks_numeric
from spectral.formats.tables.table import Table
from spectral.graphs.names import ID_NAMES, WEIGHT_NAMES, plain_name
from spectral.graphs.notes import Doubt, Question, ask

_END_WORDS = (
    (
        "source|src|from|origin|orig|start|sender",
        "target|tgt|trg|dst|dest|destination|to|end|receiver|recipient",
    ),
    ("head|parent|u|i|row", "tail|child|v|j|col|column"),
)
_END_SUFFIX = r"(node|vertex)?(id|name|label)?"
_NUMBERED_END = re.compile(r"(\D{2,}?)(1|a)|(v|n)(1)")


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The source and target columns, if the names say which they are."""
    plain = [plain_name(name[:200]) for name in names[:200]]
    for words in _END_WORDS:
        found = [
            sorted(
                (len(name), at)
                for at, name in enumerate(plain)
                if re.fullmatch(f"({word}){_END_SUFFIX}", name)
            )
            for word in words
        ]
        if all(found):
            return found[0][0][1], found[1][0][1]
    for at, name in enumerate(plain):
        if _NUMBERED_END.fullmatch(name):
            partner = name[:-1] + ("2" if name[-1] == "1" else "b")
            if partner in plain and not any(
                re.fullmatch(rf"{re.escape(name[:-1])}([03-9c]|\d\d)", other) for other in plain
            ):
                return at, plain.index(partner)
    return None


def row_naming_ends(table: Table) -> int | None:
    for row, cells in enumerate(table.cells[:20]):
        if not (ends := named_ends(cells)):
            continue
        names, below = {cells[end] for end in ends}, table.cells[row + 1 : row + 5_000]
        if re.fullmatch(f"({_END_WORDS[0][0]}){_END_SUFFIX}", plain_name(cells[ends[0]])):
            return row if row == 0 or not set(table.cells[:row].flat) & set(below.flat) - {""} else None
        # Weaker names, such as u and v or node1 and node2, could be the first edge's own ends.
        others = {plain_name(cell) for cell in (*below[:, ends].flat, *table.cells[:row].flat)}
        stem = plain_name(cells[ends[0]][:200])[:-1]
        alike = any(re.fullmatch(rf"{stem}(\d+|[a-z])" if stem else "[a-z]", other) for other in others)
        if not names & set(below[:, ends].flat) and (not alike or table.words_over_numbers(row)):
            return row if row <= table.title_rows() or _are_bands(table, row) else None
    return None


def _are_bands(table: Table, row: int) -> bool:
    """Whether the rows above hold only a few words each, which head groups of columns."""
    above = table.cells[:row, :200]
    is_sparse = ((above != "").sum(axis=1) < (table.cells[row, :200] != "").sum()).all()
    return bool(is_sparse and (above[:, :2] == "").any(axis=1).all()) and not any(
        map(looks_numeric, above.flat)
    )


def row_naming(table: Table, columns: Sequence[Column]) -> int | None:
    """The first row that holds the names among `columns`."""
    wanted = {plain_name(column) or column for column in columns if isinstance(column, str)}
    rows = ({plain_name(cell) or cell for cell in cells} for cells in table.cells[:20])
    first = table.title_rows()
    found = [row for row, names in enumerate(rows) if wanted and wanted <= names]
    return next((row for row in found if row >= first), found[0] if found else None)


def headed(table: Table, notes: list[str]) -> Table:
    """The table under its likeliest header, where no known name marks one."""
    first = table.title_rows()
    top, below = table.cells[first], table.cells[first + 1 :]
    recurs = any(cell and (below[:, :2] == cell).any() for cell in top[:2])
    words = not any(map(looks_numeric, top[:2]))
    named = any(plain_name(cell) in (*ID_NAMES, *WEIGHT_NAMES[:4]) for cell in top)
    line = int(table.lines[first])
    if (
        words
        and not recurs
        and len(below)
        and (named or table.words_over_numbers(first) or _awaits_results(table, first))
    ):
        notes.append(
            f"Took line {line} for a header: {', '.join(top[:8]):.160}{', …' if len(top) > 8 else '.'}"
        )
        return table.starting_at(first, True, notes)
    table = table.starting_at(first, False, notes)
    if len(table.comment) == table.width and named_ends(table.comment):
        return replace(table, names=table.comment)
    if words and not recurs and len(below) > 1 and table.width > 1:
        said = f"Found no header, so line {line} is an edge: {top[0]:.40}, {top[1]:.40}."
        notes.append(Doubt(said, _is_header(line)))
    return table


def _awaits_results(table: Table, row: int) -> bool:
    """Whether the row's last word stands over an unmeasured column, beside settings that recur."""
    below = table.cells[row + 1 :]
    is_blank = table.width > 2 and all(table.cells[row]) and all(map(is_placeholder, below[:, -1]))
    return is_blank and all(1 < len(set(below[:, at])) <= len(below) / 2 for at in (-2, -3))


def _is_header(line: int) -> Question:
    return ask(f"Is line {line} a header?", {"No, it is data": {"header": 0}, "Yes": {"header": line}})
