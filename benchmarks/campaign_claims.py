"""Whether a campaign's intervals and its chance of a better node come true, on bundled data.

Every column is maximised and minimised in batches of five, as it is and with its best twentieth cut level.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

import spectral
from benchmarks.table import Row

GRAPHS = "volcano", "baltimore", "georgia", "us-counties", "dna-binding"
SEEDS, BATCH, STOPS = range(3000, 3004), 5, (10, 25, 50, 100)
CHANCES = 0, 0.2, 0.5, 0.8, 1


def claims(graph: spectral.Graph, values: pd.Series, seed: int) -> Iterator[dict[str, float]]:
    campaign = spectral.Campaign(graph, seed=seed)
    for trials in range(BATCH, STOPS[-1] + 1, BATCH):
        for node in campaign.ask(BATCH):
            campaign.tell(node, values[node])
        if trials in STOPS:
            left, outlook = (
                campaign.predictions().assign(value=values).query("trials == 0"),
                campaign.outlook(),
            )
            yield {
                "trials": trials,
                "covered": left["value"].between(left["low"], left["high"]).mean(),
                "said": outlook.chance_of_better,
                "better": left["value"].max() > outlook.best_value,
            }


def all_claims() -> Iterator[dict[str, object]]:
    for graph in map(spectral.load_dataset, GRAPHS):
        for column, sign, capped, seed in product(graph.values, (1, -1), (False, True), SEEDS):
            values = sign * graph.values[column]
            for claim in claims(graph, values.clip(upper=values.quantile(0.95) if capped else np.inf), seed):
                yield {"problem": (graph.n_nodes, column, sign), "capped": capped, **claim}


def measure() -> Iterator[Row]:
    found = pd.DataFrame(all_claims())
    plain = found[~found["capped"]]
    for trials, some in plain.groupby("trials"):
        covered = some.groupby("problem")["covered"].mean()
        yield Row(
            f"values inside their 90% interval after {trials} trials: mean; worst column",
            f"{covered.mean():.0%}; {covered.min():.0%}",
            "85 to 95%",
            0.85 <= covered.mean() <= 0.95,
        )
    for chances, some in plain.groupby(pd.cut(plain["said"], CHANCES), observed=True):
        yield Row(
            f"chance of a better node in {chances}: said; came true; cases",
            f"{some['said'].mean():.0%}; {some['better'].mean():.0%}; {len(some)}",
        )
    at_cap = found[found["capped"] & ~found["better"]].groupby("trials")["said"].median()
    yield Row(
        f"median chance said once a cap is reached, after {STOPS} trials",
        "; ".join(f"{chance:.0%}" for chance in at_cap),
    )
