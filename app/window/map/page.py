"""The page that holds a map: folium's, with Leaflet from the disk and our own drawing on top."""

import atexit
import hashlib
import shutil
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from xstatic.pkg import leaflet

import resources
from engine.base.errors import InputError
from engine.base.files import cache_folder, replacing

_LEAFLET = Path(leaflet.BASE_DIR)
_OURS = resources.FOLDER / "map"
_SCRIPTS = [
    (_LEAFLET / "leaflet.js").as_uri(),
    "qrc:///qtwebchannel/qwebchannel.js",
    *((_OURS / name).as_uri() for name in ("streets.js", "symbols.js", "scene.js", "sectors.js", "page.js")),
]
_STYLES = [(_LEAFLET / "leaflet.css").as_uri(), (_OURS / "map.css").as_uri()]


def map_page() -> Path:
    """The page's file. It is cached, because importing folium takes longer than opening the window."""
    recipe = repr((_SCRIPTS, _STYLES, version("folium"))).encode() + Path(__file__).read_bytes()
    name = hashlib.sha256(recipe).hexdigest()[:12]
    try:
        return _page_in(cache_folder("map"), name)
    except (InputError, OSError):
        return _page_in(_scratch_folder(), name)


def _page_in(folder: Path, name: str) -> Path:
    # A page's name ends in the digest of its content, so a damaged one is noticed and made again.
    for path in folder.glob(f"{name}-*.html"):
        if path.name == _file_name(name, path.read_bytes()):
            return path
    content = _render()
    path = folder / _file_name(name, content)
    with replacing(path) as scratch:
        scratch.write_bytes(content)
    return path


def _file_name(name: str, content: bytes) -> str:
    return f"{name}-{hashlib.sha256(content).hexdigest()[:12]}.html"


@cache
def _scratch_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="coleta-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@cache
def _render() -> bytes:
    import folium
    from folium.template import Template

    page = folium.Map(
        tiles=None,
        prefer_canvas=True,
        zoom_control=False,
        font_size="12px",
        zoom_snap=0.25,
        zoom_animation=False,
        fade_animation=False,
        box_zoom=False,
        track_resize=False,
    )
    page.default_js = [(url, url) for url in _SCRIPTS]
    page.default_css = [(url, url) for url in _STYLES]
    start = folium.MacroElement()
    start._template = Template(
        "{% macro script(this, kwargs) %}startColeta({{ this._parent.get_name() }});{% endmacro %}"
    )
    page.add_child(start)
    return str(page.get_root().render()).encode()
