"""What the columns of a file of centre lines say of each line, as OpenStreetMap's tags."""

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.road_data import Tags
from engine.roads.truck.tag_rules import kept_tags
from engine.tables.headers import Vocabulary
from engine.tables.refusals import shortened
from engine.tables.table import Table
from engine.tables.words import is_blank, without_accents

ROLES = Vocabulary(
    {
        "oneway": "*oneway, *one way, *mao unica, *sentido unico, *sens unique, *senso unico, einbahn, "
        "einbahnstrasse, trafdir, traffic dir, traffic direction, dir travel, travel dir, mao, *sentido, "
        "sens, senso, direcao, direction, dir",
        "name": "street name, road name, name logradouro, name rua, name calle, name via, logradouro, rua, "
        "calle, street, strasse, strassenname, rue, name voie, via, name, *logradouro, full name, fullname",
        "highway": "highway, fclass",
        "bridge": "bridge, ponte, viaduto, puente, pont",
        "tunnel": "tunnel, tunel",
    }
)

_YES = "yes, y, true, t, 1, sim, s, si, oui, ja, x"
_NO = "no, n, false, f, 0, nao, non, nein"
_DIRECTIONS = {
    word: value
    for value, words in {
        "yes": f"{_YES}, ft, forward, oneway, one way, unico, unica, mao unica, sentido unico, simples, "
        "unique, sens unique, sens direct, senso unico, direto, directo",
        "no": f"{_NO}, b, both, tw, 2, twoway, two way, duplo, dupla, mao dupla, sentido duplo, "
        "duplo sentido, doble, doble sentido, ambos, double, double sens, doppio, doppio senso, beide",
        "-1": "-1, tf, reverse, backward, inverso, invertido, contrario, sens inverse",
    }.items()
    for word in words.split(", ")
}
_BY_ENDS = {"f": "yes", "t": "-1"}
"""Beside `B` for both, as in Geofabrik's files, these say at which end a street is entered: from, or to."""


def tags_by_row(table: Table) -> list[Tags]:
    ranked = ROLES.ranked(table.headers)
    column = {role: columns[0] if columns else None for role, columns in ranked.items()}
    has_osm_tags = column["highway"] is not None and table.share(column["highway"], _is_osm_class) > 0.3
    rows = []
    for row, oneway in zip(table.rows, _directions(table, column["oneway"]), strict=True):
        cells = {header: cell for header, cell in zip(table.headers, row.cells, strict=False) if cell}
        tags = kept_tags(cells) if has_osm_tags else {}
        tags |= {"highway": row.at(column["highway"]) if has_osm_tags else "residential", "oneway": oneway}
        tags["name"] = "" if is_blank(name := row.at(column["name"])) else name
        for role in ("bridge", "tunnel"):
            is_unset = is_blank(cell := row.at(column[role])) or _word(cell) in _NO.split(", ")
            tags[role] = "" if is_unset else tags.get(role, "yes")
        rows.append({key: value for key, value in tags.items() if value})
    return rows


def _is_osm_class(cell: str) -> bool:
    return cell in ("residential", "service", "unclassified", "tertiary", "secondary", "primary", "footway")


def _directions(table: Table, column: int | None) -> list[str]:
    words = ["" if is_blank(cell) else _word(cell) for cell in table.cells(column)]
    known = {"": "", **_DIRECTIONS, **(_BY_ENDS if "b" in words else {})}
    known |= {word: word for word in ("reversible", "alternating")}
    for row, word in zip(table.rows, words, strict=True):
        if word not in known and column is not None:
            cause = tr(
                "“{text}” in the column “{column}” does not say whether a street is one-way.",
                text=shortened(row.at(column)),
                column=shortened(table.headers[column]),
            )
            remedy = tr(
                "Write yes (along the line), -1 (against it) or no. If it means something else, rename it."
            )
            raise InputError(cause, remedy, row=row.number)
    return [known[word] for word in words]


def _word(cell: str) -> str:
    word = " ".join(without_accents(cell).lower().replace("−", "-").replace("_", " ").split())
    word = word.removesuffix(".0").removesuffix(",0")
    return word[:1] + word[1:].replace("-", " ")
