"""Finds the outlines of the layout and the stencil in Chromium's PDF of a report."""

import re
import zlib
from typing import NamedTuple

# In points.
LEAST_WIDTH = 150  # which no shot or frame reaches
MARGIN = 28  # Chromium's default, 1 cm


class Outline(NamedTuple):
    proportion: float  # width to height
    is_whole: bool  # within its page's margins


def stroked_rectangles(content):
    """Each as (width, bottom, top) on the page. Nothing in a report is turned."""
    states = [(1, 1, 0)]  # the scales of x and y, and the shift of y
    for words in (line.split() for line in content.replace(b" re\nS", b" re-S").splitlines()):
        wide, high, shift = states[-1]
        if words == [b"q"]:
            states.append(states[-1])
        elif words == [b"Q"]:
            states.pop()
        elif words[-1:] == [b"cm"]:
            a, _, _, d, _, f = map(float, words[:6])
            states[-1] = wide * a, high * d, shift + high * f
        elif words[-1:] == [b"re-S"]:
            _, y, width, height = map(float, words[:4])
            yield abs(wide * width), *sorted([shift + high * y, shift + high * (y + height)])


def outlines_in(pdf):
    parts = dict(re.findall(rb"(\d+) 0 obj\n(.*?)\nendobj", pdf, re.DOTALL))
    for page in (body for body in parts.values() if b"/Type /Page\n" in body):
        page_height = float(re.search(rb"/MediaBox \[0 0 \S+ ([\d.]+)", page)[1])
        stream = parts[re.search(rb"/Contents (\d+)", page)[1]].split(b"stream\n", 1)[1]
        for width, bottom, top in stroked_rectangles(zlib.decompressobj().decompress(stream)):
            if width >= LEAST_WIDTH:
                yield Outline(width / (top - bottom),
                              MARGIN <= bottom and top <= page_height - MARGIN)
