"""Maps drawn in metres at the equator, so that distances can be worked out on paper."""

import numpy as np
import pytest

from engine.base.geometry import METRES_PER_DEGREE, great_circle
from engine.domain.distance_sources import RoadRules
from engine.domain.point import Point
from engine.roads.any_travel import connect
from engine.roads.formats.collector import Collector
from engine.roads.formats.overpass_json import take_element

ANYWHERE = RoadRules(u_turns="anywhere")


def at(x, y, name="p"):
    return Point(name, lat=y / METRES_PER_DEGREE, lon=x / METRES_PER_DEGREE)


def metres(value):
    """Positions are stored to the centimetre."""
    return pytest.approx(np.asarray(value), abs=0.1)


def distances_of(travel):
    """Between all ways."""
    ways = np.arange(len(travel.other_way))
    return travel.table(ways, ways)[0]


def durations_of(travel):
    ways = np.arange(len(travel.other_way))
    return travel.table(ways, ways)[1]


def length_of(line):
    return great_circle(line[:-1], line[1:]).sum()


class Map:
    """Nodes are letters, and a way is named by the letters that it passes."""

    def __init__(self, **nodes):
        self.nodes, self.node_tags, self.ways, self.turns = nodes, {}, {}, []

    def way(self, *names, **tags):
        self.ways.update({name: {"highway": "residential", "name": name, **tags} for name in names})
        return self

    def barrier(self, node, **tags):
        self.node_tags[node] = tags
        return self

    def turn(self, start, via, end, **tags):
        """`via` is a node's letter, or the names of ways with spaces between them."""
        middle = [("node", ord(via))] if len(via) == 1 else [("way", self.id(way)) for way in via.split()]
        members = [
            ("way", self.id(start), "from"),
            *((*one, "via") for one in middle),
            ("way", self.id(end), "to"),
        ]
        members = [dict(zip(("type", "ref", "role"), member, strict=True)) for member in members]
        self.turns.append({"members": members, "tags": {"type": "restriction", **tags}})
        return self

    def id(self, way):
        return 1 + list(self.ways).index(way)

    def elements(self):
        places = {name: at(*position) for name, position in self.nodes.items()}
        nodes = [
            {
                "type": "node",
                "id": ord(name),
                "lat": p.lat,
                "lon": p.lon,
                "tags": self.node_tags.get(name, {}),
            }
            for name, p in places.items()
        ]
        ways = [
            {"type": "way", "id": self.id(name), "nodes": [ord(node) for node in name], "tags": tags}
            for name, tags in self.ways.items()
        ]
        return nodes + ways + [{"type": "relation", "id": 1 + i, **turn} for i, turn in enumerate(self.turns)]

    def roads(self):
        collector = Collector()
        for element in self.elements():
            take_element(element, collector)
        return collector.roads("tiny")

    def connect(self, *places, **rules):
        """Trucks turn round at stops unless the test says otherwise, so that each place has one way."""
        rules = {"u_turns": "anywhere", **rules}
        depot, *points = (at(*place, name=str(number)) for number, place in enumerate(places))
        return connect(self.roads(), depot, points, rules=RoadRules(**rules), threads=1)

    def there_and_back(self, start, end, **rules):
        travel = self.connect(start, end, **rules).travel
        distances = [distances_of(travel)[0, 1], distances_of(travel)[1, 0]]
        assert [length_of(leg.line) for leg in travel.legs([0, 1, 0])] == metres(distances)
        return distances


WEST, EAST = (-50, 0), (250, 0)
SHORT, LONG = 300, 500


def two_ways_across(**tags):
    """From WEST to EAST it is SHORT over `amb`, which gets the tags, and LONG round the block.

         c-----------d
         |           |
    w----a-----m-----b----e
    """
    town = Map(w=(-100, 0), a=(0, 0), m=(100, 0), b=(200, 0), e=(300, 0), c=(0, 100), d=(200, 100))
    return town.way("wa", "be", "acdb").way("amb", **tags)


def ring():
    """A crossing `x` with arms of 100 m, and a block between its north and its east arm.

         n----k
         |    |
    w----x----e
         |
         s
    """
    town = Map(x=(0, 0), n=(0, 100), e=(100, 0), s=(0, -100), w=(-100, 0), k=(100, 100))
    return town.way("sx", "xn", "xe", "xw", "nke")
