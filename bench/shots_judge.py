"""Judges shot lists by their own lines and the stencil's openings. It needs KLayout's module.

usage: shots_judge.py STENCIL.gds RATIO RANGE=SHOTS.csv ...

Prints JSON: for each list the largest error of the energy on a sample of shots, by a direct sum
with the error function; and for the first, the lengths of its paths and of the fields' minimum
spanning trees. Every shape counts as its bounds times the share of them that it fills, which is
exact for Manhattan layers.
"""

from __future__ import annotations

import csv
import json
import math
import random
import sys
from collections import defaultdict
from dataclasses import dataclass

from klayout import db  # type: ignore[import]

SAMPLE = 100  # at random, and as many at the least and the most dose together
REACH = 3.2  # ranges, beyond which lies 0.004% of the backscatter
Piece = tuple[float, float, float, float, float]  # left, bottom, right, top, filled share
Spot = tuple[float, float]


@dataclass(frozen=True)
class Shot:
    field: str
    corner: Spot
    centre: Spot
    pieces: list[Piece]  # from the corner
    dose: float


def read_characters(path: str) -> dict[str, list[Piece]]:
    layout = db.Layout()
    layout.read(path)
    characters = {}
    for cell in layout.each_cell():
        box = cell.bbox_per_layer(layout.layer(101, 0))
        if cell.is_top() or box.empty():
            continue
        names = [shape.text_string for shape in cell.shapes(layout.layer(102, 0)).each()]
        openings = db.Region(cell.begin_shapes_rec(layout.layer(1, 0)))
        openings.move(-box.left, -box.bottom)
        parts = [(part.bbox(), part.area() / part.bbox().area())
                 for part in openings.merged().decompose_trapezoids().each()]
        characters[names[0] if names else cell.name] = [
            (part.left * layout.dbu, part.bottom * layout.dbu, part.right * layout.dbu,
             part.top * layout.dbu, share) for part, share in parts]
    return characters


def filled_share(corners: str, width: float, height: float) -> float:
    numbers = [float(word) for word in corners.split()]
    points = list(zip(numbers[::2], numbers[1::2]))
    doubled = sum((a[0] + b[0]) * (b[1] - a[1]) for a, b in zip(points, points[1:] + points[:1]))
    return doubled / 2 / (width * height) if points else 1


def read_shots(path: str, characters: dict[str, list[Piece]]) -> list[Shot]:
    def middle(pieces: list[Piece]) -> Spot:
        left, bottom, right, top, _ = zip(*pieces)
        return (min(left) + max(right)) / 2, (min(bottom) + max(top)) / 2

    middles = {name: middle(pieces) for name, pieces in characters.items()}
    shots = []
    with open(path, encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            x, y, width, height = (float(row[key]) for key in ("x", "y", "width", "height"))
            if row["character"]:
                pieces, (dx, dy) = characters[row["character"]], middles[row["character"]]
            else:
                pieces = [(0, 0, width, height, filled_share(row["corners"], width, height))]
                dx, dy = width / 2, height / 2
            shots.append(Shot(row["field"], (x, y), (x + dx, y + dy), pieces, float(row["dose"])))
    return shots


def largest_error(shots: list[Shot], beta: float, ratio: float) -> float:
    by_dose = sorted(shots, key=lambda shot: shot.dose)
    sample = random.Random(1).sample(shots, min(SAMPLE, len(shots)))
    reach = REACH * beta + max(piece[2] for shot in shots for piece in shot.pieces) / 2
    squares = defaultdict(list)
    for shot in shots:
        squares[shot.centre[0] // reach, shot.centre[1] // reach].append(shot)
    errors = []
    for target in sample + by_dose[:SAMPLE // 2] + by_dose[-SAMPLE // 2:]:
        x, y = target.centre
        near = (shot for i in (-1, 0, 1) for j in (-1, 0, 1)
                for shot in squares[x // reach + i, y // reach + j]
                if math.dist(shot.centre, target.centre) < reach)
        blurred = 0.0
        for shot in near:
            dx, dy = shot.corner[0] - x, shot.corner[1] - y
            blurred += shot.dose / 4 * sum(
                share * (math.erf((dx + right) / beta) - math.erf((dx + left) / beta))
                * (math.erf((dy + top) / beta) - math.erf((dy + bottom) / beta))
                for left, bottom, right, top, share in shot.pieces)
        errors.append(abs((target.dose / 2 + ratio * blurred) / (1 / 2 + ratio) - 1))
    return max(errors)


def tree_length(spots: list[Spot]) -> float:
    """Kruskal's method, on the pairs within a distance that doubles until all are joined."""
    group = list(range(len(spots)))

    def root(i: int) -> int:
        while group[i] != i:
            group[i] = group[group[i]]
            i = group[i]
        return i

    length, groups, reach = 0.0, len(spots), 0.5
    while groups > 1:
        roots = [root(i) for i in range(len(spots))]
        largest = max(set(roots), key=roots.count) if groups < 100 else None
        squares = defaultdict(list)
        for i, (x, y) in enumerate(spots):
            squares[x // reach, y // reach].append(i)
        pairs = sorted(
            (distance, a, b) for a, (x, y) in enumerate(spots) if roots[a] != largest
            for i in (-1, 0, 1) for j in (-1, 0, 1)
            for b in squares.get((x // reach + i, y // reach + j), ())
            if roots[a] != roots[b] and (distance := math.dist(spots[a], spots[b])) < reach)
        for distance, a, b in pairs:
            if root(a) != root(b):
                group[root(a)] = root(b)
                length, groups = length + distance, groups - 1
        reach *= 2
    return length


def main() -> None:
    characters, ratio = read_characters(sys.argv[1]), float(sys.argv[2])
    lists = [(float(beta), read_shots(path, characters))
             for beta, _, path in (word.partition("=") for word in sys.argv[3:])]
    fields = defaultdict(list)
    for shot in lists[0][1]:
        fields[shot.field].append(shot.centre)
    print(json.dumps({
        "errors": [largest_error(shots, beta, ratio) for beta, shots in lists],
        "path": sum(sum(map(math.dist, spots, spots[1:])) for spots in fields.values()),
        "tree": sum(tree_length(spots) for spots in fields.values())}))


if __name__ == "__main__":
    main()
