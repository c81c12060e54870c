"""A coarse map of where people live, to tell which of two readings of a position is the likely one."""

import math
from collections.abc import Iterable

from engine.tables.words import fold

_Boxes = dict[str, tuple[float, float, float, float]]

# South, west, north, east.
_PORTUGUESE_OR_SPANISH: _Boxes = {
    "Iberia": (35, -10, 44, 4.5),
    "Azores": (36.5, -31.5, 40, -24.5),
    "Madeira and the Canaries": (27.5, -18.5, 33.5, -13),
    "Cape Verde": (14.5, -25.5, 17.5, -22.5),
    "Guinea-Bissau": (10.8, -17, 12.8, -13.5),
    "Gulf of Guinea": (-0.1, 6.3, 3.9, 11.5),
    "Angola": (-18.1, 11.5, -4.3, 24.1),
    "Mozambique": (-27, 30, -10.4, 41),
    "Timor": (-9.6, 124, -8, 127.5),
    "Mexico": (14, -118, 33, -86),
    "Central America and the Caribbean": (7, -93, 24, -59),
    "South America, north": (-1, -92, 13, -49),
    "South America, middle": (-18, -82, 0, -32),
    "South America, tropic": (-26, -72, -18, -39),
    "South America, River Plate": (-35.5, -74, -26, -48),
    "South America, south": (-56, -76, -35.5, -56),
}
_ELSEWHERE: _Boxes = {
    "North America": (24, -170, 72, -52),
    "Greenland": (59, -55, 72, -37),
    "Iceland": (63, -25, 67, -13),
    "Europe": (34, -11, 72, 45),
    "Africa, north": (4, -18, 38, 52),
    "Africa, equator": (-5, 8, 4, 47),
    "Africa, south": (-35, 11, -5, 41),
    "Madagascar and its neighbours": (-26, 43, -11, 58),
    "Seychelles": (-5, 55, -4, 56),
    "Asia, west": (12, 34, 72, 68),
    "Asia, east": (-1, 68, 72, 180),
    "Indonesia and Australia": (-44, 95, 0, 155),
    "Pacific, west": (-48, 155, 0, 180),
    "Pacific, east": (-24, -180, 23, -138),
}
_TELLING_WORDS = frozenset(
    fold(
        "nome nombre endereço dirección rua calle avenida bairro barrio freguesia ponto punto tipo coleta "
        "recolha recolección contentor contenedor contêiner lixo lixeira resíduo resíduos capacidade "
        "capacidad latitud longitud peso quantidade cantidad praça plaza circuito turno ecoponto"
    ).split()
)


def in_portuguese_or_spanish(texts: Iterable[str]) -> bool:
    return any(word in _TELLING_WORDS for text in texts for word in fold(text).split())


def likelihood(lat: float, lon: float, *, iberian: bool) -> int:
    """0 off the globe, 1 at sea, 2 on land, 3 where the file's language (Portuguese or Spanish) is spoken."""
    if not on_globe(lat, lon):
        return 0
    if _within(_PORTUGUESE_OR_SPANISH, lat, lon):
        return 3 if iberian else 2
    return 2 if _within(_ELSEWHERE, lat, lon) else 1


def kilometres(one: tuple[float, float], other: tuple[float, float]) -> float:
    """The rough distance between two latitudes and longitudes."""
    east = ((one[1] - other[1] + 180) % 360 - 180) * math.cos(math.radians((one[0] + other[0]) / 2))
    return 111.2 * math.hypot(one[0] - other[0], east)


def on_globe(lat: float, lon: float) -> bool:
    return abs(lat) <= 90 and abs(lon) <= 180


def _within(boxes: _Boxes, lat: float, lon: float) -> bool:
    return any(south <= lat <= north and west <= lon <= east for south, west, north, east in boxes.values())
