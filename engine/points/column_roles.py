"""Decides which column plays which role, from its header and from what stands under it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from engine.base.units import MEASURES
from engine.points.choices import ROLES
from engine.points.header_words import POINT_WORDS, STREET_PARTS
from engine.points.schedule import OWN_HEADERS
from engine.tables.clock_times import clock_in, is_span, names_a_time
from engine.tables.coordinates import coordinate_in, pair_in
from engine.tables.grid import GEOMETRY
from engine.tables.headers import WHOLE, key_of
from engine.tables.numbers import is_number, written
from engine.tables.stated_units import leading_unit, stated_in, unit_in
from engine.tables.table import Table
from engine.tables.weekdays import read_days
from engine.tables.words import fold, split_camel_case, word_set

POSITION_ROLES = ("lat", "lon", "position")
_MOST_CONTAINERS = 30
_NOT_OF_THE_POINT = word_set(
    "bairro barrio distrito district via rua subprefeitura municipio street calle strasse rue voie "
    "logradouro commune quartier segment"
)
_NO_AMOUNT = word_set(
    "time tempo tiempo speed velocidade velocidad distance distancia cost custo costo price preco precio "
    "fee tarifa temperature temperatura score age idade income renda"
)
_NOT_COLLECTION_DAYS = word_set(
    "closed off fechado cerrado descanso folga ferme fermeture chiusura open opening abertura apertura "
    "funcionamento atencion atendimento ouverture hor horario horarios hours feira market lavagem lavado "
    "washing varricao barrido sweeping last ultima ultimo"
)
_OF_ANYTHING = word_set(
    "start end from to until desde hasta ate von bis inicio fim fin final termino debut beginn ende inizio "
    "fine inicial"
)
_AREAS = frozenset({"setor", "sector", "secteur", "settore", "zona", "zone"})
"""Such a column names the points where each has a value of its own."""
_ROW_NUMBERS = frozenset({"fid", "objectid", "object id", "oid", "ogc fid", "feature id", "row id"})
_CODE = re.compile(r"[^\W\d]{1,4}[-_ ]?\d[\w-]{0,12}")
_STREET_WORD = re.compile(
    r"^(r|rua|av|avda|avenida|calle|trav|travessa|rue|avenue|via|viale)\b|\b(st|street|rd|road|ave)\.?$|stra(ss|ß)e$",
    re.IGNORECASE,
)


def header_score(cells: Sequence[str]) -> int:
    """How like a header of points a row is. Positions count most: they tell the right sheet."""
    if sum(map(is_number, cells)) > len([cell for cell in cells if cell]) / 4:
        return 0
    scores = [POINT_WORDS.scores(cell) for cell in cells[:500] if cell]
    roles = {role for found in scores for role in found}
    placed = bool({"lat", "lon"} <= roles or {"x", "y"} <= roles or "position" in roles)
    known = sum(max(found.values(), default=0) > WHOLE for found in scores)
    return min(known, 9) + (10 if placed and sum(map(bool, scores)) > 1 else placed)


def assign_roles(table: Table, chosen: Mapping[str, str]) -> dict[str, int]:
    """The column for each role: the planner's choice, else the best guess."""
    given = table.chosen(chosen, list(ROLES))
    columns = {role: column for role, column in given.items() if column is not None}
    ranked = sorted(
        (-score, column, role)
        for column, header in enumerate(table.headers)
        for role, score in POINT_WORDS.scores(header).items()
    )
    if "position" in columns:
        columns = {role: column for role, column in columns.items() if role not in ("lat", "lon")}
    elif not {"lat", "lon"} <= columns.keys():
        barred = {role for role in POSITION_ROLES if given.get(role, 0) is None}
        barred |= {"position"} if columns.keys() & {"lat", "lon"} else set()
        columns = {**_position_columns(table, ranked, barred), **columns}
    for score, column, role in ranked:
        free = role in ROLES and role not in (*POSITION_ROLES, *given, *columns)
        if free and column not in columns.values() and _suits(table, column, role, sure=-score > WHOLE):
            columns[role] = column
    _settle_doubts(table, columns, given)
    return columns


