"""Seeded linear programs of kinds that Netlib lacks, with 10,000 to 30,000 columns."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from pathlib import Path

Arc = tuple[int, int]


class Program:
    """A minimisation over non-negative columns."""

    def __init__(self) -> None:
        self.rows: list[tuple[str, float]] = []
        self.columns: list[tuple[float, dict[int, float], float | None]] = []

    def add_rows(self, kind: str, sides: Iterable[float]) -> range:
        first = len(self.rows)
        self.rows += [(kind, side) for side in sides]
        return range(first, len(self.rows))

    def add_column(self, cost: float, entries: dict[int, float],
                   upper: float | None = None) -> None:
        self.columns.append((cost, entries, upper))

    def write(self, path: Path) -> None:
        def line(kind: str, first: str, second: str, value: float) -> str:
            return f" {kind:2} {first:8}  {second:8}  {value:12.6g}"

        lines = ["NAME          FAMILY", "ROWS", " N  COST"]
        lines += [f" {kind}  R{i}" for i, (kind, _) in enumerate(self.rows)]
        lines.append("COLUMNS")
        for j, (cost, entries, _) in enumerate(self.columns):
            lines.append(line("", f"C{j}", "COST", cost))
            lines += [line("", f"C{j}", f"R{i}", value) for i, value in entries.items()]
        lines.append("RHS")
        lines += [line("", "RHS", f"R{i}", side) for i, (_, side) in enumerate(self.rows) if side]
        lines.append("BOUNDS")
        lines += [line("UP", "BOUND", f"C{j}", upper)
                  for j, (_, _, upper) in enumerate(self.columns) if upper is not None]
        path.write_text("\n".join([*lines, "ENDATA", ""]), encoding="ascii")


def supplies(rng: random.Random, nodes: int, pairs: int, most: int) -> list[int]:
    supply = [0] * nodes
    for _ in range(pairs):
        source, sink = rng.sample(range(nodes), 2)
        amount = rng.randint(1, most)
        supply[source] += amount
        supply[sink] -= amount
    return supply


def random_arcs(rng: random.Random, nodes: int, count: int) -> list[Arc]:
    tails = [rng.randrange(nodes) for _ in range(count)]
    return [(tail, (tail + rng.randrange(1, nodes)) % nodes) for tail in tails]


def grid_arcs(side: int) -> list[Arc]:
    edges = [(node, node + 1) for node in range(side * side) if (node + 1) % side]
    edges += [(node, node + side) for node in range(side * (side - 1))]
    return edges + [(head, tail) for tail, head in edges]


def add_detour(program: Program, balance: range) -> None:
    """A costly ring without capacities, which makes any supplies feasible."""
    for node, row in enumerate(balance):
        program.add_column(300, {row: 1, balance[node - 1]: -1})


def min_cost_flow(rng: random.Random, nodes: int, arcs: list[Arc]) -> Program:
    program = Program()
    balance = program.add_rows("E", supplies(rng, nodes, nodes // 10, 100))
    add_detour(program, balance)
    for tail, head in arcs:
        program.add_column(rng.randint(1, 100), {tail: 1, head: -1}, rng.randint(10, 100))
    return program


def multicommodity(rng: random.Random, side: int, commodities: int, pairs: int) -> Program:
    program = Program()
    arcs = grid_arcs(side)
    costs = [rng.randint(1, 50) for _ in arcs]
    capacity = program.add_rows("L", [rng.randint(30, 120) for _ in arcs])
    for _ in range(commodities):
        balance = program.add_rows("E", supplies(rng, side * side, pairs, 20))
        add_detour(program, balance)
        for (tail, head), cost, shared in zip(arcs, costs, capacity):
            program.add_column(cost + rng.randint(0, 5),
                               {shared: 1, balance[tail]: 1, balance[head]: -1})
    return program


def transportation(rng: random.Random, sources: int, sinks: int) -> Program:
    program = Program()
    demands = [rng.randint(1, 100) for _ in range(sinks)]
    share = sum(demands) // sources + 1
    supply = program.add_rows("L", [share + rng.randint(0, 10) for _ in range(sources)])
    demand = program.add_rows("G", demands)
    places = [complex(rng.random(), rng.random()) for _ in program.rows]
    for source in supply:
        for sink in demand:
            cost = round(1000 * abs(places[source] - places[sink]))
            program.add_column(cost, {source: 1, sink: 1})
    return program


def set_covering(rng: random.Random, rows: int, columns: int, size: int, costliest: int) -> Program:
    program = Program()
    elements = program.add_rows("G", [1] * rows)
    for _ in range(columns):
        members = rng.sample(elements, rng.randint(size // 2, size * 3 // 2))
        program.add_column(rng.randint(1, costliest), dict.fromkeys(members, 1), 1)
    return program


def crew_pairing(rng: random.Random, flights: int, columns: int) -> Program:
    """Set partitioning, in which each column is a run of flights that are near in time."""
    program = Program()
    for flight in program.add_rows("E", [1] * flights):
        program.add_column(5000, {flight: 1}, 1)
    for _ in range(columns):
        legs = [rng.randrange(flights)]
        for _ in range(rng.randint(2, 9)):
            legs.append((legs[-1] + rng.choice((1, 2, 3, 5, 8, 13, 21))) % flights)
        program.add_column(rng.randint(200, 600) + 80 * len(legs), dict.fromkeys(legs, 1), 1)
    return program


FAMILIES: dict[str, Callable[[random.Random], Program]] = {
    "network-random": lambda rng: min_cost_flow(rng, 4000, random_arcs(rng, 4000, 26000)),
    "network-grid": lambda rng: min_cost_flow(rng, 75 * 75, grid_arcs(75)),
    "transportation": lambda rng: transportation(rng, 100, 300),
    "multicommodity-few": lambda rng: multicommodity(rng, 20, 10, 15),
    "multicommodity-many": lambda rng: multicommodity(rng, 9, 70, 2),
    "covering-weighted": lambda rng: set_covering(rng, 1000, 10000, 20, 100),
    "covering-two-costs": lambda rng: set_covering(rng, 400, 20000, 7, 2),
    "partitioning": lambda rng: crew_pairing(rng, 700, 12000),
}


def write_families(folder: Path) -> list[Path]:
    paths = [folder / f"{name}.mps" for name in FAMILIES]
    for path, make in zip(paths, FAMILIES.values()):
        make(random.Random(1)).write(path)
    return paths
