#!/usr/bin/python3
"""Looks for pops in 1280x720 RGB frames on standard input, from a camera that creeps along. Prints JSON.

Smooth motion cancels in the second difference of three frames, and a change of level does not. Each figure is
that difference's mean over a square of 16 pixels, in levels out of 255: the worst square of a typical frame,
and the worst of all.
"""
import json
import sys

import numpy as np

WIDTH, HEIGHT, SQUARE = 1280, 720, 16


def main() -> None:
    frames = []
    worst = []
    while data := sys.stdin.buffer.read(WIDTH * HEIGHT * 3):
        frames.append(np.frombuffer(data, np.uint8)[1::3].astype(np.int16))
        if len(frames) == 3:
            jerk = np.abs(frames[2] - 2 * frames[1] + frames.pop(0))
            squares = jerk.reshape(HEIGHT // SQUARE, SQUARE, WIDTH // SQUARE, SQUARE).sum(axis=(1, 3))
            worst.append(squares.max() / SQUARE**2)
    print(json.dumps({"frames": len(worst), "typical": float(np.median(worst)), "worst": float(max(worst))}))


if __name__ == "__main__":
    main()
