import pytest

from engine.base.errors import DownloadError, StoppedError
from engine.base.progress import Progress
from engine.services.nominatim import Found, geocode

HOUSE = {"json": [{"lat": "-5.1", "lon": "-42.8", "display_name": "12, Rua A", "place_rank": 30}]}
STREET = {"json": [{"lat": "-5.2", "lon": "-42.7", "display_name": "Rua B", "place_rank": 26}]}


def test_each_address_is_asked_once_and_a_second_after_the_last(server, monkeypatch):
    server.replies = [HOUSE, {"json": []}, STREET]
    addresses = ["Rua A, 12 &limit=9", "nowhere", " ", "Rua  A, 12 &limit=9", "Rua B"]
    house = Found(-5.1, -42.8, "12, Rua A", exact=True)
    expected = [house, None, None, house, Found(-5.2, -42.7, "Rua B", exact=False)]
    assert geocode(addresses, near=(-5.1, -42.8)) == expected
    first, second, third = server.seen
    assert min(second.at - first.at, third.at - second.at) >= 0.99
    assert (first.path, first.fields["q"], first.fields["limit"]) == ("/search", addresses[0], "1")
    assert first.fields["viewbox"] == "-43.3,-5.6,-42.3,-4.6"
    assert first.headers["User-Agent"].startswith("Coleta/")
    monkeypatch.setenv("COLETA_OFFLINE", "1")
    assert geocode(addresses, near=(-5.1, -42.8)) == expected


@pytest.mark.parametrize("reply", [{"status": 403}, {"bytes": b"[{"}, {"json": [{"lat": "nan", "lon": "0"}]}])
def test_a_bad_reply_is_an_error_and_is_not_remembered(server, reply):
    server.replies = [reply, HOUSE]
    with pytest.raises(DownloadError, match="could not be looked up"):
        geocode(["Rua A"])
    assert geocode(["Rua A"])[0].lat == -5.1


def test_cancel_ends_the_wait_for_a_busy_server(server):
    server.replies = [{"status": 429}]
    progress = Progress(lambda text, _: progress.stop() if "busy" in text else None)
    with pytest.raises(StoppedError):
        geocode(["Rua A"], progress=progress)
    assert len(server.seen) == 1


def test_offline_nothing_is_asked(server, monkeypatch):
    monkeypatch.setenv("COLETA_OFFLINE", "1")
    with pytest.raises(DownloadError, match="offline"):
        geocode(["Rua A"])
    assert not server.seen
