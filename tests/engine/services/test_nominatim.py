import os
import time

import pytest

from engine.base import limits
from engine.base.errors import DownloadError, InputError, StoppedError
from engine.base.files import cache_folder
from engine.base.progress import Progress
from engine.services.nominatim import POLICY, Found, geocode, policy_notice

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


def place(name="", category="place", **address):
    return {"lat": 1, "lon": 2, "place_rank": 30, "name": name, "category": category, "address": address}


@pytest.mark.parametrize(
    ("address", "match", "exact"),
    [
        ("Av. Sol, 3.900, Lima", place(house_number="3900", road="Avenida Sol"), True),
        ("Calle 45 # 12-30", place(house_number="12-30", road="Calle 45"), True),
        ("Escola Aurora, Teresina, 64000", place("Escola Aurora", "amenity", road="Rua A"), True),
        ("Av. Sol, 100", place(house_number="3900", road="Avenida Sol"), False),
        ("Rua 25 de Março, 100", place(house_number="25", road="Rua 25 de Março"), False),
        ("Avenida Sol, 100", place("Avenida Sol", "highway", road="Avenida Sol"), False),
        ("Avenida Sol", place("Avenida Sol", "highway", road="Rua A"), False),
        ("Avenida Sol", place("Sol", "amenity", road="Avenida Sol"), False),
        ("Avenida Sol, 100", place("Avenida Sol", "shop", road="Rua A"), False),
        ("Rua A 7", {**place(), "display_name": "Padaria, 7, Rua A, Centro"}, True),
        ("Rua A 7", {**place(), "display_name": "Padaria, Rua A, Centro"}, False),
    ],
)
def test_a_match_is_exact_only_at_the_number_or_the_named_place(server, monkeypatch, address, match, exact):
    monkeypatch.setattr("engine.services.nominatim._TURNSTILE._free_at", 0)
    server.replies = [{"json": [match]}]
    assert geocode([address])[0].exact is exact
    assert server.seen[0].fields["addressdetails"] == "1"


def test_a_miss_is_asked_again_after_a_day_and_a_match_is_not(server):
    server.replies = [{"json": []}, STREET, HOUSE]
    addresses = ["Rua A 12", "Rua B"]
    assert geocode(addresses)[0] is geocode(addresses)[0] is None
    for path in cache_folder("addresses").iterdir():
        os.utime(path, (time.time() - 25 * 3600,) * 2)
    assert geocode(addresses)[0].exact
    assert [request.fields["q"] for request in server.seen] == [*addresses, "Rua A 12"]


def test_only_the_public_server_has_a_limit_and_a_policy(monkeypatch):
    """Offline, so that whatever passes the limit stops before it is sent."""
    addresses = [f"Rua A {number}" for number in range(limits.PUBLIC_ADDRESSES + 1)]
    monkeypatch.delenv("COLETA_NOMINATIM_URL", raising=False)
    assert POLICY in policy_notice()
    with pytest.raises(InputError, match="301 addresses are over the limit of 300"):
        geocode(addresses)
    with pytest.raises(DownloadError, match="offline"):
        geocode(addresses[1:])
    monkeypatch.setenv("COLETA_NOMINATIM_URL", "http://127.0.0.1:1")
    assert not policy_notice()
    with pytest.raises(DownloadError, match="offline"):
        geocode(addresses)
