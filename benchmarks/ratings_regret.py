"""Regret on the bundled films, 20 users × 5 splits at T=50, with checks on what it owes to what."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

import spectral
from benchmarks.table import Row
from spectral.learners import LEARNERS
from spectral.ratings import RecommenderProblem, compare_learners, load_films, personal_share
from spectral.ratings.comparison import PAPER_LEARNERS
from spectral.ratings.factorisation import FACTOR_VARIANCE

SPLITS = range(5)
PAIR = ["SpectralUCB", "LinUCB"]


def measure() -> Iterator[Row]:
    problems = _problems(FACTOR_VARIANCE)
    learners = [*PAPER_LEARNERS, *({"AutoSpectralUCB"} & set(LEARNERS))]
    regret = _regret(problems, learners)
    for name, column in regret.items():
        yield Row(f"{name}: mean regret (least to most over splits)", _with_range(column))
    ratio = regret["SpectralUCB"].mean() / regret["LinUCB"].mean()
    yield Row("tuned SpectralUCB over tuned LinUCB", f"{ratio:.2f}", "at most 0.85", ratio <= 0.85)

    yield Row("LinUCB with its best setting in hindsight", _with_range(_linucb_in_hindsight(problems)))
    untuned = _regret(problems, ["SpectralUCB"], {"SpectralUCB": {"lam": 0.1, "c": 1.0}})
    yield Row("SpectralUCB with the paper's λ = 0.1, c = 1", _with_range(untuned["SpectralUCB"]))
    shuffled = _regret([_with_shuffled_graph(problem) for problem in problems], ["SpectralUCB"])
    yield Row("tuned SpectralUCB with the films shuffled on the graph", _with_range(shuffled["SpectralUCB"]))

    for variance in (0.05, 0.1, FACTOR_VARIANCE, 0.3):
        others = problems if variance == FACTOR_VARIANCE else _problems(variance)
        means = (regret if variance == FACTOR_VARIANCE else _regret(others, PAIR)).mean()
        error = np.mean([problem.held_out_error for problem in others])
        share = np.mean([personal_share(problem) for problem in others])
        yield Row(
            f"factor variance {variance}: held-out error; personal share; SpectralUCB / LinUCB",
            f"{error:.3f} stars; {share:.0%}; {means[PAIR[0]]:.1f} / {means[PAIR[1]]:.1f} = "
            f"{means[PAIR[0]] / means[PAIR[1]]:.2f}",
        )


def _problems(variance: float) -> list[RecommenderProblem]:
    return [
        spectral.recommender_problem(load_films(), seed=seed, factor_variance=variance) for seed in SPLITS
    ]


def _regret(
    problems: list[RecommenderProblem], learners: list[str], parameters: dict | None = None
) -> pd.DataFrame:
    """Mean final regret, with a row for each split."""
    return pd.DataFrame(
        compare_learners(problem, learners=learners, parameters=parameters, seed=seed).per_user().mean()
        for seed, problem in enumerate(problems)
    )


def _linucb_in_hindsight(problems: list[RecommenderProblem]) -> pd.Series:
    """Each split's best on the test users themselves, which no honest tuning over this grid can beat."""
    grid = [
        {"LinUCB": {"lam": lam, "c": optimism * lam**0.5}}
        for lam, optimism in product((0.001, 0.1, 1.0), np.linspace(0.1, 1, 10))
    ]
    best = []
    for seed, problem in enumerate(problems):
        basis = problem.eigenbasis()
        runs = (
            compare_learners(problem, basis, learners=["LinUCB"], parameters=one, seed=seed) for one in grid
        )
        best.append(min(run.per_user()["LinUCB"].mean() for run in runs))
    return pd.Series(best)


def _with_shuffled_graph(problem: RecommenderProblem) -> RecommenderProblem:
    order = np.random.default_rng(problem.settings.seed).permutation(problem.graph.n_nodes)
    return replace(problem, graph=replace(problem.graph, weights=problem.graph.weights[order][:, order]))


def _with_range(regret: pd.Series) -> str:
    return f"{regret.mean():.1f} ({regret.min():.1f} to {regret.max():.1f})"
