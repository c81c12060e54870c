"""Downloading the roads around some points from an Overpass server."""

import base64
import json
import math
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import numpy as np

from engine.base import limits
from engine.base.errors import DownloadError, InputError
from engine.base.geometry import flat_scale, great_circle
from engine.base.i18n import format_number, language, tr
from engine.base.progress import Progress
from engine.domain.point import Point
from engine.domain.road_data import RoadData
from engine.domain.travel import positions_of
from engine.roads import disk_cache
from engine.services.requesting import USUAL_PATIENCE, Patience
from engine.services.servers import offline, overpass_url

Box = tuple[float, float, float, float]
"""West, south, east, north."""

_LEAST_MARGIN, _MOST_MARGIN = 2_000, 5_000
_MARGIN_SHARE = 0.25
_FRESH_SECONDS = 30 * 24 * 3600
_TICK_SECONDS = 0.1
_START_SECONDS = 60


def download_roads(
    points: Sequence[Point], *, progress: Progress | None = None, patience: Patience = USUAL_PATIENCE
) -> RoadData:
    """The roads and turn restrictions around `points`, from the cache if they came in the last month."""
    box = box_around(points)
    name = f"{disk_cache.key_of(box, overpass_url())}.roads"
    with suppress(OSError, InputError):
        path = disk_cache.path_of(name)
        if offline() or time.time() - path.stat().st_mtime < _FRESH_SECONDS:
            return RoadData.from_bytes(path.read_bytes())
    if offline():
        cause = tr("The roads cannot be downloaded, because Coleta is set to work offline (COLETA_OFFLINE).")
        raise DownloadError(cause, _remedy())
    data = _download(box, progress or Progress(), patience)
    roads = RoadData.from_bytes(data)
    disk_cache.save(name, lambda file: file.write(data))
    return roads


def box_around(points: Sequence[Point]) -> Box:
    """With a margin, for the bridge or ring road that joins the points; on a grid, so that it repeats."""
    positions = positions_of(points)
    low, high = positions.min(axis=0), positions.max(axis=0)
    scale = flat_scale(min(abs(low[1] + high[1]) / 2, 85))
    margin = np.clip(_MARGIN_SHARE * ((high - low) * scale).max(), _LEAST_MARGIN, _MOST_MARGIN) / scale
    low = np.maximum(np.floor((low - margin) * 100) / 100, (-180, -90))
    high = np.minimum(np.ceil((high + margin) * 100) / 100, (180, 90))
    area = ((high - low) * scale).prod() / 1e6
    if area > limits.DOWNLOAD_SQUARE_KM:
        farthest = points[int(great_circle(positions, np.median(positions, axis=0)).argmax())]
        cause = tr(
            "The points cover {area} km², over the limit of {limit} km² for a download.",
            area=format_number(area),
            limit=format_number(limits.DOWNLOAD_SQUARE_KM),
        )
        remedy = tr("Check the position of {name}, the farthest, or choose a road file.", name=farthest.label)
        raise InputError(cause, remedy)
    return float(low[0]), float(low[1]), float(high[0]), float(high[1])


def _download(box: Box, progress: Progress, patience: Patience) -> bytes:
    job = {"box": box, "url": overpass_url(), "language": language(), "patience": patience}
    text, share, limit = tr("Downloading the roads"), None, _START_SECONDS
    cause = tr("The download ended unexpectedly.")
    since, shown = time.monotonic(), -1
    with closing(_news_from_child(job)) as news:
        for item in news:
            progress.check()
            if "roads" in item:
                return base64.b64decode(item["roads"])
            if "failure" in item:
                cause = item["failure"]
                break
            if item:
                text, share, since, shown = item["text"], item["share"], time.monotonic(), -1
                limit = 3 * math.ceil(patience.reply_seconds) + _START_SECONDS
            seconds = int(time.monotonic() - since)
            if seconds > limit:  # a reply that trickles in never times out by itself
                cause = tr("The server did not answer in time.")
                break
            if seconds != shown:
                progress.report(f"{text} ({seconds} s)" if seconds else text, share)
                shown = seconds
    raise DownloadError(tr("The roads could not be downloaded.") + " " + cause, _remedy())


def _news_from_child(job: dict[str, Any]) -> Generator[dict[str, Any], None, None]:
    """What the child process says, and an empty item at every tick. Closing this ends the process."""
    search_path = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "engine.services.overpass_child", json.dumps(job)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(search_path)},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as child:

        def listen() -> None:
            for line in child.stdout or ():
                lines.put(line)
            lines.put(b"")

        listener = threading.Thread(target=listen, daemon=True)
        listener.start()
        try:
            while True:
                try:
                    line = lines.get(timeout=_TICK_SECONDS)
                except queue.Empty:
                    line = b"{}\n"
                if not line.endswith(b"\n"):
                    return
                yield json.loads(line)
        finally:
            child.kill()
            if child.stdin:  # on Windows the process just killed may be only a launcher
                child.stdin.close()
            listener.join()


def _remedy() -> str:
    return tr("Try again later, choose a road file, or use rough straight-line distances (--roads straight).")
