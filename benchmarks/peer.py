"""PyVRP on the plain capacitated problem, with its default parameters and as many trucks as it likes."""

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from engine.domain.plan import Route
from engine.domain.problem import Problem


def pyvrp_routes(problem: Problem, seconds: float, seed: int) -> tuple[Route, ...]:
    """The clock starts once PyVRP has its data. Unrounded distances are scaled, as it takes whole numbers."""
    whole = not (problem.distances[0] % 1).any()
    distances = np.rint(problem.distances * (1 if whole else 1000)).astype(np.int64)
    scale = 1 if whole else 1000  # keeps a unit of overload as dear, against distance, as PyVRP expects
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in problem.means],
        clients=[
            pyvrp.Client(node, delivery=[int(mean * scale)])
            for node, mean in enumerate(problem.means)
            if node
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(len(problem.points), capacity=[int(problem.capacity * scale)])],
        distance_matrices=[distances],  # type: ignore[list-item]
        duration_matrices=[np.zeros_like(distances)],  # type: ignore[list-item]
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    if not best.is_feasible():
        raise RuntimeError(f"PyVRP found no feasible plan for {problem.name}")
    return tuple(
        Route(1, tuple(problem.points[visit.idx].id for visit in route if visit.is_client()))
        for route in best.routes()
    )
