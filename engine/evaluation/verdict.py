"""Which plan to take, in plain words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from engine.base.i18n import format_number, tr, trn
from engine.base.units import format_distance, format_share
from engine.domain.comparison import Comparison, Remedy, Result
from engine.domain.plan import CURRENT
from engine.domain.plan_names import plan_title
from engine.domain.problem import Problem
from engine.domain.settings import MODELS, Settings
from engine.evaluation.risk import Rank, risk_limit


def best_key(problem: Problem, results: Mapping[str, Result], settings: Settings) -> str:
    """`rec` when it was run; otherwise the best by `rec`'s order."""
    limit = risk_limit(problem, settings)

    def rank(key: str) -> tuple[bool, bool, bool, Rank]:
        result = results[key]
        return (
            bool(result.faults),
            key not in MODELS,
            key != "rec",
            limit.rank(problem, result, settings.days),
        )

    return min(results, key=rank)


def verdict(
    problem: Problem, results: Mapping[str, Result], best: str, settings: Settings, remedies: Sequence[Remedy]
) -> str:
    """Points left out come first, and any limit that the plan breaks comes last."""
    result, sentences = results[best], []
    if left := len(result.unserved):
        sentences += [trn("{count} point is left out.", "{count} points are left out.", left)]
        sentences += [remedy_sentence(remedies, left)]
    sentences += [_advice(problem, results, best), _cost_sentence(problem, results, best)]
    sentences += _broken_limits(problem, result, settings)
    return " ".join(filter(None, sentences))


def remedy_sentence(remedies: Sequence[Remedy], left: int) -> str:
    if not remedies:
        return ""
    served, additions = remedies[0].served, [remedy.addition for remedy in remedies]
    remedy = tr("{one}, or {other}", one=additions[0], other=additions[1]) if additions[1:] else additions[0]
    if served < left:
        return tr(
            "To serve {served} of the {left} points left out, add {remedy}.",
            served=served,
            left=left,
            remedy=remedy,
        )
    return trn("To serve it, add {remedy}.", "To serve all {count}, add {remedy}.", served, remedy=remedy)


def _broken_limits(problem: Problem, result: Result, settings: Settings) -> Iterator[str]:
    limit, measures = risk_limit(problem, settings), result.measures
    rank = limit.rank(problem, result, settings.days)
    if result.faults:
        yield tr("It breaks a rule: {fault}", fault=result.faults[0])
    if rank.overtime and result.time_risk:
        yield tr(
            "It breaks the overtime limit of {limit}: a truck is home late on {share} of days.",
            limit=format_share(limit.overtime),
            share=format_share(result.time_risk.riskiest_truck_probability),
        )
    if rank.overflow and limit.day < 1:
        yield tr("It breaks the overflow limit of {limit} of days.", limit=format_share(limit.day))
    elif rank.overflow:
        yield tr(
            "It breaks the overflow limit of {limit} for a trip: one overflows on {share} of days.",
            limit=format_share(limit.trip),
            share=format_share(measures.riskiest_route_probability),
        )
    if settings.max_moves is not None and (measures.moved_stops or 0) > settings.max_moves:
        yield tr(
            "It breaks the limit on stops that change truck: {moved}, against {limit}.",
            limit=format_number(settings.max_moves),
            moved=format_number(measures.moved_stops or 0),
        )


def _advice(problem: Problem, results: Mapping[str, Result], best: str) -> str:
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


def savings_sentence(comparison: Comparison) -> str:
    """What the best plan saves on the routes that the city drives today; empty without those."""
    current, best = comparison.results.get(CURRENT), comparison.results[comparison.best]
    if current is None or current is best:
        return ""
    problem, rates = comparison.problem, comparison.problem.rates
    saving = current.measures.final_distance - best.measures.final_distance
    parts = [format_distance(abs(saving), problem.unit)]
    if rates.co2_per_km:
        parts.append(tr("{amount} kg of CO₂", amount=format_number(abs(saving) / 1000 * rates.co2_per_km, 1)))
    words = {"plan": plan_title(comparison.best), "amounts": "; ".join(parts)}
    if saving >= 0:
        sentence = tr("Against today's routes, the {plan} plan saves each day: {amounts}.", **words)
    else:
        sentence = tr("Against today's routes, the {plan} plan adds each day: {amounts}.", **words)
    sentences = [sentence, _money_saved(problem, best, current)]
    if {left.point.id for left in current.unserved} != {left.point.id for left in best.unserved}:
        sentences.append(tr("The two do not serve the same points."))
    return " ".join(filter(None, sentences))


def format_money(problem: Problem, amount: float) -> str:
    return f"{problem.rates.currency} {format_number(amount, 2 if amount < 1000 else 0)}".strip()


def _days_a_year(problem: Problem) -> int:
    """52 weeks of the weekdays on which these points are collected; of six days where they name none."""
    weekdays = Counter(len(point.days) or 6 for point in problem.points)
    return 52 * weekdays.most_common(1)[0][0]


def _money_saved(problem: Problem, chosen: Result, other: Result) -> str:
    if chosen.measures.cost is None or other.measures.cost is None:
        return ""
    saving, days = other.measures.cost - chosen.measures.cost, _days_a_year(problem)
    words = {
        "day": format_money(problem, abs(saving)),
        "year": format_money(problem, abs(saving) * days),
        "days": days,
    }
    if saving >= 0:
        return tr("That saves {day} a day, or {year} in a year of {days} such days.", **words)
    return tr("That costs {day} more a day, or {year} in a year of {days} such days.", **words)


def _cost_sentence(problem: Problem, results: Mapping[str, Result], best: str) -> str:
    chosen, average = results[best], results.get("dm")
    if chosen.measures.cost is None:
        return ""
    cost = format_money(problem, chosen.measures.cost)
    if average is None or average is chosen or len(average.unserved) != len(chosen.unserved):
        return tr("The day costs {cost}.", cost=cost)
    other = format_money(problem, average.measures.cost or 0.0)
    if other == cost:
        return tr("The day costs {cost}.", cost=cost)
    sentence = tr(
        "The day costs {cost}, against {other} when planning for the average day.", cost=cost, other=other
    )
    return f"{sentence} {_money_saved(problem, chosen, average)}"


def _how_often(result: Result) -> str:
    measures = result.measures
    if not measures.overflow_probability:
        days = len(result.daily_distances)
        return trn(
            "no truck fills up on {count} simulated day", "no truck fills up in {count} simulated days", days
        )
    return tr("a truck fills up early on {share} of days", share=format_share(measures.overflow_probability))
