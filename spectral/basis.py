"""The Laplacian's eigenvalues and eigenvectors, the same on every machine."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from spectral.errors import InputError, whole
from spectral.graph import Graph

MAX_FULL_BASIS = 5_000


@dataclass(frozen=True, eq=False)
class Basis:
    """L eigenvalues, ascending and without λ, and the N×L matrix Q whose columns are their eigenvectors."""

    values: np.ndarray
    vectors: np.ndarray
    graph: Graph

    @property
    def is_full(self) -> bool:
        return len(self.values) == self.graph.n_nodes


def eigenbasis(graph: Graph, size: int | None = None) -> Basis:
    """The first `size` eigenpairs of the graph's Laplacian; all of them by default."""
    size = graph.n_nodes if size is None else whole("The basis size", size, 1, graph.n_nodes)
    if graph.n_nodes > MAX_FULL_BASIS:
        raise InputError("Too large for the full basis.")
    values, vectors = [], np.zeros((graph.n_nodes, graph.n_nodes))
    for component in range(graph.n_components):
        nodes = np.flatnonzero(graph.components == component)
        part_values, part_vectors = linalg.eigh(graph.laplacian[nodes][:, nodes].toarray(), driver="evd")
        part_values[0], part_vectors[:, 0] = 0, len(nodes) ** -0.5
        vectors[nodes, len(values) : len(values) + len(nodes)] = part_vectors
        values.extend(part_values)
    order = np.argsort(values, kind="stable")[:size]
    return Basis(np.array(values)[order], np.ascontiguousarray(vectors[:, order]), graph)
