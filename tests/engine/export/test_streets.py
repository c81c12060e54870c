"""Exports of a town that is collected door to door."""

import json
import re
from dataclasses import replace

import gpxpy
import numpy as np
import pytest

from engine.base.progress import Progress
from engine.domain.plan import Plan, Route
from engine.domain.settings import Settings
from engine.evaluation.compare import compare
from engine.export.bundle import export_all
from engine.export.itinerary import itinerary_of
from engine.export.pdf.trip_maps import working_maps
from engine.project.to_problem import problem_from_project
from engine.streets.choosing import with_sectors
from engine.streets.sector_file import read_sectors
from tests.pdf_reading import layout_faults, numbers_on, words_of
from tests.street_town import DEGREES, METRES, box, grid, town

SIZE = 4


def one_trip(project, order=sorted):
    """All streets on one trip; by default one whole street after another."""
    problem = problem_from_project(project)
    stops = order([(point.name, point.lon, point.lat, point.id) for point in problem.points])
    return compare(problem, [Plan("rec", (Route(1, tuple(stop[-1] for stop in stops)),))], Settings(days=50))


def shuffled(stops):
    return [stops[k] for k in np.random.default_rng(0).permutation(len(stops))]


def exported(comparison, folder, kind, **options):
    return export_all(comparison, "rec", folder / "out", kinds=[kind], **options)[0].read_bytes()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return town(tmp_path_factory.mktemp("town"), grid(SIZE))[0]


@pytest.mark.parametrize("order", [sorted, shuffled])
def test_a_driver_who_follows_the_sheet_collects_each_block_once_and_gets_home(project, tmp_path, order):
    sheet = exported(one_trip(project, order), tmp_path, "sheets")
    told = re.findall(r"([↑←→↶]) (Collect )?(Row|Avenue) (\d)[\w ]*, (\d+) m", words_of(sheet))
    at, heading, collected = 0j, 1 if told[0][2] == "Row" else 1j, []
    for number, (arrow, collects, kind, street, metres) in enumerate(told):
        heading *= {"↑": 1, "←": 1j, "→": -1j, "↶": -1}[arrow] if number else 1
        for _ in range(round(int(metres) / METRES)):
            collected += [at + heading / 2] * bool(collects)
            at += heading
            assert (at.imag if kind == "Row" else at.real) == int(street)
    assert at == 0
    assert len(collected) == len(set(collected)) == 2 * SIZE * (SIZE - 1)
    assert layout_faults(sheet) == []


@pytest.mark.parametrize("form", ["short", "full"])
def test_directions_go_by_street_and_not_by_block(project, tmp_path, form):
    words = words_of(exported(one_trip(project), tmp_path, "sheets", sheets=form))
    assert re.search(r"Collect Row 1 (from Avenue \d )?as far as Avenue 3, 334 m", words)
    assert "Thick line: collect" in words


def test_a_sheet_names_its_sector_and_explains_its_arrows(tmp_path):
    project = town(tmp_path, grid(2), [box(-1, -1, 2, 2, sector="Oeste")])[0]
    words = words_of(exported(one_trip(project), tmp_path, "sheets"))
    assert "Trip 1 of 1 Oeste · " in words
    assert "↑ ← → ↶ Go ahead, left, right or back" in words


def test_the_report_counts_streets_by_their_length(project, tmp_path):
    words = words_of(exported(one_trip(project), tmp_path, "report"))
    assert "Trips Streets Distance Expected Working hours Truck 1 1 2.7 km" in words


def test_each_street_has_its_number_on_a_map(project):
    itinerary = itinerary_of(one_trip(project, shuffled), "rec", Progress())
    (trip,) = itinerary.trips
    maps = [drawing for row in working_maps(itinerary, trip, trip.tasks, 560) for drawing in row]
    assert set().union(*map(numbers_on, maps)) == set(range(1, len(trip.tasks) + 1))


def test_a_short_dead_end_is_walked_and_a_long_one_is_collected_to_its_end(tmp_path):
    ends = [([(1, 1), (1, 1.3)], {"name": "Alley"}), ([(1, 0), (3, 0)], {"name": "Close"})]
    words = words_of(exported(one_trip(town(tmp_path, grid(2) + ends, walk=50)[0]), tmp_path, "sheets"))
    assert "Wait at the corner; the crew walks Alley, 33 m" in words
    assert re.search(r"Collect Close (to its end|as far as \w+ \d), 222 m", words)


def test_a_street_without_a_name_that_is_not_served_is_placed_by_its_neighbour(tmp_path):
    trap = [([(1, 1), (1, 1.8)], {"oneway": "yes"})]
    words = words_of(exported(one_trip(town(tmp_path, grid(2) + trap)[0]), tmp_path, "report"))
    assert re.search(r"Not served .{0,3}unnamed road \(s\d+-1\), near (Row|Avenue) 1:", words)


def test_the_layer_and_the_track_hold_what_is_collected_and_what_is_driven(project, tmp_path):
    comparison = one_trip(project)
    measures = comparison.results["rec"].measures
    features = json.loads(exported(comparison, tmp_path, "geojson"))["features"]
    lengths = [f["properties"]["distance"] for f in features if f["properties"]["kind"] == "collect"]
    assert sum(lengths) == pytest.approx(2 * SIZE * (SIZE - 1) * METRES, abs=1)
    (track,) = gpxpy.parse(exported(comparison, tmp_path, "gpx").decode()).tracks
    assert track.length_2d() == pytest.approx(measures.planned_distance, rel=0.005)


@pytest.mark.parametrize("name", ["sectors.geojson", "sector-streets.geojson"])
def test_exported_sectors_load_back_with_their_streets_and_days(tmp_path, name):
    def streets(project):
        return {
            (round(p.lon / DEGREES, 1), round(p.lat / DEGREES, 1), p.street.sector, p.days)
            for p in project.points
        }

    sectors = [
        box(-1, -1, 1.2, 4, sector="Oeste", days="seg,qui"),
        box(1.2, -1, 4, 4, sector="São João", days="ter"),
    ]
    project = town(tmp_path, grid(SIZE), sectors)[0]
    export_all(one_trip(project), "rec", tmp_path / "out", kinds=["sectors"], project=project)
    bare = replace(project, points=(), door_to_door=replace(project.door_to_door, sectors=()))
    assert streets(with_sectors(bare, read_sectors(tmp_path / "out" / name))[0]) == streets(project)
    assert {street[2:] for street in streets(project)} == {
        ("Oeste", frozenset({0, 3})),
        ("São João", frozenset({1})),
    }
