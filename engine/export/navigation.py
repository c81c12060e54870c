"""Links that open a trip in Google Maps, a few stops at a time."""

from typing import NamedTuple
from urllib.parse import urlencode

from engine.domain.problem import Problem
from engine.export.itinerary import Trip
from engine.export.plain_text import joined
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
    spots = [*trip.spots, *(problem.travel.spots[yard.node] for yard in trip.ends)]
    names = [""] * len(trip.stops) + [yard_name(problem, yard) for yard in trip.ends]
    for first in range(0, len(spots), _PLACES_IN_A_LINK):
        part = slice(first, first + _PLACES_IN_A_LINK)
        *waypoints, destination = (f"{lat:.5f},{lon:.5f}" for lon, lat in spots[part])
        query = {"api": "1", "travelmode": "driving", "destination": destination}
        if waypoints:
            query["waypoints"] = "|".join(waypoints)
        caption = joined(stops_name(trip.stops[part]) if trip.stops[part] else "", *names[part])
        links.append(Link(caption, f"https://www.google.com/maps/dir/?{urlencode(query)}"))
    return links