def _suits(table: Table, column: int, role: str, *, sure: bool) -> bool:
    """Half of the cells are enough, so that an odd one never costs its column."""
    header, cells = table.headers[column], table.sample(column)
    words = set(key_of(header).split())
    if role in ("mean", "sd", "size", "count", "order"):
        return _suits_figures(table, column, role, sure=sure)
    if role in ("days", "opens", "closes", "hours"):
        return fold(header) in OWN_HEADERS - {"hours"} or _suits_schedule(table, column, role, sure=sure)
    if role == "type" and STREET_PARTS.scores(header):
        return False
    if role == "name" and table.share(column, pair_in) >= 0.5:
        return False
    if role == "unit":
        return table.share(column, leading_unit) >= 0.5
    if role in ("id", "name") and not sure:
        foreign = _NOT_OF_THE_POINT & words
        return bool(cells) and not foreign and (role == "name" or len(set(cells)) > 0.9 * len(cells))
    if role == "address" and not sure and "code" in words:
        return False
    if role in ("address", "district", "city"):
        return table.share(column, is_number) < 0.5 and bool(cells)
    return bool(cells)


def _suits_figures(table: Table, column: int, role: str, *, sure: bool) -> bool:
    header, share = table.headers[column], table.share(column, is_number)
    stated = stated_in(header)
    if role == "count":
        counts = [number.value for number in map(written, table.sample(column)) if number]
        # Under a bare "Container", numbers that all differ are more likely its ids.
        is_id = key_of(header) == "bin" and (
            len(set(counts)) == len(counts) > 3 or not fold(header).endswith(("s", "i", "en"))
        )
        is_count = not (stated.unit or is_id) and median(counts or [0]) <= 2 * _MOST_CONTAINERS
        return is_count and table.share(column, written) >= 0.5
    if role in ("mean", "sd"):
        if sure or (stated.unit in MEASURES and share > 0):
            return True
        if stated.unknown or _NO_AMOUNT & set(fold(split_camel_case(header)).split()):
            return False
    return share >= 0.5


def _suits_schedule(table: Table, column: int, role: str, *, sure: bool) -> bool:
    words = set(fold(split_camel_case(table.headers[column])).split())
    if role == "days":
        cells = table.sample(column)
        days = read_days(cells, "").days
        read = sum(days[cell] is not None for cell in cells)
        other = words & _NOT_COLLECTION_DAYS - ({"horario"} if "turno" in words else set())
        return read > 0 and (sure or (read >= len(cells) / 2 and not other))
    if role == "hours":
        return table.share(column, is_span) >= 0.5
    # Under a word such as "Start" or "To", a bare number may be anything.
    plain = key_of(table.headers[column]) not in _OF_ANYTHING
    return table.share(column, lambda c: clock_in(c) is not None and (plain or names_a_time(c))) >= 0.5


def _settle_doubts(table: Table, columns: dict[str, int], given: Mapping[str, int | None]) -> None:
    def is_open(role: str) -> bool:
        return role not in given and role not in columns

    # "No." is the point's own number, unless it follows a street.
    numbers = [column for column, header in enumerate(table.headers) if key_of(header) == "num"]
    if is_open("id") and numbers and numbers[0] < columns.get("address", len(table.headers)):
        columns["id"] = numbers[0]
        if columns.get("number") == numbers[0] and "number" not in given:
            del columns["number"]
            if numbers[1:]:
                columns["number"] = numbers[1]
    if "id" in columns.keys() - given and key_of(table.headers[columns["id"]]) in _ROW_NUMBERS:
        columns["id"] = next(_own_ids(table, columns), columns["id"])
    for column, header in enumerate(table.headers):
        is_code = key_of(header) == "bin" and not table.share(column, written)
        if is_code and is_open("id") and column not in columns.values() and _are_codes(table.cells(column)):
            columns["id"] = column
    if is_open("address") and "name" not in given and _names_are_streets(table, columns):
        columns["address"] = columns.pop("name")
    if is_open("name") and "address" not in columns:
        areas = (column for column, header in enumerate(table.headers) if fold(header) in _AREAS)
        for column in areas:
            if column not in columns.values() and _suits(table, column, "id", sure=False):
                columns.setdefault("name", column)
    if "mean" in columns.keys() - given and is_open("count") and _counts_containers(table, columns["mean"]):
        columns["count"] = columns.pop("mean")
    for column, header in enumerate(table.headers):
        free = is_open("mean") and column not in columns.values() and "size" not in POINT_WORDS.scores(header)
        stated = stated_in(header)
        is_amount = stated.unit in MEASURES and not (stated.unknown or _NO_AMOUNT & set(fold(header).split()))
        if free and is_amount and table.share(column, is_number) >= 0.5:
            columns["mean"] = column
    for role, needs in (("number", "address"), ("unit", "mean"), ("route", "order"), ("order", "route")):
        if role in columns and role not in given and needs not in columns:
            del columns[role]


