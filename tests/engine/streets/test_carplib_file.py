import pytest

from engine.base.errors import InputError
from engine.streets.carplib_file import is_carplib, read_carplib

INSTANCE = """ NOMBRE : square
 VERTICES : 4
 ARISTAS_REQ : 2
 ARISTAS_NOREQ : 3
 VEHICULOS : 1
 CAPACIDAD : 10
 LISTA_ARISTAS_REQ :
 ( 2, 3)   coste 5   demanda 4
 (  4,  3)   coste 7   demanda 9
 LISTA_ARISTAS_NOREQ :
 ( 1, 2)   coste 1
 ( 1, 4)   coste 2
 ( 2, 3)   coste 0
 DEPOSITO :   1
"""


def read(folder, text):
    (path := folder / "square.dat").write_text(text)
    return read_carplib(path)


def test_required_edges_are_streets_between_shortest_paths(tmp_path):
    project = read(tmp_path, INSTANCE)
    found = [(p.id, p.mean, p.distribution, p.street.length, p.street.ends) for p in project.points]
    assert found == [("1", 4, "poisson", 5, ("v2", "v3")), ("2", 9, "poisson", 7, ("v4", "v3"))]
    assert project.roads.ids == ("0", "v2", "v3", "v4")
    assert project.roads.distances.tolist() == [[0, 1, 1, 2], [1, 0, 0, 3], [1, 0, 0, 3], [2, 3, 3, 0]]
    assert (project.unit, project.fleet.trucks[0].capacity) == ("", 10)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("   demanda 4", "", "row 8.*cannot be read"),
        ("ARISTAS_REQ : 2", "ARISTAS_REQ : 3", "lists 2 edges"),
        ("CAPACIDAD : 10", "", "no CAPACIDAD"),
        ("DEPOSITO :   1", "DEPOSITO : 9", "row 8.*No path"),
    ],
)
def test_a_faulty_instance_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, INSTANCE.replace(old, new))


def test_a_table_called_dat_is_no_instance(tmp_path):
    (table := tmp_path / "bins.dat").write_text("id,lat,lon\n")
    (instance := tmp_path / "square.DAT").write_text(INSTANCE)
    assert (is_carplib(table), is_carplib(instance)) == (False, True)
