import bz2
import gzip
import json
import random
from contextlib import suppress
from xml.sax.saxutils import quoteattr

import networkx
import osmium
import pyproj
import pytest

from engine.base import limits
from engine.base.errors import InputError, StoppedError
from engine.base.progress import Progress
from engine.roads.any_travel import connect
from engine.roads.formats.detect import read_roads
from tests.engine.roads.tiny_maps import (
    ANYWHERE,
    EAST,
    LONG,
    SHORT,
    WEST,
    at,
    distances_of,
    metres,
    two_ways_across,
)

NAME = 'Rua "São João", 100% <b>=xy'
FORMATS = ["osm", "osm.gz", "osm.bz2", "json", "osm.pbf"]


def town():
    """It has a barrier, a restriction, a footpath, an awkward name and a missing node."""
    made = two_ways_across(name=NAME, maxweight="7.5", surface="asphalt").barrier("m", barrier="gate")
    return made.way("wc", highway="footway").way("deq").turn("wa", "a", "acdb", restriction="no_left_turn")


def as_xml(elements):
    def one(element):
        position = "".join(f' {key}="{element[key]:.7f}"' for key in ("lat", "lon") if key in element)
        inner = [f'<nd ref="{node}"/>' for node in element.get("nodes", ())]
        inner += [
            '<member type="{type}" ref="{ref}" role="{role}"/>'.format(**m)
            for m in element.get("members", ())
        ]
        inner += [f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in element["tags"].items()]
        return f'<{element["type"]} id="{element["id"]}"{position}>{"".join(inner)}</{element["type"]}>'

    return f'<?xml version="1.0"?><osm version="0.6">{"".join(map(one, elements))}</osm>'.encode()


def write(folder, suffix, elements):
    path, xml = folder / f"cidade ção.{suffix}", as_xml(elements)
    if suffix == "osm.pbf":
        with osmium.SimpleWriter(path) as writer:
            for element in osmium.FileProcessor(osmium.io.FileBuffer(xml, "osm")):
                writer.add(element)
    else:
        text = json.dumps({"elements": elements}).encode()
        path.write_bytes(
            {"osm": xml, "osm.gz": gzip.compress(xml), "osm.bz2": bz2.compress(xml), "json": text}[suffix]
        )
    return path


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("nodes_last", [False, True])
def test_every_format_gives_the_same_roads(tmp_path, suffix, nodes_last):
    elements = sorted(town().elements(), key=lambda element: nodes_last and element["type"] == "node")
    roads = read_roads(write(tmp_path, suffix, elements))
    assert roads.digest == town().roads().digest
    assert roads.way(town().id("amb")).name == NAME
    assert (len(roads.way_ids), len(roads.barriers), len(roads.restrictions)) == (5, 1, 1)


def test_the_content_and_not_the_name_tells_the_format(tmp_path):
    path = write(tmp_path, "osm.pbf", town().elements()).rename(tmp_path / "export.json")
    assert read_roads(path).digest == town().roads().digest


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("suffix", ["osm", "json"])
def test_a_file_saved_again_in_another_encoding_reads_the_same(tmp_path, suffix, encoding):
    path = write(tmp_path, suffix, town().elements())
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding)
    assert read_roads(path).digest == town().roads().digest


def test_an_editors_file_with_new_and_deleted_ways_is_read(tmp_path):
    path = tmp_path / "edited.osm"
    way = '<nd ref="-1"/><nd ref="-1"/><nd ref="-2"/><tag k="highway" v="service"/></way>'
    nodes = '<node id="-1" lat="0" lon="0"/><node id="-2" lat="0" lon="0.001"/>'
    path.write_text(f'<osm>{nodes}<way id="-3">{way}<way id="4" action="delete">{way}</osm>')
    roads = read_roads(path)
    assert roads.way_ids.tolist() == [-3]
    assert roads.streets()[0].tolist() == [[0, 0], [0.001, 0]]


def test_overpass_ways_that_carry_their_own_geometry_are_read(tmp_path):
    geometry = [{"lat": 0, "lon": 0}, {"lat": 0, "lon": 0.001}, None]
    way = {"type": "way", "id": 1, "nodes": [1, 2, 3], "geometry": geometry, "tags": {"highway": "service"}}
    (path := tmp_path / "geom.json").write_text(json.dumps({"elements": [way]}))
    assert read_roads(path).streets()[0].tolist() == [[0, 0], [0.001, 0]]


