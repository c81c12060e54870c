"""Days and hours, as cities write them."""

import pytest

from engine.tables.weekdays import read_days, weekdays_in

H = 3600


def table(header, *cells):
    return "\n".join([f"lat;lon;{header}", *(f"-5.1{n};-42.8;{cell}" for n, cell in enumerate(cells))])


def days(result):
    return ["".join(map(str, sorted(point.days))) for point in result.points]


def hours(result):
    return [(point.opens, point.closes) for point in result.points]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("du lundi au vendredi", "01234"),
        ("Mardi et Samedi matin", "15"),
        ("Montag bis Mittwoch", "012"),
        ("Mo, Do", "03"),
        ("Di/Fr", "14"),
        ("dal lunedì al giovedì", "0123"),
        ("martedì, venerdì", "14"),
        ("L, X, V", "024"),
        ("Lu Do", "06"),
        ("M/W/F", "024"),
        ("TuThSa", "135"),
        ("Diário, exceto domingo", "012345"),
        ("tous les jours sauf dimanche", "012345"),
        ("días laborables", "01234"),
        ("Noite: terças e sextas-feiras", "14"),
        ("Lunes a Jueves de 8 a 14 hs.", "0123"),
        ("Tue 06:00-10:00", "1"),
        ("täglich", ""),
    ],
)
def test_days_in_six_languages(cell, expected):
    assert weekdays_in(cell) == set(map(int, expected))


@pytest.mark.parametrize(
    "cell", ["S", "2,4,6", "3x por semana", "Do", "quinzenal", "1st Monday", "night", "mon to"]
)
def test_what_does_not_settle_the_days_is_not_read(cell):
    assert weekdays_in(cell) is None


def test_other_cells_show_that_dashes_make_lists(read):
    result = read(table("Abfuhrtage", "Mo-Mi-Fr", "Di-Do", "Mi-Sa"))
    assert (days(result), result.warnings) == (["024", "13", "25"], ())


def test_other_cells_show_that_dashes_make_ranges():
    column = read_days(["mon-wed, sat", "tue-thu"], "days")
    assert (column.days["tue-thu"], column.warnings) == ({1, 2, 3}, [])


def test_a_dash_in_doubt_is_pointed_out_with_the_other_reading(read):
    rows = table("jours de collecte", "lun – jeu", "sam-dim")
    assert days(read(rows)) == ["0123", "56"]
    assert "--dashes list" in read(rows).warnings[0]
    chosen = read(rows, dashes="list")
    assert (days(chosen), chosen.warnings) == (["03", "56"], ())
    assert "--dashes range" in read(table("frequency", "mon-wed-fri", "mon-fri")).warnings[0]


@pytest.mark.parametrize("header", ["Periodicidade", "FREQ_REFUSE", "giorno di raccolta", "CollectionDay"])
def test_an_odd_cell_is_named_and_its_column_is_used(read, header):
    result = read(table(header, "mon", "on call", "tue, fri", ""))
    assert days(result) == ["0", "", "14", ""]
    assert "“on call”" in result.warnings[0]
    assert "row 3" in result.warnings[0]


def test_a_day_in_every_other_week_is_kept_and_pointed_out(read):
    result = read(table("days", "Tuesday (fortnightly)", "quinzenal: sexta"))
    assert days(result) == ["1", "4"]
    assert "every week" in result.warnings[0]


def test_a_column_to_tick_for_each_day(read):
    result = read(table("Seg;Ter;Qua;Qui;Sex;Sáb", "x;;x;;x;", "não;sim;não;não;não;sim", ";;;;;"))
    assert (days(result), result.unused) == (["024", "15", ""], ())
    assert "row 4" in result.warnings[0]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Hora de início;Hora de término", "9h30;11h"),
        ("Heure de début;Heure de fin", "09h30;11h00"),
        ("Beginn;Ende", "9:30 Uhr;11 Uhr"),
        ("ora inizio;ora fine", "9.30;11.00"),
        ("START_TIME;END_TIME", "0930;1100"),
        ("Horário", "das 9h30 às 11h"),
        ("Öffnungszeiten", "9:30 - 11:00 Uhr"),
        ("Time window", "9:30am–11am"),
    ],
)
def test_hours_in_two_cells_or_in_one(read, header, cell):
    result = read(table(header, cell))
    assert (hours(result), result.warnings) == ([(9.5 * H, 11 * H)], ())


def test_one_odd_time_does_not_drop_the_others(read):
    result = read(table("hora inicio", "8:00", "a convenir"))
    assert hours(result) == [(8 * H, None), (None, None)]
    assert "row 3" in result.warnings[0]


def test_hours_may_pass_midnight_and_a_likely_slip_is_pointed_out(read):
    result = read(table("horario", "23:00-05:00", "8 pm to 1 am", "9:00-5:00"))
    assert hours(result) == [(23 * H, 5 * H), (20 * H, H), (9 * H, 5 * H)]
    assert [warning[-8:] for warning in result.warnings] == ["(row 4)."]


@pytest.mark.parametrize(
    ("header", "cell", "role"),
    [
        ("Día de descanso", "lunes", "days"),
        ("Atendimento", "seg a sex 8h-17h, sáb 8h-12h", "days"),
        ("passage", "06:45", "hours"),
        ("Turno", "Noite", "hours"),
    ],
)
def test_a_column_that_looks_like_days_or_hours_is_named_when_it_is_not_used(read, header, cell, role):
    result = read(table(f"name;{header}", f"A;{cell}"))
    assert (days(result), hours(result), result.unused) == ([""], [(None, None)], (header,))
    assert f"“{header}” (--column {role}=" in result.warnings[0]


def test_one_column_can_give_both_days_and_hours(read):
    rows = table("Dias de coleta", "ter e qui, 19h às 23h")
    assert "not its hours" in read(rows).warnings[0]
    both = read(rows, columns={"days": "Dias de coleta", "hours": "Dias de coleta"})
    assert (days(both), hours(both), both.warnings) == (["13"], [(19 * H, 23 * H)], ())
