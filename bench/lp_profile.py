"""Draws a performance profile (Dolan and Moré, 2002) as SVG."""

from __future__ import annotations

import math

WIDTH, HEIGHT = 640, 340
LEFT, RIGHT, TOP, BOTTOM = 60, 540, 40, 285
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#666666"]
DASHES = ["none", "8 3", "3 3", "10 3 2 3", "1 3"]
LARGEST_FACTOR = 16


def x_of(factor: float) -> float:
    return LEFT + (RIGHT - LEFT) * math.log(factor, LARGEST_FACTOR)


def y_of(share: float) -> float:
    return BOTTOM - (BOTTOM - TOP) * share


def label(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{text}</text>'


def axes(title: str) -> list[str]:
    parts = [label((LEFT + RIGHT) / 2, 22, title),
             label((LEFT + RIGHT) / 2, HEIGHT - 14, "time, as a multiple of the fastest solver's")]
    for doublings in range(LARGEST_FACTOR.bit_length()):
        x = x_of(2**doublings)
        parts += [f'<path d="M{x:.1f} {TOP}V{BOTTOM}" stroke="#ddd"/>',
                  label(x, BOTTOM + 18, str(2**doublings))]
    for percent in range(0, 101, 25):
        y = y_of(percent / 100)
        parts += [f'<path d="M{LEFT} {y:.1f}H{RIGHT}" stroke="#ddd"/>',
                  label(LEFT - 8, y + 4, f"{percent}%", "end")]
    return parts


def staircase(factors: list[float]) -> str:
    steps = [f"H{x_of(factor):.1f}V{y_of(count / len(factors)):.1f}"
             for count, factor in enumerate(sorted(factors), 1) if factor <= LARGEST_FACTOR]
    return f"M{LEFT} {BOTTOM}{''.join(steps)}H{RIGHT}"


def profile_svg(title: str, seconds: dict[str, list[float]]) -> str:
    """`seconds` has each solver's time on each problem, infinite where it found no optimum."""
    fastest = [min(times) for times in zip(*seconds.values())]
    parts = axes(title)
    for place, (name, times) in enumerate(seconds.items()):
        factors = [time / best if time < math.inf else time for time, best in zip(times, fastest)]
        pen = (f'fill="none" stroke="{COLOURS[place]}" stroke-width="2" '
               f'stroke-dasharray="{DASHES[place]}"')
        y = TOP + 10 + 22 * place
        parts += [f'<path d="{staircase(factors)}" {pen}/>',
                  f'<path d="M{RIGHT + 10} {y}h28" {pen}/>',
                  label(RIGHT + 44, y + 4, name, "start")]
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">',
        f"<title>{title}</title>", f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        *parts, "</svg>", ""])