def write_graphml(path, crs, short):
    """`two_ways_across` as osmnx saves it. `short` has the tags of the eastward short way."""
    project = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    places = {name: project(at(*xy).lon, at(*xy).lat) for name, xy in two_ways_across().nodes.items()}
    graph = networkx.MultiDiGraph(crs=crs)
    graph.add_nodes_from((name, {"x": str(places[name][0]), "y": str(places[name][1])}) for name in "wabe")
    for way in ("wa", "aw", "be", "eb", "acdb", "bdca", "ab"):
        line = ", ".join("{:.9f} {:.9f}".format(*places[node]) for node in way)
        tags = {"highway": "residential", "osmid": "[7, 8]", **(short if way == "ab" else {})}
        graph.add_edge(way[0], way[-1], geometry=f"LINESTRING ({line})", **tags)
    networkx.write_graphml(graph, path)


@pytest.mark.parametrize(
    ("crs", "short", "eastward"),
    [
        ("epsg:4326", {"highway": "['residential', 'service']"}, SHORT),
        ("EPSG:32631", {}, SHORT),
        ("epsg:4326", {"highway": "footway"}, LONG),
        ("epsg:4326", {"highway": "['residential', 'steps']"}, LONG),
        ("epsg:4326", {"access": "['yes', 'no']"}, LONG),
        ("epsg:4326", {"maxweight": "['40', '7.5']"}, LONG),
    ],
)
def test_graphml_keeps_directions_and_the_strictest_of_merged_tags(tmp_path, crs, short, eastward):
    write_graphml(path := tmp_path / "city.graphml", crs, short)
    distances = distances_of(connect(read_roads(path), at(*WEST), [at(*EAST)], rules=ANYWHERE).travel)
    assert distances == metres([[0, eastward], [LONG, 0]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a road file"),
        (b"id,lat,lon\n", "not a road file"),
        (b"<html><body>Too many requests</body></html>", "holds no road"),
        (b'[{"place_id": 1, "lat": "-5", "lon": "-42"}]', "not a reply from Overpass"),
        (b'{"type": "FeatureCollection", "features": []}', "no table|not a road file"),
        (b'{"elements": []}', "holds no road"),
        (b'{"elements": [], "remark": "runtime error: Query timed out"}', "did not finish"),
        (b"<osm><remark> runtime error: out of memory </remark></osm>", "did not finish"),
        (b'{"elements": [{"type": "node", "id": 1, "lat": NaN, "lon": 0}]}', "damaged"),
        (b'<!DOCTYPE osm [<!ENTITY a "aaaa">]><osm>&a;</osm>', "damaged"),
        pytest.param(b"[" * 100_000, "nested deeper", id="deep JSON"),
        pytest.param(b"<a>" * 100_000, "nested deeper", id="deep XML"),
    ],
)
def test_a_file_without_usable_roads_is_refused_with_its_cause(tmp_path, content, message):
    (path := tmp_path / "roads.osm").write_bytes(content)
    with pytest.raises(InputError, match=f"roads.osm: .*({message})"):
        read_roads(path)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_file_cut_short_is_refused(tmp_path, suffix):
    path = write(tmp_path, suffix, town().elements())
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="damaged or cut short"):
        read_roads(path)


@pytest.mark.parametrize("suffix", FORMATS)
def test_random_damage_gives_roads_or_an_input_error(tmp_path, suffix):
    path, chance = write(tmp_path, suffix, town().elements()), random.Random(0)
    whole, read = path.read_bytes(), 0
    for _ in range(150):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] = chance.choice(b'09-"e<[\xff')
        path.write_bytes(damaged)
        with suppress(InputError):
            read += len(read_roads(path).way_ids) > 0
    assert read < 150


def test_a_small_file_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_ARCHIVE_BYTES", 3 * limits.MB)
    (path := tmp_path / "bomb.osm.gz").write_bytes(gzip.compress(b"<osm>" + b" " * 5 * limits.MB))
    with pytest.raises(InputError, match="limit of 3 MB"):
        read_roads(path)


@pytest.mark.parametrize("suffix", ["osm", "osm.pbf"])
def test_too_many_nodes_are_refused(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(limits, "ROAD_NODES", 5)
    with pytest.raises(InputError, match="limit of 5 nodes"):
        read_roads(write(tmp_path, suffix, town().elements()))


def test_reading_can_be_stopped(tmp_path):
    progress = Progress(lambda *_: progress.stop())
    with pytest.raises(StoppedError):
        read_roads(write(tmp_path, "osm", town().elements()), progress=progress)
