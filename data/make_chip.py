#!/usr/bin/env python3
"""Writes the example layout: rows of made-up standard cells beside a small memory.

The shapes look like a chip's, but form no working circuit. Lengths are in nanometres.
"""

from __future__ import annotations

import argparse
import random
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

DIFFUSION, POLY, CONTACT, METAL_1, METAL_2, OUTLINE = 1, 2, 3, 4, 5, 63
PITCH = 440
ROW_HEIGHT = 2640
ROW_PITCHES = 300
BIT_WIDTH, BIT_COLUMNS = 1320, 16

# Each function's number of gates and its share of the placements, at the weakest drive.
FUNCTIONS = {
    "inv": (1, 30), "buf": (2, 22), "nand2": (2, 34), "nor2": (2, 20), "nand3": (3, 12),
    "nor3": (3, 7), "and2": (3, 10), "or2": (3, 7), "aoi21": (3, 14), "oai21": (3, 13),
    "nand4": (4, 4), "aoi22": (4, 9), "oai22": (4, 6), "ao21": (4, 4), "xor2": (5, 7),
    "xnor2": (5, 7), "mux2": (6, 14), "maj3": (6, 2), "ha": (7, 2), "latch": (10, 3),
    "fa": (13, 3), "dff": (14, 20), "dffr": (16, 8),
}
DRIVES = {1: 1.0, 2: 0.3, 4: 0.08}

Box = tuple[int, int, int, int, int]  # layer, left, bottom, right, top


@dataclass(frozen=True)
class StandardCell:
    name: str
    gates: int
    share: float

    @property
    def width(self) -> int:
        return (self.gates + 1) * PITCH


def record(kind: int, data_type: int = 0, data: bytes = b"") -> bytes:
    data += b"\0" * (len(data) % 2)
    return struct.pack(">HBB", len(data) + 4, kind, data_type) + data


def shorts(kind: int, *values: int) -> bytes:
    return record(kind, 2, struct.pack(f">{len(values)}h", *values))


def points(*coordinates: int) -> bytes:
    return record(0x10, 3, struct.pack(f">{len(coordinates)}i", *coordinates))


def real(value: float) -> bytes:
    """A positive number as GDSII holds it: a fraction times a power of 16."""
    exponent = -64
    while value >= 16.0 ** exponent:
        exponent += 1
    return bytes([exponent + 64]) + round(value * 16.0 ** (14 - exponent)).to_bytes(7, "big")


def boundary(box: Box) -> bytes:
    layer, left, bottom, right, top = box
    ring = points(left, bottom, right, bottom, right, top, left, top, left, bottom)
    return record(0x08) + shorts(0x0D, layer) + shorts(0x0E, 0) + ring + record(0x11)


def reference(name: str, x: int, y: int, flip_x: bool = False, flip_y: bool = False) -> bytes:
    """The cell's origin lands on (x, y); flip_x negates x, and flip_y negates y."""
    pose = record(0x1A, 1, b"\x80\0" if flip_x != flip_y else b"\0\0")
    if flip_x:
        pose += record(0x1C, 5, real(180))
    return record(0x0A) + record(0x12, 6, name.encode()) + pose + points(x, y) + record(0x11)


def array(name: str, x: int, columns: int, rows: int, width: int, height: int) -> bytes:
    return (record(0x0B) + record(0x12, 6, name.encode()) + shorts(0x13, columns, rows)
            + points(x, 0, x + columns * width, 0, x, rows * height) + record(0x11))


DATES = (2000, 1, 1, 0, 0, 0) * 2


def cell(name: str, elements: list[bytes]) -> bytes:
    return shorts(0x05, *DATES) + record(0x06, 6, name.encode()) + b"".join(elements) + record(0x07)


def contact(x: int, y: int) -> Box:
    return (CONTACT, x - 80, y - 80, x + 80, y + 80)


def draw_gate(x: int, dice: random.Random) -> Iterator[Box]:
    """Two transistors with one gate, which may jog to its neighbour or have a pin."""
    jog = dice.choice([0, 0, 0, 90, -90])
    yield (POLY, x - 70, 130, x + 70, 1250)
    yield (POLY, x - 70 + jog, 1110, x + 70 + jog, ROW_HEIGHT - 130)
    if dice.random() < 0.65:
        y = dice.choice([1110, 1250])
        yield (POLY, x - 140, y - 140, x + 140, y + 140)
        yield contact(x, y)
        yield (METAL_1, x - 100, y - 130, x + 100, y + 130)


