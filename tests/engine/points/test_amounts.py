import pytest

from engine.base.errors import InputError
from engine.points.choices import Estimate
from engine.tables.refusals import QuestionError


def table(header, *cells, position="-5.1;-42.8"):
    return "\n".join([f"lat;lon;{header}", *(f"{position};{cell}" for cell in cells)])


def means(result):
    return [point.mean for point in result.points]


@pytest.mark.parametrize(
    ("header", "cells", "expected", "unit"),
    [
        ("mean_kg", ["1.250", "12,5"], [1250, 12.5], "kg"),
        ("mean_kg", ["1.250", "12.5"], [1.25, 12.5], "kg"),
        ("mean_kg", ["1.250,5", "1 250"], [1250.5, 1250], "kg"),
        ("mean_kg", ["1,250", "420"], [1250, 420], "kg"),
        ("mean_kg", ["420.125", "1.250"], [420.125, 1.25], "kg"),
        ("mean_t", ["1.250", "2.500"], [1250, 2500], "kg"),
        ("mean_t", ["0.57", ""], [570, None], "kg"),
        ("Peso", ["0,5 t", "420 kg"], [500, 420], "kg"),
        ("Peso", ["0,5 t", "420", "300"], [500, 420, 300], "kg"),
        ("Geração diária (toneladas)", ["2"], [2000], "kg"),
        ("Volumen (m³)", ["2,5"], [2500], "L"),
        ("total_litros", ["240"], [240], "L"),
    ],
)
def test_amounts_are_read_with_the_columns_mark_and_unit(read, header, cells, expected, unit):
    result = read(table(header, *cells))
    assert (means(result), result.unit) == (expected, unit)


def test_a_mark_that_cannot_be_decided_is_asked_for(read):
    rows = table("mean_kg", "420", "1.250")
    with pytest.raises(QuestionError, match=r"row 3: In “1.250”.*--decimal"):
        read(rows, skip_faulty=True)
    assert means(read(rows, decimal=",")) == [420, 1250]
    assert means(read(rows, decimal=".")) == [420, 1.25]
    assert means(read(table("mean_kg", "420", "1.250", position="-5,1;-42,8"))) == [420, 1250]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("lots", "not a number"),
        ("nan", "not a number"),
        ("12 boxes", "not a number"),
        ("-4", "negative"),
        ("3 L", "mixed"),
    ],
)
def test_a_bad_amount_names_file_row_cause_and_remedy(read, cell, cause):
    with pytest.raises(InputError, match=f"points.csv, row 3: .*{cause}") as error:
        read(table("mean_kg", "420", cell))
    assert error.value.remedy


def test_a_column_without_a_unit_is_read_with_a_warning_or_in_the_unit_chosen(read):
    assert "states no unit" in read(table("weight", "2")).warnings[0]
    assert means(read(table("weight", "2"), unit="t")) == [2000]


def test_a_spread_with_three_decimals_is_settled_by_the_size_of_the_means(read):
    assert read(table("mean_kg;sd_kg", "420;10.125")).points[0].sd == 10.125
    with pytest.raises(QuestionError):
        read(table("mean_kg;sd_kg", "4200;1.125"))


def test_a_repeated_header_is_pointed_out(read):
    assert "Several columns" in read(table("mean_kg;mean_kg", "4;5")).warnings[0]


def test_a_spread_in_percent_is_a_share_of_the_mean(read):
    assert read(table("mean_kg;sd (%)", "400;25")).points[0].sd == 100
    assert read(table("mean_kg;sd_kg", "400;25%")).points[0].sd == 100


def test_estimates_fill_only_what_is_missing_and_a_types_own_comes_first(read):
    rows = table("type;mean_kg;sd_kg", "hotel;400;10", "hotel;400;", "Hotel;;", "clinic;;")
    assert [(p.mean, p.sd) for p in read(rows).points] == [(400, 10), (400, None), (None, None), (None, None)]
    result = read(rows, estimate=Estimate(100, 0.5), by_type={"HOTEL": Estimate(600)})
    assert [(p.mean, p.sd) for p in result.points] == [(400, 10), (400, 200), (600, 300), (100, 50)]


def test_container_sizes_and_counts_become_amounts_only_as_the_planner_says(read):
    rows = table("Capacidade (L);Qtd. de contentores", "240;1", "240;3", "1100;2")
    assert [(p.mean, p.size) for p in read(rows).points] == [(None, 240), (None, 720), (None, 2200)]
    assert means(read(rows, estimate=Estimate(fill=0.5))) == [120, 360, 1100]
    assert means(read(rows, estimate=Estimate(50), estimate_unit="kg")) == [50, 50, 50]
    assert means(read(rows, estimate=Estimate(50, each=True), estimate_unit="kg")) == [50, 150, 100]


