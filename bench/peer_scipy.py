#!/usr/bin/python3
"""The job of paths.cpp, by SciPy's CubicSpline and a table of lengths. Prints JSON.

The table is coarser than overfly's, which favours the peer: `worst_step_error_m` says how far its frames are
from being 20 m apart, where overfly's are within a millimetre.
"""

import json
import math
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

FRAME_DISTANCE_M = 20.0
WAYPOINTS = 10_000
TABLE_STEPS_PER_LEG = 32
RUNS = 5

Array = NDArray[np.float64]


def seeded_waypoints(count: int) -> Array:
    """The same as those of paths.cpp."""
    state = 1

    def random() -> float:
        nonlocal state
        state = (state * 1664525 + 1013904223) % 2**32
        return state / 2**32

    points = []
    x = y = heading = 0.0
    for _ in range(count):
        heading += math.radians(120 * random() - 60)
        leg = 500 + 1000 * random()
        x += leg * math.sin(heading)
        y += leg * math.cos(heading)
        points.append((x, y, 500 + 200 * random()))
    return np.array(points)


def fly(points: Array) -> tuple[Any, Array, Array, Array, Array]:
    """The spline, and each frame's parameter, position, yaw and pitch. The ends are Ferguson's."""
    legs = len(points) - 1
    ends = ((1, points[1] - points[0]), (1, points[-1] - points[-2]))
    spline = CubicSpline(np.arange(legs + 1), points, bc_type=ends)

    table = np.linspace(0, legs, legs * TABLE_STEPS_PER_LEG + 1)
    chords = np.diff(spline(table), axis=0)
    lengths = np.concatenate(([0], np.cumsum(np.sqrt(np.einsum("ij,ij->i", chords, chords)))))
    t = np.interp(np.arange(0, lengths[-1] + FRAME_DISTANCE_M, FRAME_DISTANCE_M), lengths, table)

    dx, dy, dz = spline(t, 1).T
    yaw = np.degrees(np.arctan2(dx, dy))
    pitch = np.degrees(np.arctan2(dz, np.sqrt(dx * dx + dy * dy)))
    return spline, t, spline(t), yaw, pitch


def main() -> None:
    points = seeded_waypoints(WAYPOINTS)
    seconds = math.inf
    for _ in range(RUNS):
        start = time.process_time()
        spline, t, positions, _yaw, _pitch = fly(points)
        seconds = min(seconds, time.process_time() - start)

    speeds = np.linalg.norm(spline(t, 1), axis=1)
    middle_speeds = np.linalg.norm(spline((t[1:] + t[:-1]) / 2, 1), axis=1)
    steps = np.diff(t) * (speeds[:-1] + 4 * middle_speeds + speeds[1:]) / 6
    print(json.dumps({
        "waypoints": WAYPOINTS,
        "length_m": round(float(steps.sum()), 1),
        "frames": len(t),
        "last": positions[-1].round(3).tolist(),
        "seconds": round(seconds, 6),
        "frames_per_s": round(len(t) / seconds),
        "worst_step_error_m": round(float(np.abs(steps[:-1] - FRAME_DISTANCE_M).max()), 4),
    }))


if __name__ == "__main__":
    main()
