"""What a driver reads: ids, names, streets and notes."""

import json

import pytest


def table(header, *cells):
    return "\n".join([f"{header};lat;lon", *(f"{cell};-5.1{n};-42.8" for n, cell in enumerate(cells))])


def features(*properties):
    pin = {"type": "Point", "coordinates": [-42.8, -5.1]}
    return json.dumps({"features": [{"properties": each, "geometry": pin} for each in properties]})


@pytest.mark.parametrize(
    "header",
    [
        "Identifiant;Libellé;Nom de la voie;Numéro;Commentaire;Nombre de bacs",
        "Kennung;Bezeichnung;Straßenname;Hausnummer;Bemerkung;Anzahl Behälter",
        "Codice;Denominazione;Via;Civico;Note;N. cassonetti",
        "CONTAINERID;SITENAME;STREETNAME;HOUSENUMBER;Remarks;BinCount",
        "Código;Nombre;Calle;Portal;Observaciones;Nº de contenedores",
    ],
)
def test_the_usual_headers_of_each_language(read, header):
    result = read(table(header, "k7;Market;Elm;12;Ring twice;3"))
    (point,) = result.points
    assert (point.id, point.name, point.address, point.notes) == ("k7", "Market", "Elm, 12", "Ring twice")
    assert result.choices.columns["count"] == header.rpartition(";")[2]


def test_the_citys_own_id_comes_before_a_gis_row_number(read):
    header = "OBJECTID;GlobalID;street_id;asset_id"
    result = read(table(header, f"1;{'a' * 36};70;P-40", f"2;{'b' * 36};71;P-41"))
    assert [point.id for point in result.points] == ["P-40", "P-41"]
    assert [point.id for point in read(table("OBJECTID;zone_id", "8;1", "9;1")).points] == ["8", "9"]


def test_names_beside_house_numbers_are_streets_only_where_they_look_it(read):
    streets = read(table("id;Nombre;Altura", "a;Av. Norte;410", "b;Calle Sur;92"))
    assert [point.name for point in streets.points] == ["Av. Norte, 410", "Calle Sur, 92"]
    shops = read(table("id;Nombre;Número", "a;Hotel;410", "b;Escuela;92"))
    assert ([point.name for point in shops.points], shops.unused) == (["Hotel", "Escuela"], ("Número",))


def test_a_number_is_not_added_to_an_address_that_has_it(read):
    assert read(table("address;house number", "ELM 30;30")).points[0].address == "ELM 30"


def test_a_row_without_a_name_takes_its_address_or_its_description(read):
    result = read(table("name;address;description", "Inn;Elm 1;x", "n/a;Elm 2;x", ";;By the fountain"))
    assert [point.name for point in result.points] == ["Inn", "Elm 2", "By the fountain"]


def test_markup_becomes_plain_text_but_typed_signs_stay(read):
    page = "<div><style>p{color:red}</style><p>Gate&nbsp;2<br/>Caf&eacute; side</p><img src='a.png'></div>"
    result = read(
        features({"name": "<b>Inn</b>", "notes": page}, {"name": "A < B", "notes": "weight <5 t & >1 t"})
    )
    assert [(p.name, p.notes) for p in result.points] == [
        ("Inn", "Gate 2 Café side"),
        ("A < B", "weight <5 t & >1 t"),
    ]


def test_an_attribute_table_in_a_description_gives_columns(read):
    pairs = {"Local:": "Feira", "Rua": "Nove", "Peso (kg)": 80}
    rows = "".join(f"<tr><td>{key}</td><td>{value}</td></tr>" for key, value in pairs.items())
    (point,) = read(table("Name;description", f"Placemark 4;<table>{rows}</table>")).points
    assert (point.name, point.address, point.mean, point.notes) == ("Feira", "Nove", 80, "")


def test_an_address_is_found_among_labelled_notes(read):
    (point,) = read(features({"description": "Tipo: vidrio<br>Dirección: Sol 4<br>Estado: bueno"})).points
    assert (point.name, point.address) == ("Sol 4", "Sol 4")
    assert "Sol 4" not in point.notes


