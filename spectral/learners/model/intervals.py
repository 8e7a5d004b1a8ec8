"""90% intervals from two fits: one to the values, and one to their ranks.

The first suits smooth values. The second follows floors, ceilings and long tails.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import expit, stdtrit

from spectral.learners.model.fit import Fit

_LEVELS = np.array([[0.05], [0.95]])
# So few nodes say nothing of the values' shape.
_SHAPELESS = 3
_ALIKE = 1e-9

Map = Callable[[np.ndarray], np.ndarray]


def intervals(plain: Fit, ranked: Fit) -> np.ndarray:
    """2×N ends, on the scale of `plain`.

    At each end, the fit that better foretells the measured nodes from one another has more say, and the more
    so the more nodes there are.
    """
    nodes, values, _ = plain.readings
    reach = stdtrit(len(nodes) - 1, _LEVELS)
    ends = plain.mean + reach * plain.variance**0.5
    if len(nodes) <= _SHAPELESS or min(np.ptp(values), np.ptp(ranked.readings.means)) < _ALIKE:
        return ends
    to_values, known = score_map(ranked.readings.means, values), np.zeros(len(plain.measured))
    known[nodes] = values

    def log_loss(fit: Fit, back: Map) -> np.ndarray:
        """The quantile loss, which the true quantile makes least."""
        others, mean, deviation = fit.left_out
        above = known[others] - back(mean + reach * deviation)
        return np.log(_ALIKE + np.mean(above * (_LEVELS - (above < 0)), axis=1, keepdims=True))

    share = expit(len(nodes) ** 0.5 * (log_loss(plain, np.asarray) - log_loss(ranked, to_values)))
    share *= 1 - (_SHAPELESS / len(nodes)) ** 2
    mixed = ends + share * (to_values(ranked.mean + reach * ranked.variance**0.5) - ends)
    # A measured node's value is the mean of its results, which their ranks would not give.
    return np.where(~plain.measured & (mixed[0] < mixed[1]), mixed, ends)


def score_map(scores: np.ndarray, values: np.ndarray) -> Map:
    """From scores about 0 to the values of equal rank. Beyond each end it goes on as it came from the middle.

    An end that k values share may be a limit, so there it goes on k times more slowly.

    >>> score_map(np.array([-1.0, 0, 1]), np.array([0.0, 1, 9]))(np.array([-2, 0.5, 2])).tolist()
    [-1.0, 5.0, 17.0]
    """
    scores, values = np.sort(scores), np.sort(values)
    ends, middle = values[[0, -1]], np.interp(0, scores, values)
    down, up = (ends - middle) / scores[[0, -1]] / (abs(values - ends[:, None]) < _ALIKE).sum(axis=1)
    return lambda at: (
        np.interp(at, scores, values)
        + down * np.minimum(at - scores[0], 0)
        + up * np.maximum(at - scores[-1], 0)
    )
