"""Finding addresses with Nominatim, within its usage policy: one request a second, and none twice."""

import hashlib
import json
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from engine.base.errors import DownloadError, InputError
from engine.base.files import cache_folder, replacing
from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.services.requesting import Patience, ask, unreadable_reply
from engine.services.servers import USER_AGENT, nominatim_url, offline

_PATIENCE = Patience(reply_seconds=20)
_NEAR_DEGREES = 0.5
_BUILDING_RANK = 28
"""Nominatim ranks streets 26 and 27, and houses and other single places above that."""


@dataclass(frozen=True, slots=True)
class Found:
    lat: float
    lon: float
    label: str
    exact: bool
    """False when only the street, the district or the town was found."""


def geocode(
    addresses: Sequence[str], *, near: tuple[float, float] | None = None, progress: Progress | None = None
) -> list[Found | None]:
    """Each address's best match. `near`, a (lat, lon), keeps matches within about 50 km of it."""
    progress = progress or Progress()
    tidy = [" ".join(address.split()) for address in addresses]
    distinct = [address for address in dict.fromkeys(tidy) if address]
    found = {}
    for done, address in enumerate(distinct):
        text = tr(
            "Finding address {number} of {count}",
            number=format_number(done + 1),
            count=format_number(len(distinct)),
        )
        progress.report(text, done / len(distinct))
        progress.check()
        try:
            found[address] = _find(_query(address, near), progress)
        except DownloadError as error:
            remedy = tr("Try again later: the addresses found so far are remembered.")
            raise DownloadError(
                tr("The addresses could not be looked up.") + " " + error.cause, remedy
            ) from None
    return [found.get(address) for address in tidy]


def _query(address: str, near: tuple[float, float] | None) -> dict[str, str]:
    query = {"q": address, "format": "jsonv2", "limit": "1"}
    if near:
        lat, lon = near
        corners = lon - _NEAR_DEGREES, lat - _NEAR_DEGREES, lon + _NEAR_DEGREES, lat + _NEAR_DEGREES
        query |= {"viewbox": ",".join(f"{value:.1f}" for value in corners), "bounded": "1"}
    return query


def _find(query: dict[str, str], progress: Progress) -> Found | None:
    url = f"{nominatim_url()}/search"
    path = cache_folder("addresses") / f"{hashlib.sha256(ascii((url, query)).encode()).hexdigest()[:32]}.json"
    with suppress(OSError, ValueError, DownloadError):
        return _best(json.loads(path.read_bytes()))
    if offline():
        raise DownloadError(tr("Coleta is set to work offline (COLETA_OFFLINE)."))
    reply = ask(partial(_TURNSTILE.get, url, query, progress), _PATIENCE, progress)
    found = _best(reply)
    with suppress(InputError), replacing(path) as scratch:
        scratch.write_text(json.dumps(reply[:1]), encoding="utf-8")
    return found


def _best(reply: Any) -> Found | None:
    if reply == []:
        return None
    with suppress(LookupError, TypeError, ValueError):
        best = reply[0]
        lat, lon = float(best["lat"]), float(best["lon"])
        if abs(lat) <= 90 and abs(lon) <= 180:
            return Found(
                lat, lon, str(best.get("display_name", "")), best.get("place_rank", 0) >= _BUILDING_RANK
            )
    raise unreadable_reply()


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