def _own_ids(table: Table, columns: Mapping[str, int]) -> Iterator[int]:
    """Columns of the city's own ids. A GIS numbers its rows afresh with each export."""
    for column in POINT_WORDS.ranked(table.headers)["id"]:
        cells = table.cells(column)
        free = column not in columns.values() and key_of(table.headers[column]) not in _ROW_NUMBERS
        if free and _suits(table, column, "id", sure=False) and all(0 < len(cell) < 32 for cell in cells):
            yield column


def _are_codes(cells: list[str]) -> bool:
    """Such as `C-17`, and another in each row."""
    return len(set(cells)) == len(cells) > 1 and all(map(_CODE.fullmatch, cells))


def _names_are_streets(table: Table, columns: Mapping[str, int]) -> bool:
    """Beside house numbers, names that repeat or that begin as a street's does."""
    if not {"name", "number"} <= columns.keys():
        return False
    names = table.sample(columns["name"])
    kinds = [column for role, column in columns.items() if role in ("name", "type")]
    worded = any(table.share(column, _STREET_WORD.search) >= 0.5 for column in kinds)
    return worded or len(set(names)) <= 0.8 * len(names)


def _counts_containers(table: Table, column: int) -> bool:
    """Whether a column is a bare "Quantity" of small whole numbers."""
    header, cells = table.headers[column], table.sample(column)
    small = all(cell.isdecimal() and len(cell) < 3 and int(cell) <= _MOST_CONTAINERS for cell in cells)
    return key_of(header) == "qty" and not unit_in(header) and small


def _position_columns(table: Table, ranked: list[tuple[int, int, str]], barred: set[str]) -> dict[str, int]:
    """Degrees win over projected coordinates, and a GIS file's own shapes over its columns."""
    options = [option for option in _named_positions(table, ranked) if not barred & option.keys()]
    sizes = [_typical_size(table, option) for option in options]
    filled = [(size > 360, index) for index, size in enumerate(sizes) if size]
    if filled:
        return options[min(filled)[1]]
    unnamed = (option for option in _unnamed_positions(table) if not barred & option.keys())
    return next(unnamed, next((option for option in options if "lat" in option), {}))


def _named_positions(table: Table, ranked: list[tuple[int, int, str]]) -> Iterator[dict[str, int]]:
    def having(role: str) -> list[int]:
        return [column for _, column, found in ranked if found == role][:4]

    if GEOMETRY in table.headers:
        yield {"position": table.headers.index(GEOMETRY)}
    for north, east in (("lat", "lon"), ("y", "x")):
        both = set(having(north)) & set(having(east))
        norths, easts = ([c for c in having(role) if c not in both] for role in (north, east))
        yield from ({"lat": lat, "lon": lon} for lat, lon in zip(norths, easts, strict=False))
    yield from ({"position": column} for column in having("position") if table.share(column, pair_in) > 0.5)


def _unnamed_positions(table: Table) -> Iterator[dict[str, int]]:
    """Columns that can only be degrees: finely written numbers that hardly differ."""

    def is_fine(cell: str) -> bool:
        found = coordinate_in(cell)
        return found is not None and abs(found.value) <= 180 and round(found.value, 3) != found.value

    def is_fine_pair(cell: str) -> bool:
        return (pair := pair_in(cell)) is not None and round(pair.y, 2) != pair.y

    columns = range(min(len(table.headers), 100))
    yield from ({"position": column} for column in columns if table.share(column, is_fine_pair) > 0.7)
    fine = []
    for column in columns:
        if table.share(column, is_fine) > 0.7:
            values = sorted(found.value for found in map(coordinate_in, table.sample(column)) if found)
            fine += [column] if values[len(values) * 3 // 4] - values[len(values) // 4] < 1 else []
    if len(fine) == 2:
        yield {"lat": fine[0], "lon": fine[1]}


def _typical_size(table: Table, option: Mapping[str, int]) -> float:
    """The size of the numbers in some position columns; zero when there are none."""
    if "position" in option:
        sizes = [abs(pair.y) + abs(pair.x) for pair in map(pair_in, table.sample(option["position"])) if pair]
    else:
        cells = [cell for column in option.values() for cell in table.sample(column)]
        sizes = [abs(found.value) for cell in cells if (found := coordinate_in(cell) or written(cell))]
    return median([size for size in sizes if size] or [0])
