"""Spectral bandits: learn which node of a graph pays most, because neighbours pay alike."""

from spectral.basis import Basis, eigenbasis
from spectral.bounds import theory
from spectral.builders import build_graph
from spectral.datasets import load_dataset
from spectral.dimension import (
    allocation,
    effective_dimension,
    effective_dimension_interval,
    old_effective_dimension,
    old_effective_dimension_interval,
)
from spectral.errors import InputError
from spectral.graph import Graph
from spectral.learners import (
    AutoSpectralUCB,
    LinearEliminator,
    LinearTS,
    LinUCB,
    RandomPlay,
    SpectralEliminator,
    SpectralTS,
    SpectralUCB,
)
from spectral.ratings import recommender_problem
from spectral.readers import read_graph, read_ratings
from spectral.rewards import bump_rewards, column_rewards, rough_rewards, smooth_rewards
from spectral.signals import smoothness, spectral_norm
from spectral.simulation import Run, simulate

__all__ = [
    "AutoSpectralUCB",
    "Basis",
    "Graph",
    "InputError",
    "LinUCB",
    "LinearEliminator",
    "LinearTS",
    "RandomPlay",
    "Run",
    "SpectralEliminator",
    "SpectralTS",
    "SpectralUCB",
    "allocation",
    "build_graph",
    "bump_rewards",
    "column_rewards",
    "effective_dimension",
    "effective_dimension_interval",
    "eigenbasis",
    "load_dataset",
    "old_effective_dimension",
    "old_effective_dimension_interval",
    "read_graph",
    "read_ratings",
    "recommender_problem",
    "rough_rewards",
    "simulate",
    "smooth_rewards",
    "smoothness",
    "spectral_norm",
    "theory",
]
