import pytest

from engine.base.errors import InputError
from engine.project.to_problem import problem_from_project
from engine.roads.any_travel import connect
from engine.samples import load_sample


@pytest.mark.parametrize("key", ["la-serena", "teresina"])
def test_a_sample_has_38_made_up_points_for_two_trucks(key):
    project = load_sample(key)
    assert len(project.points) == 38
    assert {point.type for point in project.points} == {"hotel", "hospital", "condominium", "drop-off"}
    assert sum(point.mean for point in project.points) == pytest.approx(19_000, rel=0.01)
    assert [truck.capacity for truck in project.fleet.trucks] == [10_000, 10_000]
    assert "made up" in project.note
    assert (project.roads is None) == (key == "teresina")


def test_la_serena_is_served_whole_on_its_own_roads():
    project = load_sample("la-serena")
    connection = connect(project.roads, project.depot, project.points)
    assert (connection.served, connection.warnings) == (project.points, ())


def test_the_door_to_door_sample_gives_each_truck_a_sector_that_it_can_serve():
    problem = problem_from_project(load_sample("la-serena-streets"))
    assert {(point.street.sector, *point.trucks) for point in problem.points} == {
        ("Centro", 1),
        ("Las Compañías", 2),
    }
    assert (problem.unreachable, problem.warnings) == ((), ())


def test_an_unknown_sample_is_refused_with_the_choices():
    with pytest.raises(InputError, match="la-serena, la-serena-streets, teresina"):
        load_sample("lisbon")
