"""Coleta's planning engine. The names in `__all__` are its whole public API; see `docs/library.md`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.base.errors import ColetaError
    from engine.domain.comparison import Comparison
    from engine.domain.fleet import Fleet, Truck
    from engine.domain.point import Point
    from engine.domain.project import Project
    from engine.domain.settings import Settings
    from engine.export.bundle import export_all
    from engine.planning import plan_project
    from engine.points.reader import read_points
    from engine.project.store import load_project, save_project
    from engine.roads.formats.detect import read_roads

__all__ = [
    "ColetaError",
    "Comparison",
    "Fleet",
    "Point",
    "Project",
    "Settings",
    "Truck",
    "export_all",
    "load_project",
    "plan_project",
    "read_points",
    "read_roads",
    "save_project",
]

_MODULES = {
    "ColetaError": "base.errors",
    "Comparison": "domain.comparison",
    "Fleet": "domain.fleet",
    "Point": "domain.point",
    "Project": "domain.project",
    "Settings": "domain.settings",
    "Truck": "domain.fleet",
    "export_all": "export.bundle",
    "load_project": "project.store",
    "plan_project": "planning",
    "read_points": "points.reader",
    "read_roads": "roads.formats.detect",
    "save_project": "project.store",
}


def __getattr__(name: str) -> Any:
    """Import a name when it is first used, so that each command loads only the libraries that it needs."""
    if name not in _MODULES:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(f"engine.{_MODULES[name]}"), name)
