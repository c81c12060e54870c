"""Made-up records, whose true means and spreads are known."""

import datetime as dt

import numpy as np

from engine.domain.history import History, Record
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.history.forecast import with_history

MONDAY = dt.date(2024, 1, 1)


def day(number):
    return MONDAY + dt.timedelta(int(number))


def history_of(amounts):
    """A row for each day and a column for each point; NaN is no record."""
    found = ((row, point, value) for (row, point), value in np.ndenumerate(amounts) if not np.isnan(value))
    return History(tuple(Record(day(row), str(point + 1), float(v)) for row, point, v in found))


def project_of(count, date=None, **figures):
    points = tuple(Point(str(n + 1), **figures) for n in range(count))
    return Project(points=points, day=Day(None if date is None else day(date)))


def learn(amounts, date=None):
    return with_history(project_of(amounts.shape[1], date), history_of(amounts))


def means_of(project):
    return np.array([point.mean for point in project.points])


def total_sd(points):
    return np.sqrt(sum(p.sd**2 - p.common_sd**2 for p in points) + sum(p.common_sd for p in points) ** 2)


def made_up(seed, days, means, common, own):
    rng = np.random.default_rng(seed)
    return means + common * rng.standard_normal((days, 1)) + own * rng.standard_normal((days, len(means)))


def varied(seed, means, common=0.08, own=0.15):
    """Amounts about a table of true means."""
    return means * made_up(seed, len(means), np.ones(means.shape[1]), common, own).clip(0)
