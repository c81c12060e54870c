"""The download itself. It runs in a process of its own, because nothing else can stop osmnx.

Its argument is the job, as JSON. It prints a line of JSON for each piece of news.
"""

import base64
import json
import os
import sys
import threading
from collections import OrderedDict
from functools import partial
from typing import Any

import osmnx
import shapely
from osmnx import _overpass
from osmnx._errors import InsufficientResponseError

from engine.base.errors import ColetaError, DownloadError
from engine.base.i18n import set_language, tr
from engine.base.progress import Progress
from engine.domain.road_data import RoadData
from engine.roads.formats.collector import Collector
from engine.roads.formats.overpass_json import take_element
from engine.roads.truck.tag_rules import ROAD_SPEEDS, SPEEDS_BY_LEAVE
from engine.services.requesting import Patience, ask, unreadable_reply
from engine.services.servers import USER_AGENT


def main() -> None:
    job = json.loads(sys.argv[1])
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    set_language(job["language"])
    patience = Patience(*job["patience"])
    _configure(job["url"], patience)
    progress = Progress(lambda text, share: _tell(text=text, share=share))
    try:
        _tell(roads=base64.b64encode(_download(job["box"], patience, progress).to_bytes()).decode())
    except ColetaError as error:
        _tell(failure=error.cause)
    except (InsufficientResponseError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        _tell(failure=unreadable_reply().cause)


def _configure(url: str, patience: Patience) -> None:
    settings = osmnx.settings
    settings.overpass_url = url
    settings.http_user_agent = settings.http_referer = USER_AGENT
    settings.requests_timeout = patience.reply_seconds
    settings.doh_url_template = None  # no other server learns of the download
    # osmnx would wait in silence, retry without end, and cache each reply by itself.
    settings.use_cache = settings.overpass_rate_limit = False
    settings.requests_kwargs = {"hooks": {"response": lambda response, **_: response.raise_for_status()}}


def _download(box: list[float], patience: Patience, progress: Progress) -> RoadData:
    # osmnx's public functions give a graph, which has lost the restrictions; these give the raw replies.
    areas = _overpass._make_overpass_polygon_coord_strs(shapely.box(*box))
    kinds = "|".join(ROAD_SPEEDS | SPEEDS_BY_LEAVE)
    head = _overpass._make_overpass_settings()
    queries = [
        *(f'{head};(way["highway"~"^({kinds})$"](poly:"{area}");>;);out;' for area in areas),
        *(f'{head};relation["type"~"^restriction"](poly:"{area}");out;' for area in areas),
    ]
    collector = Collector()
    for done, query in enumerate(queries):
        text = tr("Downloading the roads") if done < len(areas) else tr("Downloading the turn restrictions")
        _take(ask(partial(_request, query, text, done / len(queries)), patience, progress), collector)
    roads = collector.roads("OpenStreetMap")
    if roads is None:
        raise DownloadError(tr("The server sent no roads for this area; check the points' positions."))
    return roads


def _request(query: str, text: str, share: float) -> dict[str, Any]:
    _tell(text=text, share=share)
    return _overpass._overpass_request(OrderedDict(data=query))


def _take(reply: dict[str, Any], collector: Collector) -> None:
    if remark := reply.get("remark"):
        raise DownloadError(
            tr("The server sent only a part, and said: “{remark}”.", remark=str(remark)[:200])
        )
    for element in reply["elements"]:
        take_element(element, collector)


def _tell(**news: object) -> None:
    print(json.dumps(news), flush=True)


def _leave_with_parent() -> None:
    """The parent holds the other end of standard input for as long as it lives."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    main()
