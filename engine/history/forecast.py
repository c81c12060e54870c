"""Writes the forecast for a project's date into its points."""

from engine.domain.history import History
from engine.domain.project import Project, revise
from engine.history.learn import learnt, with_history

__all__ = ["with_forecast", "with_history"]


def with_forecast(project: Project) -> Project:
    """The project with each point's figures for its date, from earlier records only."""
    date = project.day.date
    earlier = tuple(record for record in project.history.records if date is None or record.date < date)
    return revise(project, points=learnt(project.points, History(earlier))) if earlier else project
