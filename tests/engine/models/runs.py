"""Running the models, for tests."""

from engine.domain.plan import planned_distance
from engine.domain.settings import Settings
from engine.evaluation.compare import compare
from engine.models.all_models import make_plans
from engine.rules.checker import faults


def plan_by(model, problem, *, locked=(), **settings):
    """One model's plan, which has passed the checker."""
    plan = make_plans(problem, Settings(models=(model,), **settings), locked=locked, threads=1)[0]
    assert faults(problem, plan) == ()
    return plan


def planned(problem, **options):
    settings = Settings(**options)
    return compare(problem, make_plans(problem, settings, threads=1), settings)


def written(plan):
    """Each trip as its truck and its stops' digits."""
    return [(route.truck, "".join(route.stops)) for route in plan.routes]


def served(plan):
    return sorted({stop for route in plan.routes for stop in route.stops})


def minutes_driven(problem, plan):
    """On the street of `cases.street`."""
    return planned_distance(problem, plan.routes) / 600
