"""Each truck's day as stretches of time, which the timeline draws."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.i18n import tr
from engine.base.units import format_clock, format_distance, format_duration, format_share
from engine.domain.comparison import Result, TripTimes
from engine.domain.plan import trip_ways
from engine.domain.problem import Problem
from engine.rules.hours import SLACK, leave_time, opening_hours, shift_end

Kind = Literal["drive", "stop", "late", "wait", "unload", "break"]


@dataclass(frozen=True, slots=True)
class Stretch:
    kind: Kind
    start: float
    end: float
    route: int
    text: str
    site: str = ""
    """The name of the site of an unloading, where there are several."""


@dataclass(frozen=True, slots=True)
class Row:
    title: str
    stretches: tuple[Stretch, ...]
    note: str
    start: float
    shift_end: float
    """Infinite for a truck that has no shift, or is off."""

    @property
    def overtime(self) -> bool:
        return bool(self.stretches) and self.stretches[-1].end > self.shift_end + 1


def rows_of(problem: Problem, result: Result) -> list[Row]:
    """A row for each truck of the fleet, and for any other that the plan names."""
    routes = result.plan.routes
    days: dict[int, list[Stretch]] = {number: [] for number in range(1, len(problem.fleet.trucks) + 1)}
    for index, (ways, times) in enumerate(zip(trip_ways(problem, routes), result.times or (), strict=False)):
        truck = routes[index].truck
        days.setdefault(truck, []).extend(_stretches(problem, truck, index, ways, times))
    return [_row(problem, truck, day) for truck, day in days.items()]


def summary_of(problem: Problem, result: Result) -> str:
    parts = []
    if risk := result.time_risk:
        parts.append(tr("Worked, with detours: {time}", time=format_duration(risk.hours_worked * 3600)))
        if any(problem.fleet.shift_of(truck) for truck in problem.working):
            parts.append(tr("overtime on {share} of days", share=format_share(risk.overtime_probability)))
        if any(point.closes is not None for point in problem.points):
            parts.append(tr("a point closed on {share} of days", share=format_share(risk.closed_probability)))
    if (before := result.plan.unbalanced_distance) is not None:
        cost = format_distance(max(0.0, result.measures.planned_distance - before))
        parts.append(tr("even days cost {distance}", distance=cost))
    return " · ".join(parts)


def _row(problem: Problem, truck: int, day: list[Stretch]) -> Row:
    off = truck in problem.absent and not day
    note = _end_and_length(day) if day else tr("off today") if off else tr("not needed")
    start, end = (math.inf, math.inf) if off else (leave_time(problem, truck), shift_end(problem, truck))
    return Row(problem.fleet.label(truck), tuple(day), note, start, end)


def _end_and_length(day: list[Stretch]) -> str:
    """Both in whole minutes, as a clock drops the seconds, so that the two agree."""
    start, end = (int(time + 1e-6) // 60 * 60 for time in (day[0].start, day[-1].end))
    return f"{format_clock(end)} · {format_duration(end - start)}"


def _stretches(problem: Problem, truck: int, route: int, ways: list[int], times: TripTimes) -> list[Stretch]:
    """In order of time. A break is drawn over the wait that it lies in."""
    stretches = list(_work(problem, truck, route, ways, times))
    if pause := times.pause:
        place = sum(each.start < pause[1] - SLACK for each in stretches)
        stretches.insert(place, Stretch("break", *pause, route, tr("Break")))
    return stretches


def _work(problem: Problem, truck: int, route: int, ways: list[int], times: TripTimes) -> Iterator[Stretch]:
    passed = np.array(ways)
    legs = problem.travel.between(passed[:-1], passed[1:])[1] / problem.fleet.speed_factor
    stops = len(times.arrivals)
    site = problem.place(ways[stops + 1])
    unloaded = times.unload + (problem.fleet.unload if site.service is None else site.service)
    now = times.start
    for place, begin in enumerate((*times.arrivals, times.unload)):
        point = problem.place(ways[place + 1])
        if begin > now:  # the bins of one halt share their arrival
            now = _after_break(times, now, begin - legs[place])
            arrival = min(begin, now + float(legs[place]))
            yield Stretch("drive", now, arrival, route, tr("Driving to {place}", place=point.label))
            if begin > _after_break(times, arrival, begin) + 1:
                text = tr("Waiting for {place} to open", place=point.label)
                yield Stretch("wait", arrival, begin, route, text)
        if place == stops:
            name = site.label if problem.other_sites else ""
            text = tr("Unloading at {site}", site=name) if name else tr("Unloading")
            yield Stretch("unload", begin, unloaded, route, text, name)
            break
        now = times.departures[place]
        if begin > opening_hours(problem, point)[1] + SLACK:
            yield Stretch("late", begin, now, route, tr("{place}, already closed", place=point.label))
        else:
            yield Stretch("stop", begin, now, route, f"{place + 1}. {point.label}")
    if len(ways) > stops + 2:
        text = tr("Driving to {place}", place=problem.place(ways[-1]).label)
        yield Stretch("drive", _after_break(times, unloaded, times.end - legs[-1]), times.end, route, text)


def _after_break(times: TripTimes, now: float, latest: float) -> float:
    """When the truck can go on, if the break begins now and is over by `latest`."""
    pause = times.pause
    return pause[1] if pause and abs(pause[0] - now) <= 1 and pause[1] <= latest + 1 else now
