"""What the sections of Compare ask for alike."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import pandas as pd
import streamlit as st

from spectral.errors import InputError
from spectral.experiments import Case, Entrant
from spectral.experiments.cost import estimated_seconds
from spectral.learners import LEARNERS
from spectral.scenario.problem import Problem
from spectral.scenario.settings import MAX_SEED, SPECS, Settings, parse_setting
from spectral.ui.session import Session
from spectral.ui.widgets import download
from spectral.writers import table_csv

MOST_ENTRANTS = 16
MOST_VALUES = 12
KEPT: dict[str, Any] = {"persist_state": "session"}


def case_of(problem: Problem, settings: Settings, rewards_of: Problem | None = None) -> Case:
    """A seed here gives the same rewards, noise and picks as on Play."""
    return Case(
        problem.basis, (rewards_of or problem).rewards_for, settings.T, settings.noise, settings.noise_kind
    )


def seconds_for(session: Session, entrants: Sequence[Entrant], n_seeds: int) -> float:
    basis = session.problem.basis
    names = [entrant.learner for entrant in entrants]
    return n_seeds * estimated_seconds(names, basis.graph.n_nodes, len(basis.values), session.settings.T)


def ask_learners(default: Sequence[str], key: str, tunable: bool = False) -> list[str]:
    offered = [name for name, kind in LEARNERS.items() if kind.knob or not tunable]
    names = st.multiselect("Learners", offered, default, key=key, **KEPT)
    for name in names:
        if remark := LEARNERS[name].remark:
            st.caption(f"{name} is {remark}.")
    return names


def ask_seeds(session: Session, default: int, key: str) -> range:
    first = session.settings.seed
    count = st.number_input(
        "Seeds", 2, 1_000, default, key=key, help=f"Counted from the set-up's seed, {first}.", **KEPT
    )
    return range(first, min(first + count, MAX_SEED))


def ask_values(name: str, default: Sequence[Any], key: str, label: str | None = None) -> list[Any]:
    """Values of one setting, typed with commas between them."""
    shown = ", ".join(f"{value:g}" if isinstance(value, float) else str(value) for value in default)
    meaning = f"{SPECS[name].help} Several values, with commas between them, are each tried."
    text = st.text_input(label or SPECS[name].label, shown, key=f"{key}-{name}-{shown}", help=meaning, **KEPT)
    if re.search(r"\b0,\d", text):
        raise InputError(f"{SPECS[name].label}: write decimals with a point, and a space after each comma.")
    values = list(dict.fromkeys(parse_setting(name, part) for part in re.split(r"[,;\s]+", text) if part))
    if not 1 <= len(values) <= MOST_VALUES:
        raise InputError(
            f"{SPECS[name].label}: give from 1 to {MOST_VALUES} values, with commas between them."
        )
    return values


def ask_entrants(session: Session) -> list[Entrant]:
    """Each chosen learner at every combination of the values typed for it."""
    settings = session.settings
    names = ask_learners(["SpectralUCB", "LinUCB", "SpectralTS", "LinearTS"], "compared")
    fields = [
        name for name in ("lam", "c", "v", "beta") if any(name in LEARNERS[one].arguments for one in names)
    ]
    values = {}
    for first in range(0, len(fields), 2):
        for column, name in zip(st.columns(2), fields[first:], strict=False):
            with column:
                values[name] = ask_values(name, [getattr(settings, name)], "compared")
    entrants = []
    for name in names:
        own = [field for field in fields if field in LEARNERS[name].arguments]
        for chosen in product(*(values[field] for field in own)):
            entrants.append(entrant(settings, name, dict(zip(own, chosen, strict=True))))
    if not 1 <= len(entrants) <= MOST_ENTRANTS:
        raise InputError(
            f"That makes {len(entrants)} entrants. Choose from 1 to {MOST_ENTRANTS}, or use the sweep."
        )
    return entrants


def entrant(settings: Settings, name: str, keywords: dict[str, Any]) -> Entrant:
    """With the set-up's δ, which the label leaves out."""
    delta = {"delta": settings.delta} if "delta" in LEARNERS[name].arguments else {}
    return Entrant(name, label=Entrant(name, **keywords).label, **keywords, **delta)


def unit_note(problem: Problem) -> None:
    if (scale := abs(problem.units.scale)) != 1:
        st.caption(
            f"Regret here is on rewards scaled to ±1. Multiply by {scale:,.4g} for the column's own "
            "units, as on Play."
        )


def _as_csv(make: Callable[[], pd.DataFrame]) -> bytes:
    return table_csv(make())


def offer_tables(tables: dict[str, Callable[[], pd.DataFrame]]) -> None:
    """`tables` maps a name to a function that makes the table."""
    with st.container(horizontal=True):
        for name, make in tables.items():
            download(f"{name} as CSV", f"{name.lower().replace(' ', '-')}.csv", partial(_as_csv, make))


def with_interval(table: pd.DataFrame, column: str) -> list[str]:
    return [
        f"{mean:z,.1f}" + ("" if pd.isna(low) else f"  ({low:z,.1f} to {high:z,.1f})")
        for mean, low, high in table[[column, "low", "high"]].to_numpy()
    ]
