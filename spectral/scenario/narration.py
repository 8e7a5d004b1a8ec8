"""A round in words, with its numbers in the rewards' own units."""

import math

from spectral.edges import counted
from spectral.scenario.problem import Problem
from spectral.scenario.race import VISITOR, Round, Runner

STAGES = "Score", "Choose", "Observe", "Update"
_OBSERVE = "r = f(a) + noise"
_UPDATE = "V ← V + xₐxₐᵀ;  α̂ ← V⁻¹ Σ x r"
_LINES = {
    "upper bound": ("score(a) = xₐᵀα̂ + c · √(xₐᵀV⁻¹xₐ)", "a ← the highest score", _OBSERVE, _UPDATE),
    "sample": ("α̃ ~ N(α̂, v²V⁻¹);  score(a) = xₐᵀα̃", "a ← the highest score", _OBSERVE, _UPDATE),
    "width": (
        "score(a) = √(xₐᵀV⁻¹xₐ), if a is active",
        "a ← the widest",
        _OBSERVE,
        f"{_UPDATE};  drop at a phase's end",
    ),
    "chance": ("score(a) = 0", "a ← any node, by lot", _OBSERVE, "nothing is learned"),
}
_MIXTURE = (
    "score(a) = estimate + c · width, levelled off",
    *_LINES["upper bound"][1:3],
    "update and reweigh each model",
)


def decimals(problem: Problem) -> int:
    """Enough to show a hundredth of the rewards' range."""
    return min(max(0, 2 - math.floor(math.log10(abs(problem.units.scale)) + 0.3)), 15)


class Narrator:
    def __init__(self, problem: Problem, runner: Runner) -> None:
        self._problem, self._runner, self._decimals = problem, runner, decimals(problem)
        self._sign, self._best, self._bound = (
            ("+", "highest", "upper") if problem.units.scale > 0 else ("−", "lowest", "lower")
        )

    @property
    def lines(self) -> tuple[str, ...]:
        """The algorithm, a line for each stage."""
        kind = self._runner.kind
        return _MIXTURE if kind.rule == "upper bound" and kind.knob is None else _LINES[kind.rule]

    def sentence(self, step: Round) -> str:
        if step.number == 0:
            return "Click a node to play it." if self._runner.name == VISITOR else "No round played yet."
        opening = f"Round {step.number:,}: {self._node(step)}"
        if self._runner.name == VISITOR:
            return f"{opening} paid {self._value(step.observed)}."
        return (
            f"{opening}, {self._reason(step)}{self._lot(step)}. It paid "
            f"{self._value(step.observed)}.{self._drops(step)}"
        )

    def stages(self, step: Round) -> list[str]:
        """What each line of the algorithm did."""
        if step.number == 0:
            return [""] * len(STAGES)
        pick, truth = step.pick, self._problem.rewards[step.pick]
        noise = self._problem.units.scale * (step.observed - truth)
        narrowed = int(
            (step.width < 0.99 * step.width_before).sum()
            - (step.width[pick] < 0.99 * step.width_before[pick])
        )
        return [
            self._scoring(step),
            f"That is {self._node(step)}{self._lot(step)}.",
            f"{self._value(step.observed)} ≈ {self._value(truth)} {'−' if noise < 0 else '+'} "
            f"{self._text(abs(noise))}",
            f"Its estimate goes from {self._value(step.mean_before[pick])} to "
            f"{self._value(step.mean[pick])}, and its "
            f"width from {self._size(step.width_before[pick])} to {self._size(step.width[pick])}. "
            f"{counted(narrowed, 'other width')} fell by over 1%.{self._drops(step)}",
        ]

    def _scoring(self, step: Round) -> str:
        rule, score = self._runner.kind.rule, step.scores[step.pick]
        if rule == "upper bound":
            total = f" ≈ {self._value(score)}" if self._runner.kind.knob else ""
            return f"The {self._best} is {self._sum(step).rstrip(',')}{total}."
        if rule == "sample":
            return f"With v = {step.confidence:.3g}, the {self._best} sample is {self._value(score)}."
        return f"The widest is {self._size(score)}." if rule == "width" else "All nodes score alike."

    def _reason(self, step: Round) -> str:
        rule, score = self._runner.kind.rule, step.scores[step.pick]
        if rule == "upper bound":
            return f"because {self._sum(step)} was the {self._best} {self._bound} bound"
        if rule == "sample":
            estimate = self._value(step.mean_before[step.pick])
            return (
                f"because its sample, {self._value(score)} from an estimate of {estimate}, was the "
                f"{self._best}"
            )
        return (
            f"because its width, {self._size(score)}, was the largest still active"
            if rule == "width"
            else "by chance"
        )

    def _sum(self, step: Round) -> str:
        if self._runner.kind.knob is None:
            return (
                f"{self._value(step.scores[step.pick])}, from an estimate of "
                f"{self._value(step.mean_before[step.pick])},"
            )
        mean, width = self._value(step.mean_before[step.pick]), self._size(step.width_before[step.pick])
        return f"{mean} {self._sign} {step.confidence:.3g} × {width}"

    def _lot(self, step: Round) -> str:
        return f" (by lot among {step.ties:,} tied)" if step.ties > 1 else ""

    def _drops(self, step: Round) -> str:
        return "" if step.dropped is None else f" The phase ends and drops {counted(step.dropped, 'node')}."

    def _node(self, step: Round) -> str:
        name = self._problem.names[step.pick]
        return f"node {name}" if name.isdigit() else name

    def _value(self, reward: float) -> str:
        units = self._problem.units
        return self._text(units.offset + units.scale * reward)

    def _size(self, width: float) -> str:
        return self._text(abs(self._problem.units.scale) * width)

    def _text(self, value: float) -> str:
        return f"{value:z,.{self._decimals}f}".replace("-", "−")
