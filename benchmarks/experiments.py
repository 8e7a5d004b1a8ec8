"""The experiments that a page waits for, on one core."""

import tempfile
from collections.abc import Iterator

from threadpoolctl import threadpool_limits

from benchmarks.process import run_alone
from benchmarks.table import Row, best_seconds
from spectral.experiments import Experiment, grid
from spectral.experiments.paper import paper_case, paper_entrants


def measure() -> Iterator[Row]:
    case = paper_case("barabasi-albert")
    with threadpool_limits(1):
        race = best_seconds(Experiment(case, paper_entrants("barabasi-albert"), 5).run)
        sweeps = [best_seconds(Experiment(case, grid(name), 5).run) for name in ("SpectralUCB", "SpectralTS")]
    yield Row("the paper's race: 4 learners, 5 seeds", f"{race:.2f} s", "2 s", race < 2)
    yield Row(
        "a 6×6 sweep over 5 seeds: SpectralUCB; SpectralTS",
        "{:.1f} s; {:.1f} s".format(*sweeps),
        "5 s",
        max(sweeps) < 5,
    )
    with tempfile.TemporaryDirectory() as folder:
        seconds, _ = run_alone("from spectral.cli import main; main()", "reproduce", "--output", folder)
    yield Row("`spectral-bandits reproduce`", f"{seconds:.0f} s", "300 s", seconds < 300)
