"""Flat GDSII layouts in nm. A shape is (left, bottom, right, top), or a ring (x, y, x, y...)."""

import struct

NANOMETRE_UNITS = bytes.fromhex("3e4189374bc6a7f0" "3944b82fa09b5a54")


def combs(count):
    """A square of count x count groups, each of nine teeth that take a shot each."""
    return [(x, y, x + 300, y + 500 + 100 * tooth)
            for left in range(0, 4000 * count, 4000) for bottom in range(0, 4000 * count, 4000)
            for tooth in range(3) for x in [left + 1300 * tooth]
            for y in range(bottom, bottom + 3900, 1300)]


def write_layout(path, shapes_by_layer):
    def record(kind, body=b""):
        return struct.pack(">HH", len(body) + 4, kind) + body

    def boundary(layer, shape):
        left, bottom, right, top, *more = shape
        ring = shape if more else (left, bottom, right, bottom, right, top, left, top, left, bottom)
        return (record(0x0800) + record(0x0D02, struct.pack(">H", layer)) + record(0x0E02, bytes(2))
                + record(0x1003, struct.pack(f">{len(ring)}i", *ring)) + record(0x1100))

    path.write_bytes(b"".join([
        record(0x0002, struct.pack(">H", 600)), record(0x0102, bytes(24)), record(0x0206, b"chip"),
        record(0x0305, NANOMETRE_UNITS), record(0x0502, bytes(24)), record(0x0606, b"chip"),
        *(boundary(layer, one) for layer, many in shapes_by_layer.items() for one in many),
        record(0x0700), record(0x0400)]))
