"""Finding addresses with Nominatim, within its policy: small batches, a request a second, none twice."""

import hashlib
import json
import re
import threading
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from engine.base import limits
from engine.base.errors import DownloadError, InputError
from engine.base.files import cache_folder, replacing
from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.services.requesting import Patience, ask, unreadable_reply
from engine.services.servers import USER_AGENT, nominatim_is_public, nominatim_url, offline
from engine.tables.words import fold

POLICY = "https://operations.osmfoundation.org/policies/nominatim/"

_PATIENCE = Patience(reply_seconds=20)
_NEAR_DEGREES = 0.5
_BUILDING_RANK = 28
"""Nominatim ranks streets 26 and 27, and houses and other single places above that."""
_NAMED_AFTER_STREETS = ("highway", "junction", "public_transport", "railway")
_MISS_SECONDS = 24 * 3600


@dataclass(frozen=True, slots=True)
class Found:
    lat: float
    lon: float
    label: str
    exact: bool
    """False when only the street, the town or some other place along the street was found."""


def geocode(
    addresses: Sequence[str], *, near: tuple[float, float] | None = None, progress: Progress | None = None
) -> list[Found | None]:
    """Each address's best match. `near`, a (lat, lon), keeps matches within about 50 km of it."""
    progress = progress or Progress()
    tidy = [" ".join(address.split()) for address in addresses]
    queries = {address: _query(address, near) for address in tidy if address}
    found = _remembered(queries)
    new = [address for address in queries if address not in found]
    _check_batch(len(new))
    for done, address in enumerate(new):
        text = tr(
            "Finding address {number} of {count}",
            number=format_number(done + 1),
            count=format_number(len(new)),
        )
        progress.report(text, done / len(new))
        progress.check()
        try:
            found[address] = _find(queries[address], progress)
        except DownloadError as error:
            remedy = tr("Try again later: the addresses found so far are remembered.")
            raise DownloadError(
                tr("The addresses could not be looked up.") + " " + error.cause, remedy
            ) from None
    return [found.get(address) for address in tidy]


def policy_notice() -> str:
    """What whoever uses the public server must be told. Empty for any other server."""
    text = tr(
        "Addresses are © OpenStreetMap contributors. Their public search is for small, one-time batches: "
        "see {url}",
        url=POLICY,
    )
    return text if nominatim_is_public() else ""


def _query(address: str, near: tuple[float, float] | None) -> dict[str, str]:
    query = {"q": address, "format": "jsonv2", "limit": "1"}
    if near:
        lat, lon = near
        corners = lon - _NEAR_DEGREES, lat - _NEAR_DEGREES, lon + _NEAR_DEGREES, lat + _NEAR_DEGREES
        query |= {"viewbox": ",".join(f"{value:.1f}" for value in corners), "bounded": "1"}
    return query


def _check_batch(count: int) -> None:
    if nominatim_is_public() and count > limits.PUBLIC_ADDRESSES:
        cause = tr(
            "{count} addresses are over the limit of {limit} for OpenStreetMap's public search, which is "
            "for small batches.",
            count=format_number(count),
            limit=format_number(limits.PUBLIC_ADDRESSES),
        )
        remedy = tr(
            "Get the positions from the city's GIS, or use a server of your own (COLETA_NOMINATIM_URL)."
        )
        raise InputError(cause, remedy)


def _cache_file(query: dict[str, str]) -> Path:
    key = ascii((f"{nominatim_url()}/search", query))
    return cache_folder("addresses") / f"{hashlib.sha256(key.encode()).hexdigest()[:32]}.json"


def _remembered(queries: dict[str, dict[str, str]]) -> dict[str, Found | None]:
    """A match is kept for good. A miss is asked again the next day, since the map may have been mended."""
    found = {}
    for address, query in queries.items():
        path = _cache_file(query)
        with suppress(OSError, ValueError, DownloadError):
            best = _best(json.loads(path.read_bytes()), address)
            if best or offline() or time.time() - path.stat().st_mtime < _MISS_SECONDS:
                found[address] = best
    return found


def _find(query: dict[str, str], progress: Progress) -> Found | None:
    if offline():
        raise DownloadError(tr("Coleta is set to work offline (COLETA_OFFLINE)."))
    request = partial(_TURNSTILE.get, f"{nominatim_url()}/search", query | {"addressdetails": "1"}, progress)
    reply = ask(request, _PATIENCE, progress)
    found = _best(reply, query["q"])
    with suppress(InputError), replacing(_cache_file(query)) as scratch:
        scratch.write_text(json.dumps(reply[:1]), encoding="utf-8")
    return found


def _best(reply: Any, address: str) -> Found | None:
    if reply == []:
        return None
    with suppress(AttributeError, LookupError, TypeError, ValueError):
        best = reply[0]
        lat, lon = float(best["lat"]), float(best["lon"])
        if abs(lat) <= 90 and abs(lon) <= 180:
            return Found(lat, lon, str(best.get("display_name", "")), _is_exact(best, address))
    raise unreadable_reply()


def _is_exact(match: dict[str, Any], address: str) -> bool:
    """It has the house number that was asked for, or is the very place that was named.

    The rank alone does not tell: a bus stop that is named after the avenue ranks as a house does.
    """
    if match.get("place_rank", 0) < _BUILDING_RANK:
        return False
    house, road = _house_and_road(match)
    if _numbers(house) & (_numbers(address) - _numbers(road)):
        return True
    name, *rest = map(fold, address.split(","))
    return (
        match.get("category", match.get("class")) not in _NAMED_AFTER_STREETS
        and fold(match.get("name") or "") == name != fold(road)
        and not any(part.isdecimal() and len(part) < 5 for part in rest)
    )


def _house_and_road(match: dict[str, Any]) -> tuple[str, str]:
    if details := match.get("address"):
        return details.get("house_number", ""), details.get("road", "")
    # A reply without details has them in its label: "[name, ]number, road, ...".
    label = re.match(r"(?:[^,]*, )??(\d[^, ]*), ([^,]*)", match.get("display_name", ""))
    return (label[1], label[2]) if label else ("", "")


def _numbers(text: str) -> Counter[str]:
    return Counter(digits.replace(".", "").lstrip("0") for digits in re.findall(r"\d+(?:\.\d{3})?", text))


class _Turnstile:
    """Lets requests through one at a time and a second apart, whichever threads they come from."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._free_at = 0.0

    def get(self, url: str, query: dict[str, str], progress: Progress) -> Any:
        # The request has a thread of its own, so that Cancel need not wait for a silent server.
        reply: Future[Any] = Future()
        threading.Thread(target=self._send, args=(url, query, progress, reply), daemon=True).start()
        while wait([reply], timeout=0.1).not_done:
            progress.check()
        return reply.result()

    def _send(self, url: str, query: dict[str, str], progress: Progress, reply: Future[Any]) -> None:
        import requests

        with self._lock:
            try:
                progress.wait(max(self._free_at - time.monotonic(), 0))
                response = requests.get(
                    url, query, headers={"User-Agent": USER_AGENT}, timeout=_PATIENCE.reply_seconds
                )
                response.raise_for_status()
                reply.set_result(response.json())
            except Exception as error:  # raised again in the thread that waits
                reply.set_exception(error)
            self._free_at = time.monotonic() + 1


_TURNSTILE = _Turnstile()
