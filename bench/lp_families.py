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


def distribution(rng: random.Random, nodes: int) -> Program:
    """On a sparse network, each node is the source of one commodity that all others want."""
    program = Program()
    edges = [(node, rng.randrange(max(0, node - 12), node)) for node in range(1, nodes)]
    arcs = edges + [(head, tail) for tail, head in edges] + random_arcs(rng, nodes, nodes // 5)
    costs = [rng.randint(10, 1000) for _ in arcs]
    capacity = program.add_rows("L", [rng.randint(nodes ** 2 // 8, nodes ** 2) for _ in arcs])
    for source in range(nodes):
        supply = [-rng.randint(0, 6) for _ in range(nodes)]
        supply[source] -= sum(supply)
        balance = program.add_rows("E", supply)
        for (tail, head), cost, shared in zip(arcs, costs, capacity):
            program.add_column(cost, {shared: 1, balance[tail]: 1, balance[head]: -1})
        for node in rng.sample(range(nodes), nodes // 2):
            if node != source:
                program.add_column(20000, {balance[source]: 1, balance[node]: -1})
    return program


def evacuation(rng: random.Random, places: int, days: int, commodities: int) -> Program:
    """Commodities share flights in a time-expanded network. Most arcs cost nothing."""
    program = Program()
    flights = [(day * places + tail, (day + 1) * places + head) for day in range(days - 1)
               for tail, head in random_arcs(rng, places, 2 * places)]
    seats = program.add_rows("L", [rng.choice((10, 20, 40)) for _ in flights])
    for _ in range(commodities):
        balance = program.add_rows(
            "E", [rng.randint(1, 12) if node % places < places // 3 else 0
                  for node in range(places * days)])
        for (tail, head), shared in zip(flights, seats):
            program.add_column(0, {shared: 1, balance[tail]: 1, balance[head]: -1})
        for node, row in enumerate(balance):
            if node + places < len(balance):
                program.add_column(10 * (node % places < places // 3),
                                   {row: 1, balance[node + places]: -1})
            else:
                program.add_column(1000, {row: 1})
            if node % places >= places - 4:
                program.add_column(0, {row: 1}, rng.randint(5, 40))
    return program


def airlift(rng: random.Random, requests: int, fleets: int, routes: int) -> Program:
    """Few rows, some of them long: each route serves a few requests with one fleet's hours."""
    program = Program()
    demand = program.add_rows("G", [rng.randint(1, 40) for _ in range(requests)])
    hours = program.add_rows("L", [rng.randint(300, 900) for _ in range(fleets)])
    for request in demand:
        program.add_column(2000, {request: 1})
    for _ in range(routes):
        first, length = rng.randrange(requests), rng.uniform(1, 9)
        entries = {(first + rng.randrange(40)) % requests: float(rng.randint(1, 8))
                   for _ in range(rng.randint(1, 5))}
        entries.update({fleet: length / 3 for fleet in rng.sample(hours, 2)})
        program.add_column(length * rng.uniform(80, 120), entries)
    return program


def production(rng: random.Random, products: int, periods: int, machines: int) -> Program:
    """A staircase: stock carries over, and each product is a part of an earlier one."""
    program = Program()
    time = [program.add_rows("L", [rng.randint(15, 45) * products / machines
                                   for _ in range(periods)]) for _ in range(machines)]
    stock = [program.add_rows("E", [rng.choice((0, 0, 5, 20)) for _ in range(periods)])
             for _ in range(products)]
    for product, rows in enumerate(stock):
        needs = [(machine, rng.uniform(0.2, 2)) for machine in rng.sample(time, 2)]
        parts = [(part, -rng.uniform(0.3, 1.5)) for part in stock[2 * product + 1:2 * product + 3]]
        for period, row in enumerate(rows):
            program.add_column(rng.uniform(5, 15),
                               {row: 1, **{line[period]: use for line, use in needs + parts}})
            program.add_column(rng.uniform(200, 300), {row: 1})
            if period + 1 < periods:
                program.add_column(rng.uniform(0.1, 1), {row: -1, row + 1: 1}, 100)
    return program


def facility_location(rng: random.Random, sites: int, customers: int) -> Program:
    program = Program()
    served = program.add_rows("E", [1] * customers)
    homes = [complex(rng.random(), rng.random()) for _ in served]
    for _ in range(sites):
        place = complex(rng.random(), rng.random())
        links = program.add_rows("L", [0] * customers)
        program.add_column(rng.randint(1000, 3000), dict.fromkeys(links, -1), 1)
        for customer, link in zip(served, links):
            program.add_column(round(1000 * abs(place - homes[customer])), {customer: 1, link: 1})
    return program


def assignment(rng: random.Random, size: int) -> Program:
    program = Program()
    workers, jobs = program.add_rows("E", [1] * size), program.add_rows("E", [1] * size)
    for worker in workers:
        for job in jobs:
            program.add_column(rng.randint(1, 100), {worker: 1, job: 1})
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
    "distribution": lambda rng: distribution(rng, 100),
    "evacuation": lambda rng: evacuation(rng, 40, 20, 11),
    "assignment": lambda rng: assignment(rng, 170),
    "airlift": lambda rng: airlift(rng, 1100, 30, 24000),
    "production": lambda rng: production(rng, 150, 40, 10),
    "facility-location": lambda rng: facility_location(rng, 60, 200),
    "covering-weighted": lambda rng: set_covering(rng, 1000, 10000, 20, 100),
    "covering-two-costs": lambda rng: set_covering(rng, 400, 20000, 7, 2),
    "partitioning": lambda rng: crew_pairing(rng, 700, 12000),
}


def write_families(folder: Path) -> list[Path]:
    paths = [folder / f"{name}.mps" for name in FAMILIES]
    for path, make in zip(paths, FAMILIES.values()):
        make(random.Random(1)).write(path)
    return paths
