"""Draws the ratios of a benchmark run as an SVG bar chart."""

from html import escape
from math import log2
from statistics import geometric_mean

from measure import Race

LEFT, WIDTH, TOP, ROW = 130, 600, 46, 16
# The axis is logarithmic, so that twice as fast and twice as slow are equally long.
TICKS = [2.0**power for power in range(-6, 6)]


def place(ratio: float) -> float:
    clamped = min(max(ratio, TICKS[0]), TICKS[-1])
    return LEFT + WIDTH * log2(clamped / TICKS[0]) / log2(TICKS[-1] / TICKS[0])


def text(x: float, y: float, words: str, anchor: str, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{weight}>{escape(words)}</text>'


def bar(y: int, name: str, race: Race) -> list[str]:
    faster = race.ratio < 1
    left, right = sorted([place(race.ratio), place(1)])
    return [text(LEFT - 34, y + 12, name, "end"),
            f'<rect x="{left:.0f}" y="{y + 2}" width="{right - left:.0f}" height="{ROW - 4}" '
            f'fill="{"#2b7bba" if faster else "#d9822b"}"/>',
            text(place(race.ratio) + (-4 if faster else 4), y + 12, str(race),
                 "end" if faster else "start")]


def draw(kinds: dict[str, dict[str, Race]]) -> str:
    bottom = TOP + ROW * sum(len(races) + 2 for races in kinds.values())
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 30}" '
             f'height="{bottom + 10}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(LEFT + WIDTH / 2, 16, "Time of mgsc over time of C++, on one thread", "middle")]
    for tick in TICKS:
        parts += [text(place(tick), TOP - 8, f"1/{1 / tick:.0f}" if tick < 1 else f"{tick:.0f}",
                       "middle"),
                  f'<path d="M{place(tick):.0f} {TOP - 3}V{bottom}" '
                  f'stroke="{"#333" if tick == 1 else "#e4e4e4"}"/>']
    y = TOP
    for kind, races in kinds.items():
        mean = geometric_mean(race.ratio for race in races.values())
        parts.append(text(6, y + ROW + 10, f"{kind}: {mean:.2f}", "start", bold=True))
        y += 2 * ROW
        for name in sorted(races, key=lambda name: races[name].ratio):
            parts += bar(y, name, races[name])
            y += ROW
    return "\n".join([*parts, "</svg>", ""])
