"""Small graphs, and the paper's formulas written literally, for tests to compare against."""

import networkx as nx
import numpy as np

import spectral


def basis_of(g, size=None):
    return spectral.eigenbasis(spectral.Graph.from_networkx(g), size)


def weighted_graph(seed, n=24, p=0.12):
    """Random weights; sparse enough to be disconnected for most seeds."""
    g = nx.gnp_random_graph(n, p, seed=seed)
    generator = np.random.default_rng(seed)
    for edge in g.edges:
        g.edges[edge]["weight"] = generator.uniform(0.1, 4)
    return g


def literal_posterior(basis, lam, picks, observed, linear=False):
    """Mean and covariance over the nodes, by inverting V as the pseudocode does."""
    q = basis.vectors
    x = q[np.asarray(picks, dtype=int)]
    inverse = np.linalg.inv(np.diag((0 if linear else 1) * basis.values + lam) + x.T @ x)
    return q @ inverse @ x.T @ np.asarray(observed), q @ inverse @ q.T
