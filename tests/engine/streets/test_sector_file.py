import pytest

from engine.base.errors import InputError
from engine.streets.sector_file import drawn_sector, read_sectors
from tests.street_town import box, line, polygon, write_features

BOW_TIE = [(0, 0), (2, 2), (2, 0), (0, 2)]


def read(folder, features, **choices):
    return read_sectors(write_features(folder / "city.geojson", features), **choices)


def test_names_and_days_come_from_the_columns_that_have_them(tmp_path):
    features = [
        box(n, 0, n + 1, 1, Name=f"20{n}", SETOR="x" * (n == 1), layer="NOTURNO - TER/QUI/SAB")
        for n in range(3)
    ]
    claims = read(tmp_path, features).claims
    assert [(claim.sector, claim.days) for claim in claims] == [(f"20{n}", {1, 3, 5}) for n in range(3)]


def test_a_dash_lists_days_where_the_column_shows_it(tmp_path):
    features = [box(0, 0, 1, 1, dias="SEG - QUI"), box(1, 0, 2, 1, dias="TER - QUI - SAB")]
    assert read(tmp_path, features).claims[0].days == {0, 3}


def test_the_name_of_a_line_is_no_sector(tmp_path):
    lines = [line([(0, n), (1, n)], name=f"Rua {n}", days=day) for n, day in enumerate(["mon", "mon", "tue"])]
    assert [claim.sector for claim in read(tmp_path, lines).claims] == ["city Mon", "city Mon", "city Tue"]


def test_what_is_passed_over_is_named(tmp_path):
    features = [
        box(0, 0, 1, 1, days="when full", HORARIO="06:00 às 14:20"),
        {"properties": {}, "geometry": None},
    ]
    warnings = " ".join(read(tmp_path, features).warnings)
    assert all(word in warnings for word in ("when full", "HORARIO", "row 2"))


def test_an_outline_that_crosses_itself_is_refused_or_skipped(tmp_path):
    features = [box(3, 3, 4, 4, sector="Good"), polygon(BOW_TIE, sector="Knot")]
    with pytest.raises(InputError, match=r"row 2.*“Knot” crosses itself near 0.00100, 0.00100"):
        read(tmp_path, features)
    assert [claim.sector for claim in read(tmp_path, features, skip_faulty=True).claims] == ["Good"]
    with pytest.raises(InputError, match="crosses itself"):
        drawn_sector("Knot", BOW_TIE)


def test_skipping_never_leaves_a_file_without_sectors(tmp_path):
    with pytest.raises(InputError, match=r"row 1.*“Knot” crosses itself"):
        read(tmp_path, [polygon(BOW_TIE, sector="Knot")], skip_faulty=True)


def test_a_slip_of_the_pen_is_mended():
    (claim,) = drawn_sector("A", [(0, 0), (10, 0), (10, 10), (-0.1, 10), (0, 10.1)]).claims
    assert claim.shape.is_valid
    assert claim.shape.area == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize(
    ("properties", "message"),
    [({"amount": 5}, "no unit"), ({"kg": -5}, "negative"), ({"amount (sacks)": 5}, "cannot convert")],
)
def test_an_amount_is_never_guessed(tmp_path, properties, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, [box(0, 0, 1, 1, **properties)])


def test_a_file_of_points_is_refused(tmp_path):
    (path := tmp_path / "bins.csv").write_text("id,lat,lon\n1,5,5\n")
    with pytest.raises(InputError, match="no polygons and no lines"):
        read_sectors(path)
