import pytest

from engine.base.errors import DownloadError, InputError, StoppedError
from engine.base.files import cache_folder
from engine.base.geometry import METRES_PER_DEGREE
from engine.base.progress import Progress
from engine.services.overpass import box_around, download_roads
from engine.services.requesting import Patience
from tests.engine.roads.tiny_maps import at, ring

TOWN = ring().barrier("k", barrier="gate").turn("sx", "x", "xw", restriction="no_left_turn")
WAYS = {"json": {"elements": TOWN.elements()[:-1]}}
TURNS = {"json": {"elements": TOWN.elements()[-1:]}}
POINTS = [at(0, -50), at(-50, 0)]
HASTY = Patience(reply_seconds=2, pause_seconds=1, attempts=2)


def test_a_download_equals_the_file_and_is_then_cached_for_offline_use(server, monkeypatch):
    server.replies = [WAYS, TURNS]
    roads = download_roads(POINTS)
    assert roads.digest == TOWN.roads().digest
    ways, turns = server.seen
    assert ways.path == "/api/interpreter"
    assert ways.headers["User-Agent"].startswith("Coleta/")
    assert "service" in ways.fields["data"]
    assert "restriction" in turns.fields["data"]
    assert download_roads(POINTS) == roads
    monkeypatch.setenv("COLETA_OFFLINE", "1")
    assert download_roads(POINTS) == roads
    assert len(server.seen) == 2


def test_a_busy_server_is_waited_for_visibly(server):
    server.replies = [{"status": 429, "headers": {"Retry-After": 2}}, WAYS, {"status": 504}, TURNS]
    texts = []
    roads = download_roads(POINTS, progress=Progress(lambda text, _: texts.append(text)), patience=HASTY)
    assert len(roads.restrictions) == 1
    assert "The server is busy. Trying again in 2 s" in texts
    assert server.seen[1].at - server.seen[0].at >= 2


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([{"status": 429}], r"too busy \(HTTP 429\)"),
        ([{"status": 403}], r"refused the request \(HTTP 403\)"),
        (["silence"], "did not answer in time"),
        ([{"bytes": b""}], "empty, cut short"),
        ([{"json": {"elements": []}}], "sent no roads"),
        ([{"bytes": b'{"elements": [', "headers": {"Content-Length": 999}}], "cut short"),
        ([{"json": {**WAYS["json"], "remark": "runtime error: Query timed out"}}], "only a part.*timed out"),
        ([WAYS, {"json": {"error": "no elements"}}], "not what was asked for"),
    ],
)
def test_a_failure_is_explained_and_nothing_is_cached(server, replies, message):
    server.replies = replies
    with pytest.raises(DownloadError, match=f"{message}.*straight"):
        download_roads(POINTS, patience=HASTY)
    assert not list(cache_folder("").glob("*/*"))


def test_cancel_ends_the_process_that_waits_for_the_server(server):
    server.replies = ["silence"]
    progress = Progress(lambda *_: progress.stop() if server.seen else None)
    with pytest.raises(StoppedError):
        download_roads(POINTS, progress=progress)
    assert server.hung_up.wait(10)


def test_offline_nothing_is_asked(server, monkeypatch):
    monkeypatch.setenv("COLETA_OFFLINE", "1")
    with pytest.raises(DownloadError, match="offline"):
        download_roads(POINTS)
    assert not server.seen


def test_the_area_has_a_margin_and_a_limit():
    west, south, east, north = (
        degrees * METRES_PER_DEGREE for degrees in box_around([at(0, 0), at(1000, 0)])
    )
    assert min(-west, -south, east - 1000, north) >= 2000
    with pytest.raises(InputError, match=r"limit of 5,000 km².*stray"):
        box_around([at(0, 0), at(10, 0), at(90_000, 90_000, "stray")])
