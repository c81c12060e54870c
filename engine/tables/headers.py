"""What headers mean, in Portuguese, Spanish and English."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from engine.tables.stated_units import without_units
from engine.tables.words import words_in

WHOLE = 1000
"""Scores above this are for a header that is a known phrase; those below, for one that contains one."""

_FILLERS = frozenset({"de", "da", "do", "dos", "das", "del", "la", "el", "of", "the", "in", "em", "en", "na"})
_CONTAINERS = "container containers conteiner conteineres contentor contentores contenedor contenedores "
_CONTAINERS += "lixeira lixeiras bin bins"
_SYNONYMS = {
    **dict.fromkeys(_CONTAINERS.split(), "bin"),
    **dict.fromkeys(("qt", "qtd", "qtde", "quant", "quantidade", "cantidad", "cant", "quantity"), "qty"),
    **dict.fromkeys(("n", "no", "nr", "nro", "num", "numero", "number"), "num"),
    **dict.fromkeys(("cd", "cod", "codigo", "code"), "code"),
    **dict.fromkeys(("nm", "nom", "nome", "nombre"), "name"),
    **dict.fromkeys(("tp", "tipo"), "type"),
    **dict.fromkeys(("ponto", "punto", "pontos", "puntos"), "point"),
    **dict.fromkeys(("coordenada", "coordenadas", "coordinate", "coordinates", "coords"), "coord"),
    **dict.fromkeys(("latitude", "latitud"), "lat"),
    **dict.fromkeys(("longitude", "longitud", "long", "lng"), "lon"),
    **dict.fromkeys(("media", "medio", "promedio", "average", "avg"), "mean"),
    **dict.fromkeys(("coleta", "recolha", "recoleccion", "recogida"), "collection"),
}


class Vocabulary:
    """Phrases by role, the better first. One with a star may also be a part of a longer header."""

    def __init__(self, phrases: Mapping[str, str]) -> None:
        self._phrases = [
            (role, f" {phrase.lstrip('*')} ", phrase.startswith("*"), rank)
            for role, listed in phrases.items()
            for rank, phrase in enumerate(listed.split(", "))
        ]
        self.scores = lru_cache(maxsize=5_000)(self._scores)

    def ranked(self, headers: Sequence[str]) -> dict[str, list[int]]:
        """For each role, the columns that suit it, the best first."""
        found = [(-score, c, role) for c, h in enumerate(headers) for role, score in self.scores(h).items()]
        ranked: dict[str, list[int]] = {role: [] for role, *_ in self._phrases}
        for _, column, role in sorted(found):
            ranked[role].append(column)
        return ranked

    def _scores(self, header: str) -> dict[str, int]:
        """How well a header suits each role that it suits at all."""
        before_brackets = re.split(r"[(\[]", header)[0]
        whole, outer = f" {key_of(header)} ", f" {key_of(before_brackets)} "
        scores: dict[str, int] = {}
        for role, phrase, anywhere, rank in self._phrases:
            if phrase in (whole, outer):
                scores[role] = max(scores.get(role, 0), 2 * WHOLE - rank)
            elif anywhere and phrase in whole:
                scores[role] = max(scores.get(role, 0), WHOLE - 10 * rank - min(whole.count(" "), 9))
        # Portals and databases put an underscore before the columns that they add themselves.
        return {role: score - WHOLE // 10 * header.startswith("_") for role, score in scores.items()}


def key_of(header: str) -> str:
    """A header's words without fillers and units, each in its one standard form."""
    words = (word for word in without_units(words_in(header[:120])) if word not in _FILLERS)
    return " ".join(_SYNONYMS.get(word, word) for word in words)
