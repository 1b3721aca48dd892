"""The plot of problems solved against time, as SVG that follows the reader's light or dark theme."""

import math
from collections.abc import Sequence

WIDTH, HEIGHT = 720, 400
LEFT, RIGHT, TOP, BOTTOM = 64, 604, 44, 344
FIRST_SECONDS = 0.001

STYLE = """
svg { --paper: #fff; --ink: #1f2328; --grid: #d8dee4; --first: #0969da; --second: #bc4c00 }
@media (prefers-color-scheme: dark) {
  svg { --paper: #0d1117; --ink: #e6edf3; --grid: #30363d; --first: #58a6ff; --second: #f0883e }
}
rect { fill: var(--paper) }
line { stroke: var(--grid) }
text { fill: var(--ink); font: 14px sans-serif }
path { fill: none; stroke: currentColor; stroke-width: 2.5; stroke-linejoin: round }
g text { fill: currentColor; font-weight: bold }
.scheck { color: var(--first) }
.Spacer { color: var(--second) }
"""


def text(x: float, y: float, anchor: str, content: object) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{content}</text>'


def line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"/>'


def svg(
    scheck: Sequence[float], spacer: Sequence[float], total: int, limit: float
) -> str:
    """Each tool is given by the seconds that it took on each problem that it solved."""

    def x(seconds: float) -> float:
        share = math.log(max(seconds / FIRST_SECONDS, 1), limit / FIRST_SECONDS)
        return LEFT + share * (RIGHT - LEFT)

    def y(count: int) -> float:
        return BOTTOM - count / max(total, 1) * (BOTTOM - TOP)

    title = f"Problems solved, of {total}, within a time for each"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" role="img">',
        f"<title>{title}</title><style>{STYLE}</style>",
        f'<rect width="{WIDTH}" height="{HEIGHT}"/>',
        text(LEFT, TOP - 18, "start", title),
        text((LEFT + RIGHT) / 2, BOTTOM + 44, "middle", "whole-process time"),
    ]
    for count in range(0, total + 1, 50):
        parts.append(line(LEFT, y(count), RIGHT, y(count)))
        parts.append(text(LEFT - 8, y(count) + 5, "end", count))
    decades = (FIRST_SECONDS * 10**power for power in range(7))
    for tick in [*(seconds for seconds in decades if seconds < limit / 1.8), limit]:
        label = f"{tick * 1000:g} ms" if tick < 1 else f"{tick:g} s"
        parts.append(line(x(tick), TOP, x(tick), BOTTOM))
        parts.append(text(x(tick), BOTTOM + 20, "middle", label))

    # The labels move apart where the curves end close together.
    gap = y(len(spacer)) - y(len(scheck))
    shift = math.copysign(max(16 - abs(gap), 0) / 2, gap)
    for name, times, nudge in [("Spacer", spacer, shift), ("scheck", scheck, -shift)]:
        stairs = "".join(
            f"H{x(seconds):.1f}V{y(count):.1f}"
            for count, seconds in enumerate(sorted(times), 1)
        )
        path = f'<path d="M{LEFT} {BOTTOM}{stairs}H{RIGHT}"/>'
        end = y(len(times)) + 5 + nudge
        label = text(RIGHT + 8, end, "start", f"{name} {len(times)}")
        parts.append(f'<g class="{name}">{path}{label}</g>')
    return "\n".join([*parts, "</svg>\n"])
