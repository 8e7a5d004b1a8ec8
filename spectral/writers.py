"""Graphs and tables as files that read back unchanged, and whose text no spreadsheet takes for a formula."""

import csv
import re
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pandas as pd

from spectral.graph import Graph
from spectral.readers.xml_graphs import POSITION_KEYS

_FORMULA = re.compile(r"(?!-\d+(\.\d+)?$)'*[=+\-@]")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _guarded(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell.lstrip()) else cell


def table_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe, which the readers remove, disarms a formula.

    >>> table_csv(pd.DataFrame({"node": ["=1+1"], "value": [-2]})).decode("utf-8-sig")
    '"node","value"\\n"\\'=1+1",-2\\n'
    """
    safe = table.apply(lambda column: column if column.dtype.kind in "biuf" else column.map(_guarded))
    text = safe.rename(columns=_guarded).to_csv(
        index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"
    )
    return text.encode("utf-8-sig")


def edges_csv(graph: Graph) -> bytes:
    """Where the edges alone would lose a node or the nodes' order, rows "node, node, 0" come first."""
    sources, targets, weights = graph.edge_list()
    order = np.lexsort((sources, targets))
    rows = np.column_stack([sources, targets])[order]
    weights, everyone = weights[order], np.arange(graph.n_nodes)
    if not np.array_equal(pd.unique(rows.ravel()), everyone):
        rows, weights = (
            np.vstack([np.c_[everyone, everyone], rows]),
            np.append(np.zeros(graph.n_nodes), weights),
        )
    ids = np.array(graph.nodes, dtype=object)
    return table_csv(pd.DataFrame({"source": ids[rows[:, 0]], "target": ids[rows[:, 1]], "weight": weights}))


def nodes_csv(graph: Graph) -> bytes:
    """The node table that goes with `edges_csv`: ids, labels and values."""
    named = {"id": graph.nodes} | ({"label": graph.labels} if graph.labels else {})
    return table_csv(pd.concat([pd.DataFrame(named), graph.values.reset_index(drop=True)], axis=1))


def graphml(graph: Graph) -> bytes:
    """Everything in one file: nodes, weights, labels, values and positions."""
    columns: list[tuple[str, str, str, Any]] = [
        (f"value_{at}", name, "double", graph.values[name].tolist()) for at, name in enumerate(graph.values)
    ]
    if graph.labels:
        columns.append(("label", "label", "string", graph.labels))
    if graph.positions is not None:
        for key, axis, places in zip(POSITION_KEYS, "xy", graph.positions.T.tolist(), strict=True):
            columns.append((key, key if axis in graph.values else axis, "double", places))
    ids = [quoteattr(node) for node in graph.nodes]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>',
        *(
            f'<key id="{key}" for="node" attr.name={quoteattr(name)} attr.type="{kind}"/>'
            for key, name, kind, _ in columns
        ),
        '<graph edgedefault="undirected">',
    ]
    for at, node in enumerate(ids):
        data = "".join(f'<data key="{key}">{escape(str(cells[at]))}</data>' for key, _, _, cells in columns)
        lines.append(f"<node id={node}>{data}</node>")
    for source, target, weight in zip(*(part.tolist() for part in graph.edge_list()), strict=True):
        lines.append(
            f'<edge source={ids[source]} target={ids[target]}><data key="weight">{weight}</data></edge>'
        )
    return _NOT_XML.sub("\ufffd", "\n".join([*lines, "</graph>", "</graphml>", ""])).encode()