def test_a_size_that_grows_with_the_count_is_a_total(read):
    result = read(table("capacity (L);bins count", "2000;1", "4000;2"))
    assert [point.size for point in result.points] == [2000, 4000]
    assert "together" in result.warnings[0]


def test_an_estimate_in_litres_does_not_mix_with_weights(read):
    with pytest.raises(InputError, match="mixed"):
        read(table("mean_kg", "400", ""), estimate=Estimate(100), estimate_unit="L")


@pytest.mark.parametrize(
    ("header", "cell", "expected", "unit"),
    [
        ("weight_lbs", "1000", 453.59, "kg"),
        ("Amount (short tons)", "2", 1814.37, "kg"),
        ("Volume (yd³)", "2", 1529.11, "L"),
        ("volume", "6 cu yd", 4587.33, "L"),
        ("Volume in gallons", "96", 363.4, "L"),
        ("Menge;Einheit", "0,4;t", 400, "kg"),
        ("kg por contenedor;contenedores", "30;4", 120, "kg"),
    ],
)
def test_any_unit_in_the_table_is_converted(read, header, cell, expected, unit):
    result = read(table(header, cell))
    assert (means(result), result.unit) == ([pytest.approx(expected, abs=0.01)], unit)


@pytest.mark.parametrize(
    "header", ["Peso (arrobas)", "Volume (sacos)", "Amount [firkins]", "Geração (kg/hab/dia)"]
)
def test_a_unit_that_does_not_convert_is_asked_about(read, header):
    with pytest.raises(QuestionError, match="cannot convert"):
        read(table(header, "3"))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("kg/dia", "30"),
        ("Weekly weight (kg)", "210"),
        ("Peso", "210 kg/semana"),
        ("Menge t pro Jahr", "10,9575"),
        ("Jahresmenge (t)", "10,9575"),
        ("Quantité annuelle (kg)", "10957,5"),
        ("kg (30 dias)", "900"),
        ("kg/2 weeks", "420"),
    ],
)
def test_a_rate_is_shared_among_the_points_days(read, header, cell):
    result = read(table(f"{header};days", f"{cell};mon,thu", f"{cell};"), estimate=Estimate(spread=0.1))
    assert [(p.mean, p.sd) for p in result.points] == [pytest.approx((105, 10.5)), pytest.approx((30, 3))]
    assert all(point.accrues for point in result.points)
    assert "given as a rate" in result.warnings[0]


def test_a_spread_follows_its_rate_and_an_estimate_may_be_a_rate(read):
    result = read(table("kg per week;sd;days", "700;70;fri,tue", ";;fri"), estimate=Estimate(10, days=1))
    assert [(point.mean, point.sd) for point in result.points] == [(350, 35), (70, None)]


@pytest.mark.parametrize("header", ["Llenado medio", "taux de remplissage moyen", "avg_fill_pct"])
def test_a_fill_level_is_a_share_of_the_container_and_never_a_weight(read, header):
    assert means(read(table(f"{header};capacity (L)", "40;1100"))) == [440]
    assert means(read(table(header, "40"))) == [None]


def test_an_odd_count_or_size_is_named_and_the_others_are_used(read):
    rows = table("Size (L);Bins", "240;2", "unknown;several")
    result = read(rows, estimate=Estimate(10, each=True), estimate_unit="L")
    assert [(point.mean, point.size) for point in result.points] == [(20, 480), (10, None)]
    assert sum("(row 3)" in warning for warning in result.warnings) == 2


@pytest.mark.parametrize(
    ("header", "role"),
    [
        *((header, "mean") for header in ("glass_kg", "fill level", "volume_sacos", "Sacos", "Restmenge")),
        ("qtd sacos", "count"),
        ("Frequência semanal", "days"),
    ],
)
def test_a_column_that_looks_like_a_figure_is_named_when_it_is_not_used(read, header, role):
    assert f"“{header}” (--column {role}=" in read(table(f"mean_kg;{header}", "5;7")).warnings[0]


def test_a_total_that_may_be_a_years_is_pointed_out(read):
    assert "names a year" in read(table("kg_2025", "9000")).warnings[0]


def test_a_tonnage_is_in_tonnes(read):
    assert means(read(table("tonnage", "1,5"))) == [1500]


@pytest.mark.parametrize("header", ["# of Carts", "Anzahl", "nb_bacs", "Qtd. caçambas"])
def test_an_amount_for_each_container_is_multiplied_by_their_number(read, header):
    assert means(read(table(header, "3", "1"), estimate=Estimate(300, each=True))) == [900, 300]


def test_an_average_of_something_else_is_no_amount(read):
    assert means(read(table("average distance", "40"))) == [None]
