"""Partitions a METIS file with KaMinPar or Mt-KaHyPar, and writes a part on each line.

usage: peer.py kaminpar|mtkahypar PRESET GRAPH PARTS K IMBALANCE THREADS
"""

import importlib
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

SEED = 1


class Problem(NamedTuple):
    preset: str
    graph: str
    k: int
    imbalance: float
    threads: int


# Each package is imported only by its own run, which pays for it in time and memory.
def with_kaminpar(problem: Problem) -> Sequence[int]:
    peer = importlib.import_module("kaminpar")
    peer.reseed(SEED)
    partitioner = peer.KaMinPar(problem.threads, peer.context_by_name(problem.preset))
    graph = peer.load_graph(problem.graph, peer.GraphFileFormat.METIS)
    parts: Sequence[int] = partitioner.compute_partition(
        graph, problem.k, eps=problem.imbalance
    )
    return parts


def with_mtkahypar(problem: Problem) -> Sequence[int]:
    peer = importlib.import_module("mtkahypar")
    library = peer.initialize(problem.threads, False)
    peer.set_seed(SEED)
    context = library.context_from_preset(
        getattr(peer.PresetType, problem.preset.upper())
    )
    context.logging = False
    context.set_partitioning_parameters(
        problem.k, problem.imbalance, peer.Objective.CUT
    )
    graph = library.graph_from_file(problem.graph, context, peer.FileFormat.METIS)
    parts: Sequence[int] = graph.partition(context).get_partition()
    return parts


def main() -> None:
    name, preset, graph, output, k, imbalance, threads = sys.argv[1:]
    partition = {"kaminpar": with_kaminpar, "mtkahypar": with_mtkahypar}[name]
    parts = partition(Problem(preset, graph, int(k), float(imbalance), int(threads)))
    # Shared lines keep Python's own cost small beside the partitioner's.
    lines = [f"{part}\n" for part in range(int(k))]
    Path(output).write_text("".join(map(lines.__getitem__, parts)), encoding="ascii")


if __name__ == "__main__":
    main()
