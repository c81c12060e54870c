"""How far each point rises and falls with the whole city.

The model is `amount = mean + sd * (loading * F + sqrt(1 - loading**2) * e)`, with one standard normal `F` for
each day. Two points then correlate by the product of their loadings, and a point correlates with the mean of
the others by its own loading times the usual one.
"""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.domain.history import History

_FEWEST_RECORDS = 5


def loadings(history: History) -> tuple[dict[str, float], float]:
    """The loading, from 0 to 1, of each point that has enough records; and the usual one, for the rest."""
    ids: dict[str, int] = {}
    points = np.array([ids.setdefault(record.id, len(ids)) for record in history.records])
    days = np.unique([record.date.toordinal() for record in history.records], return_inverse=True)[1]
    scores = _standardised(points, np.array([record.amount for record in history.records]))
    usable = ~np.isnan(scores)
    points, days, scores = points[usable], days[usable], scores[usable]
    company = np.bincount(days)[days] - 1
    if not company.any():
        return {}, 0.0
    others = np.bincount(days, scores)[days] - scores
    usual = float(np.sqrt(np.clip(scores @ others / company.sum(), 0, 1)))
    if not usual:
        return {}, 0.0

    # Each point's own estimate is noisy, so it is trusted only as far as the points really differ.
    pairs = np.bincount(points, company, len(ids))
    known = np.flatnonzero(pairs)
    own = np.bincount(points, scores * others, len(ids))[known] / (usual * pairs[known])
    noise = (1 - usual**2) * np.bincount(points, others**2, len(ids))[known] / (usual * pairs[known]) ** 2
    variety = max(0.0, float(np.average((own - usual) ** 2 - noise, weights=pairs[known])))
    trust = variety / (variety + noise) if variety else np.zeros_like(noise)
    shrunk = np.clip(usual + trust * (own - usual), 0, 1)
    names = list(ids)
    return {names[point]: float(loading) for point, loading in zip(known, shrunk, strict=True)}, usual


def _standardised(points: Ints, amounts: Floats) -> Floats:
    """Each amount in standard deviations from its point's mean; NaN where those are not known."""
    counts = np.bincount(points)
    means = np.bincount(points, amounts) / counts
    deviations = amounts - means[points]
    sds = np.sqrt(np.bincount(points, deviations**2) / counts)
    sds[(counts < _FEWEST_RECORDS) | (sds <= 1e-9 * means)] = np.nan
    return np.asarray(deviations / sds[points])
