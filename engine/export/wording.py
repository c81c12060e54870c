"""The phrases that several exports share."""

from engine.base.i18n import format_date, format_number, mark, tr, trn
from engine.base.units import DAY, format_amount, format_clock, format_distance, format_duration, format_share
from engine.domain.plan_names import plan_title
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.plain_text import joined, number_ranges, plain
from engine.export.trip import Move, Stop, Task, Trip, Yard

_TURNS = {
    "straight": ("↑", mark("Ahead")),
    "left": ("←", mark("Left")),
    "right": ("→", mark("Right")),
    "u-turn": ("↶", mark("Turn round")),
}
_OBVIOUS_METRES, _CROSSING_METRES = 300, 30
_MOST_SECTORS_NAMED = 3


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
    borrowed = problem.travel.kind == "roads" and not problem.travel.own_roads
    return tr("Map data © OpenStreetMap contributors (ODbL)") if borrowed else ""


def yard_name(problem: Problem, yard: Yard) -> str:
    """What a yard is called on a map: `Depot` or `Garage`, or its own name where there are several."""
    several = len(problem.sites if yard.kind == "site" else problem.garages) > 1
    own = plain(yard.point.label, 24) if several and yard.kind != "underway" else ""
    return own or _yard_kind(problem, yard)


def yard_title(problem: Problem, yard: Yard) -> str:
    """Its kind, followed by its own name when it has one. Of several sites, the name says enough."""
    kind = _yard_kind(problem, yard)
    name = plain(yard.point.name, 120) or yard_name(problem, yard)
    alone = name.casefold().startswith(kind.casefold()) or (yard.kind == "site" and problem.other_sites)
    return name if alone else joined(kind, name)


def _yard_kind(problem: Problem, yard: Yard) -> str:
    if yard.kind == "site":
        return tr("Unloading site") if problem.other_sites else tr("Depot")
    return tr("Garage") if yard.kind == "garage" else tr("Truck's position")


def trip_name(truck: TruckDay, trip: Trip) -> str:
    return tr("Trip {number} of {total}", number=trip.number, total=len(truck.trips))


def stops_name(tasks: list[Task]) -> str:
    """`Stop 4` or `Stops 4–9, 12`."""
    numbers = _numbers(tasks)
    ranges = number_ranges(numbers)
    return (
        tr("Stop {numbers}", numbers=ranges) if len(numbers) == 1 else tr("Stops {numbers}", numbers=ranges)
    )


def _numbers(tasks: list[Task]) -> list[int]:
    return sorted({number for task in tasks for number in task.numbers})


def clock(seconds: float | None) -> str:
    """A time as a driver's watch shows it, also past midnight."""
    return "" if seconds is None else format_clock((seconds + 1e-6) % DAY)


def hours(trips: list[Trip]) -> str:
    """From the first trip's start to the last one's end; empty without a clock."""
    first, last = trips[0].times, trips[-1].times
    return f"{clock(first.start)}–{clock(last.end)}" if first and last else ""


def opening_hours(point: Point) -> str:
    opens, closes = clock(point.opens), clock(point.closes)
    if opens and closes:
        return tr("Open {opens}–{closes}", opens=opens, closes=closes)
    if opens:
        return tr("Opens at {time}", time=opens)
    return tr("Closes at {time}", time=closes) if closes else ""


def turn_arrow(move: Move) -> str:
    return _TURNS[move.turn][0] if move.turn else ""


def turn_name(move: Move) -> str:
    return tr(_TURNS[move.turn][1]) if move.turn else ""


def road_name(street: str) -> str:
    return street or tr("unnamed road")


def told_moves(approach: list[Move], road: str | None) -> list[Move]:
    """The moves worth a word to a driver who is on `road`.

    Keeping on along it for a little is not, nor are the few metres across a junction that has another name.
    """
    moves: list[Move] = []
    turns = [move for move in approach if move.turn]
    for move, after in zip(turns, [*turns[1:], None], strict=False):
        crossing = move.length < _CROSSING_METRES and after and after.turn == "straight"
        if moves and move.turn == "straight" and (crossing or move.street == moves[-1].street):
            moves[-1] = moves[-1]._replace(length=moves[-1].length + move.length)
        else:
            moves.append(move)
    if moves and (moves[0].turn, moves[0].street) == ("straight", road):
        named_next = all(move.street for move in moves[1:2])
        return moves[1:] if named_next and moves[0].length < _OBVIOUS_METRES else moves
    return moves


