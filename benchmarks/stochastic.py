"""`rec` on the Christiansen-Lysgaard instances, by exact expectation. The peer plans for the mean.

python -m benchmarks.stochastic
"""

from statistics import mean

from benchmarks.instances import Published, listed
from benchmarks.peer import pyvrp_routes
from benchmarks.report import in_processes, print_table
from engine.domain.plan import Route
from engine.domain.settings import Settings
from engine.evaluation.exact import Expectation
from engine.models.all_models import make_plans

SECONDS = 5
PRINTED_PRECISION = 0.011


def expected_distance(job: tuple[Published, bool]) -> float:
    published, ours = job
    problem = published.problem()
    expectation = Expectation(problem)
    if ours:
        plan = make_plans(problem, Settings(models=("rec",), seconds=SECONDS), threads=1)[0]
        return expectation.final_distance(plan.routes)
    return sum(
        min(expectation.final_distance([Route(1, stops)]) for stops in (route.stops, route.stops[::-1]))
        for route in pyvrp_routes(problem, SECONDS, 0)
    )


def main() -> None:
    chosen = listed("vrpsd")
    found = in_processes(
        expected_distance, [(published, ours) for published in chosen for ours in (True, False)]
    )
    rows = []
    for name, distances in (
        ("Coleta, `rec`", found[::2]),
        ("PyVRP on the means, best direction", found[1::2]),
    ):
        pairs = list(zip(chosen, distances, strict=True))
        reached = sum(distance <= published.best + PRINTED_PRECISION for published, distance in pairs)
        gaps = [published.gap(distance) for published, distance in pairs]
        rows.append([name, f"{reached} of {len(chosen)}", f"{mean(gaps):z.3f}%", f"{max(gaps):z.3f}%"])
    print_table(["solver", "published value reached", "mean gap", "worst gap"], rows)
    for published, distance in zip(chosen, found[::2], strict=True):
        if abs(distance - published.best) > PRINTED_PRECISION:
            print(f"{published.name}: {distance:.2f} against {published.best:.2f}")


if __name__ == "__main__":
    main()
