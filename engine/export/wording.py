"""The phrases that several exports share."""

from engine.base.i18n import format_date, tr, trn
from engine.base.units import format_amount, format_clock, format_distance, format_share
from engine.domain.plan_names import plan_title
from engine.domain.problem import Problem
from engine.export.itinerary import Itinerary, Stop, Trip, TruckDay, Yard
from engine.export.plain_text import joined, number_ranges, plain


def heading(itinerary: Itinerary) -> str:
    """Which project, day and plan a page belongs to."""
    problem = itinerary.problem
    date = format_date(problem.date) if problem.date else ""
    return joined(plain(problem.name, 80), date, plan_title(itinerary.result.plan.key))


def distance_notice(problem: Problem) -> str:
    """What a reader must know when the lines on a map are not roads."""
    if problem.is_benchmark or problem.travel.kind == "roads":
        return ""
    if problem.travel.kind == "straight":
        return tr(
            "Rough plan: distances and times follow straight lines, not roads. The real drive is longer."
        )
    return tr("Distances come from a table. The maps join the stops with straight lines, not along roads.")


def credit(problem: Problem) -> str:
    return tr("Map data © OpenStreetMap contributors (ODbL)") if problem.travel.kind == "roads" else ""


def yard_name(problem: Problem, yard: Yard) -> str:
    """What a yard is called on a map: `Depot` or `Garage`, or its own name where there are several."""
    several = len(problem.sites if yard.kind == "site" else problem.garages) > 1
    own = plain(yard.point.label, 24) if several and yard.kind != "underway" else ""
    return own or _yard_kind(problem, yard)


def yard_title(problem: Problem, yard: Yard) -> str:
    """Its kind, followed by its own name when it has one."""
    kind = _yard_kind(problem, yard)
    name = plain(yard.point.name, 120) or yard_name(problem, yard)
    return name if name.casefold().startswith(kind.casefold()) else joined(kind, name)


def _yard_kind(problem: Problem, yard: Yard) -> str:
    if yard.kind == "site":
        return tr("Unloading site") if problem.other_sites else tr("Depot")
    return tr("Garage") if yard.kind == "garage" else tr("Truck's position")


def trip_name(truck: TruckDay, trip: Trip) -> str:
    return tr("Trip {number} of {total}", number=trip.number, total=len(truck.trips))


def stops_name(stops: list[Stop]) -> str:
    """`Stop 4` or `Stops 4–9, 12`."""
    numbers = number_ranges(stop.number for stop in stops)
    return (
        tr("Stop {numbers}", numbers=numbers) if len(stops) == 1 else tr("Stops {numbers}", numbers=numbers)
    )


def hours(trips: list[Trip]) -> str:
    """From the first trip's start to the last one's end; empty without a clock."""
    first, last = trips[0].times, trips[-1].times
    return f"{format_clock(first.start)}–{format_clock(last.end)}" if first and last else ""


def arrival(stop: Stop) -> str:
    return "" if stop.arrival is None else format_clock(stop.arrival)


def opening_hours(stop: Stop) -> str:
    opens, closes = stop.point.opens, stop.point.closes
    if opens is not None and closes is not None:
        return tr("Open {opens}–{closes}", opens=format_clock(opens), closes=format_clock(closes))
    if opens is not None:
        return tr("Opens at {time}", time=format_clock(opens))
    return "" if closes is None else tr("Closes at {time}", time=format_clock(closes))


def stop_flags(trip: Trip, stop: Stop) -> str:
    """What a driver must not miss at a stop."""
    return joined(
        opening_hours(stop),
        "↶ " + tr("Turn round here") if stop.u_turn else "",
        "▲ " + tr("The truck may fill up here") if stop in trip.likely_fills else "",
    )


def trip_summary(problem: Problem, trip: Trip) -> str:
    return joined(
        trn("{count} stop", "{count} stops", len(trip.stops)),
        format_distance(trip.measures.distance, problem.unit),
        format_amount(trip.measures.load, problem.unit),
        hours([trip]),
    )


def fill_outlook(trip: Trip) -> str:
    """How often the truck fills up on a trip, and where."""
    if not trip.likely_fills:
        return tr("The truck is unlikely to fill up on this trip.")
    share = format_share(trip.measures.overflow_probability)
    numbers = number_ranges(stop.number for stop in trip.likely_fills)
    if len(trip.likely_fills) == 1:
        text = tr("The truck fills up on {share} of days, most often at stop {n}.", share=share, n=numbers)
    else:
        text = tr("The truck fills up on {share} of days, most often at stops {n}.", share=share, n=numbers)
    return "▲ " + text


def when_full() -> str:
    return tr(
        "Load what fits, drive to the depot and unload. Come back to the same stop, take the rest, "
        "and go on in order."
    )


def found_title(problem: Problem) -> str:
    """The heading under which drivers note amounts. The history reader knows it."""
    titles = {"kg": tr("Weight found (kg)"), "L": tr("Volume found (L)"), "": tr("Amount found")}
    return titles[problem.unit]


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def navigation_caution() -> str:
    return tr(
        "Google Maps picks its own streets and knows nothing of this truck's weight or height. "
        "Where it differs from the plan, follow the plan and the road signs."
    )
