import numpy as np
import pytest

from engine.project.store import load_project


def tag_first_street(city, key, value):
    """Way 1 runs from the depot past point 1."""
    name = '<tag k="name" v="Rua 1"/>'
    text = (city / "city.osm").read_text().replace(name, f'{name}<tag k="{key}" v="{value}"/>')
    (city / "city.osm").write_text(text)


def warns_of_point_1(outcome):
    return any("Hotel São João (1) is" in warning for warning in outcome.json["warnings"])


@pytest.mark.parametrize(
    ("key", "value", "options"),
    [
        ("maxwidth", "2.2", ["--truck-width", "210cm"]),
        ("maxlength", "8", ["--truck-length", "7.5m"]),
        ("hgv", "no", ["--open", "1"]),
        ("hgv:conditional", "no @ (06:00-20:00)", ["--start", "21:00", "--shift", "8h"]),
    ],
)
def test_an_option_lets_the_truck_into_a_street(city, plan, key, value, options):
    tag_first_street(city, key, value)
    assert warns_of_point_1(plan("--models", "dm", "--json"))
    assert not warns_of_point_1(plan("--models", "dm", "--json", *options))


def test_road_rules_are_saved_and_the_latest_word_on_a_way_holds(city, plan, coleta):
    plan("--models", "dm", "--close", "3,4", "--open", "2", "--u-turns", "anywhere", "--save", "a.coleta")
    assert coleta("plan", "a.coleta", "--open", "none", "--open", "3", "--save", "b.coleta").code == 0
    rules = load_project(city / "b.coleta").road_rules
    assert (rules.closed, rules.opened, rules.u_turns) == ({4}, {3}, "anywhere")


def test_the_matrix_has_the_distances_of_turning_anywhere(coleta):
    distances = np.array(coleta("matrix", "points.csv", "--roads", "city.osm", "--json").json["distances"])
    assert distances == pytest.approx(distances.T)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--open", "3", "--close", "3"], "Way 3 is given to both"),
        (["--times", "points.csv"], "give --matrix"),
    ],
)
def test_options_that_cannot_hold_are_refused(plan, options, message):
    outcome = plan(*options)
    assert (outcome.code, message in outcome.err) == (2, True)


def test_the_planners_own_times_are_kept_with_the_matrix(city, coleta):
    coleta("matrix", "points.csv", "--roads", "city.osm", "--out", "metres.csv")
    np.savetxt(city / "seconds.csv", 600 * (1 - np.eye(6)), delimiter=",")
    options = ["--matrix", "metres.csv", "--times", "seconds.csv", "--models", "dm", "--save", "a.coleta"]
    assert coleta("plan", "points.csv", "--days", "50", "--seconds", "0", *options).code == 0
    assert load_project(city / "a.coleta").roads.durations[0, 1] == 600
    assert coleta("plan", "a.coleta", "--matrix", "metres.csv", "--save", "b.coleta").code == 0
    assert load_project(city / "b.coleta").roads.durations[0, 1] == 600
    assert "--times" in coleta("plan", "a.coleta", "--matrix", "seconds.csv").err
