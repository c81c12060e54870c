"""Tiles come from the server that is named, by its rules, and never when offline."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import resources
from engine.services.servers import USER_AGENT


@pytest.fixture
def requests(monkeypatch):
    seen, tile = [], (resources.FOLDER / "icons" / "coleta.png").read_bytes()

    class Tiles(BaseHTTPRequestHandler):
        timeout = 1

        def do_GET(self):
            seen.append((self.path, self.headers))
            self.send_response(200)
            self.send_header("Cache-Control", "max-age=3600")
            self.send_header("Content-Length", str(len(tile)))
            self.end_headers()
            self.wfile.write(tile)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Tiles) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        monkeypatch.setenv("COLETA_TILES_URL", f"http://127.0.0.1:{server.server_port}")
        yield seen
        server.shutdown()
        thread.join()


def test_tiles_are_asked_for_by_name_and_credited(requests, open_window, monkeypatch):
    monkeypatch.setenv("COLETA_OFFLINE", "0")
    planner = open_window()
    planner.wait(lambda: planner.ask_map("document.querySelectorAll('img.leaflet-tile-loaded').length"))
    assert {headers["User-Agent"] for _, headers in requests} == {USER_AGENT}
    assert not any(headers["Referer"] for _, headers in requests)
    assert not [path for path, _ in requests if int(path.split("/")[1]) < 10], "no tile of a view nobody sees"
    assert "OpenStreetMap" in planner.ask_map("document.body.innerText")


def test_offline_the_roads_are_drawn_and_nothing_is_fetched(requests, open_window):
    planner = open_window()
    inked = "(tile) => tile.getContext('2d').getImageData(0, 0, 256, 256).data.some(Boolean)"
    planner.wait(
        lambda: planner.ask_map(f"[...document.querySelectorAll('canvas.leaflet-tile')].some({inked})")
    )
    assert planner.ask_map("document.images.length") == 0
    assert requests == []
