"""One value for each node, and how to colour it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from spectral.ui.drawing.scales import colour_range, width_range


class Layer(NamedTuple):
    title: str
    values: np.ndarray  # NaN for a node that was not measured, which is drawn hatched
    range: list[float] | None = None  # symmetric about 0 unless given
    marks: Sequence[dict[str, Any]] = ()
    interval: tuple[np.ndarray, np.ndarray] | None = None  # the low and the high ends, for the hover
    visited: Sequence[int] = ()  # positions, which get a dot
    ramp: str = "estimate"  # or "width", "score"; see frontend/drawing/colours.js
    ends: tuple[str, str] | None = None  # words for the low and the high end of the key

    def message(self) -> dict[str, Any]:
        reach = float(np.nanmax(np.abs(self.values), initial=0))
        return {
            "title": self.title,
            "values": np.asarray(self.values, float),
            "range": self.range or colour_range(np.array([-reach, reach]), 0),
            "ramp": self.ramp,
            "ends": self.ends,
            "marks": list(self.marks),
            "interval": self.interval and [np.asarray(end, float) for end in self.interval],
            "visited": np.asarray(self.visited, int),
        }


def width_layer(
    title: str, widths: np.ndarray, marks: Sequence[dict[str, Any]] = (), visited: Sequence[int] = ()
) -> Layer:
    """How unsure a model is, coloured as on Play."""
    ends = width_range(widths)
    sure = "sure ≤" if widths.min() < ends[0] else "sure"
    return Layer(title, widths, ends, marks, None, visited, "width", (sure, "unsure"))
