"""Warnings about how a file of points was read."""

from collections.abc import Mapping

from engine.base.i18n import mark, tr, trn
from engine.domain.point import Point
from engine.points.choices import Choices
from engine.points.column_roles import POSITION_ROLES, header_score
from engine.points.header_words import FILL_WORDS, POINT_WORDS
from engine.points.points_file import Skipped
from engine.points.row_selection import is_yard_word
from engine.tables.clock_times import clock_in, names_a_time
from engine.tables.grid import Grid
from engine.tables.headers import WHOLE, key_of
from engine.tables.numbers import is_number, written
from engine.tables.refusals import listed, rows_listed, shortened
from engine.tables.stated_units import stated_in, unit_in
from engine.tables.table import Table, table_in
from engine.tables.weekdays import WEEKDAYS, names_a_day
from engine.tables.words import fold, word_set, words_in

_UNUSED = {
    "days": mark("Not used, though it looks like days: {columns}"),
    "hours": mark("Not used, though it looks like hours: {columns}"),
    "count": mark("Not used, though it looks like a number of containers: {columns}"),
    "size": mark("Not used, though it looks like a container's size: {columns}"),
    "mean": mark("Not used, though it looks like an amount: {columns}"),
}
_SHIFT_WORDS = word_set("turno shift schicht")
_FREQUENCY_WORDS = word_set(
    "freq frequency frequencia frecuencia frequence frequenza haufigkeit periodicidade periodicidad turnus"
)
_COUNT_WORDS = word_set("qty count anzahl nb")
_AMOUNT_WORDS = word_set(
    "carga load charge carico massa masa mass producao produccion production produzione aufkommen waste lixo "
    "basura dechets abfall rifiuti bags sacks sacos sacolas bolsas sacs sacke sacchi"
)


def about_rows(points: list[Point], skipped: list[Skipped]) -> list[str]:
    warnings = []
    if skipped:
        rows = rows_listed(sorted(each.row for each in skipped))
        warnings.append(
            trn(
                "{count} row is skipped ({rows}).",
                "{count} rows are skipped ({rows}).",
                len(skipped),
                rows=rows,
            )
        )
    if shared := len(points) - len({(point.lat, point.lon) for point in points}):
        warnings.append(
            trn(
                "{count} point has the position of an earlier one. Points in one place are one halt.",
                "{count} points have the position of an earlier one. Points in one place are one halt.",
                shared,
            )
        )
    return warnings


def about_yards(read: Mapping[int, Point], yards: Mapping[int, str]) -> list[str]:
    warnings = []
    if alike := [
        number for number, point in read.items() if number not in yards and is_yard_word(point.type)
    ]:
        text = tr(
            "Rows of the type “{type}” are read as points to collect ({rows}). "
            "A site needs the type “depot”, and a garage the type “garage” and no amount.",
            type=read[alike[0]].type,
            rows=rows_listed(alike),
        )
        warnings.append(text)
    if lost := [number for number in yards if number not in read]:
        warnings.append(tr("A site or a garage is among the skipped rows ({rows}).", rows=rows_listed(lost)))
    timed = {number for number, point in read.items() if point.opens or point.closes}
    unheeded = [
        number
        for number, kind in yards.items()
        if number in read and (0 < len(read[number].days) < 7 or (kind == "garage" and number in timed))
    ]
    if unheeded:
        text = tr(
            "A site's days, and a garage's days and hours, are not used ({rows}).", rows=rows_listed(unheeded)
        )
        warnings.append(text)
    return warnings


def about_unused(table: Table, unused: list[int], points: list[Point]) -> list[str]:
    """Name each unused column that could have changed the plan, or told the driver where to stop."""
    alike: dict[str, list[str]] = {}
    for column in unused:
        if role := _looks_like(table, column):
            alike.setdefault(role, []).append(f"“{shortened(table.headers[column])}”")
    warnings = [
        tr(_UNUSED[role], columns=listed(headers, 20)) + f" (--column {role}=HEADER)."
        for role, headers in alike.items()
    ]
    texts = [table.headers[column] for column in unused if table.share(column, is_number) < 0.5]
    if texts and not any(point.name for point in points):
        text = tr(
            "No column gives a name or an address, so sheets show ids and road names. "
            "One of these may (--column name=HEADER): {names}.",
            names=listed(texts),
        )
        warnings.append(text)
    return warnings


def _looks_like(table: Table, column: int) -> str:
    header = table.headers[column]
    scores, words = POINT_WORDS.scores(header), set(words_in(header))
    sure = {role for role, score in scores.items() if score > WHOLE}
    if ("days" in sure or words & _FREQUENCY_WORDS) and not words & _SHIFT_WORDS:
        return "days"
    if fold(header) in WEEKDAYS or table.share(column, names_a_day) >= 0.4:
        return "days"
    if "hours" in sure or words & _SHIFT_WORDS or table.share(column, names_a_time) >= 0.4:
        return "hours"
    if not table.share(column, written):
        return ""
    if scores.keys() & {"opens", "closes", "hours"} and table.share(column, clock_in):
        return "hours"
    if "count" in scores or _COUNT_WORDS & set(key_of(header).split()):
        return "count"
    stated = stated_in(header).unit or table.share(column, lambda cell: is_number(cell) and unit_in(cell))
    if "size" in scores:
        return "size"
    worded = scores.keys() & {"mean", "sd"} or words & (FILL_WORDS | _AMOUNT_WORDS)
    worded = worded or {word for word in words if word.endswith(("menge", "gewicht"))}
    return "mean" if (stated and "fee" not in scores) or worded else ""


def about_guesses(table: Table, columns: Mapping[str, int], choices: Choices) -> list[str]:
    warnings = []
    guessed = [
        table.headers[columns[role]] for role in POSITION_ROLES if role in columns.keys() - choices.columns
    ]
    if guessed and not POINT_WORDS.scores(guessed[0]):
        text = tr("The positions are taken from {columns}. Check them on the map.", columns=listed(guessed))
        warnings.append(text)
    for header in (table.headers[column] for column in set(columns.values())):
        if any(other.startswith(f"{header} #") for other in table.headers):
            warnings.append(tr("Several columns are called “{column}”. The first is read.", column=header))
    if garbled := [row.number for row in table.rows if "\ufffd" in "".join(row.cells)]:
        text = tr(
            "Some letters cannot be read ({rows}). Try another encoding (--encoding).",
            rows=rows_listed(garbled),
        )
        warnings.append(text)
    elif (
        not choices.encoding and not table.grid.encoding.startswith(("utf", "cp1252")) and table.grid.encoding
    ):
        text = tr(
            "The text is read as {encoding}. If names look wrong, choose another encoding (--encoding).",
            encoding=table.grid.encoding,
        )
        warnings.append(text)
    return warnings


def about_other_sheets(grids: list[Grid], table: Table) -> list[str]:
    others = [g.name for g in grids if g is not table.grid and table_in(g, header_score).score >= 10]
    if not others:
        return []
    text = tr(
        "Only “{name}” is read. There are points in {others} too (--sheet).",
        name=table.grid.name,
        others=listed(others),
    )
    return [text]