def move_words(move: Move) -> tuple[str, str, str]:
    """A drive in brief: its arrow, its street and its length."""
    return turn_arrow(move), f"{road_name(move.street)},", format_distance(move.length)


def street_order(task: Task, *, arrow: bool = False) -> str:
    """`Collect Rua A as far as Rua B, 340 m`."""
    assert task.work
    if arrow and task.work.kind == "collect":
        return f"{turn_arrow(task.work)} {street_order(task)}".strip()
    parts = {"street": road_name(task.road), "length": format_distance(task.work.length)}
    if task.work.kind == "walk":
        return tr("Wait at the corner; the crew walks {street}, {length}", **parts)
    if task.since:
        parts["street"] = tr("{street} from {corner}", street=parts["street"], corner=task.since)
    if task.until is None:
        return tr("Collect {street} to its end, {length}", **parts)
    if task.until not in ("", task.since):
        return tr("Collect {street} as far as {corner}, {length}", corner=task.until, **parts)
    return tr("Collect {street}, {length}", **parts)


def stop_label(itinerary: Itinerary, task: Task, stop: Stop) -> tuple[str, str]:
    """What a driver knows a stop by, and what more it takes to find it and to tell it from others."""
    point = stop.point
    name, address = plain(point.name, 200), plain(point.address, 200)
    if task.work:
        return road_name(name), ""
    known_as = tr("id {id}", id=plain(point.id, 40))
    road = tr("{road}, near {corner}", road=task.road, corner=task.since) if task.since else task.road
    if not task.road:
        road = tr("Near {corner}", corner=task.since) if task.since else ""
    if not (name or address):
        return (road, known_as) if road else (plain(point.id, 200), "")
    twin = (point.name, point.address) in itinerary.shared_labels
    where = address or (road if twin else "")
    return name or address, joined(where if name and where != name else "", known_as if twin else "")


def notes_of(task: Task) -> str:
    """Those of all its stops, each once."""
    return joined(*dict.fromkeys(plain(stop.point.notes, 600) for stop in task.stops))


def stop_flags(itinerary: Itinerary, stop: Stop) -> str:
    """What a driver must not miss at one stop."""
    (turn, parts), amount = stop.part, format_amount(stop.amount, itinerary.problem.unit)
    if parts == 1:
        share = ""
    elif turn < parts:
        share = tr(
            "Part {n} of {parts}: take about {amount}, leave the rest", n=turn, parts=parts, amount=amount
        )
    else:
        share = tr(
            "Part {n} of {parts}: take all that is left, about {amount}", n=turn, parts=parts, amount=amount
        )
    return joined(opening_hours(stop.point), share)


def task_flags(itinerary: Itinerary, trip: Trip, task: Task, stop: Stop | None = None) -> str:
    """The flags of a whole task, or of one stop of it. The last stop carries those of the task."""
    own = dict.fromkeys(stop_flags(itinerary, each) for each in ([stop] if stop else task.stops))
    if stop not in (None, task.stops[-1]):
        return joined(*own)
    return joined(*own, turns_round() * task.u_turn, may_fill() * (task in trip.likely_fills))


def turns_round() -> str:
    return "↶ " + tr("Turn round here")


def may_fill() -> str:
    return "▲ " + tr("The truck may fill up here")


def legend(trip: Trip, *, in_parts: bool) -> str:
    """What the marks on a trip's map mean."""
    walked = any(stop.walked for stop in trip.stops)
    return joined(
        tr("Thick line: collect, from its number on") if trip.has_streets else "",
        tr("Thin line: drive") if trip.has_streets else "",
        tr("Dots: the crew walks") if walked else "",
        tr("Dashes: the rest of the trip") if in_parts else "",
        may_fill() if trip.likely_fills else "",
        turns_round() if any(task.u_turn for task in trip.tasks) else "",
    )


def turns_key(trip: Trip) -> str:
    """What the arrows of a list mean. Empty where distances do not come from roads."""
    told = any(move.turn for move in trip.moves)
    return tr("↑ ← → ↶ Go ahead, left, right or back, then that far") if told else ""


def halt_title(task: Task) -> str:
    return tr("One halt, {count} bins", count=len(task.stops))


