"""Files as people save them, read as graphs and ratings. docs/formats.md lists the formats and limits."""

from spectral.readers.graphs import read_graph
from spectral.readers.ratings import read_ratings

__all__ = ["read_graph", "read_ratings"]
