"""The costs that the search keeps up move by move equal a full recomputation."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.domain.settings import Settings
from engine.models.risk_search import priced_instance
from engine.models.search_context import search_context
from engine.solver.annealing import anneal
from engine.solver.search import first_trips
from engine.solver.state import make_state, trips_from_links
from tests.brute_force import chance_above, expected_length, trip_length
from tests.builders import random_problem


@given(
    seed=st.integers(0, 10**6),
    size=st.integers(2, 25),
    kind=st.sampled_from(["normal", "poisson", "common"]),
    directed=st.booleans(),
    temperatures=st.lists(st.sampled_from([0.0, 100.0, 3000.0]), min_size=1, max_size=4),
)
def test_running_cost_equals_a_recomputation(seed, size, kind, directed, temperatures):
    distribution = "poisson" if kind == "poisson" else "normal"
    problem = random_problem(seed, size, directed=directed, spread=0.15, distribution=distribution)
    if kind == "common":
        problem = replace(problem, points=tuple(replace(p, common_sd=p.sd / 2) for p in problem.points))
    instance = priced_instance(search_context(problem, Settings(), ()))
    state = make_state(instance, first_trips(instance), seed)
    state.search["excess_price"] = 1e9

    for temperature in temperatures:
        anneal(instance, state, 2, temperature, 1000.0)
        totals, trips = state.kept.totals[0], trips_from_links(state.kept.nodes["next"])
        assert sorted(stop for trip in trips for stop in trip) == list(range(1, size + 1))
        assert totals["trips"] == len(trips)
        assert totals["length"] == pytest.approx(sum(trip_length(problem.distances, trip) for trip in trips))
        final = sum(expected_length(problem, trip) for trip in trips)
        assert totals["length"] + totals["recourse"] == pytest.approx(final)
        hazard = sum(-math.log1p(-chance_above(problem, trip, 1000)) for trip in trips)
        assert totals["hazard"] == pytest.approx(hazard, abs=1e-6)
        best = sum(expected_length(problem, trip) for trip in trips_from_links(state.best_next))
        assert state.search[0]["best"] == pytest.approx(best)
