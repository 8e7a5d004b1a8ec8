"""Other ways to compute SpectralUCB's estimates and widths, each behind the same two calls."""

import heapq
from typing import Any, Protocol

import numpy as np

from spectral import Basis


class Peer(Protocol):
    def update(self, node: int, reward: float) -> None: ...

    def mean_and_width(self) -> tuple[np.ndarray, np.ndarray]: ...


class PlainInversion:
    """Algorithm 1 as the paper writes it."""

    def __init__(self, basis: Basis, lam: float) -> None:
        self.q, self.v, self.sums = basis.vectors, np.diag(basis.values + lam), np.zeros(len(basis.values))

    def update(self, node: int, reward: float) -> None:
        self.v += np.outer(self.q[node], self.q[node])
        self.sums += reward * self.q[node]

    def mean_and_width(self) -> tuple[np.ndarray, np.ndarray]:
        inverse = np.linalg.inv(self.v)
        return self.q @ (inverse @ self.sums), np.sqrt(np.einsum("ij,ij->i", self.q @ inverse, self.q))


class ShermanMorrison:
    """The pseudocode with V⁻¹ updated by rank one. Every width is still worked out afresh."""

    def __init__(self, basis: Basis, lam: float) -> None:
        self.q, self.inverse = basis.vectors, np.diag(1 / (basis.values + lam))
        self.sums = np.zeros(len(basis.values))

    def update(self, node: int, reward: float) -> None:
        gain = self.inverse @ self.q[node]
        self.inverse -= np.outer(gain, gain / (1 + gain @ self.q[node]))
        self.sums += reward * self.q[node]

    def mean_and_width(self) -> tuple[np.ndarray, np.ndarray]:
        return self.q @ (self.inverse @ self.sums), np.sqrt(
            np.einsum("ij,ij->i", self.q @ self.inverse, self.q)
        )


class LazyUpdates(ShermanMorrison):
    """Fresh means with stale widths, which can only be too wide. Only the leaders' widths are renewed."""

    def __init__(self, basis: Basis, lam: float) -> None:
        super().__init__(basis, lam)
        self.width = np.sqrt(self.q**2 @ self.inverse.diagonal())

    def mean_and_width(self) -> tuple[np.ndarray, np.ndarray]:
        mean, fresh = self.q @ (self.inverse @ self.sums), set()
        queue = list(zip((-mean - self.width).tolist(), range(len(mean)), strict=True))
        heapq.heapify(queue)
        while (node := queue[0][1]) not in fresh:
            fresh.add(node)
            self.width[node] = np.sqrt(self.q[node] @ self.inverse @ self.q[node])
            heapq.heapreplace(queue, (-mean[node] - self.width[node], node))
        return mean, self.width


class ScikitLearn:
    """Gaussian-process regression with noise variance 1, on features X with XXᵀ = (𝓛 + λI)⁻¹."""

    def __init__(self, basis: Basis, lam: float) -> None:
        from sklearn.gaussian_process import GaussianProcessRegressor, kernels

        self.features = basis.vectors / np.sqrt(basis.values + lam)
        self.model = GaussianProcessRegressor(kernels.DotProduct(0, "fixed"), alpha=1, optimizer=None)
        self.seen: list[Any] = []

    def update(self, node: int, reward: float) -> None:
        self.seen.append((node, reward))
        nodes, rewards = zip(*self.seen, strict=True)
        self.model.fit(self.features[list(nodes)], np.array(rewards))

    def mean_and_width(self) -> tuple[np.ndarray, np.ndarray]:
        return self.model.predict(self.features, return_std=True)


class ContextualBandits:
    """Its ridge regression on the same features."""

    def __init__(self, basis: Basis, lam: float) -> None:
        from contextualbandits.linreg import LinearRegression

        self.features = np.ascontiguousarray(basis.vectors / np.sqrt(basis.values + lam))
        self.model = LinearRegression(lambda_=1, fit_intercept=False, method="sm", use_float=False)

    def update(self, node: int, reward: float) -> None:
        self.model.partial_fit(self.features[[node]], np.array([reward]))

    def mean_and_width(self) -> tuple[np.ndarray, np.ndarray]:
        if not self.model.is_fitted_:
            return np.zeros(len(self.features)), np.linalg.norm(self.features, axis=1)
        mean = self.model.predict(self.features)
        return mean, self.model.predict_ucb(self.features, alpha=1.0) - mean