def draw_terminals(gates: int, dice: random.Random) -> Iterator[Box]:
    """Between the gates, contacts go in turn to a power rail and to a strap toward the output."""
    for rail, near, far, strap in ((0, 380, 660, 800), (ROW_HEIGHT, 2260, 1900, 1600)):
        tied = dice.randrange(2)
        for column in range(gates + 1):
            x = PITCH // 2 + column * PITCH
            if column % 2 == tied:
                yield contact(x, near)
                yield (METAL_1, x - 90, min(rail, near - 110), x + 90, max(rail, near + 110))
            elif dice.random() < 0.85:
                yield contact(x, far)
                yield (METAL_1, x - 90, min(far - 130, strap), x + 90, max(far + 130, strap))
                if column + 2 <= gates and dice.random() < 0.6:
                    yield (METAL_1, x - 90, strap - 70, x + 2 * PITCH + 90, strap + 70)


def draw_standard_cell(gates: int, dice: random.Random) -> Iterator[Box]:
    width = (gates + 1) * PITCH
    yield (OUTLINE, 0, 0, width, ROW_HEIGHT)
    yield (METAL_1, 0, 0, width, 170)
    yield (METAL_1, 0, ROW_HEIGHT - 170, width, ROW_HEIGHT)
    for gate in range(1, gates + 1):
        left, right = gate * PITCH - 330, gate * PITCH + 330
        yield (DIFFUSION, left, 260, right, dice.choice([760, 760, 900]))
        yield (DIFFUSION, left, dice.choice([1480, 1480, 1760]), right, ROW_HEIGHT - 260)
        yield from draw_gate(gate * PITCH, dice)
    yield from draw_terminals(gates, dice)


def place_row(row: int, library: list[StandardCell], dice: random.Random) -> Iterator[bytes]:
    """Odd rows are upside down, so that neighbours share their rails."""
    is_odd = row % 2 == 1
    x = 0
    while fitting := [one for one in library if x + one.width <= ROW_PITCHES * PITCH]:
        chosen = dice.choices(fitting, [one.share for one in fitting])[0]
        is_flipped = dice.random() < 0.35
        yield reference(chosen.name, x + chosen.width * is_flipped, (row + is_odd) * ROW_HEIGHT,
                        is_flipped, is_odd)
        x += chosen.width + PITCH * dice.choice([0, 0, 0, 1])


def make_chip(rows: int) -> bytes:
    dice = random.Random(1)
    library = [StandardCell(f"{name}_x{drive}", gates + drive - 1, share * scarcity)
               for name, (gates, share) in FUNCTIONS.items() for drive, scarcity in DRIVES.items()
               if drive < 4 or gates < 4]
    cells = [cell(one.name, [boundary(box) for box in draw_standard_cell(one.gates, dice)])
             for one in library]
    cells.append(cell("bit", [boundary(box) for box in draw_standard_cell(2, dice)]))
    cells.append(cell("bit_pair", [reference("bit", 0, 0),
                                   reference("bit", 0, 2 * ROW_HEIGHT, flip_y=True)]))

    top = [placed for row in range(rows) for placed in place_row(row, library, dice)]
    logic_width = ROW_PITCHES * PITCH
    top.append(array("bit_pair", logic_width + 4 * PITCH, BIT_COLUMNS, rows // 2, BIT_WIDTH,
                     2 * ROW_HEIGHT))
    for x in (-1600, logic_width + PITCH):
        top.append(boundary((METAL_1, x, 0, x + 900, rows * ROW_HEIGHT)))
    for x in range(10 * PITCH, logic_width, 40 * PITCH):
        top.append(boundary((METAL_2, x, 0, x + 1200, rows * ROW_HEIGHT)))
    cells.append(cell("chip", top))

    head = (shorts(0x00, 600) + shorts(0x01, *DATES) + record(0x02, 6, b"EXAMPLE")
            + record(0x03, 5, real(1e-3) + real(1e-9)))
    return head + b"".join(cells) + record(0x04)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="the GDSII file to write")
    parser.add_argument("--rows", type=int, default=44, help="rows of cells, at least 2")
    settings = parser.parse_args()
    settings.output.write_bytes(make_chip(settings.rows))


if __name__ == "__main__":
    main()
