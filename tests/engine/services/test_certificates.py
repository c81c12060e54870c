"""Downloads behind a firewall that signs the traffic with the city's own certificate."""

import sys

import pytest

from engine.base.errors import DownloadError
from engine.services.nominatim import geocode
from engine.services.overpass import download_roads
from tests.engine.services.test_nominatim import HOUSE
from tests.engine.services.test_overpass import POINTS, TURNS, WAYS

pytestmark = pytest.mark.parametrize(
    ("download", "replies"),
    [(lambda: geocode(["Rua A"]), [HOUSE]), (lambda: download_roads(POINTS), [WAYS, TURNS])],
    ids=["addresses", "roads"],
)


def test_an_unknown_certificate_is_refused_and_named(inspected_server, download, replies):
    inspected_server.replies = replies
    with pytest.raises(DownloadError, match="its certificate must be installed"):
        download()
    assert not inspected_server.seen


@pytest.mark.skipif(
    sys.platform != "linux", reason="elsewhere a test cannot add to the system's certificates"
)
def test_a_certificate_that_the_system_knows_is_trusted(
    inspected_server, download, replies, monkeypatch, tmp_path
):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))  # requests by itself ignores this
    inspected_server.replies = replies
    assert download()
    assert len(inspected_server.seen) == len(replies)
