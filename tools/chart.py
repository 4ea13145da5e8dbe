"""Draws docs/performance.svg from the XMark table in docs/performance.md.

usage: chart.py
"""

import re
from dataclasses import dataclass
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
COLOURS = {"xsparql": "#1b6ca8", "Saxon-HE": "#e0903c", "BaseX": "#9aa3ab"}
LEFT, TOP, HEIGHT, BAR, GAP = 44, 40, 220, 10, 10


@dataclass
class Time:
    seconds: float
    was_stopped: bool


def read_times() -> dict[str, dict[str, Time]]:
    """By query, and then by engine."""
    rows = [[cell.strip() for cell in line.strip("|").split("|")]
            for line in (DOCS / "performance.md").read_text().splitlines() if line.startswith("|")]
    header = next(row for row in rows if set(COLOURS) <= set(row))
    return {row[0]: {engine: Time(float(re.findall(r"[\d.]+", cell)[0]), cell.startswith("over"))
                     for engine, cell in zip(header, row) if engine in COLOURS}
            for row in rows if re.fullmatch(r"Q\d+", row[0])}


def label(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{text}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:g}" y="{y:.1f}" width="{width:g}" height="{height:.1f}" fill="{colour}"/>'


def draw(times: dict[str, dict[str, Time]]) -> str:
    step = len(COLOURS) * BAR + GAP
    width, floor = LEFT + step * len(times) + GAP, TOP + HEIGHT
    longest = max(time.seconds for engines in times.values() for time in engines.values())
    parts = [box(0, 0, width, floor + 26, "#fff")]
    for seconds in range(0, int(longest) + 1, 2):
        y = floor - HEIGHT * seconds / longest
        parts += [box(LEFT, y, width - LEFT - GAP, 1, "#e4e7ea"),
                  label(LEFT - 6, y + 4, f"{seconds} s", "end")]
    for number, (query, engines) in enumerate(times.items()):
        x = LEFT + GAP / 2 + number * step
        parts.append(label(x + (step - GAP) / 2, floor + 17, query))
        for place, (engine, time) in enumerate(engines.items()):
            height = HEIGHT * time.seconds / longest
            parts.append(box(x + place * BAR, floor - height, BAR - 1, height, COLOURS[engine]))
            if time.was_stopped:
                parts.append(label(x + (place + 0.5) * BAR, floor - height - 3, "+"))
    for place, (engine, colour) in enumerate(COLOURS.items()):
        x = LEFT + place * 100
        parts += [box(x, 8, BAR, BAR, colour), label(x + BAR + 5, 17, engine, "start")]
    parts.append(label(width - GAP, 17, "Whole process; + was stopped there", "end"))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {floor + 26}" '
            'font-family="sans-serif" font-size="12">\n' + "\n".join(parts) + "\n</svg>\n")


if __name__ == "__main__":
    (DOCS / "performance.svg").write_text(draw(read_times()))
