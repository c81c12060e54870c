"""The Teresina sample saved again in the ways that cities save their lists, for tests and fuzzers."""

import csv
import gzip
import io
import json
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import resources

Rows = list[list[Any]]
SAMPLE = resources.FOLDER / "samples" / "teresina.csv"
UTM = "EPSG:31983"
PORTUGUESE = ["Código", "Nome", "Tipo", "Latitude", "Longitude", "Média (kg)", "Desvio padrão (kg)"]
SPANISH = ["CODIGO", "NOMBRE", "CATEGORÍA", "LATITUD", "LONGITUD", "PESO PROMEDIO KG", "DESVIACIÓN KG"]


def sample() -> Rows:
    """The header, then rows whose numbers are floats and whose empty cells are None."""
    header, *rows = csv.reader(SAMPLE.read_text(encoding="utf-8").splitlines())
    return [header, *([*row[:3], *(float(cell) if cell else None for cell in row[3:])] for row in rows)]


def text(rows: Rows, separator: str = ",", *, decimal: str = ".", encoding: str = "utf-8") -> bytes:
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(
        [f"{cell:.12g}".replace(".", decimal) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    return out.getvalue().encode(encoding)


def zipped(members: dict[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def xlsx(*sheets: Rows, corner: int = 0) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "dd/mm/yyyy"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number + corner, corner, row)
    return out.getvalue()


def ods(rows: Rows) -> bytes:
    def cell(value: Any) -> str:
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        words = f"<text:p>{escape(value or '')}</text:p>"
        return f'<table:table-cell office:value-type="string">{words}</table:table-cell>'

    lines = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    # Spreadsheets end each sheet with a million empty rows, written once.
    lines += (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Pontos">{lines}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = b"application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": kind, "META-INF/manifest.xml": b"<manifest/>", "content.xml": content.encode()}
    )


def projected(rows: Rows) -> Rows:
    """The rows with northing and easting in place of latitude and longitude."""
    from pyproj import Transformer

    transform = Transformer.from_crs("EPSG:4326", UTM, always_xy=True).transform
    moved = [[*row[:3], *transform(row[4], row[3])[::-1], *row[5:]] for row in rows[1:]]
    return [[*rows[0][:3], "Y", "X", *rows[0][5:]], *moved]


def geojson(rows: Rows, crs: str = "") -> bytes:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [row[4], row[3]]},
            "properties": fields,
        }
        for row, fields in zip(rows[1:], _attributes(rows), strict=True)
    ]
    system = {"crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:{crs.replace(':', '::')}"}}}
    return json.dumps({"type": "FeatureCollection", "features": features, **(system if crs else {})}).encode()


def kml(rows: Rows) -> bytes:
    marks = []
    for row, fields in zip(rows[1:], _attributes(rows), strict=True):
        name = escape(fields.pop("name"))
        data = "".join(
            f'<Data name="{key}"><value>{value or ""}</value></Data>' for key, value in fields.items()
        )
        point = f"<Point><coordinates>{row[4]},{row[3]},0</coordinates></Point>"
        marks.append(f"<Placemark><name>{name}</name><ExtendedData>{data}</ExtendedData>{point}</Placemark>")
    body = f"<Document><Folder><name>Pontos</name>{''.join(marks)}</Folder></Document>"
    return f'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">{body}</kml>'.encode()


def layer_files(rows: Rows, name: str, crs: str = "EPSG:4326") -> dict[str, bytes]:
    """The files of a shapefile or a GeoPackage, by name."""
    import geopandas

    shapes = geopandas.points_from_xy([row[4] for row in rows[1:]], [row[3] for row in rows[1:]], crs=crs)
    with tempfile.TemporaryDirectory() as folder:
        geopandas.GeoDataFrame(_attributes(rows), geometry=shapes).to_file(Path(folder, name))
        return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def sexagesimal(value: float, sides: str) -> str:
    minutes, seconds = divmod(abs(value) * 3600, 60)
    return f"{minutes // 60:.0f}°{minutes % 60:02.0f}'{seconds:.4f}\"{sides[value < 0]}"


def _attributes(rows: Rows) -> list[dict[str, Any]]:
    return [{rows[0][index]: row[index] for index in (0, 1, 2, 5, 6)} for row in rows[1:]]


def _headed(header: Sequence[str]) -> Rows:
    return [list(header), *sample()[1:]]


def _placed(headers: list[str], position: Callable[[float, float], list[Any]]) -> Rows:
    header, *rows = sample()
    return [[*header[:3], *headers, *header[5:]], *([*r[:3], *position(r[3], r[4]), *r[5:]] for r in rows)]


