import pickle

import numpy as np
import pytest

import spectral
from tests.examples import weighted_graph


@pytest.fixture(scope="module")
def basis():
    return spectral.eigenbasis(spectral.build_graph("lattice"))


def test_belief_follows_the_rewards(basis):
    for seed in range(3):
        smooth = spectral.smooth_rewards(basis, 10, seed)
        shuffled = np.random.default_rng(seed).permutation(smooth)
        beliefs = []
        for rewards in smooth, shuffled:
            learner = spectral.AutoSpectralUCB(basis, horizon=200)
            for node in np.random.default_rng(seed).permutation(500)[:150]:
                learner.update(node, rewards[node])
            beliefs.append(learner.belief)
        assert beliefs[0]["smooth"] > 0.9 and beliefs[1]["no graph"] > 0.5
        assert sum(beliefs[1].values()) == pytest.approx(1)


def test_a_graph_a_basis_and_scaled_weights_give_the_same_picks():
    graph = spectral.Graph.from_networkx(weighted_graph(2))
    rewards = spectral.bump_rewards(graph)
    first, *others = (
        spectral.simulate(spectral.AutoSpectralUCB(model, 30), rewards).picks
        for model in (graph, spectral.eigenbasis(graph), graph.scaled(50))
    )
    np.testing.assert_array_equal(others, [first, first])


def test_looking_copying_and_pickling_change_nothing(basis):
    rewards, watched, left_alone = (
        spectral.rough_rewards(basis.graph),
        *(spectral.AutoSpectralUCB(basis, 99) for _ in "ab"),
    )
    for node in np.random.default_rng(0).integers(80, size=61):
        watched.update(node, rewards[node])
        left_alone.update(node, rewards[node])
        assert np.isfinite(watched.width).all()
    for twin in watched.copy(), pickle.loads(pickle.dumps(watched)), left_alone:
        np.testing.assert_array_equal(twin.mean, watched.mean)


def test_it_beats_the_default_on_the_papers_rewards(basis):
    def regret(kind):
        runs = (
            spectral.simulate(kind(basis, 100, seed=s), spectral.smooth_rewards(basis, 20, s))
            for s in range(5)
        )
        return np.mean([run.regret[-1] for run in runs])

    assert regret(spectral.AutoSpectralUCB) < 0.7 * regret(spectral.SpectralUCB)


def test_a_few_terrible_nodes_do_not_keep_it_exploring(basis):
    values = -np.random.default_rng(0).lognormal(size=500)
    rewards = (values - values.mean()) / np.ptp(values)
    run = spectral.simulate(spectral.AutoSpectralUCB(basis, 100), rewards, noise=0.01)
    assert len(set(run.picks[50:])) < 10 and rewards[run.picks[-1]] > np.quantile(rewards, 0.85)


def test_it_settles_on_a_good_node_whatever_the_terrible_ones(basis):
    beaten = []
    for seed in range(10):
        values = -np.random.default_rng(seed).lognormal(size=500)
        rewards = (values - values.mean()) / np.ptp(values)
        run = spectral.simulate(spectral.AutoSpectralUCB(basis, 100), rewards, noise=0.01)
        assert len(set(run.picks[50:])) < 10
        beaten.append(np.mean(rewards < rewards[run.picks[-1]]))
    assert np.mean(beaten) > 0.85


@pytest.mark.parametrize("size", [30, 1e9])
def test_rewards_beyond_one_are_estimated_in_their_own_unit(basis, size):
    rewards, learner = size * spectral.smooth_rewards(basis, 10, 0), spectral.AutoSpectralUCB(basis, 100)
    run = spectral.simulate(learner, rewards)
    np.testing.assert_allclose(learner.mean[run.picks], rewards[run.picks], atol=0.02 * size)
    assert rewards[run.picks[-1]] > 0.9 * rewards.max()
