"""An SVG chart of what `compare` measured: a bar for each program, either side of the peer."""

import math
import statistics
from xml.sax.saxutils import escape

from tables import Rows

WIDTH, LEFT, RIGHT, TOP, ROW = 720, 130, 50, 64, 15
FASTER, SLOWER, INK, GRID = "#2a7ab0", "#d1603d", "#222", "#ddd"


def text(x: float, y: float, content: str, anchor: str = "middle", style: str = "") -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{style}>'
            f"{escape(content)}</text>")


def run_time_chart(programs: Rows) -> str:
    ratios = sorted(((row["ratios"]["run_wall"], row["ratios"].get("run_user"), name)
                     for name, row in programs.items()), key=lambda each: (each[0], each[2]))
    shown = [ratio for wall, user, _ in ratios for ratio in (wall, user) if ratio]
    # The axis is logarithmic, with a tick at each power of two.
    low = min(-1, math.floor(math.log2(min(shown))))
    high = max(1, math.ceil(math.log2(max(shown))))
    bottom = TOP + ROW * len(ratios)

    def place(ratio: float) -> float:
        return LEFT + (math.log2(ratio) - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    mean = statistics.geometric_mean(wall for wall, _, _ in ratios)
    parts = [f'<rect width="{WIDTH}" height="{bottom + 12}" fill="white"/>',
             text(WIDTH / 2, 20, "Run time, Smelt over MLton", style=' font-size="14"'),
             text(WIDTH / 2, 37, "Bars are wall time and dots user time. The dashed line is the "
                                 f"geometric mean, {mean:.2f}.")]
    for power in range(low, high + 1):
        x = place(2.0 ** power)
        parts += [f'<path d="M{x:.1f} {TOP - 4}V{bottom}" stroke="{GRID if power else INK}"/>',
                  text(x, TOP - 8, str(2 ** power) if power >= 0 else f"1/{2 ** -power}")]
    for index, (wall, user, name) in enumerate(ratios):
        y = TOP + ROW * index
        start, end = sorted((place(1), place(wall)))
        parts += [text(LEFT - 8, y + 11, name, "end"),
                  text(WIDTH - 12, y + 11, f"{wall:.2f}", "end"),
                  f'<rect x="{start:.1f}" y="{y + 2}" width="{end - start:.1f}" height="{ROW - 4}" '
                  f'fill="{FASTER if wall <= 1 else SLOWER}"/>']
        if user:
            parts.append(f'<circle cx="{place(user):.1f}" cy="{y + ROW / 2}" r="2.5" fill="{INK}" '
                         'stroke="white"/>')
    parts.append(f'<path d="M{place(mean):.1f} {TOP - 4}V{bottom}" stroke="{INK}" '
                 'stroke-dasharray="4 3"/>')
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" '
            f'font-family="sans-serif" font-size="11" fill="{INK}">\n' + "\n".join(parts) +
            "\n</svg>\n")
