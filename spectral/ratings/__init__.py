"""The paper's recommender experiment, on the bundled films or any table of ratings."""

from spectral.ratings.films import load_films
from spectral.ratings.problem import RecommenderProblem, recommender_problem

__all__ = ["RecommenderProblem", "load_films", "recommender_problem"]
