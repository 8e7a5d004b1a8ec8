"""Spectral bandits: learn which node of a graph pays most, because neighbours pay alike."""

from spectral.basis import Basis, eigenbasis
from spectral.errors import InputError
from spectral.graph import Graph
from spectral.ratings import recommender_problem

__all__ = [
    "Basis",
    "Graph",
    "InputError",
    "eigenbasis",
    "recommender_problem",
]