def _weighed(headers: list[str], amount: Callable[[float], Any]) -> Rows:
    header, *rows = sample()
    return [
        [*header[:5], *headers],
        *([*row[:5], *(cell and amount(cell) for cell in row[5:])] for row in rows),
    ]


def _report() -> Rows:
    header, *rows = _headed(PORTUGUESE)
    total = ["Total", None, None, None, None, sum(row[5] or 0 for row in rows)]
    return [
        ["Prefeitura: pontos de coleta"],
        [],
        header,
        *rows[:9],
        [],
        *rows[9:],
        total,
        ["Fonte: secretaria"],
    ]


def _html() -> bytes:
    rows = ("".join(f"<td>{escape(str(cell or ''))}</td>" for cell in row) for row in sample())
    return f"<html><table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table></html>".encode()


def _in_one_cell(header: str, form: str, separator: str = ",") -> bytes:
    return text(_placed([header], lambda lat, lon: [form.format(lat=lat, lon=lon)]), separator)


WAYS: dict[str, Callable[[], bytes]] = {
    "tabs.tsv": lambda: text(sample(), "\t"),
    "bars.txt": lambda: text(sample(), "|"),
    "semicolons-decimal-comma.csv": lambda: text(sample(), ";", decimal=","),
    "quoted-decimal-comma.csv": lambda: text(sample(), decimal=","),
    **{
        f"{encoding}.csv": partial(lambda name: text(_headed(PORTUGUESE), ";", encoding=name), encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman")
    },
    "encoded-twice.csv": lambda: text(sample()).decode("latin-1").encode(),
    "sep-line.csv": lambda: b"sep=;\r\n" + text(sample(), ";"),
    "title-and-totals.csv": lambda: text(_report(), ";", decimal=","),
    "spanish.csv": lambda: text(_headed(SPANISH)),
    "units-row.csv": lambda: text(
        [[*sample()[0][:5], "mean", "sd"], [*[""] * 5, "t", "t"], *_weighed([], lambda kg: kg / 1000)[1:]]
    ),
    "spaces-and-minus-signs.csv": lambda: text(sample()).replace(b",-", ",−".encode()).replace(b",", b" , "),
    "tonnes.csv": lambda: text(_weighed(["mean_t", "sd_t"], lambda kg: kg / 1000)),
    "unit-in-cell.csv": lambda: text(_weighed(["Peso", "Desvio"], lambda kg: f"{kg:g} kg")),
    "swapped.csv": lambda: text(_placed(["lat", "lon"], lambda lat, lon: [lon, lat])),
    "x-and-y.csv": lambda: text(_placed(["X", "Y"], lambda lat, lon: [lon, lat])),
    "x-and-y-swapped.csv": lambda: text(_placed(["X", "Y"], lambda lat, lon: [lat, lon])),
    "one-cell.csv": lambda: _in_one_cell("Coordenadas", "{lat}, {lon}"),
    "one-cell-decimal-comma.csv": lambda: _in_one_cell("GPS", "{lat} {lon}", ";").replace(b".", b","),
    "wkt.csv": lambda: _in_one_cell("WKT", "POINT ({lon} {lat})"),
    "map-link.csv": lambda: _in_one_cell("Mapa", "https://maps.example/@{lat},{lon},17z"),
    "sexagesimal.csv": lambda: text(
        _placed(["lat", "lon"], lambda y, x: [sexagesimal(y, "NS"), sexagesimal(x, "LO")])
    ),
    "sexagesimal-one-cell.csv": lambda: text(
        _placed(["position"], lambda y, x: [f"{sexagesimal(y, 'NS')} {sexagesimal(x, 'EW')}"])
    ),
    "metres-and-degrees.csv": lambda: text(
        [[*a, *b[3:5]] for a, b in zip(projected(sample()), sample(), strict=True)]
    ),
    "packed.csv.gz": lambda: gzip.compress(text(sample()), mtime=0),
    "plain.xlsx": lambda: xlsx(sample()),
    "later-sheet-and-column.xlsx": lambda: xlsx([["Nome", "Tipo"], ["Leia-me", "nota"]], _report(), corner=2),
    "plain.ods": lambda: ods(sample()),
    "web-page.xls": _html,
    "plain.geojson": lambda: geojson(sample()),
    "projected.geojson": lambda: geojson(projected(sample()), UTM),
    "plain.kml": lambda: kml(sample()),
    "plain.kmz": lambda: zipped({"doc.kml": kml(sample())}),
    "plain.gpkg": lambda: layer_files(sample(), "a.gpkg")["a.gpkg"],
    "projected-shapefile.zip": lambda: zipped(
        {f"pontos/{n}": c for n, c in layer_files(projected(sample()), "a.shp", UTM).items()}
    ),
}
"""Each file's name and content."""
