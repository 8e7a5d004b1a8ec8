"""Names for the two directions of a picture of trials, which is laid out as blocks within blocks."""

from typing import Any, NamedTuple

import numpy as np

from spectral.graphs.factors import Factor, level_text
from spectral.graphs.graph import Graph

_MOST_TICKS, _LONGEST = 40, 40


class _Runs(NamedTuple):
    """Stretches of one direction over which a factor keeps its level: the nodes at their two ends."""

    factor: Factor
    firsts: np.ndarray
    lasts: np.ndarray

    @property
    def name(self) -> str:
        return self.factor.name[:_LONGEST]

    @property
    def are_blocks(self) -> bool:
        """Each level has one stretch."""
        return len(self.firsts) == len(np.unique(self.factor.codes))


def axes_of(graph: Graph) -> dict[str, Any] | None:
    """None unless each factor follows either from a node's place across or from its place up."""
    factors = [factor for factor in graph.factors if np.ptp(factor.codes) > 0]
    if not factors or graph.k != 0 or graph.positions is None or graph.shapes is not None:
        return None
    across, up = (_along(factors, places) for places in graph.positions.T)
    is_split = sorted(runs.factor.name for runs in across + up) == sorted(one.name for one in factors)
    if not (across and up and is_split and across[0].are_blocks and up[0].are_blocks):
        return None
    inner = "; ".join(
        f"{' and '.join(runs.name for runs in nested[1:])} {direction}"
        for direction, nested in (("across", across), ("upwards", up))
        if len(nested) > 1
    )
    return {"x": _axis(across[0]), "y": _axis(up[0]), "note": inner and f"In finer steps: {inner}."}


def _along(factors: list[Factor], places: np.ndarray) -> list[_Runs]:
    """The factors that these places settle, from the one that changes least often."""
    order = np.argsort(places, kind="stable")
    stays, found = np.diff(places[order]) == 0, []
    for factor in factors:
        changes = np.diff(factor.codes[order]) != 0
        if not (changes & stays).any():
            found.append(_Runs(factor, order[np.append(True, changes)], order[np.append(changes, True)]))
    return sorted(found, key=lambda runs: len(runs.firsts))


def _axis(runs: _Runs) -> dict[str, Any]:
    _, levels, codes, ordered = runs.factor
    names = [*(level_text(level)[:_LONGEST] for level in levels), "none"]
    step = -(-len(runs.firsts) // _MOST_TICKS)
    ends = zip(runs.firsts[::step].tolist(), runs.lasts[::step].tolist(), strict=True)
    return {
        "name": runs.name,
        "ordered": ordered,
        "ticks": [{"nodes": [first, last], "text": names[codes[first]]} for first, last in ends],
    }
