"""Draws the ratios of a benchmark run as an SVG bar chart."""

from html import escape
from math import log2

LEFT, WIDTH, TOP, ROW = 110, 560, 46, 17
# The axis is logarithmic, so that twice as fast and twice as slow are equally long.
TICKS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1.0, 2.0, 4.0]


def place(ratio: float) -> float:
    clamped = min(max(ratio, TICKS[0]), TICKS[-1])
    return LEFT + WIDTH * log2(clamped / TICKS[0]) / log2(TICKS[-1] / TICKS[0])


def text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def draw(ratios: dict[str, float]) -> str:
    bottom = TOP + ROW * len(ratios)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 30}" '
             f'height="{bottom + 10}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(LEFT + WIDTH / 2, 16, "Time of mgsc over time of C++, on one thread", "middle")]
    for tick in TICKS:
        parts += [text(place(tick), TOP - 8, f"1/{1 / tick:.0f}" if tick < 1 else f"{tick:.0f}",
                       "middle"),
                  f'<path d="M{place(tick):.0f} {TOP - 3}V{bottom}" '
                  f'stroke="{"#333" if tick == 1 else "#e4e4e4"}"/>']
    for row, (name, ratio) in enumerate(sorted(ratios.items(), key=lambda item: item[1])):
        y, faster = TOP + ROW * row, ratio < 1
        left, right = sorted([place(ratio), place(1)])
        parts += [text(LEFT - 10, y + 12, name, "end"),
                  f'<rect x="{left:.0f}" y="{y + 2}" width="{right - left:.0f}" height="{ROW - 4}" '
                  f'fill="{"#2b7bba" if faster else "#d9822b"}"/>',
                  text(place(ratio) + (-4 if faster else 4), y + 12, f"{ratio:.2f}",
                       "end" if faster else "start")]
    return "\n".join([*parts, "</svg>", ""])
