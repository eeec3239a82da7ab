"""The world of a map_server file, for the test robots."""

import math
import os

import numpy as np
import yaml
from PIL import Image

RANGE_M = 10.0
BEAMS = 720
GOAL_TOLERANCE_M = 0.25
NEIGHBOURS = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)]


def dilated(mask, radius):
    reach = int(radius)
    padded, result = np.pad(mask, reach), np.zeros_like(mask)
    for row, col in np.ndindex(2 * reach + 1, 2 * reach + 1):
        if math.hypot(row - reach, col - reach) <= radius:
            result |= padded[row : row + mask.shape[0], col : col + mask.shape[1]]
    return result


class World:
    """The truth, and what the lidar has shown of it."""

    def __init__(self, path):
        with open(path) as file:
            meta = yaml.safe_load(file)
        grey = np.flipud(np.array(Image.open(os.path.join(os.path.dirname(path), meta["image"])).convert("L"))) / 255
        self.solid = (grey if meta.get("negate") else 1 - grey) >= meta["free_thresh"]
        self.solid[[0, -1], :] = self.solid[:, [0, -1]] = True
        self.resolution, self.origin = meta["resolution"], meta["origin"]
        self.known = np.full(self.solid.shape, -1, np.int8)
        angles = np.linspace(0, 2 * math.pi, BEAMS, endpoint=False)
        steps = np.arange(0, RANGE_M / self.resolution, 0.5)
        self.beam_rows, self.beam_cols = np.outer(np.sin(angles), steps), np.outer(np.cos(angles), steps)

    def cell(self, x, y):
        return int((y - self.origin[1]) // self.resolution), int((x - self.origin[0]) // self.resolution)

    def centre(self, row, col):
        return self.origin[0] + (col + 0.5) * self.resolution, self.origin[1] + (row + 0.5) * self.resolution

    def ranges(self, x, y, yaw):
        """Metres to the first wall along each beam, anticlockwise from straight ahead; infinite if there is none."""
        angles = yaw + np.linspace(0, 2 * math.pi, BEAMS // 2, endpoint=False)
        metres = np.arange(0, RANGE_M, self.resolution / 2)
        rows = ((y - self.origin[1] + np.outer(np.sin(angles), metres)) // self.resolution).astype(int)
        cols = ((x - self.origin[0] + np.outer(np.cos(angles), metres)) // self.resolution).astype(int)
        hit = self.solid[np.clip(rows, 0, self.solid.shape[0] - 1), np.clip(cols, 0, self.solid.shape[1] - 1)]
        return np.where(hit.any(axis=1), metres[hit.argmax(axis=1)], math.inf)

    def scan(self, x, y):
        row, col = self.cell(x, y)
        rows = np.clip(self.beam_rows + row + 0.5, 0, self.solid.shape[0] - 1).astype(int)
        cols = np.clip(self.beam_cols + col + 0.5, 0, self.solid.shape[1] - 1).astype(int)
        hit = self.solid[rows, cols]
        seen = np.cumsum(hit, axis=1) - hit == 0
        self.known[rows[seen], cols[seen]] = 100 * hit[seen]

    def route(self, start, goal, radius_m):
        """Waypoints over known floor, by breadth-first search, or None."""
        walkable = (self.known == 0) & ~dilated(self.known == 100, radius_m / self.resolution)
        queue = [self.cell(*start)]
        parents = {queue[0]: None}
        for cell in queue:
            if math.dist(self.centre(*cell), goal) <= GOAL_TOLERANCE_M:
                route = []
                while cell:
                    route.insert(0, self.centre(*cell))
                    cell = parents[cell]
                return route
            for d_row, d_col in NEIGHBOURS:
                beside = (cell[0] + d_row, cell[1] + d_col)
                if beside not in parents and walkable[beside]:
                    parents[beside] = cell
                    queue.append(beside)
        return None
