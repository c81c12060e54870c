import gzip
import io
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter

from engine.base import limits
from engine.base.errors import InputError
from engine.points.choices import Choices
from engine.points.preview import preview_of
from engine.points.reader import read_points
from engine.tables.formats.detect import read_grids
from tests.drills import fuzz_points, resaved


def essentials(read):
    places = (read.depot, *read.points)
    return [(p.id, p.name, p.type, round(p.lat, 6), round(p.lon, 6), p.mean, p.sd) for p in places]


CLEAN = [tuple(row) for row in resaved.sample()[1:]]


def test_the_clean_sample_is_read_as_written_and_without_warnings():
    read = read_points(resaved.SAMPLE)
    assert essentials(read) == CLEAN
    assert (len(read.points), read.unit, read.warnings, read.skipped) == (38, "kg", (), ())


@pytest.mark.parametrize("name", resaved.WAYS)
def test_the_sample_saved_another_way_gives_the_same_points(file, name):
    assert essentials(read_points(file(resaved.WAYS[name](), name))) == CLEAN


def test_an_old_excel_workbook_gives_the_same_points():
    assert essentials(read_points(Path(__file__).with_name("teresina.xls"))) == CLEAN


def test_pasted_cells_give_the_same_points():
    pasted = resaved.text(resaved.sample(), "\t", decimal=",").decode()
    assert essentials(preview_of(read_grids(pasted), Choices()).read) == CLEAN


def test_any_part_of_a_shapefile_opens_it_and_a_missing_part_is_named(file):
    parts = resaved.layer_files(resaved.sample(), "a.shp")
    paths = {name: file(content, name) for name, content in parts.items()}
    paths["a.cpg"].unlink()
    assert essentials(read_points(paths["a.dbf"])) == CLEAN
    paths["a.dbf"].unlink()
    with pytest.raises(InputError, match=r"\.dbf files beside it"):
        read_points(paths["a.shp"])


def test_a_shapefile_with_a_garbled_coordinate_system_is_refused(read):
    parts = resaved.layer_files(resaved.projected(resaved.sample()), "a.shp", resaved.UTM)
    parts["a.prj"] = (
        parts["a.prj"].replace(b"SIRGAS_2000_UTM", b"Proje\xe7\xe3o", 1).replace(b"-45.0", b"-44.0")
    )
    with pytest.raises(InputError, match="damaged"):
        read(resaved.zipped(parts))


def test_a_clean_csv_needs_no_heavy_library():
    code = (
        "import sys; from engine.points.reader import read_points; read_points(sys.argv[1]);"
        "print({'pandas', 'geopandas', 'pyproj', 'shapely'} & set(sys.modules))"
    )
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", code, resaved.SAMPLE], cwd=root).strip() == b"set()"


def test_other_sheets_with_points_are_named_and_can_be_chosen(file):
    path = file(resaved.xlsx(resaved.sample(), resaved.sample()[:4]), "two.xlsx")
    assert "Sheet2" in read_points(path).warnings[0]
    assert len(read_points(path, Choices(sheet="sheet2")).points) == 2
    with pytest.raises(InputError, match="Sheet1, Sheet2"):
        read_points(path, Choices(sheet="third"))


def test_kml_attributes_come_from_a_table_in_the_description(read):
    table = "<![CDATA[<table><tr><td>Peso (kg)</td><td>12,5</td></tr></table>]]>"
    ring = "<LinearRing><coordinates>-8,40 -8.2,40 -8.2,40.2 -8,40</coordinates></LinearRing>"
    result = read(f"<kml><Placemark><description>{table}</description>{ring}</Placemark></kml>")
    assert [(p.lat, p.lon, p.mean) for p in result.points] == [(40.1, -8.1, 12.5)]
    assert "middle" in result.warnings[0]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Praça São João", "Praça São João".encode("cp1252")),
        ("Praça São João é", "Praça São João ".encode() + b"\xe9"),
        ("Hotel", b"Hotel\0\0"),
        ("Площадь Революции, дом культуры", '"Площадь Революции, дом культуры"'.encode("cp1251")),
    ],
)
def test_names_survive_their_encoding(read, name, content):
    assert read(b"name,lat,lon\n" + content + b",-5.1,-42.8\n").points[0].name == name


def far_flung_workbook():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "lat")
        sheet.write("XFD1048576", 1)
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b" " * (limits.POINTS_FILE_BYTES + 1), "limit of 50 MB"),
        (lambda: gzip.compress(bytes(limits.POINTS_FILE_BYTES + 1), 1), "limit of 50 MB"),
        (lambda: resaved.zipped({"a.csv": bytes(limits.POINTS_FILE_BYTES + 1)}), "limit of 50 MB"),
        (lambda: resaved.zipped({f"{n}.csv": b"" for n in range(1001)}), "limit of 1,000 files"),
        (lambda: resaved.zipped({"a.zip": resaved.zipped({"a.csv": b"x"})}), "another archive"),
        (lambda: "[" * 200 + "]" * 200, "limit of 100 levels"),
        (lambda: "[" * 100_000, "limit of 100 levels"),
        (lambda: "<kml>" + "<Folder>" * 200, "limit of 100 levels"),
        (far_flung_workbook, "limit of 10,000,000 cells"),
        (lambda: "lat,lon\n" + "-5.123,-42.8\n" * 10_001, "limit is 10,000"),
        (lambda: "", "no table"),
        (lambda: "lat,lon\n", "no rows"),
        (lambda: bytes(range(256)), "damaged"),
        (lambda: '{"features": [', "breaks off"),
    ],
)
def test_input_past_a_limit_or_beyond_repair_is_refused_by_name(read, content, message):
    with pytest.raises(InputError, match=f"points.csv.*{message}"):
        read(content())


def test_the_limit_on_points_applies_after_filtering(read):
    rows = "lat,lon,district\n" + "-5.123,-42.8,North\n" * 10_001 + "-5.2,-42.8,South\n"
    assert len(read(rows, where={"district": ("south",)}).points) == 1


def test_damaged_files_give_sound_points_or_an_input_error(tmp_path):
    assert {fuzz_points.try_one(seed, tmp_path) for seed in range(400)} == {"read", "refused"}


@pytest.mark.parametrize("folder", ["João/Área de Trabalho", "数据", "a!b", "50% #2;x", "old.zip"])
@pytest.mark.parametrize("name", ["coleção!.shp", "coleção #1.gpkg"])
def test_gis_files_are_read_whatever_their_path_holds(tmp_path, monkeypatch, folder, name):
    (place := tmp_path / folder).mkdir(parents=True)
    suffix = Path(name).suffix
    parts = resaved.layer_files(resaved.sample(), f"a{suffix}")
    for part, content in parts.items():
        (place / name).with_suffix(Path(part).suffix).write_bytes(content)
    (place / "all.zip").write_bytes(resaved.zipped(parts))
    monkeypatch.setattr("tempfile.tempdir", str(place))
    assert essentials(read_points(place / name)) == essentials(read_points(place / "all.zip")) == CLEAN
