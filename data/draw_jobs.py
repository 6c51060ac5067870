#!/usr/bin/env python3
"""Draws the manual's pictures of jobs, each from a real run of `design` on the example chip.

usage: LD_LIBRARY_PATH=/usr/lib/klayout /usr/bin/python3 data/draw_jobs.py build/eblow-solve
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

sys.path.append("/usr/lib/klayout/pymod")  # where Debian keeps KLayout's module
from klayout import db  # type: ignore[import]  # noqa: E402

DATA = Path(__file__).resolve().parent
WIDTH, MARGIN, TITLE = 900, 16, 30  # in pixels
PIECE_WIDTH = 500
GREY, PALE, INK, SHAPED = "#7b8798", "#c9d0db", "#1a2333", "#f0962e"
# All are cool, so that the shaped shots stand out.
CHARACTER_COLOURS = ("#2563d6", "#0c8f6b", "#8a4fd3", "#1ba3c6", "#27408b", "#5fae4b")
LEGEND = ((MARGIN, CHARACTER_COLOURS, "Each frame is one character shot"),
          (350, (SHAPED,), "Each of these is one shaped shot"),
          (630, (PALE,), "Characters that are used elsewhere"))


@dataclass(frozen=True)
class Picture:
    path: Path
    layer: int
    options: str
    piece: tuple[float, float, float, float]  # the rectangle that is shown, in um


PICTURES = (
    Picture(DATA / "job.svg", 4, "--stencil 40x40", (44, 20.9, 62, 26.6)),
    Picture(DATA / "memory.svg", 2, "--stencil 8x8 --window 133.76,0,153.56,10.56",
            (133.6, 0, 153.7, 10.56)),
)


@dataclass(frozen=True)
class Shot:
    character: str  # empty for a shaped shot
    polygons: list[Any]
    bounds: Any


def read(path: Path) -> Any:
    layout = db.Layout()
    layout.read(str(path))
    return layout


def shots_in(layout: Any, cell: Any, layer: tuple[int, int], place: Any) -> list[Shot]:
    """Of a job, or the characters of a stencil. They are in um."""
    if cell.name.startswith("CP_"):
        openings = db.Region(cell.begin_shapes_rec(layout.layer(*layer))).merged()
        polygons = [one.to_dtype(layout.dbu).transformed(place) for one in openings.each()]
        return [Shot(cell.name, polygons, sum((one.bbox() for one in polygons), db.DBox()))]
    shaped = [shape.dpolygon.transformed(place)
              for shape in cell.shapes(layout.layer(*layer)).each() if not shape.is_text()]
    shots = [Shot("", [polygon], polygon.bbox()) for polygon in shaped]
    for instance in cell.each_inst():
        for inner in instance.dcell_inst.each_trans():
            shots += shots_in(layout, instance.cell, layer, place * inner)
    return shots


def path(polygons: list[Any], style: str) -> str:
    rings = [ring for polygon in polygons for ring in
             (polygon.each_point_hull(), *map(polygon.each_point_hole, range(polygon.holes())))]
    outline = "".join("M" + " ".join(f"{point.x:g},{point.y:g}" for point in ring) + "Z"
                      for ring in rings)
    return f'<path d="{outline}" {style}/>'


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{words}</text>'


def panel(x: float, y: float, width: float, view: Any, title: str, paths: list[str]) -> str:
    """The title, and below it the paths, cut off at the view."""
    scale = width / view.width()
    size = f'width="{width:g}" height="{view.height() * scale:g}"'
    return "\n".join([
        text(x, y + TITLE - 9, title, 'font-weight="bold"'),
        f'<svg x="{x:g}" y="{y + TITLE:g}" {size} '
        f'viewBox="{view.left:g} {-view.top:g} {view.width():g} {view.height():g}">',
        f'<g transform="scale(1 -1)" stroke-width="{1 / scale:g}">', *paths, "</g></svg>",
        f'<rect x="{x:g}" y="{y + TITLE:g}" {size} fill="none" stroke="{PALE}"/>'])


def draw_shot(shot: Shot, colours: dict[str, str]) -> str:
    if not shot.character:
        return path(shot.polygons, f'fill="{SHAPED}" stroke="#7a3d00"')
    colour = colours[shot.character]
    return (path([db.DPolygon(shot.bounds)], f'fill="{colour}" fill-opacity="0.1" '
                 f'stroke="{colour}" stroke-opacity="0.7"')
            + path(shot.polygons, f'fill="{colour}"'))


def draw_legend(y: float, picture: str) -> str:
    """Of the colours that the picture is filled with."""
    parts = []
    for x, all_colours, words in LEGEND:
        colours = [colour for colour in all_colours if f'fill="{colour}"' in picture]
        parts += [f'<rect x="{x + 14 * number}" y="{y - 11:g}" width="12" height="12" '
                  f'fill="{colour}"/>' for number, colour in enumerate(colours)]
        if colours:
            parts.append(text(x + 14 * len(colours) + 4, y, words, 'font-size="12.5"'))
    return "\n".join(parts)


def draw(picture: Picture, results: Path) -> str:
    layer, view, unmoved = (picture.layer, 0), db.DBox(*picture.piece), db.DTrans()
    chip, stencil = read(DATA / "chip.gds"), read(results / "stencil.gds")
    job = read(results / f"job-{picture.layer}.0.gds")
    drawn = db.Region(chip.top_cell().begin_shapes_rec(chip.layer(*layer))).merged()
    drawn &= db.Region(view.to_itype(chip.dbu))
    shots = [shot for shot in shots_in(job, job.top_cell(), layer, unmoved)
             if shot.bounds.overlaps(view)]
    used = dict.fromkeys(shot.character for shot in shots if shot.character)
    colours = {name: CHARACTER_COLOURS[number % len(CHARACTER_COLOURS)]
               for number, name in enumerate(used)}
    characters = shots_in(stencil, stencil.top_cell(), (1, 0), unmoved)
    outline = stencil.top_cell().dbbox()

    row = TITLE + PIECE_WIDTH * view.height() / view.width()
    right = PIECE_WIDTH + 2 * MARGIN
    height = round(2 * row + 3 * MARGIN)
    panels = "\n".join([
        panel(MARGIN, 0, PIECE_WIDTH, view, f"In: the layout, here {view.width():.0f} um of it",
              [path([one.to_dtype(chip.dbu) for one in drawn.each()], f'fill="{GREY}"')]),
        panel(MARGIN, row + MARGIN / 2, PIECE_WIDTH, view, "Out: the job that writes it",
              [draw_shot(shot, colours) for shot in shots]),
        panel(right, 0, WIDTH - right - MARGIN, outline,
              f"Out: the stencil, {outline.width():g} x {outline.height():g} um",
              [path(one.polygons, f'fill="{colours.get(one.character, PALE)}"')
               for one in characters])])
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="14" fill="{INK}" '
        'fill-rule="evenodd">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        panels, draw_legend(height - 12, panels), "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="eblow-solve")
    program = parser.parse_args().program.resolve()
    for picture in PICTURES:
        with tempfile.TemporaryDirectory() as folder:
            options = f"--layer {picture.layer}/0 --aperture 4 --max-shot 1 {picture.options}"
            subprocess.run([str(program), "design", str(DATA / "chip.gds"), *options.split(),
                            "--quiet", "-o", folder], check=True)
            picture.path.write_text(draw(picture, Path(folder)))


if __name__ == "__main__":
    main()
