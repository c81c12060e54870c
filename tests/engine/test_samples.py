import pytest

from engine.base.errors import InputError
from engine.roads.any_travel import connect
from engine.samples import SAMPLES, load_sample


@pytest.mark.parametrize("key", SAMPLES)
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


def test_an_unknown_sample_is_refused_with_the_choices():
    with pytest.raises(InputError, match="la-serena, teresina"):
        load_sample("lisbon")
