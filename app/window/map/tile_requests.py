"""What the maps may fetch: tiles alone, by the tile server's rules, and nothing when offline."""

from functools import cache
from urllib.parse import urlsplit

from PySide6.QtWebEngineCore import (
    QWebEngineProfile,
    QWebEngineUrlRequestInfo,
    QWebEngineUrlRequestInterceptor,
)
from PySide6.QtWidgets import QApplication

from engine.base.files import cache_folder
from engine.services.servers import USER_AGENT, offline, tiles_url

_CACHE_BYTES = 200_000_000


class _TilesOnly(QWebEngineUrlRequestInterceptor):
    def interceptRequest(self, info: QWebEngineUrlRequestInfo) -> None:
        if info.requestUrl().scheme() in ("file", "qrc", "data"):
            return
        if offline() or info.resourceType() != QWebEngineUrlRequestInfo.ResourceType.ResourceTypeImage:
            info.block(True)


@cache
def _interceptor() -> _TilesOnly:
    """Python must hold on to it: a parent alone does not keep its method alive."""
    return _TilesOnly()


@cache
def map_profile() -> QWebEngineProfile:
    """The profile of every map. It names the app, and keeps tiles for as long as their server allows."""
    profile = QWebEngineProfile("coleta", QApplication.instance())
    folder = cache_folder("tiles")
    profile.setPersistentStoragePath(str(folder / "storage"))
    profile.setCachePath(str(folder))
    profile.setPersistentCookiesPolicy(QWebEngineProfile.PersistentCookiesPolicy.NoPersistentCookies)
    profile.setHttpCacheType(QWebEngineProfile.HttpCacheType.DiskHttpCache)
    profile.setHttpCacheMaximumSize(_CACHE_BYTES)
    profile.setHttpUserAgent(USER_AGENT)
    profile.setUrlRequestInterceptor(_interceptor())
    return profile


def tile_template() -> str | None:
    """The tiles' address for Leaflet, or None when none may be fetched."""
    return None if offline() or not urlsplit(tiles_url()).scheme else tiles_url()
