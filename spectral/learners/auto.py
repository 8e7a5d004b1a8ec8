"""A learner that tunes itself: several Gaussian-process models, weighted by how well each predicts."""

import math

import numpy as np

from spectral.basis import Basis
from spectral.errors import number
from spectral.learners.base import Learner

_MOST_VECTORS = 128


class AutoSpectralUCB(Learner):
    """Play the largest mean + confidence·width of a mixture of models. It takes neither λ nor c."""

    rule = "upper bound"
    arguments = ("noise",)
    remark = "this project's addition, with no regret theorem"

    def __init__(self, basis: Basis, horizon: int, noise: float = 0.05, seed: int = 0) -> None:
        super().__init__(basis, horizon, seed)
        self._noise_variance = max(number("The noise", noise, 0) ** 2 / 3, 1e-6)
        self._vectors = np.ascontiguousarray(basis.vectors[:, :_MOST_VECTORS])
        rank = np.arange(self._vectors.shape[1])
        models = [(k, 0.01) for k in (8, 24, 72)] + [(8, 0.5), (48, 0.5), (1, 1.0)]
        spectra = np.array([1 / (1 + (rank / k) ** 4) for k, _ in models])
        own = np.array([share for _, share in models])[:, None]
        spectra *= (1 - own) * self.n_nodes / spectra.sum(axis=1, keepdims=True)
        spectra = np.vstack([0.03 * spectra, 0.15 * spectra])
        self._own = np.vstack([0.03 * own, 0.15 * own]) * np.ones(self.n_nodes)
        self._kinds = np.tile([0, 0, 0, 1, 1, 2], 2)
        self._covariance = spectra[:, :, None] * np.eye(len(rank))
        self._variances = spectra @ (self._vectors**2).T + self._own
        self._means, self._kept = np.zeros_like(self._own), np.ones_like(self._own)
        self._evidence = np.zeros(len(spectra))
        self._weights = np.full(len(spectra), 1 / len(spectra))

    @property
    def mean(self) -> np.ndarray:
        return self._weights @ self._means

    @property
    def width(self) -> np.ndarray:
        return np.sqrt(np.maximum(self._weights @ (self._variances + (self._means - self.mean) ** 2), 0))

    @property
    def confidence(self) -> float:
        return 2 * math.sqrt(max(1 - self.rounds / self.horizon, 0))

    @property
    def status(self) -> str:
        return "belief: smooth {:.0%}, rough {:.0%}, no graph {:.0%}".format(
            *np.bincount(self._kinds, self._weights)
        )

    def _score(self) -> np.ndarray:
        return self.mean + self.confidence * self.width

    def _observe(self, node: int, reward: float) -> None:
        kept, own = self._kept[:, node].copy(), self._own[:, node]
        gain = kept[:, None] * (self._covariance @ self._vectors[node])
        column = self._kept * (gain @ self._vectors.T)
        column[:, node] += own * kept
        spread, error = column[:, node] + self._noise_variance, reward - self._means[:, node]
        self._means += column * (error / spread)[:, None]
        self._variances -= column**2 / spread[:, None]
        self._covariance -= gain[:, :, None] * (gain / spread[:, None])[:, None, :]
        self._kept[:, node] = kept / (1 + kept * own / self._noise_variance)
        self._evidence -= 0.5 * (np.log(spread) + error**2 / spread)
        self._weights = np.exp(self._evidence - self._evidence.max())
        self._weights /= self._weights.sum()
