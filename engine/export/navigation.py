"""Links that open a trip in Google Maps, a few stops at a time."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from engine.base.arrays import Floats
from engine.domain.problem import Problem
from engine.export.plain_text import joined
from engine.export.trip import Trip
from engine.export.wording import stops_name, yard_name

# A Maps URL takes three waypoints in a phone's browser, and drops any more without a word.
# With the destination that makes four places, far within its other limit of 2,048 characters.
_PLACES_IN_A_LINK = 4


class Link(NamedTuple):
    caption: str
    url: str


def navigation_links(problem: Problem, trip: Trip) -> list[Link]:
    """The trip in parts. No link names an origin, so each starts from wherever the truck is."""
    links = []
    spots = [
        *(task.spot for task in trip.tasks),
        *(problem.travel.spots[ending.yard.node] for ending in trip.endings),
    ]
    names = [""] * len(trip.tasks) + [yard_name(problem, ending.yard) for ending in trip.endings]
    for first in range(0, len(spots), _PLACES_IN_A_LINK):
        part = slice(first, first + _PLACES_IN_A_LINK)
        caption = joined(stops_name(trip.tasks[part]) if trip.tasks[part] else "", *names[part])
        links.append(Link(caption, link_to(spots[part])))
    return links


def link_to(spots: Sequence[Floats]) -> str:
    """Through these (lon, lat), to the last."""
    *waypoints, destination = (f"{lat:.5f},{lon:.5f}" for lon, lat in spots)
    query = {"api": "1", "travelmode": "driving", "destination": destination}
    if waypoints:
        query["waypoints"] = "|".join(waypoints)
    return f"https://www.google.com/maps/dir/?{urlencode(query)}"
