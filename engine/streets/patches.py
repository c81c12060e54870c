"""Cutting a town's streets into patches that are connected, compact and even.

One step does it all. Take two streets of a connected piece, and sort the piece by how much nearer each
street is to the one than to the other, along the streets. Wherever that order is cut, both sides are
connected. The town is first halved again and again; then neighbouring patches are joined and cut afresh.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.geometry import flat_scale
from engine.base.progress import Progress
from engine.domain.point import Point
from engine.domain.travel import positions_of

_SEEDS = 6
_STIFFNESS = (5, 10, 20, 40, 60, 100, 150, 200, 300, 300, 400, 400)
"""For each round: what unevenness costs against compactness. It rises, so that shapes settle first."""
_FIRST_CUTS = 4
_LEAST_SPREAD = 50.0**2


class Town:
    """Stops, each joined to those that it meets. Loose pieces and containers hang on what is nearest."""

    def __init__(self, points: Sequence[Point], seed: int = 0) -> None:
        positions = positions_of(points)
        self._at = (positions - positions.mean(axis=0)) * flat_scale(float(positions[0, 1]))
        self._graph = _joined(_meetings(points), self._at)
        self._random = np.random.default_rng(seed)

    def cut(self, work: Floats, shares: Floats, progress: Progress) -> Ints:
        """Each stop's patch. Patch `i` gets `shares[i]` of the work, and lies near those next in number."""
        patches = np.zeros(len(work), int)
        targets = shares / shares.sum() * work.sum()
        pieces = [(np.arange(len(work)), 0, len(shares))]
        while pieces:
            members, first, end = pieces.pop()
            patches[members] = first
            if end - first > 1 and len(members) > 1:
                middle = (first + end) // 2
                wanted = np.array([targets[first:middle].sum(), targets[middle:end].sum()])
                cuts = [self._split(members, work, wanted, _STIFFNESS[-1]) for _ in range(_FIRST_CUTS)]
                side = min(cuts, key=lambda cut: cut[0])[1]
                pieces += [(members[side], first, middle), (members[~side], middle, end)]
        return self.even_out(patches, work, shares, progress, _STIFFNESS)

    def even_out(
        self,
        patches: Ints,
        work: Floats,
        shares: Floats,
        progress: Progress,
        rounds: Sequence[int] = _STIFFNESS[-6:],
    ) -> Ints:
        patches = patches.copy()
        targets = shares / shares.sum() * work.sum()
        starts, ends = self._graph.nonzero()
        for stiffness in rounds:
            pairs = np.unique(np.column_stack([patches[starts], patches[ends]]), axis=0)
            for pair in self._random.permutation(pairs[pairs[:, 0] < pairs[:, 1]]):
                progress.check()
                members = np.flatnonzero((patches == pair[0]) | (patches == pair[1]))
                sums = self._sums(members, work)
                first = sums[patches[members] == pair[0]].sum(axis=0)
                now = _cost(first, sums.sum(axis=0) - first, targets[pair], stiffness)
                cost, side = self._split(members, work, targets[pair], stiffness)
                if cost < now:
                    patches[members] = np.where(side, *pair)
        return patches

    def _sums(self, members: Ints, work: Floats) -> Floats:
        """What adds up over a patch: its work, and the moments that tell how far it spreads."""
        x, y = self._at[members].T
        return work[members, None] * np.column_stack([np.ones(len(x)), x, y, x * x + y * y])

    def _split(self, members: Ints, work: Floats, targets: Floats, stiffness: float) -> tuple[float, Bools]:
        """The best cut among those of a few random streets: its cost, and the members on its first side."""
        from scipy.sparse.csgraph import dijkstra

        seeds = self._random.choice(len(members), min(_SEEDS, len(members)), replace=False)
        distances = dijkstra(self._graph[members][:, members], indices=seeds)
        if not np.isfinite(distances).all():  # two patches that have ceased to touch
            return np.inf, np.ones(len(members), bool)
        one, other = np.array(list(combinations(range(len(seeds)), 2))).T
        leaning = distances[one] - distances[other]
        order = np.argsort(leaning, axis=1, kind="stable")
        sums = np.cumsum(self._sums(members, work)[order], axis=1)
        before, after = sums[:, :-1], sums[:, -1:] - sums[:, :-1]
        costs = np.array([_cost(before, after, targets, stiffness), _cost(after, before, targets, stiffness)])
        # Streets that lean alike hang together, and a cut between them could leave one of them loose.
        costs[:, np.diff(np.take_along_axis(leaning, order, axis=1)) < 0.5] = np.inf
        turned, pair, last = np.unravel_index(costs.argmin(), costs.shape)
        side = np.zeros(len(members), bool)
        side[order[pair, : last + 1]] = True
        return float(costs.min()), ~side if turned else side


def _cost(first: Floats, second: Floats, targets: Floats, stiffness: float) -> Any:
    """The logarithm makes a tenth less spread worth as much in the centre as in the countryside."""
    cost = 0.0
    for sums, target in zip((first, second), targets, strict=True):
        work, x, y, squares = np.moveaxis(sums, -1, 0)
        work = np.maximum(work, 1e-9)
        spread = np.maximum(squares / work - (x * x + y * y) / work**2, _LEAST_SPREAD)
        cost = cost + np.log(spread / work) + stiffness * (work / target - 1) ** 2
    return cost


def _meetings(points: Sequence[Point]) -> Any:
    """Streets that share a vertex, and half of their two lengths in whole metres."""
    from scipy.sparse import csr_array

    numbers: dict[tuple[float, float], int] = {}
    passed = [
        (stop, numbers.setdefault(vertex, len(numbers)))
        for stop, point in enumerate(points)
        for vertex in (point.street.geometry if point.street else ())
    ]
    touches = csr_array((np.ones(len(passed)), np.array(passed).T), shape=(len(points), len(numbers)))
    first, second = (touches @ touches.T).nonzero()
    first, second = first[first != second], second[first != second]
    halves = np.array([point.street.length // 2 + 1 if point.street else 1 for point in points], float)
    ends = first.astype(np.int32), second.astype(np.int32)
    return csr_array((halves[first] + halves[second], ends), shape=(len(points),) * 2)


def _joined(graph: Any, at: Floats) -> Any:
    """Join each loose piece to the stop nearest to it, until the graph is in one piece."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    while (found := connected_components(graph, directed=False))[0] > 1:
        pieces = found[1]
        sizes = np.bincount(pieces)
        # The smaller half of the pieces reach for the larger half, so that each round halves their number.
        is_small = np.isin(pieces, np.argsort(sizes, kind="stable")[: len(sizes) // 2])
        small, large = np.flatnonzero(is_small), np.flatnonzero(~is_small)
        gaps, nearest = KDTree(at[large]).query(at[small])
        by_gap = np.argsort(gaps, kind="stable")
        best = by_gap[np.unique(pieces[small[by_gap]], return_index=True)[1]]
        ends = small[best].astype(np.int32), large[nearest[best]].astype(np.int32)
        links = csr_array((np.ceil(gaps[best]) + 1, ends), shape=graph.shape)
        graph = graph + links + links.T
    return graph
