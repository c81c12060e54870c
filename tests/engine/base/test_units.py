import pytest

from engine.base import i18n, units
from engine.base.errors import InputError


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (units.parse_amount, "10t", (10_000, "kg")),
        (units.parse_amount, " 2,5 M3", (2500, "L")),
        (units.parse_amount, "0.125t", (125, "kg")),
        (units.parse_amount, "160", (160, "")),
        (units.parse_amount, "1000 lbs", (pytest.approx(453.59237), "kg")),
        (units.parse_amount, "8 cubic yards", (pytest.approx(6116.44, abs=0.01), "L")),
        (units.parse_amount, "3m³", (3000, "L")),
        (units.parse_rate, "30kg/dia", (30, "kg", 1)),
        (units.parse_rate, "2 t per week", (2000, "kg", 7)),
        (units.parse_rate, "9 m³/mês", (9000, "L", 30.4375)),
        (units.parse_rate, "9kg", (9, "kg", None)),
        (units.parse_speed, "18 km/h", pytest.approx(5)),
        (units.parse_length, "10 ft", pytest.approx(3.048)),
        (units.parse_clock_span, "23:30-0:30", (84_600, 88_200)),
        (units.parse_share, "5%", 0.05),
        (units.parse_share, "0.25", 0.25),
        (units.parse_length, "350 cm", 3.5),
        (units.parse_duration, "7h30", 27_000),
        (units.parse_duration, "1.5h", 5400),
        (units.parse_duration, "20min", 1200),
        (units.parse_clock, "07:05", 25_500),
        (units.parse_clock, "7h", 25_200),
        (units.parse_clock, "12:30 am", 1800),
        (units.parse_clock, "24:00", 86_400),
    ],
)
def test_quantities_as_people_type_them(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (units.parse_amount, "1.250kg"),
        (units.parse_amount, "-5kg"),
        (units.parse_amount, "10 sacks"),
        (units.parse_amount, "30kg/dia"),
        (units.parse_amount, "30 kg/m3"),
        (units.parse_amount, "5-kg"),
        (units.parse_rate, "30 per day"),
        (units.parse_rate, "30kg/hab/dia"),
        (units.parse_speed, "5"),
        (units.parse_length, "5kg"),
        (units.parse_clock_span, "11:00"),
        (units.parse_amount, "nan"),
        (units.parse_share, "5"),
        (units.parse_duration, "8"),
        (units.parse_clock, "25:00"),
        (units.parse_clock, "7:75"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(parse, text):
    with pytest.raises(InputError, match=text):
        parse(text)


def test_numbers_follow_the_language():
    assert units.format_distance(1_234_500) == "1,234.5 km"
    i18n.set_language("pt_BR")
    assert (units.format_distance(1_234_500), units.format_share(0.0004)) == ("1.234,5 km", "<0,1%")
