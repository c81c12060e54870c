import pytest

from engine.base.errors import InputError
from engine.project.to_problem import problem_from_project
from engine.streets.edits import set_amounts
from engine.streets.population_file import read_population
from tests.street_town import METRES, box, grid, line, town, write_features


def total(project, sector=None):
    return sum(point.mean for point in project.points if sector in (None, point.street.sector))


def peopled(project, path):
    return set_amounts(project, per_person=2, people=read_population(path)[0])


def test_the_spread_is_that_of_the_total(tmp_path):
    problem = problem_from_project(town(tmp_path, grid(6), spread=0.25)[0])
    assert problem.means.sum() == pytest.approx(60 * 0.4 * METRES)
    assert problem.common_sds.sum() == pytest.approx(0.25 * problem.means.sum())
    assert problem.sds == pytest.approx(problem.common_sds)


@pytest.mark.parametrize(
    ("properties", "kg"),
    [
        ({"peso (t)": 0.3}, 300),
        ({"amount": "300 kg"}, 300),
        ({"kg/km": 1000}, 3 * METRES),
        ({"kg_per_km": 1000}, 3 * METRES),
        ({"kg/dia": 300, "dias": "seg, qua e sex"}, 700),
    ],
)
def test_a_line_shares_its_own_amount_among_its_blocks(tmp_path, properties, kg):
    lines = [line([(0, 0), (3, 0)], sector="A", **properties), line([(0, 1), (1, 1)], sector="B")]
    project = set_amounts(town(tmp_path, grid(4), lines)[0], per_km=1000)
    assert [point.mean for point in project.points] == pytest.approx([kg / 3] * 3 + [METRES], rel=1e-4)


def test_census_points_count_inside_the_sector_and_weigh_on_the_streets_near_them(tmp_path):
    project, _ = town(tmp_path, grid(7), [box(0, 0, 4, 2, sector="A")])
    (path := tmp_path / "people.csv").write_text(
        "lat;lon;POP2022\n0,001;0,0005;900\n0,001;0,0035;100\n0,005;0,005;7000"
    )
    project = peopled(project, path)
    assert total(project) == pytest.approx(2000)
    assert sum(point.mean for point in project.points if point.lon < 0.0021) > 1700


def test_a_census_polygon_counts_by_the_share_of_its_streets_that_is_collected(tmp_path):
    project, _ = town(tmp_path, grid(3), [line([(0, 0), (2, 0), (2, 1)], sector="A")])
    areas = [box(-1, -1, 3, 3, moradores=1200), box(1.3, 0.2, 1.7, 0.4, moradores=10)]
    assert total(peopled(project, write_features(tmp_path / "census.geojson", areas))) == pytest.approx(620)


def test_a_sector_without_an_amount_is_named(tmp_path):
    project, _ = town(tmp_path, grid(3), per_km=None)
    with pytest.raises(InputError, match=r"sector “All” have no amount.*--per-km"):
        problem_from_project(project)
    (path := tmp_path / "people.csv").write_text("lat,lon,population\n5,5,100")
    with pytest.raises(InputError, match=r"sector “All”.*Nobody"):
        problem_from_project(peopled(project, path))


def test_a_density_is_not_taken_for_people(tmp_path):
    (path := tmp_path / "people.csv").write_text("lat,lon,pop_density,v1\n5,5,100,3\n5,6,100,4")
    with pytest.raises(InputError, match="people=HEADER"):
        read_population(path)
    assert [row.count for row in read_population(path, columns={"people": "v1"})[0]] == [3, 4]
