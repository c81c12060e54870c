import pytest

from engine.tables.formats.delimited import grid_from_text
from engine.tables.stated_units import Stated, stated_in
from engine.tables.table import table_in

TITLE = "Bin report\nAccount,North town\nFrom,3/1/2026\nTo,3/9/2026\n" + "Filter,any\n" * 6


def likes_level(cells):
    return 5 * ("Level" in cells)


@pytest.mark.parametrize(
    ("text", "headers", "rows"),
    [
        (TITLE + "No,Why,Fill,On\n1,Level,20%,3/2/2026\n2,Age,40%,3/2/2026", "No Why Fill On", 2),
        ("No,Why,Fill,On\n1,Level,broken,3/2/2026\n2,Age,40%,3/2/2026", "No Why Fill On", 2),
        ("When,11,12\n2026-03-02,5,6\n2026-03-03,7,8", "When 11 12", 2),
        ("Bin,2026-03-02,2026-03-03\nA,5,6", "Bin 2026-03-02 2026-03-03", 1),
        ("Sum,12.5\nBin,Level\nA,5.5\nB,6.5", "Bin Level", 2),
        ("Bin,Why\nA,Level\nB,Age\nC,Level", "Bin Why", 3),
        ("A,Level,1.5\nB,Level,2.5", "#1 #2 #3", 2),
    ],
)  # fmt: skip
def test_the_header_is_found_by_shape_whatever_words_the_data_holds(text, headers, rows):
    table = table_in(grid_from_text(text), likes_level)
    assert (table.headers, len(table.rows)) == (tuple(headers.split()), rows)


@pytest.mark.parametrize(
    ("header", "stated"),
    [
        ("mean_t", Stated("t")),
        ("Size (cu. yd.)", Stated("yd3")),
        ("Capacity in imperial gallons", Stated("imp gal")),
        ("Peso (estimado)", Stated()),
        ("kg por coleta", Stated("kg")),
        ("kg/contenedor", Stated("kg", each=True)),
        ("geracao_t_dia", Stated("t", 1)),
        ("Weekly volume (m³)", Stated("m3", 7)),
        ("Menge kg pro Jahr", Stated("kg", 365.25)),
        ("kg/hab/dia", Stated("kg", 1, unknown="kg/hab")),
        ("Weight [firkins]", Stated(unknown="firkins")),
        ("volume_sacos", Stated(unknown="sacos")),
    ],
)
def test_a_header_states_its_unit(header, stated):
    assert stated_in(header) == stated
