"""Days of the week as people list them, in Portuguese, Spanish, English, French, German and Italian."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from engine.base.i18n import tr
from engine.tables.clock_times import without_hours
from engine.tables.refusals import shortened
from engine.tables.words import is_blank, without_accents, word_set

DASHES = ("range", "list")
"""What `mon-thu` can mean: four days, or two."""


def _lexicon(*days: str) -> dict[str, int]:
    return {name: day for day, names in enumerate(days) for name in names.split()}


WEEKDAYS = _lexicon(
    "monday mondays mon mo segunda segundas seg 2a 2af lunes lun lundi lundis montag montags lunedi",
    "tuesday tuesdays tue tues tu terca tercas ter 3a 3af martes mar mardi mardis dienstag dienstags martedi",
    "wednesday wednesdays wed weds we quarta quartas qua 4a 4af miercoles mie mier mercredi mercredis mer "
    "mittwoch mittwochs mercoledi",
    "thursday thursdays thu thur thurs th quinta quintas qui 5a 5af jueves jue jeudi jeudis jeu donnerstag "
    "donnerstags giovedi gio",
    "friday fridays fri fr sexta sextas sex 6a 6af viernes vie vendredi vendredis ven freitag freitags "
    "venerdi",
    "saturday saturdays sat sa sabado sabados sab samedi samedis sam samstag samstags sonnabend sabato",
    "sunday sundays sun su domingo domingos dom dimanche dimanches dim sonntag sonntags domenica",
)
# These differ between languages (`Do` is Thursday in German and Sunday in Spanish), so a column has one set.
_SHORT_FORMS = (
    _lexicon("m", "t", "w", "r", "f", "", ""),
    _lexicon("l lu", "m ma", "x mi", "j ju", "v vi", "s", "d do"),
    _lexicon("lu", "ma", "me", "je", "ve", "", "di"),
    _lexicon("lu", "ma", "me", "gi", "ve", "", "do"),
    _lexicon("", "di", "mi", "do", "", "", "so"),
)
_OWN_FORMS = tuple(map(word_set, ("mo tu we th fr su", "", "", "", "mo fr")))
_GROUPS = {
    **dict.fromkeys(
        word_set(
            "daily diaria diario diarias diarios diariamente everyday quotidien quotidienne "
            "quotidiennement taglich taeglich giornaliero giornaliera quotidiano"
        ),
        range(7),
    ),
    **dict.fromkeys(["weekdays", "uteis", "habiles", "laborables", "ouvres", "wochentags"], range(5)),
    **dict.fromkeys(["weekend", "weekends", "wochenende"], range(5, 7)),
}
_ALL = frozenset({"todos", "all", "tous", "tutti", "alle"})
_THROUGH = frozenset({"a", "to", "ate", "al", "through", "thru", "hasta", "au", "bis"})
_EXCEPT = frozenset({"except", "exceto", "excepto", "menos", "salvo", "sauf", "ausser", "tranne", "escluso"})
_FILLERS = word_set(
    "and e y et und de from da dal du von desde feira feiras dia dias os los las le les i il as aos nas el "
    "on every cada toda todas chaque jeden ogni day days jour jours tage giorni so somente solo only "
    "weekly semanal noturna noturno nocturno nocturna diurna diurno matutino matutina vespertino "
    "vespertina manha tarde noite manana noche morning afternoon evening night am pm matin soir nuit "
    "mattina sera notte"
)
_PHRASES = (
    (r"-? ?\bfeiras?\b", ""),
    (r"\b(con|com|y|e|and|incl\w*) (feriados|festivos|holidays)( laborables)?", ""),
    (r"\b(fi[mn]|fins|fines) de semana|week-end", "weekend"),
    (r"\b(every day|todo dia|cada dia|jeden tag|ogni giorno)$|\b7 ?j? ?/ ?7\b", "daily"),
    (r"\bmwf\b", "mon,wed,fri"),
    (r"\btu?th\b", "tue,thu"),
    (r"\btu?thsa?\b", "tue,thu,sat"),
)
_LESS_OFTEN = re.compile(
    r"\b(?:quin[zc]en\w+|fortnightly|bi-?weekly|every other|alternat\w+|alternad\w+|alternas|monthly|"
    r"mensu?al\w*|mensuel\w*|mensile|monatlich|14[- ]?tag\w+|zweiwochentlich|quindicinale)\b"
)
_USUAL_RANGES = [frozenset({0, last}) for last in (4, 5, 6)]
_LONGEST_CELL = 200


class DaysColumn(NamedTuple):
    days: dict[str, frozenset[int] | None]
    """For each cell. No days mean every day, and None that the cell cannot be read."""
    warnings: list[str]
    in_doubt: bool = False
    """Some cell depends on how dashes are read."""


def read_days(cells: Iterable[str], header: str, dashes: str = "") -> DaysColumn:
    """A whole column, since its cells show one another's language and what their dashes mean."""
    words = {cell: _words(cell) for cell in dict.fromkeys(cells) if not is_blank(cell)}
    names = _short_forms(list(words.values()))
    read = {way: {cell: _days(found, names, way) for cell, found in words.items()} for way in DASHES}
    doubtful = [cell for cell in words if read["range"][cell] != read["list"][cell]]
    shown = {_dashes_shown(found, names) for found in words.values()} - {""}
    taken = dashes or ("list" if shown == {"list"} else "range")
    # Monday to Friday or Saturday is so usual a range that it is in doubt even among lists.
    usual = [cell for cell in doubtful if read["list"][cell] in _USUAL_RANGES]
    unsure = doubtful if len(shown) != 1 else usual if taken == "list" else []
    warnings = [_about_dashes(unsure[0], header, taken)] if unsure and not dashes else []
    if rare := [
        c for c, days in read[taken].items() if days and _LESS_OFTEN.search(without_accents(c).casefold())
    ]:
        text = tr(
            "“{text}” under “{column}” is taken as every week. Skip such points in the other weeks.",
            text=shortened(rare[0]),
            column=shortened(header),
        )
        warnings.append(text)
    return DaysColumn({"": frozenset(), **read[taken]}, warnings, bool(doubtful))


