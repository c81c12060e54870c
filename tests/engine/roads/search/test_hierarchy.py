from itertools import product

import networkx
import numpy as np
import pytest

from engine.base.progress import Progress
from engine.roads.search import hierarchy
from engine.roads.search.contraction import IN, OUT
from engine.roads.search.weights import COST

SIDE = 14


def grid(seed, *, even):
    """An even grid is full of ties. A few of its arcs cost nothing, and a few go one way only."""
    random = np.random.default_rng(seed)
    graph = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(SIDE, SIDE)).to_directed()
    graph.remove_edges_from([edge for edge in graph.edges if random.random() < 0.05])
    for *_, edge in graph.edges(data=True):
        edge["weight"] = 0.0 if random.random() < 0.02 else 100.1 if even else random.uniform(70, 130)
    return graph


def climbs(built, side):
    graph = networkx.MultiDiGraph()
    graph.add_nodes_from(range(SIDE**2))
    for vertex in range(SIDE**2):
        for link in range(*built.starts[2 * vertex + side :][:2]):
            graph.add_edge(vertex, int(built.higher[link]), weight=built.weights[link, COST])
    return networkx.floyd_warshall_numpy(graph, range(SIDE**2))


@pytest.mark.parametrize(("seed", "even"), list(product(range(3), [True, False])))
def test_a_dense_core_with_tabled_costs_keeps_every_distance(seed, even, monkeypatch):
    tables, table = [], hierarchy._tabled_if_dense
    monkeypatch.setattr(hierarchy, "_BATCH", 20)
    monkeypatch.setattr(
        hierarchy, "_tabled_if_dense", lambda *given: tables.append(table(*given)) or tables[-1]
    )
    graph = grid(seed, even=even)
    tail, head, cost = np.array(list(graph.edges(data="weight"))).T
    built = hierarchy.hierarchy_from_arcs(
        SIDE**2, tail.astype(np.int32), head.astype(np.int32), np.column_stack([cost] * 3), Progress()
    )
    assert len(tables[-1].between) > SIDE**2 / 2
    found = (climbs(built, OUT)[:, None, :] + climbs(built, IN)[None, :, :]).min(axis=2)
    np.testing.assert_allclose(found, networkx.floyd_warshall_numpy(graph, range(SIDE**2)))