def leaving(problem: Problem, trip: Trip) -> tuple[str, str]:
    """Where a trip begins, and when."""
    aboard = problem.aboard(trip.truck) if trip.number == 1 else 0
    carrying = tr("carrying about {amount}", amount=format_amount(aboard, problem.unit)) if aboard else ""
    if trip.number == 1 and trip.truck in problem.emptied:
        carrying = tr("after unloading there")
    words = joined(tr("Leave: {place}", place=yard_title(problem, trip.start)), carrying)
    return words, clock(trip.times.start if trip.times else None)


def endings(problem: Problem, trip: Trip, *, with_hours: bool = True) -> list[tuple[str, str]]:
    """What the crew does at each of a trip's endings, and when."""
    site, *home = (yard_title(problem, ending.yard) for ending in trip.endings)
    unload, end = (clock(trip.times.unload), clock(trip.times.end)) if trip.times else ("", "")
    unloading = joined(tr("Unload: {place}", place=site), opening_hours(trip.site.point) * with_hours)
    return [(unloading, unload), *((tr("Finish: {place}", place=place), end) for place in home)]


def pause(trip: Trip) -> tuple[str, str]:
    """The break, and when it begins."""
    assert trip.times
    assert trip.times.pause
    begin, end = trip.times.pause
    words = tr("Break: {length}, until {time}", length=format_duration(end - begin), time=clock(end))
    return words, clock(begin)


def work_figures(trips: list[Trip], like: list[Trip] | None = None) -> list[tuple[str, str]]:
    """The number of stops and the length of streets, as far as the trips `like` them have either."""
    (bins, streets), (any_bins, any_streets) = _work(trips), _work(like or trips)
    figures = [(tr("Stops"), format_number(bins))] if any_bins or not any_streets else []
    return [*figures, (tr("Streets"), format_distance(streets))] if any_streets else figures


def _work(trips: list[Trip]) -> tuple[int, float]:
    tasks = [task for trip in trips for task in trip.tasks]
    bins = sum(len(task.stops) for task in tasks if not task.work)
    return bins, sum(task.work.length for task in tasks if task.work)


def trip_summary(problem: Problem, trip: Trip) -> str:
    bins, streets = _work([trip])
    sectors = dict.fromkeys(plain(stop.point.street.sector, 30) for stop in trip.stops if stop.point.street)
    return joined(
        ", ".join(filter(None, sectors)) if len(sectors) <= _MOST_SECTORS_NAMED else "",
        trn("{count} stop", "{count} stops", bins) if bins else "",
        format_distance(trip.measures.distance, problem.unit),
        tr("{length} of streets to collect", length=format_distance(streets)) if streets else "",
        format_amount(trip.measures.load, problem.unit),
        hours([trip]),
    )


def fill_outlook(trip: Trip) -> str:
    """How often the truck fills up on a trip, and where."""
    if not trip.likely_fills:
        return tr("The truck is unlikely to fill up on this trip.")
    share, numbers = format_share(trip.measures.overflow_probability), _numbers(trip.likely_fills)
    where = number_ranges(numbers)
    if len(numbers) == 1:
        text = tr("The truck fills up on {share} of days, most often at stop {n}.", share=share, n=where)
    else:
        text = tr("The truck fills up on {share} of days, most often at stops {n}.", share=share, n=where)
    return "▲ " + text


def when_full(problem: Problem, trip: Trip | None = None) -> str:
    """What to do with a full truck. Of several sites, a trip names the one for each of its stops."""
    if not problem.other_sites:
        return tr(
            "Load what fits, drive to the depot and unload. Come back to the same stop, take the rest, "
            "and go on in order."
        )
    advice = tr("Load what fits and unload. Come back to the same stop, take the rest, and go on in order.")
    return f"{advice} {where_to_unload(problem, trip)}" if trip else advice


def where_to_unload(problem: Problem, trip: Trip) -> str:
    """Empty where there is one site."""
    if not problem.other_sites:
        return ""
    tasks: dict[Yard, list[Task]] = {}
    for task in trip.tasks:
        tasks.setdefault(task.stops[0].site_when_full, []).append(task)
    sites = [
        yard_name(problem, site) + (f" ({stops_name(own).lower()})" if len(tasks) > 1 else "")
        for site, own in tasks.items()
    ]
    return tr("When full, unload at {sites}.", sites="; ".join(sites))


def weighbridge_title() -> str:
    """The heading under which a trip's net weight is noted. The history reader knows it."""
    return tr("Weighbridge (kg)")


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