def weekdays_in(cell: str) -> frozenset[int] | None:
    """`mon,thu`, `seg a sex` or `Martes y Jueves`; none for every day, and None for anything else."""
    return None if is_blank(cell) else read_days([cell], "").days[cell]


def names_a_day(cell: str) -> bool:
    """Whether a text speaks of weekdays, even if it cannot be read as a list of them."""
    found = {word for word in _words(cell[:_LONGEST_CELL]) if word in WEEKDAYS and len(word) > 2}
    return len(found) > 1 or weekdays_in(cell) is not None


def _about_dashes(cell: str, header: str, taken: str) -> str:
    values = {"text": shortened(cell), "column": shortened(header)}
    if taken == "list":
        return tr(
            "“{text}” under “{column}” is read as those days only, not as a range (--dashes range changes "
            "that).",
            **values,
        )
    return tr(
        "“{text}” under “{column}” is read as a range, with the days between (--dashes list changes that).",
        **values,
    )


@lru_cache(maxsize=5_000)
def _words(cell: str) -> tuple[str, ...]:
    """The words that matter, with the dashes and commas between them."""
    if len(cell) > _LONGEST_CELL:
        return ("?",)
    text = without_hours(without_accents(re.sub("[–—]", "-", cell)).casefold())
    text = re.sub(r"\([^()]*\)?", " ", _LESS_OFTEN.sub(" ", text))
    for pattern, plain in _PHRASES:
        text = re.sub(pattern, plain, text)
    # What follows a colon is a remark, unless the days come only there.
    parts = [re.findall(r"[^\W_]+|[-,;/]", part) for part in text.split(":")]
    part = next((part for part in parts if any(w in WEEKDAYS or w in _GROUPS for w in part)), parts[0])
    return tuple("," if word in ";/" else word for word in part if word not in _FILLERS)


def _short_forms(cells: list[tuple[str, ...]]) -> Mapping[str, int]:
    """All the names that this column can use. A form stays out while two languages fit it differently."""
    used = {word for words in cells for word in words}
    fits = [len(used & {*forms, *own}) for forms, own in zip(_SHORT_FORMS, _OWN_FORMS, strict=True)]
    best = [forms for forms, fit in zip(_SHORT_FORMS, fits, strict=True) if fit == max(fits)]
    meanings = {word: {forms[word] for forms in best if word in forms} for word in used}
    # One letter alone, such as the S of "sim", is no day.
    sure = {word: days.pop() for word, days in meanings.items() if len(days) == 1 and max(fits) > 1}
    return {**WEEKDAYS, **sure}


def _dashes_shown(words: tuple[str, ...], names: Mapping[str, int]) -> str:
    """`mon-wed-fri` shows that dashes make lists, and `mon-wed,fri` that they make ranges."""
    shape = "".join("d" if word in names else word if word in ("-", ",") else "?" for word in words)
    return "list" if "d-d-d" in shape else "range" if "d-d,d" in shape or "d,d-d" in shape else ""


def _days(words: tuple[str, ...], names: Mapping[str, int], dashes: str) -> frozenset[int] | None:
    through = _THROUGH | ({"-"} if dashes == "range" and _dashes_shown(words, names) != "list" else set())
    days: set[int] = set()
    barred: set[int] = set()
    into, everything = days, False
    for (before, word), after in zip(pairwise(("", *words)), (*words[1:], ""), strict=False):
        if word in names:
            into.add(names[word])
        elif word in through and before in names and after in names:
            into.update((names[before] + step) % 7 for step in range((names[after] - names[before]) % 7))
        elif word in _GROUPS and len(_GROUPS[word]) < 7:
            into.update(_GROUPS[word])
        elif word in _GROUPS or word in _ALL:
            everything = True
        elif word in _EXCEPT:
            into = barred
        elif word not in ("-", ",", "a", "al", "au"):
            return None
    if barred:
        return frozenset((days or set(range(7))) - barred) or None
    return frozenset(days) if days or everything else None
