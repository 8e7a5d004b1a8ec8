from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

import spectral
from spectral.ui.drawing.axes import axes_of


def design(keep=1.0):
    rows = product("abcde", ["water", "oil", "ether", "acid"], [20, 40.5, 60], ["<b>", "dark"])
    table = pd.DataFrame(rows, columns=["ligand", "solvent", "heat", "light"]).assign(purity=np.nan)
    table = table.sample(frac=keep, random_state=0).reset_index(drop=True)
    table.loc[:2, "purity"] = 1.5, 2.5, 3.5
    return spectral.read_graph(table, outcome="purity"), table


def test_every_trial_under_a_tick_has_its_level():
    for keep in 1.0, 0.8:
        graph, table = design(keep)
        axes = axes_of(graph)
        assert {axes["x"]["name"], axes["y"]["name"]} == {"heat", "light"}
        assert axes["note"] == "In finer steps: ligand across; solvent upwards."
        for axis, places in zip((axes["x"], axes["y"]), graph.positions.T, strict=True):
            written = np.full(len(table), "", dtype=object)
            for tick in axis["ticks"]:
                first, last = places[tick["nodes"]]
                written[(first <= places) & (places <= last)] = tick["text"]
            assert written.tolist() == [str(level).removesuffix(".0") for level in table[axis["name"]]]


def test_other_pictures_have_no_axes():
    graph, _ = design()
    scattered = np.random.default_rng(0).random((graph.n_nodes, 2))
    assert axes_of(replace(graph, positions=scattered)) is None
    assert axes_of(spectral.build_graph("lattice")) is None
