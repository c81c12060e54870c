import pytest

from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.settings import Settings
from engine.project.store import save_project
from engine.roads.formats.detect import read_roads
from tests.app.window.map.town import at, town_roads


@pytest.fixture
def town(open_window, tmp_path):
    """The window on a small grid of streets, with a depot and nothing to collect."""
    (tmp_path / "town.osm").write_text(town_roads(), encoding="utf-8")
    project = Project(
        depot=Point("0", "Landfill", *at(0, 0)),
        roads=read_roads(tmp_path / "town.osm"),
        settings=Settings(models=("dm", "rec"), seconds=0.0, days=100),
    )
    save_project(project, tmp_path / "town.coleta")
    planner = open_window(tmp_path / "town.coleta")
    planner.maps.planned.view.set_view(*at(2, 2), 15)
    return planner
