from engine.domain.plan import Route, planned_distance
from engine.rules.completion import completed
from tests.builders import problem_from_matrix
from tests.engine.rules.cases import at, plan_of, site, stop, street


def sites(problem, *trips):
    return [route.site for route in completed(problem, plan_of(*trips).routes)]


def test_each_trip_unloads_where_the_day_is_shortest():
    problem = street(stop(30), stop(32), stop(-5), sites=[site(35)])
    assert sites(problem, (1, "1"), (1, "2"), (1, "3")) == ["A", "0", "0"]


def test_a_site_that_has_closed_by_then_is_passed_over():
    problem = street(stop(30), stop(32), sites=[site(35, closes=at("7:39"))])
    assert sites(problem, (1, "1"), (1, "2")) == ["0", "0"]


def test_a_site_that_the_planner_chose_is_kept():
    assert sites(street(stop(1), sites=[site(35)]), (1, "1", "A")) == ["A"]


def test_a_stop_is_served_heading_the_shorter_way():
    problem = problem_from_matrix([[0, 5, 2], [1, 0, 9], [3, 9, 0]], [1], two_ways=[1])
    routes = completed(problem, [Route(1, ("1",))])
    assert (routes[0].turned, planned_distance(problem, routes)) == ((True,), 5)
