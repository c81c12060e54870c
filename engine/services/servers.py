"""Which servers Coleta talks to, whether it may, and how it introduces itself."""

import os
from urllib.parse import urlsplit

from engine.version import __version__

USER_AGENT = f"Coleta/{__version__} (desktop planner for municipal waste collection)"
_PUBLIC_NOMINATIM = "https://nominatim.openstreetmap.org"


def offline() -> bool:
    return os.environ.get("COLETA_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")


def tiles_url() -> str:
    """The address of a map tile, with `{z}`, `{x}` and `{y}` left to fill in."""
    url = _server("COLETA_TILES_URL", "https://tile.openstreetmap.org")
    return url if "{z}" in url else url + "/{z}/{x}/{y}.png"


def overpass_url() -> str:
    return _server("COLETA_OVERPASS_URL", "https://overpass-api.de/api").removesuffix("/interpreter")


def nominatim_url() -> str:
    return _server("COLETA_NOMINATIM_URL", _PUBLIC_NOMINATIM).removesuffix("/search")


def nominatim_is_public() -> bool:
    return urlsplit(nominatim_url()).hostname == urlsplit(_PUBLIC_NOMINATIM).hostname


def _server(variable: str, default: str) -> str:
    return (os.environ.get(variable, "").strip() or default).rstrip("/")