@pytest.mark.parametrize(
    ("notes", "left"),
    [
        ("Tipo: vidrio Dirección: Sol 4 Estado: bueno", "Tipo: vidrio Estado: bueno"),
        ("Address: Sol 4.", ""),
        ("Sol 4", ""),
        ("Address: Sol 4 by the back gate", "Address: Sol 4 by the back gate"),
        ("Address: Sol 5 Bins: 4", "Address: Sol 5 Bins: 4"),
    ],
)
def test_notes_do_not_repeat_the_address(read, notes, left):
    (point,) = read(table("address;notes", f"Sol 4;{notes}")).points
    assert (point.address, point.notes) == ("Sol 4", left)


def test_bare_ids_are_pointed_out_with_the_columns_that_could_name_them(read):
    result = read(table("id;paikka;vuosi", "1;Tori;2020"))
    assert result.unused == ("paikka", "vuosi")
    assert result.warnings[0].endswith("(--column name=HEADER): paikka.")
    assert read(table("id", "1")).warnings == ()


@pytest.mark.parametrize("name", ["东门", "人民公园", "中山路12号", "北京大学（南门）"])
def test_a_short_file_in_gbk_is_read_and_says_so(read, name):
    result = read(table("name", name).encode("gbk"))
    assert result.points[0].name == name
    assert "gbk" in result.warnings[0]


@pytest.mark.parametrize("name", ["ESTAÇÃO", "AÇÕES", "Nº 5 ÁGUA", "Straße", "ÇÃO"])
def test_western_accents_are_not_taken_for_chinese(read, name):
    assert read(table("name", name).encode("cp1252")).points[0].name == name


@pytest.mark.parametrize(
    ("header", "cells", "address"),
    [
        ("num_voie;type_voie;nom_voie", "12;rue;des Lilas", "rue des Lilas, 12"),
        ("TIPO_LOGR;NOME_LOGR;NUM_IMOVEL", "AV;BAHIA;8", "AV BAHIA, 8"),
        ("Tipo de vía;Calle;Portal", "Calle;Calle Mayor;3", "Calle Mayor, 3"),
        ("Straße;Hausnr.;Zusatz", "Ring;12;a", "Ring, 12a"),
        ("ADDR_NUM;ADDR_STREET;Street type", "10;King;St", "King St, 10"),
        ("On Street;Cross Street", "Main St;1st Ave", "Main St & 1st Ave"),
        ("Street;House number;Cross Street", "Main St;4;1st Ave", "Main St, 4"),
    ],
)
def test_an_address_is_put_together_from_its_parts(read, header, cells, address):
    result = read(table(f"id;{header}", f"1;{cells}"))
    assert (result.points[0].address, result.points[0].type, result.unused) == (address, "", ())


def test_a_location_is_a_name_unless_it_holds_positions(read):
    (point,) = read(table("OBJECTID;ASSET_NO;Location", "1;LB-41;Outside the library")).points
    assert (point.id, point.name) == ("LB-41", "Outside the library")
    assert read(table("id;Location", "1;(-5.1, -42.8)")).points[0].name == ""


def test_codes_under_container_are_ids(read):
    assert [point.id for point in read(table("Contenedor", "C7", "C9")).points] == ["C7", "C9"]


def test_a_placemark_without_a_true_name_takes_the_one_in_its_description(read):
    notes = {
        "Untitled Placemark": "<b>Nome:</b> Caf&eacute;<br><b>Rua:</b> Nova<br><b>N&uacute;mero:</b> 12",
        "0": "<table><tr><td>Nome</td><td>Escola</td></tr></table>",
    }
    pins = "".join(
        f"<Placemark><name>{name}</name><description><![CDATA[{text}]]></description>"
        "<Point><coordinates>-8.4,40.5</coordinates></Point></Placemark>"
        for name, text in notes.items()
    )
    points = read(f"<kml>{pins}</kml>").points
    assert [(point.name, point.address) for point in points] == [("Café", "Nova, 12"), ("Escola", "")]


def test_a_gbk_file_may_have_chinese_headers(read):
    (point,) = read("名称,纬度,经度\n东门,31.21,121.41".encode("gbk")).points
    assert (point.name, point.lat, point.lon) == ("东门", 31.21, 121.41)
