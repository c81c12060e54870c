import re
from dataclasses import replace
from itertools import combinations
from urllib.parse import parse_qs, urlsplit

import pytest
import shapely

from engine.base import i18n
from engine.base.progress import Progress
from engine.base.units import format_clock
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.export.itinerary import itinerary_of
from engine.export.navigation import navigation_links
from engine.export.pdf.sheet import sheet_pdf
from engine.export.pdf.trip_maps import trip_maps
from tests.grid_town import town_comparison, town_points
from tests.pdf_reading import layout_faults, numbers_on, pages_of, words_of

GARAGE = Point("g", "Yard", -0.018, 0.01)


def planned(*args, **options):
    return itinerary_of(town_comparison(*args, **options), "rec", Progress())


def first_sheet(itinerary):
    return sheet_pdf(itinerary, itinerary.trucks[0], Progress(), "full")


def test_each_stop_is_listed_once_in_driving_order_on_its_own_trucks_sheet():
    itinerary = planned(town_points(130), per_trip=40)
    for truck in itinerary.trucks:
        routes = [route for route in itinerary.result.plan.routes if route.truck == truck.number]
        listed = re.findall(r"Bin-(\d+)", words_of(sheet_pdf(itinerary, truck, Progress(), "full")))
        assert [f"p{int(number)}" for number in listed] == [stop for route in routes for stop in route.stops]


def test_a_row_has_address_notes_hours_arrival_and_running_load():
    points = town_points(5)
    points[2] = replace(points[2], notes="Back gate", opens=9 * 3600, closes=10 * 3600)
    words = words_of(first_sheet(planned(points)))
    assert "Bin-0003 id p3 · Address 3 Back gate Open 09:00–10:00 3 09:00 100 300" in words
    assert "Weight found (kg)" in words


def test_the_sheet_says_where_the_truck_may_fill_up_and_what_to_do():
    words = words_of(first_sheet(planned(town_points(5))))
    assert re.search(r"fills up on \d+% of days, most often at stop 5\.", words)
    assert "Address 5 ▲ The truck may fill up here" in words
    assert "Come back to the same stop" in words


def test_a_roomy_truck_gets_no_false_alarm():
    words = words_of(first_sheet(planned(town_points(5), fleet=Fleet((Truck(5000),) * 2))))
    assert "unlikely to fill up" in words
    assert "▲" not in words


def test_a_u_turn_is_marked_at_its_stop_on_the_map_and_in_the_directions():
    words = words_of(first_sheet(planned(town_points(5), travel={"u_turns": {2}})))
    assert "Address 2 ↶ Turn round here" in words
    assert "2↶" in words
    assert words.count("Turn round:") == 1


def test_directions_name_each_street_in_order():
    point = Point("1", "Bin", -0.015, 0.003, 100, 0)
    words = words_of(first_sheet(planned([point])))
    assert "Ahead: Street -20 333 m ← Left: Avenue 3 555 m 1 ↑ Ahead: Street -15 333 m" in words


def test_the_break_and_the_garage_stand_in_their_place_among_the_stops():
    fleet = Fleet((Truck(540),) * 2, garage=GARAGE, break_length=1800, break_after=900)
    itinerary = planned(town_points(5), fleet=fleet)
    times = itinerary.result.times[0]
    before = sum(arrival < times.pause[0] for arrival in times.arrivals)
    events = re.findall(r"Leave: \w+|Bin-\d+|Break|Unload: \w+|Finish: \w+", words_of(first_sheet(itinerary)))
    bins = [f"Bin-{k:04}" for k in range(1, 6)]
    assert 0 < before < 5
    assert events == [
        "Leave: Garage",
        *bins[:before],
        "Break",
        *bins[before:],
        "Unload: Depot",
        "Finish: Garage",
    ]
    assert f"until {format_clock(times.pause[1])}" in words_of(first_sheet(itinerary))


@pytest.mark.parametrize(("kind", "foot"), [("roads", "OpenStreetMap"), ("straight", "Rough plan")])
def test_every_page_is_numbered_and_says_where_its_distances_come_from(kind, foot):
    pages = pages_of(first_sheet(planned(travel={"kind": kind})))
    for number, page in enumerate(pages, 1):
        words = page.extract_text()
        assert foot in words
        assert "Truck 1" in words
        assert ("OpenStreetMap" in words) == (kind == "roads")
        assert re.search(rf"{number} /\s*{len(pages)}\b", words)


@pytest.mark.parametrize("language", ["en", "pt_BR", "es"])
@pytest.mark.parametrize("unit", ["kg", "L"])
def test_no_text_overlaps_or_leaves_the_page_however_long(language, unit):
    i18n.set_language(language)
    points = [replace(point, mean=21_000.0) for point in town_points(60, reach=5)]
    points[1] = replace(points[1], name="W" * 5000, address="long road " * 500, notes="mind the dog " * 900)
    garage = replace(GARAGE, name="Yard " * 99)
    fleet = Fleet((Truck(1_050_000, "M" * 300),) * 2, garage=garage, break_length=1800, break_after=900)
    itinerary = planned(
        points, per_trip=50, fleet=fleet, name="Town " * 99, unit=unit, travel={"u_turns": {4}}
    )
    sheet = first_sheet(itinerary)
    assert layout_faults(sheet) == []
    assert "↑ N" in pages_of(sheet)[0].extract_text(), "the map is on the first page"


@pytest.mark.parametrize(("seed", "count", "reach"), [(0, 8, 12), (1, 70, 4), (2, 110, 30), (3, 40, 0)])
def test_each_stop_is_numbered_on_a_map_and_no_label_covers_another(seed, count, reach):
    itinerary = planned(town_points(count, seed=seed, reach=reach), per_trip=count)
    overview, details = trip_maps(itinerary, itinerary.trips[0], 420)
    numbered = set()
    for drawing in (overview, *(detail.map for detail in details)):
        badges = drawing.labels.badges
        numbered |= numbers_on(drawing)
        shapes = [shapely.box(*badge.box) for badge in badges] + [
            name.outline for name in drawing.labels.names
        ]
        assert shapely.contains(shapely.box(0, 0, *drawing.view.size), shapes).all()
        assert not any(a.intersects(b) for a, b in combinations(shapes, 2))
    assert numbered == set(range(1, count + 1))
    assert bool(details) == (count > 40)
    assert all(detail.map.view.metres_in_a_point < overview.view.metres_in_a_point for detail in details)


@pytest.mark.parametrize("count", [1, 3, 4, 11])
def test_links_keep_to_three_waypoints_and_together_cover_the_trip(count):
    itinerary = planned(
        town_points(count, seed=1), per_trip=count, fleet=Fleet((Truck(5000),) * 2, garage=GARAGE)
    )
    problem, visited = itinerary.problem, []
    links = navigation_links(problem, itinerary.trips[0])
    for link in links:
        query = parse_qs(urlsplit(link.url).query)
        waypoints = query["waypoints"][0].split("|") if "waypoints" in query else []
        assert len(waypoints) <= 3
        assert len(link.url) <= 2048
        visited += [*waypoints, *query["destination"]]
    assert visited == [
        f"{place.lat:.5f},{place.lon:.5f}" for place in (*problem.points, problem.depot, GARAGE)
    ]
    notes = [note for page in pages_of(first_sheet(itinerary)) for note in page.get("/Annots", [])]
    assert [note["/A"]["/URI"] for note in notes] == [link.url for link in links]


def test_an_address_that_is_also_the_name_is_printed_once():
    points = [replace(point, address=point.name) for point in town_points(5)]
    assert words_of(first_sheet(planned(points))).count("Bin-0003") == 1
