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
_REGROUPINGS = 25
_LARGEST_GROUP = 5
_SHEDDINGS, _MOST_HELD = 30, 4
_NEARLY_EVEN = 0.03
_LEAST_SPREAD = 50.0**2


class Town:
    """Stops, each joined to those that it meets. Loose pieces and containers hang on what is nearest."""

    def __init__(self, points: Sequence[Point], seed: int = 0) -> None:
        positions = positions_of(points)
        self._at = (positions - positions.mean(axis=0)) * flat_scale(float(positions[0, 1]))
        self._graph = _joined(_meetings(points), self._at)
        self._starts, self._ends = self._graph.nonzero()
        self._random = np.random.default_rng(seed)

    def cut(self, work: Floats, shares: Floats, progress: Progress) -> Ints:
        """Each stop's patch. Patch `i` gets `shares[i]` of the work, and lies near those next in number."""
        patches = np.zeros(len(work), int)
        targets = shares / shares.sum() * work.sum()
        self._deal(patches, np.arange(len(work)), np.arange(len(shares)), work, targets, _FIRST_CUTS)
        return self._evened(patches, work, targets, progress, _STIFFNESS)

    def even_out(self, patches: Ints, work: Floats, shares: Floats, progress: Progress) -> Ints:
        """A patch beyond a fork can shed only a whole branch, which no neighbour has room for. So the longest
        is made to shed one, and held while the others pass the work on. The next may have to do the same.
        """
        targets = shares / shares.sum() * work.sum()

        def ratios(tried: Ints) -> Floats:
            return np.asarray(np.bincount(tried, work, len(targets)) / targets)

        held: list[int] = []
        tried = [patches := self._evened(patches, work, targets, progress, _STIFFNESS[-6:])]
        while len(held) < _MOST_HELD and ratios(patches).max() > 1 + 2 * _NEARLY_EVEN:
            held.append(int(ratios(patches).argmax()))
            patches = self._shed(patches, work, targets, held)
            tried.append(patches := self._evened(patches, work, targets, progress, _STIFFNESS[-3:], held))
        return min(tried, key=lambda each: _unevenness(ratios(each)).sum())

    def _shed(self, patches: Ints, work: Floats, targets: Floats, held: Sequence[int]) -> Ints:
        """The last held patch gives a free neighbour the least piece that brings it near its target."""
        members = np.flatnonzero(patches == held[-1])
        total, target = work[members].sum(), targets[held[-1]]
        to_free = ~np.isin(patches[self._ends], held)
        for keep in np.linspace(1, 0.5, _SHEDDINGS) * target if len(members) > 1 else ():
            piece = members[~self._split(members, work, np.array([keep, total - keep]), _STIFFNESS[-1])[1]]
            beside = self._ends[np.isin(self._starts, piece) & to_free]
            if len(beside) and total - work[piece].sum() < (1 + 2 * _NEARLY_EVEN) * target:
                patches = patches.copy()
                patches[piece] = patches[beside[0]]
                break
        return patches

    def _evened(
        self,
        patches: Ints,
        work: Floats,
        targets: Floats,
        progress: Progress,
        rounds: Sequence[int],
        held: Sequence[int] = (),
    ) -> Ints:
        for stiffness in rounds:
            for pair in self._random.permutation(self._neighbours(patches, held)):
                progress.check()
                if pair[0] < pair[1]:
                    patches = self._recut(patches, pair, work, targets, stiffness)
            # Along a country road no cut between two patches may help, while one among three or four does.
            for _ in range(_REGROUPINGS):
                progress.check()
                unevenness = _unevenness(np.bincount(patches, work, len(targets)) / targets)
                unevenness[list(held)] = 0
                if unevenness.max() < _NEARLY_EVEN**2:
                    break
                first = self._random.choice(len(targets), p=unevenness / unevenness.sum())
                patches = self._recut(
                    patches, self._group_around(patches, first, held), work, targets, stiffness
                )
        return patches

    def _neighbours(self, patches: Ints, held: Sequence[int]) -> Ints:
        """The pairs of patches that touch, in both orders."""
        size = patches.max() + 1
        first, second = patches[self._starts], patches[self._ends]
        free = (first != second) & ~np.isin(first, held) & ~np.isin(second, held)
        return np.column_stack(np.divmod(np.unique((first * size + second)[free]), size))

    def _group_around(self, patches: Ints, first: int, held: Sequence[int]) -> Ints:
        pairs, group = self._neighbours(patches, held), [first]
        for _ in range(self._random.integers(1, _LARGEST_GROUP)):
            if len(beside := pairs[np.isin(pairs[:, 0], group) & ~np.isin(pairs[:, 1], group), 1]):
                group.append(self._random.choice(beside))
        return self._random.permutation(group)

    def _recut(self, patches: Ints, group: Ints, work: Floats, targets: Floats, stiffness: float) -> Ints:
        """Join these patches and cut them afresh, unless that makes them worse."""
        members = np.flatnonzero(np.isin(patches, group))
        sums, fresh = self._sums(members, work), patches.copy()
        self._deal(fresh, members, group, work, targets, 1, stiffness)

        def cost(tried: Ints) -> float:
            totals = np.array([sums[tried[members] == patch].sum(axis=0) for patch in group])
            return float(_cost(totals, targets[group], stiffness).sum()) if totals[:, 0].all() else np.inf

        return fresh if cost(fresh) < cost(patches) else patches

    def _deal(
        self,
        patches: Ints,
        members: Ints,
        group: Ints,
        work: Floats,
        targets: Floats,
        tries: int,
        stiffness: float = _STIFFNESS[-1],
    ) -> None:
        """Share the members among the patches of a group, by halving both again and again."""
        patches[members] = group[0]
        if len(group) > 1 and len(members) > 1:
            halves = np.array_split(group, 2)
            wanted = np.array([targets[half].sum() for half in halves])
            cuts = [self._split(members, work, wanted, stiffness) for _ in range(tries)]
            side = min(cuts, key=lambda cut: cut[0])[1]
            for part, half in zip((members[side], members[~side]), halves, strict=True):
                self._deal(patches, part, half, work, targets, tries, stiffness)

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
        costs = np.array(
            [_cost(before, a, stiffness) + _cost(after, b, stiffness) for a, b in (targets, targets[::-1])]
        )
        # Streets that lean alike hang together, and a cut between them could leave one of them loose.
        costs[:, np.diff(np.take_along_axis(leaning, order, axis=1)) < 0.5] = np.inf
        turned, pair, last = np.unravel_index(costs.argmin(), costs.shape)
        side = np.zeros(len(members), bool)
        side[order[pair, : last + 1]] = True
        return float(costs.min()), ~side if turned else side


def _cost(sums: Floats, target: Floats, stiffness: float) -> Any:
    """The logarithm makes a tenth less spread worth as much in the centre as in the countryside."""
    work, x, y, squares = np.moveaxis(sums, -1, 0)
    work = np.maximum(work, 1e-9)
    spread = np.maximum(squares / work - (x * x + y * y) / work**2, _LEAST_SPREAD)
    return np.log(spread / work) + stiffness * _unevenness(work / target)


def _unevenness(ratio: Floats) -> Floats:
    """A long day is worse than a short one, and one very long day is worse than several a little long."""
    over = np.maximum(ratio - 1 - _NEARLY_EVEN, 0) ** 2
    return np.asarray((ratio - 1) ** 2 + 10 * over + 2_000 * over**2)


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
