import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from engine.base import i18n
from engine.base.errors import InputError
from engine.base.progress import Progress
from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.point import Point
from engine.export.bundle import export_all
from engine.export.itinerary import itinerary_of
from engine.export.paper import local_paper
from engine.export.pdf.sheet import sheet_pdf
from engine.export.pdf.trip_maps import working_maps
from engine.export.trip import Move
from engine.export.wording import told_moves
from tests.grid_town import town_comparison, town_points
from tests.pdf_reading import layout_faults, numbers_on, pages_of, words_of


def planned(*args, **options):
    return itinerary_of(town_comparison(*args, **options), "rec", Progress())


def first_sheet(itinerary, paper="a4"):
    return sheet_pdf(itinerary, itinerary.trucks[0], Progress(), "short", paper)


@pytest.mark.parametrize(("language", "paper", "height"), [("en", "a4", 842), ("es", "letter", 792)])
def test_each_trip_of_60_stops_takes_both_sides_of_one_sheet(language, paper, height):
    i18n.set_language(language)
    sheet = first_sheet(planned(town_points(120), per_trip=60, trucks=1), paper)
    pages = pages_of(sheet)
    assert ["↑ N" in page.extract_text() for page in pages] == [True, False] * 2
    assert {round(page.mediabox.height) for page in pages} == {height}
    assert re.findall(r"Bin-(\d+)", words_of(sheet)) == [f"{k:04}" for k in range(1, 121)]
    assert layout_faults(sheet) == []
    assert not any(len(page.images) for page in pages)


def test_a_short_trip_takes_one_side_with_a_box_for_its_weight():
    pages = pages_of(first_sheet(planned(trucks=1)))
    assert [page.extract_text().count("Weighbridge (kg)") for page in pages] == [1, 1, 1]


def test_a_trip_too_long_for_one_sheet_gets_more_maps_and_loses_no_stop():
    sheet = first_sheet(planned(town_points(170, reach=20), per_trip=170))
    assert ["↑ N" in page.extract_text() for page in pages_of(sheet)][:4] == [True, True, True, False]
    assert len(set(re.findall(r"Bin-\d+", words_of(sheet)))) == 170
    assert layout_faults(sheet) == []


@pytest.mark.parametrize(("seed", "count", "reach"), [(0, 8, 12), (1, 60, 4), (2, 60, 30), (3, 40, 0)])
def test_every_stop_is_numbered_and_no_label_covers_another(seed, count, reach):
    itinerary = planned(town_points(count, seed=seed, reach=reach), per_trip=count)
    trip = itinerary.trips[0]
    maps = [drawing for row in working_maps(itinerary, trip, trip.tasks, 560) for drawing in row]
    assert sorted(number for drawing in maps for number in numbers_on(drawing)) == list(range(1, count + 1))
    for drawing in maps:
        boxes = [shapely.box(*badge.box) for badge in drawing.labels.badges]
        assert not any(a.intersects(b) for a, b in combinations(boxes, 2))


def test_stops_that_other_numbers_hem_in_are_numbered_too():
    points = town_points(60, reach=3)
    points[::3] = [replace(point, lon=point.lon + 0.2) for point in points[::3]]
    itinerary = planned(points, per_trip=60)
    trip = itinerary.trips[0]
    maps = [drawing for row in working_maps(itinerary, trip, trip.tasks, 330) for drawing in row]
    assert set().union(*map(numbers_on, maps)) == set(range(1, 61))
    for drawing in maps:
        boxes = [shapely.box(*badge.box) for badge in drawing.labels.badges]
        assert not any(a.intersects(b) for a, b in combinations(boxes, 2))


def test_two_maps_say_where_the_other_goes_on():
    points = town_points(40, reach=3)
    points[20:] = [replace(point, lon=point.lon + 0.03) for point in points[20:]]
    words = words_of(first_sheet(planned(points, per_trip=40)))
    assert "To 21" in words
    assert re.search(r"From (\d+–)?20\b", words)
    assert "Dashes: the rest of the trip" in words


def test_bins_in_one_place_are_one_halt_with_a_box_each():
    first, *others = town_points(4)
    twin = replace(first, id="twin", name="Glass")
    words = words_of(first_sheet(planned([first, twin, *others])))
    assert re.search(r"One halt, 2 bins 1 Bin-0001 .{0,30} 2 Glass", words)


def test_the_rest_of_a_day_begins_where_the_truck_stands_with_what_it_carries():
    truck = Underway(1, Point("here", "Market", 0.001, 0.001), 150)
    itinerary = planned(town_points(3), underway=(truck,), resume_at=10 * 3600)
    words = words_of(first_sheet(itinerary))
    assert "Leave: Truck's position · Market · carrying about 150 kg 10:00" in words
    assert itinerary.trips[0].stops[-1].load == 450


def test_no_text_overlaps_or_leaves_the_page_however_long():
    points = town_points(30, reach=5)
    points[1] = replace(points[1], name="W" * 5000, address="long road " * 500, notes="mind the dog " * 900)
    fleet = Fleet((Truck(3100, "M" * 300),), break_length=1800, break_after=900)
    assert layout_faults(first_sheet(planned(points, per_trip=30, fleet=fleet, name="Town " * 99))) == []


def test_only_moves_worth_a_word_are_told():
    steps = [
        *[("straight", "A", 80), ("left", "B", 500), ("straight", "", 10), ("straight", "B", 90)],
        *[("straight", "C", 20), ("right", "D", 5)],
    ]
    moves = [Move("drive", *step, np.zeros((2, 2))) for step in steps]
    told = [("left", "B", 600), ("straight", "C", 20), ("right", "D", 5)]
    assert [move[1:4] for move in told_moves(moves, "A")] == told
    assert [move[1:4] for move in told_moves(moves, None)] == [steps[0], *told]


@pytest.mark.parametrize(
    ("locale", "paper"), [("pt_BR.UTF-8", "a4"), ("es_CL.UTF-8", "letter"), ("en-US", "letter"), ("C", "a4")]
)
def test_the_paper_is_that_of_the_region(monkeypatch, locale, paper):
    monkeypatch.setenv("LC_ALL", locale)
    assert local_paper() == paper


def test_an_unknown_paper_is_refused(tmp_path):
    with pytest.raises(InputError, match="a4, letter"):
        export_all(town_comparison(), "rec", tmp_path, paper="a3")
