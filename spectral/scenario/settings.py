"""The one validated, immutable object behind every widget, link, saved file and cache key.

Field names are the link's parameters and the saved file's keys, so they never change or go.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any, NamedTuple

from spectral.basis import MAX_FULL_BASIS
from spectral.builders import BUILDERS
from spectral.datasets import DATASETS
from spectral.errors import InputError, number, positive, whole
from spectral.graph import MAX_NODES
from spectral.learners import LEARNERS
from spectral.ratings.problem import MAX_NEIGHBOURS, MAX_RANK
from spectral.simulation import NOISE_KINDS

MAX_HORIZON = 100_000
MAX_PLAY_HORIZON = 5_000
MAX_PICKS = 500
MAX_SEED = 2**31
LAMBDA_RANGE = 0.001, 100.0

GRAPH_TITLES = {
    **{kind: builder.title for kind, builder in BUILDERS.items()},
    **{name: dataset.title for name, dataset in DATASETS.items()},
    "films": "MovieLens films",
    "custom": "Your own graph",
}
REWARD_TITLES = {
    "smooth": "First k eigenvectors (the paper's)",
    "bumps": "Smooth bumps",
    "rough": "Rough: neighbours say nothing",
    "column": "A column of node values",
}
COLOURINGS = "estimate", "truth", "error", "bound", "sample"
SPECTRUM_TITLES = {"one": "One eigenvector", "gallery": "Gallery", "rebuild": "Rebuild the rewards"}
MODE_TITLES = {"race": "Race", "slow": "Slow motion", "challenge": "Beat the algorithm"}
FILM_FIELDS = "min_ratings", "rank", "neighbours", "split"
_REWARD_FIELDS = {"smooth": ("k",), "bumps": ("bumps",), "rough": (), "column": ("column", "minimise")}
_ALWAYS_LINKED = ["scale", "noise", "noise_kind", "seed", "lam", "T", "learners", "c", "v", "beta", "delta"]
_LINKED_IF_CHANGED = [
    "largest",
    "basis",
    "round",
    "colour",
    "bound",
    "mode",
    "picks",
    "view",
    "vector",
    "gallery",
    "rebuild",
    "lesson",
    "step",
]

Check = Callable[[str, Any], Any]


class Spec(NamedTuple):
    label: str
    check: Check
    help: str


def _setting(default: Any, label: str, check: Check, help: str = "") -> Any:
    return field(default=default, metadata={"spec": Spec(label, check, help)})


def _count(low: int, high: int) -> Check:
    return partial(whole, low=low, high=high)


def _amount(low: float, high: float) -> Check:
    return partial(number, low=low, high=high)


def _above_zero(low: float, high: float) -> Check:
    return lambda label, value: number(label, positive(label, value), low, high)


def _one_of(options: Collection[Any]) -> Check:
    def check(label: str, value: Any) -> Any:
        if not isinstance(value, str | bool) or value not in options:
            raise InputError(f"{label} must be one of {', '.join(map(str, options))}, not {value!r:.40}.")
        return value

    return check


def _list_of(item: Check, least: int, most: int, distinct: bool = True) -> Check:
    def check(label: str, values: Any) -> tuple[Any, ...]:
        if not isinstance(values, list | tuple) or not least <= len(values) <= most:
            raise InputError(f"{label}: choose from {least} to {most}.")
        checked = [item(label, value) for value in values]
        return tuple(dict.fromkeys(checked) if distinct else checked)

    return check


def _knob(*words: str) -> Check:
    return lambda label, value: value if value in words else number(label, value, 0, 1_000)


def _text(label: str, value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{label} must be text, not {value!r:.40}.")
    return value


_FLAG, _NODES, _SEED = _one_of((False, True)), _count(1, MAX_NODES), _count(0, MAX_SEED)


@dataclass(frozen=True)
class Settings:
    graph: str = _setting("lattice", "Graph", _one_of(GRAPH_TITLES))
    n: int = _setting(500, "Nodes", _NODES, "N, the number of nodes. Each is an arm.")
    rows: int = _setting(20, "Rows", _NODES)
    columns: int = _setting(25, "Columns", _NODES)
    p: float = _setting(0.005, "p", _amount(0, 1), "The chance of each possible edge.")
    m: int = _setting(3, "m", _NODES, "How many older nodes each new node links to.")
    branching: int = _setting(3, "Children", _NODES, "Children of each node.")
    reach: int = _setting(2, "Reach", _NODES, "Neighbours on each side, round the ring.")
    rewire: float = _setting(0.05, "Rewiring", _amount(0, 1), "The chance that an edge becomes a shortcut.")
    groups: int = _setting(5, "Groups", _NODES)
    inside: float = _setting(8.0, "Links inside", _amount(0, MAX_NODES), "Per node, within its group.")
    outside: float = _setting(0.3, "Links outside", _amount(0, MAX_NODES), "Per node, to other groups.")
    degree: float = _setting(8.0, "Mean degree", _amount(0, MAX_NODES))
    clique_size: int = _setting(20, "Clique size", _NODES)
    graph_seed: int = _setting(0, "Graph seed", _SEED, "The same seed draws the same graph.")
    min_ratings: int = _setting(
        40, "Least ratings", _count(3, 10**6), "Items with fewer ratings are left out."
    )
    rank: int = _setting(10, "Rank", _count(1, MAX_RANK), "How many hidden factors describe a taste.")
    neighbours: int = _setting(
        5, "Neighbours", _count(1, MAX_NEIGHBOURS), "Each item is joined to this many most similar items."
    )
    split: int = _setting(0, "Split seed", _SEED, "Deals the ratings into payoffs, tuning and graph.")
    scale: float = _setting(
        1.0, "Weight scale", _above_zero(1e-6, 1e6), "Multiplies every weight. More trusts the graph more."
    )
    largest: bool = _setting(
        False, "Largest component only", _FLAG, "Each of K components is learned apart, so d is at least K."
    )
    basis: int = _setting(
        0,
        "Basis size L",
        _count(0, MAX_FULL_BASIS),
        "How many eigenvectors the learners use. 0 takes all of them up to 5,000 nodes, and 50 above.",
    )
    rewards: str = _setting("smooth", "Rewards", _one_of(REWARD_TITLES), "f, what each node pays on average.")
    k: int = _setting(20, "k", _NODES, "The rewards mix the first k eigenvectors. Fewer is smoother.")
    bumps: int = _setting(3, "Bumps", _count(1, 50))
    column: str = _setting("", "Column", _text)
    minimise: bool = _setting(False, "Smaller is better", _FLAG)
    noise: float = _setting(
        0.05, "Noise R", _amount(0, 10), "Half-width or deviation of the noise, on rewards scaled to ±1."
    )
    noise_kind: str = _setting("uniform", "Kind of noise", _one_of(NOISE_KINDS))
    seed: int = _setting(0, "Seed", _SEED, "Fixes made-up rewards, the noise and the learners' lots.")
    lam: float = _setting(
        0.01, "λ", _above_zero(*LAMBDA_RANGE), "Added to every eigenvalue. Small λ relies on the graph more."
    )
    T: int = _setting(100, "T", _count(1, MAX_HORIZON), "The horizon: how many rounds are played.")
    learners: tuple[str, ...] = _setting(
        ("SpectralUCB", "LinUCB"), "Learners", _list_of(_one_of(LEARNERS), 1, 3)
    )
    c: float | str = _setting(1.0, "c", _knob("theory", "log"), "UCB's optimism: estimate + c × width.")
    v: float | str = _setting(0.1, "v", _knob("theory"), "How far TS's samples stray: v × width.")
    beta: float | str = _setting(0.3, "β", _knob("theory"), "The Eliminator's margin of doubt: β × width.")
    delta: float = _setting(0.05, "δ", _above_zero(1e-9, 0.99), "The chance that a theorem's promise fails.")
    round: int = _setting(0, "Round", _count(0, MAX_PLAY_HORIZON))
    colour: str = _setting("estimate", "Colour", _one_of(COLOURINGS))
    bound: bool = _setting(False, "Theory's bound", _FLAG)
    mode: str = _setting("race", "Mode", _one_of(MODE_TITLES))
    picks: tuple[int, ...] = _setting((), "Your picks", _list_of(_count(0, MAX_NODES), 0, MAX_PICKS, False))
    view: str = _setting("one", "View", _one_of(SPECTRUM_TITLES))
    vector: int = _setting(2, "Eigenvector", _NODES, "Counted from 1, in the order of the eigenvalues.")
    gallery: tuple[int, ...] = _setting((2, 3, 5, 10, 30, 100), "Gallery", _list_of(_NODES, 0, 12))
    rebuild: int = _setting(10, "Rebuild from the first k", _NODES, "k eigenvectors, the smoothest first.")
    lesson: str = _setting("", "Lesson", _text)
    step: int = _setting(1, "Step", _count(1, 100))

    def __post_init__(self) -> None:
        for name, spec in SPECS.items():
            object.__setattr__(self, name, spec.check(spec.label, getattr(self, name)))

    @property
    def graph_fields(self) -> tuple[str, ...]:
        """The fields that shape this kind of graph."""
        if self.graph == "films":
            return FILM_FIELDS
        names = BUILDERS[self.graph].parameters if self.graph in BUILDERS else ()
        return tuple("graph_seed" if name == "seed" else name for name in names)

    @property
    def graph_arguments(self) -> dict[str, Any]:
        return {
            "seed" if name in ("graph_seed", "split") else name: getattr(self, name)
            for name in self.graph_fields
        }

    @property
    def reward_fields(self) -> tuple[str, ...]:
        return _REWARD_FIELDS[self.rewards]

    @property
    def learner_arguments(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("lam", "c", "v", "beta", "noise", "delta")}

    @property
    def problem_key(self) -> tuple[Any, ...]:
        """Equal for settings that give the same graph, basis and rewards."""
        names = (
            "graph",
            *self.graph_fields,
            "scale",
            "largest",
            "basis",
            "rewards",
            *self.reward_fields,
            "seed",
        )
        return tuple(getattr(self, name) for name in names)

    def changed(self, changes: Mapping[str, Any]) -> Settings:
        """With `changes`, and with the rewards that suit a newly chosen graph unless `changes` name some."""
        if unknown := set(changes) - set(SPECS):
            raise InputError(f"No setting is called {min(unknown)!r:.40}.")
        new = replace(self, **changes)
        if new.graph != self.graph:
            before, after = _suited(self.graph), _suited(new.graph)
            # What the user chose stays, except that a column does not outlive its graph.
            kept = {name for name in after if getattr(self, name) != before[name]} - {"column", "minimise"}
            kept -= {"rewards"} if "column" in (self.rewards, after["rewards"]) else set()
            new = replace(new, **{name: after[name] for name in after.keys() - kept - changes.keys()})
        if new.problem_key != self.problem_key and "picks" not in changes:
            new = replace(new, picks=())
        return new

    def to_link(self) -> dict[str, str]:
        """Defaults that decide a result are written too, so that the link outlives a change of default."""
        names = ["graph", *self.graph_fields, "rewards", *self.reward_fields, *_ALWAYS_LINKED]
        names += [
            name
            for name in (*FILM_FIELDS, *_LINKED_IF_CHANGED)
            if getattr(self, name) != getattr(DEFAULTS, name)
        ]
        return {name: _as_text(getattr(self, name)) for name in names}

    @classmethod
    def from_link(cls, link: Mapping[str, str]) -> tuple[Settings, list[str]]:
        """The settings, and a notice for each value that fell back to its default."""
        given, notices = {}, []
        for name in filter(link.__contains__, SPECS):
            try:
                given[name] = parse_setting(name, link[name])
            except InputError as error:
                notices.append(f"The link's value for {name} was replaced by the default. {error}")
        return DEFAULTS.changed(given), notices


SPECS: dict[str, Spec] = {one.name: one.metadata["spec"] for one in fields(Settings)}
DEFAULTS = Settings()


def parse_setting(name: str, text: str) -> Any:
    return SPECS[name].check(SPECS[name].label, _parsed(text, getattr(DEFAULTS, name)))


def _suited(graph: str) -> dict[str, Any]:
    column = DATASETS[graph].column if graph in DATASETS else None
    rewards = "column" if column or graph == "films" else "smooth"
    k = DATASETS[graph].k if graph in DATASETS else DEFAULTS.k
    return {"rewards": rewards, "column": column or "", "minimise": False, "k": k, "basis": 0}


def _as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_as_text, value))
    return (
        str(int(value))
        if isinstance(value, bool)
        else repr(value).removesuffix(".0")
        if isinstance(value, float)
        else str(value)
    )


def _parsed(text: str, default: Any) -> Any:
    """Text that does not parse is passed on as it is, for the field's check to name."""
    if isinstance(default, str):
        return text
    if isinstance(default, tuple):
        return [_parsed(part, 0) for part in text.split(",") if part]
    if isinstance(default, bool):
        return {"1": True, "true": True, "0": False, "false": False}.get(text.lower(), text)
    try:
        return float(text)
    except ValueError:
        return text
