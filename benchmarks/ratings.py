"""The recommender experiment: time and memory from ratings to graph, and the time a page waits."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import spectral
from benchmarks.process import run_alone
from benchmarks.table import Row, best_seconds
from spectral.ratings import compare_learners, load_films, recommend, visitor_graph

_FROM_FILE = "import sys, spectral; print(spectral.recommender_problem(spectral.read_ratings(sys.argv[1])))"


def measure() -> Iterator[Row]:
    start = time.perf_counter()
    problem = spectral.recommender_problem(load_films())
    seconds = time.perf_counter() - start
    yield Row("bundled ratings to graph, first call", f"{seconds:.2f} s", "under 3 s", seconds < 3)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ratings.dat"
        _write_million_ratings(path)
        seconds, peak = run_alone(_FROM_FILE, str(path))
    what = "a million made-up ratings (6,040 × 3,706), file to graph in a new process"
    yield Row(what, f"{seconds:.1f} s", "under 30 s", seconds < 30)
    yield Row("the same, peak memory", f"{peak / 1e6:,.0f} MB", "under 1,000 MB", peak < 1e9)

    basis = problem.eigenbasis()
    for horizon in (50, 500):
        start = time.perf_counter()
        compare_learners(problem, basis, horizon=horizon)
        yield Row(f"tune and compare five learners, T={horizon}", f"{time.perf_counter() - start:.1f} s")

    basis = spectral.eigenbasis(visitor_graph(problem))
    answers = [(item, 1 + node % 5) for node, item in enumerate(problem.graph.nodes[:50])]
    seconds = best_seconds(lambda: recommend(problem, basis, answers))
    yield Row("a suggestion after 50 ratings", f"{seconds * 1000:.0f} ms")


def _write_million_ratings(path: Path) -> None:
    """Ratings in the format and shape of MovieLens 1M, with uneven activity and popularity."""
    rng, n_users, n_items, n_ratings = np.random.default_rng(0), 6_040, 3_706, 1_000_209
    activity, popularity = rng.lognormal(0, 1, n_users), rng.lognormal(0, 1.3, n_items)
    user = rng.choice(n_users, 2 * n_ratings, p=activity / activity.sum())
    item = rng.choice(n_items, 2 * n_ratings, p=popularity / popularity.sum())
    pairs = rng.choice(np.unique(user * n_items + item), n_ratings, replace=False)
    user, item = np.divmod(np.sort(pairs), n_items)
    taste = (rng.normal(size=(n_users, 5))[user] * rng.normal(size=(n_items, 5))[item]).sum(axis=1)
    stars = 3.6 + rng.normal(0, 0.5, n_items)[item] + 0.2 * taste + rng.normal(0, 0.8, n_ratings)
    rows = np.column_stack([user + 1, item + 1, stars.round().clip(1, 5), np.full(n_ratings, 10**9)])
    np.savetxt(path, rows, fmt="%d", delimiter="::")
