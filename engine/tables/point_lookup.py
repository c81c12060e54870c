"""Finds the project's points in another table, by id or by name."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.domain.project import Project
from engine.tables.grid import Row
from engine.tables.numbers import plain_signs
from engine.tables.refusals import listed
from engine.tables.table import Table
from engine.tables.words import fold, plain_id

ID_PHRASES = (
    "id, code, identificador, identifier, point id, id point, code point, bin id, site id, gid, pk, "
    "*identificador, *id, objectid, ref, *code bin, fid, bin code, bin num, identifiant, identificativo, "
    "kennung, standort num, asset num, asset code, site num, site code, point num, account, account num, "
    "patrimonio, num patrimonio, inventar num, inventarnummer"
)
NAME_PHRASES = (
    "name, name point, point name, name local, site name, denominacao, denominacion, designacao, "
    "estabelecimento, establecimiento, title, titulo, label, point, point collection, collection point, "
    "local, lugar, site, place, cliente, customer, plaza, praca, *name, *local, "
    "libelle, designation, emplacement, lieu, bezeichnung, standort, denominazione, ubicazione, luogo"
)
"""The headers of the columns that name a point, as `Vocabulary` takes them."""


class Matcher:
    """Numbers that were made afresh on import mean nothing to another file, so then only names count."""

    def __init__(self, project: Project) -> None:
        self.ids_given = project.ids_given
        places = [*project.sites, *project.fleet.garages, *project.points]
        with_ids = places if project.ids_given else []
        self.depot = project.depot.id if project.depot else None
        self.yards = {place.id for place in (*project.sites, *project.fleet.garages)}
        self._ids = {point.id for point in with_ids}
        self._loose_ids = _unique((_loose(point.id), point.id) for point in with_ids)
        self._names = _unique((fold(point.name), point.id) for point in places)
        self._name_of = {point.id: fold(point.name) for point in places}

    def find(self, text: str, name: str = "") -> str | None:
        """The id of the point that a cell stands for. A `name` that is another point's overrules it."""
        named = self._names.get(fold(name))
        found = str(text) if text in self._ids else self._loose_ids.get(_loose(text))
        if found is None:
            return self._names.get(fold(text)) or (None if text and self.ids_given else named)
        return found if named is None or self._name_of[found] == fold(name) else None

    def nothing_matches(self) -> InputError:
        if self.ids_given:
            cause = tr("None of the file's ids or names is that of a point.")
            return InputError(cause, tr("Use the same ids as in the points file."))
        return InputError(
            tr("The points file has no ids, and numbers made afresh cannot be matched to another file."),
            tr("Add an id column to the points file, use the points' names, or open the saved project."),
        )


@dataclass(frozen=True, slots=True)
class KeyColumns:
    """The columns that say which point a row is about."""

    id: int | None
    name: int | None

    def of(self, row: Row) -> tuple[str, str]:
        return row.at(self.id), row.at(self.name)


def key_columns(table: Table, ranked: Mapping[str, list[int]], matcher: Matcher) -> KeyColumns:
    """Of the columns whose headers suit an id or a name, those that match the most points."""

    def best(role: str) -> int | None:
        return max(ranked[role], key=lambda column: table.share(column, matcher.find), default=None)

    key, name = best("id"), best("name")
    if key is None or (name is not None and not table.share(key, matcher.find)):
        return KeyColumns(name, None)
    return KeyColumns(key, None if name == key else name)


def unmatched_warning(texts: Iterable[str]) -> list[str]:
    if not (names := list(dict.fromkeys(text or "–" for text in texts))):
        return []
    text = trn(
        "{count} id or name matches no single point, and is left out: {names}.",
        "{count} ids or names match no single point, and are left out: {names}.",
        len(names),
        names=listed(names),
    )
    return [text]


def _loose(text: str) -> str:
    """Spreadsheets change an id's case, drop its leading zeros, and add `.0`."""
    text = plain_id(plain_signs(text).removeprefix("'")).casefold()
    return text.lstrip("0") or text


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    pairs = list(pairs)
    counts = Counter(key for key, _ in pairs)
    return {key: value for key, value in pairs if key and counts[key] == 1}
