import json

import pytest

from app.cli.main import main
from engine.services.nominatim import POLICY
from tests.engine.services.test_nominatim import HOUSE, STREET

FILE = """\
id,address,city,lat,lon
1,Rua A 1,Teresina,-5.1,-42.8
2,Rua B 2,Teresina,,
3,Nowhere,Teresina,,
4,Rua B 2,Teresina,,
"""


@pytest.fixture
def command(tmp_path):
    (tmp_path / "points.csv").write_text(FILE)
    return ["points", str(tmp_path / "points.csv"), "--json"]


def test_only_rows_without_a_position_are_looked_up_and_only_on_request(server, command, capsys):
    server.replies = [
        {"json": [{"lat": "-5.2", "lon": "-42.7", "display_name": "B", "place_rank": 30}]},
        {"json": []},
    ]
    assert main(command) == 0
    assert not server.seen
    capsys.readouterr()

    assert main([*command, "--geocode"]) == 0
    read = json.loads(capsys.readouterr().out)
    assert [request.fields["q"] for request in server.seen] == ["Rua B 2, Teresina", "Nowhere, Teresina"]
    assert server.seen[0].fields["viewbox"] == "-43.3,-5.6,-42.3,-4.6"
    assert [(point["id"], point["lat"]) for point in read["points"]] == [
        ("1", -5.1),
        ("2", -5.2),
        ("4", -5.2),
    ]
    assert [skipped["row"] for skipped in read["skipped"]] == [4]
    assert any("looked up by address in rows 3, 5" in warning for warning in read["warnings"])


def test_a_refusing_server_is_a_failed_download(server, command, capsys):
    server.replies = [{"status": 403}]
    assert main([*command, "--geocode"]) == 4
    assert capsys.readouterr().out == ""


def test_numbers_that_share_their_streets_spot_are_named_and_the_policy_is_shown(
    server, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr("engine.services.nominatim.nominatim_is_public", lambda: True)
    (tmp_path / "points.csv").write_text('id,address\n1,"Rua B, 100"\n2,"Rua B, 3900"\n3,"Rua A, 12"\n')
    server.replies = [STREET, STREET, HOUSE]
    assert main(["points", str(tmp_path / "points.csv"), "--geocode"]) == 0
    told = capsys.readouterr().err
    assert "share one spot: “Rua B, 100”, “Rua B, 3900”. Check" in told
    assert POLICY in told
