"""What headers mean, in Portuguese, Spanish, English, French, German and Italian."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from engine.tables.stated_units import without_units
from engine.tables.words import word_set, words_in

WHOLE = 1000
"""Scores above this are for a header that is a known phrase; those below, for one that contains one."""

_FILLERS = word_set("de da do dos das del la el of the in em en na du des le les der di della dei")
_SPELLINGS = {
    "bin": "container containers conteiner conteineres contentor contentores contenedor contenedores lixeira "
    "lixeiras bins basket baskets papelera papeleras conteneur conteneurs bac bacs behalter behaelter "
    "cassonetto cassonetti contenitore contenitori cart carts dumpster dumpsters cacamba cacambas "
    "tambores bombonas cubos mulltonnen poubelles bidoni",
    "qty": "qt qtd qtde quant quantidade cantidad cant quantity quantite quantita",
    "num": "n no nr nro numero number nummer",
    "code": "cd cod codigo codice",
    "name": "nm nom nome nombre 名称",
    "type": "tp tipo typ",
    "point": "ponto punto pontos puntos",
    "coord": "coordenada coordenadas coordinate coordinates coords coordonnees koordinaten",
    "lat": "latitude latitud latitudine breitengrad 纬度",
    "lon": "longitude longitud long lng longitudine langengrad laengengrad 经度",
    "mean": "media medio promedio average avg moyen moyenne mittelwert durchschnitt",
    "collection": "coleta recolha recoleccion recogida collecte raccolta abfuhr leerung abholung pickup",
    "weight": "poids gewicht",
    "capacity": "capacidade capacidad capacite capacita kapazitat",
    "address": "addr adresse anschrift indirizzo 地址",
    "logradouro": "logr lograd",
    "description": "desc descr descricao descripcion descrizione beschreibung",
}
_SYNONYMS = {word: standard for standard, words in _SPELLINGS.items() for word in words.split()}
_PARTS = (
    "address|street|strassen?|name|number|house|basket|container|bin|site|location|station|asset|point|type|"
    "id|code|size|count|description|collection|pickup|days?|useful|capacity|volumen?|weight|behalter|anzahl|"
    "grosse|nummer|abfuhr|leerungs?|tage?|standort|uhrzeit"
)
_GLUED = re.compile(rf"(?:{_PARTS}){{2,4}}\d?|(?:{_PARTS})\d")
_PART = re.compile(rf"{_PARTS}|\d")
_STEMS = {"strassen": "strasse", "leerungs": "leerung"}


class Vocabulary:
    """Phrases by role, the better first. One with a star may also be a part of a longer header.

    `synonyms` are further words that mean the same to this reader alone, by their standard form.
    """

    def __init__(self, phrases: Mapping[str, str], synonyms: Mapping[str, str] | None = None) -> None:
        own = {word: standard for standard, words in (synonyms or {}).items() for word in words.split()}
        self._synonyms = {**_SYNONYMS, **own}
        self._phrases = [
            (role, self._standard(phrase.lstrip("*")), phrase.startswith("*"), rank)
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

    def _standard(self, phrase: str) -> str:
        return f" {' '.join(self._synonyms.get(word, word) for word in phrase.split())} "

    def _scores(self, header: str) -> dict[str, int]:
        """How well a header suits each role that it suits at all."""
        before_brackets = re.split(r"[(\[]", header)[0]
        whole, outer = self._standard(key_of(header)), self._standard(key_of(before_brackets))
        scores: dict[str, int] = {}
        for role, phrase, anywhere, rank in self._phrases:
            if phrase in (whole, outer):
                scores[role] = max(scores.get(role, 0), 2 * WHOLE - rank)
            elif anywhere and phrase in whole:
                scores[role] = max(scores.get(role, 0), WHOLE - 10 * rank - min(whole.count(" "), 9))
        # Portals and databases put an underscore before the columns that they add themselves.
        return {role: score - WHOLE // 10 * header.startswith("_") for role, score in scores.items()}


def key_of(header: str) -> str:
    """A header's words without fillers and units, each in its one standard form. `BINID` is two words."""
    parts = [
        _STEMS.get(part, part)
        for word in words_in(header[:120])
        for part in (_PART.findall(word) if _GLUED.fullmatch(word) else [word])
    ]
    return " ".join(_SYNONYMS.get(word, word) for word in without_units(parts) if word not in _FILLERS)
