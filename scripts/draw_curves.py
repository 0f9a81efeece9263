#!/usr/bin/python3
"""Draws docs/images/curves.svg: all six curves through the same waypoints, from `overfly path`."""

import csv
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WAYPOINTS = [(0, 150, 300), (700, 150, 300), (1400, 150, 300), (1750, 1050, 300), (2050, 1000, 560),
             (2450, 100, 620), (3300, 350, 620), (2950, 1100, 620)]
COLOURS = {"kim": "#d55e00", "ferguson": "#0072b2", "akima": "#009e73", "junkins": "#b5509b",
           "lopping": "#b8860b", "straight": "#444b53"}
WIDTH, HEIGHT = 330, 265

Point = tuple[float, float]
Poses = list[dict[str, str]]


def fly(curve: str) -> Poses:
    with tempfile.TemporaryDirectory() as folder:
        route = Path(folder, "route.csv")
        route.write_text("x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in WAYPOINTS))
        table = subprocess.check_output(
            [str(ROOT / "build/overfly"), "path", "--route", str(route), "--curve", curve], text=True)
    return list(csv.DictReader(table.splitlines()))


def from_above(x: float, y: float) -> Point:
    return 20 + 0.085 * x, 150 - 0.085 * y


def from_the_side(distance: float, z: float) -> Point:
    return 20 + 0.05 * distance, 285 - 0.16 * z


def line(points: list[Point], colour: str, width: float) -> str:
    text = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{text}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def view(knots: list[Point], points: list[Point], colour: str) -> list[str]:
    dots = [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.8" fill="#fff" stroke="#222"/>' for x, y in knots]
    return [line(knots, "#c4c9cf", 1), line(points, colour, 2), *dots]


def panel(curve: str) -> list[str]:
    poses = fly(curve)
    length = float(poses[-1]["distance"])
    starts = {pose["leg"]: float(pose["distance"]) for pose in reversed(poses)}
    distances = [*sorted(starts.values()), length]
    return [
        f'<text x="16" y="26" font-size="16" font-weight="bold" fill="{COLOURS[curve]}">{curve}</text>',
        f'<text x="{WIDTH - 16}" y="26" text-anchor="end">{length:,.0f} m</text>',
        '<text x="16" y="70">from above</text><text x="16" y="200">height</text>',
        *view([from_above(x, y) for x, y, _ in WAYPOINTS],
              [from_above(float(pose["x"]), float(pose["y"])) for pose in poses], COLOURS[curve]),
        *view([from_the_side(distance, z) for distance, (_, _, z) in zip(distances, WAYPOINTS)],
              [from_the_side(float(pose["distance"]), float(pose["z"])) for pose in poses], COLOURS[curve]),
    ]


def main() -> None:
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{3 * WIDTH}" height="{2 * HEIGHT}" '
             'font-family="sans-serif" font-size="12" fill="#68707a" stroke-linejoin="round">']
    for index, curve in enumerate(COLOURS):
        parts += [f'<g transform="translate({index % 3 * WIDTH} {index // 3 * HEIGHT})">',
                  f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff" stroke="#e3e6ea"/>',
                  *panel(curve), "</g>"]
    (ROOT / "docs/images/curves.svg").write_text("\n".join(parts) + "\n</svg>\n")


if __name__ == "__main__":
    main()
