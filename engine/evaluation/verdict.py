"""Which plan to take, said in one sentence."""

from collections.abc import Mapping

from engine.base.i18n import format_number, tr, trn
from engine.base.units import format_distance, format_share
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import CURRENT
from engine.domain.plan_names import plan_title
from engine.domain.problem import Problem
from engine.domain.settings import MODELS, Settings
from engine.evaluation.risk import risk_limit


def best_key(problem: Problem, results: Mapping[str, Result], settings: Settings) -> str:
    """`rec` when it was run; otherwise the shortest in the end of those that keep the same limits."""
    limit = risk_limit(problem, settings)

    def rank(key: str) -> tuple[bool, bool, bool, int, float, float]:
        result = results[key]
        overshoot = limit.overshoot(result.measures, result.routes, settings.days)
        serves = (bool(result.faults), key not in MODELS, key != "rec", len(result.unserved))
        return (*serves, overshoot, result.measures.final_distance)

    return min(results, key=rank)


def verdict(problem: Problem, results: Mapping[str, Result], best: str) -> str:
    chosen = results[best].measures
    words = {
        "plan": plan_title(best),
        "distance": format_distance(chosen.final_distance, problem.unit),
        "fills": _how_often(results[best]),
    }
    if best == "dm" or "dm" not in results or len(results["dm"].unserved) != len(results[best].unserved):
        return tr("Take the {plan} plan: {distance} a day, detours included, and {fills}.", **words)
    average = results["dm"].measures
    saving = average.final_distance - chosen.final_distance
    words["gap"] = format_distance(abs(saving), problem.unit)
    if abs(saving) <= 5e-4 * chosen.final_distance:
        return tr("Take the {plan} plan: {distance} a day, detours included, and {fills}.", **words)
    if saving > 0:
        return tr(
            "Take the {plan} plan: {distance} a day with detours, {gap} less than planning for the average "
            "day, and {fills}.",
            **words,
        )
    return tr(
        "Take the {plan} plan: {distance} a day with detours, {gap} more than planning for the average "
        "day, but {fills}, against {other} of days.",
        other=format_share(average.overflow_probability),
        **words,
    )


def savings_sentence(
    comparison: Comparison, money_per_km: float = 0.0, co2_per_km: float = 0.0, currency: str = ""
) -> str:
    """What the best plan saves on the routes that the city drives today; empty without those."""
    current, best = comparison.results.get(CURRENT), comparison.results[comparison.best]
    if current is None or current is best:
        return ""
    saving = current.measures.final_distance - best.measures.final_distance
    km = abs(saving) / 1000
    parts = [format_distance(abs(saving), comparison.problem.unit)]
    if money_per_km:
        parts.append(f"{currency} {format_number(km * money_per_km, 2)}".strip())
    if co2_per_km:
        parts.append(tr("{amount} kg of CO₂", amount=format_number(km * co2_per_km, 1)))
    words = {"plan": plan_title(comparison.best), "amounts": "; ".join(parts)}
    if saving >= 0:
        sentence = tr("Against today's routes, the {plan} plan saves each day: {amounts}.", **words)
    else:
        sentence = tr("Against today's routes, the {plan} plan adds each day: {amounts}.", **words)
    if {left.point.id for left in current.unserved} != {left.point.id for left in best.unserved}:
        sentence += " " + tr("The two do not serve the same points.")
    return sentence


def _how_often(result: Result) -> str:
    measures = result.measures
    if not measures.overflow_probability:
        days = len(result.daily_distances)
        return trn(
            "no truck fills up on {count} simulated day", "no truck fills up in {count} simulated days", days
        )
    return tr("a truck fills up early on {share} of days", share=format_share(measures.overflow_probability))
