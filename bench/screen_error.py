#!/usr/bin/python3
"""How far the drawn terrain is from the true one, in pixels, by GDAL and NumPy alone. Prints JSON.

Every third pixel of every depth picture is pushed back through its camera, moved straight up or down onto the
DEM's bilinear surface, and projected again.

    screen_error.py DEM FOLDER      FOLDER was recorded with --depth --cameras nerfstudio
"""
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, osr
from scipy.ndimage import map_coordinates

STRIDE = 3
Array = NDArray[np.float64]


def transformed(source: Any, target: Any, points: Array) -> Array:
    return np.array(osr.CoordinateTransformation(source, target).TransformPoints(points))


def crs_of(definition: str) -> Any:
    crs = osr.SpatialReference()
    crs.SetFromUserInput(definition)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def local_axes(lon_lat: Array) -> Array:
    """East, north and up in Earth-centred axes: [point, axis, coordinate]."""
    lon, lat = np.radians(lon_lat[:, 0]), np.radians(lon_lat[:, 1])
    east = np.stack([-np.sin(lon), np.cos(lon), 0 * lon], axis=1)
    up = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)
    return np.stack([east, np.cross(up, east), up], axis=1)


def frame_errors(dem: Any, heights: Array, cameras: Any, frame: Any, folder: Path) -> Array:
    name = Path(frame["file_path"]).stem.replace("frame", "depth")
    depth = gdal.Open(str(folder / f"{name}.tif")).ReadAsArray()[::STRIDE, ::STRIDE]
    rows, columns = np.nonzero(np.isfinite(depth))
    lens = np.stack([STRIDE * columns + 0.5 - cameras["cx"], cameras["cy"] - STRIDE * rows - 0.5], axis=1)
    view = np.column_stack([lens / cameras["fl_x"], -np.ones(len(lens))]) * depth[rows, columns, None]

    origin = np.array([[cameras["origin"][key] for key in ("lon", "lat", "height")]])
    earth, geodetic = crs_of("EPSG:4978"), crs_of("EPSG:4979")
    pose, axes = np.array(frame["transform_matrix"]), local_axes(origin)[0]
    centred = (view @ pose[:3, :3].T + pose[:3, 3]) @ axes + transformed(geodetic, earth, origin)
    places = transformed(earth, geodetic, centred)
    x, y = transformed(crs_of("EPSG:4326"), crs_of(dem.GetProjection()), places[:, :2]).T[:2]
    west, width, _, north, _, height = dem.GetGeoTransform()
    grid = [(y - north) / height - 0.5, (x - west) / width - 0.5]
    rise = map_coordinates(heights, grid, order=1, mode="nearest") - places[:, 2]

    true = view + (rise[:, None] * local_axes(places)[:, 2]) @ axes.T @ pose[:3, :3]
    errors: Array = np.linalg.norm(true[:, :2] / -true[:, 2:] * cameras["fl_x"] - lens, axis=1)
    return errors


def main(dem_file: str, folder: Path) -> None:
    gdal.UseExceptions()
    dem = gdal.Open(dem_file)
    heights = dem.ReadAsArray().astype(float)
    cameras = json.loads((folder / "transforms.json").read_text())
    errors = np.concatenate([frame_errors(dem, heights, cameras, each, folder) for each in cameras["frames"]])
    print(json.dumps({"pixels": len(errors), "median_px": float(np.median(errors)),
                      "p99_9_px": float(np.percentile(errors, 99.9)), "worst_px": float(errors.max())}))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
