"""One sphere of a picture: the surface of radius |W|, lit, and coloured by phase."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import TriMesh
from matplotlib.tri import Triangulation

from oracle.bounds import require_within
from oracle.phase_space.grid import Complexes, Reals
from oracle.reporting.plots.fields import Field
from oracle.reporting.plots.palettes import Palette
from oracle.reporting.plots.picture import FAINT

_AZIMUTH, _ELEVATION = math.radians(38), math.radians(20)
_RIGHT = np.array([-math.sin(_AZIMUTH), math.cos(_AZIMUTH), 0])
_TOWARDS_EYE = np.array([math.cos(_AZIMUTH), math.sin(_AZIMUTH), math.tan(_ELEVATION)])
_TOWARDS_EYE /= np.linalg.norm(_TOWARDS_EYE)
VIEW = np.array([_RIGHT, np.cross(_TOWARDS_EYE, _RIGHT), _TOWARDS_EYE]).T
_LIGHT = np.array([-0.35, 0.5, 0.792])
# A point of a mesh takes about this many times the memory of a point of a plain grid.
_MESH_COST = 20


@dataclass(frozen=True, eq=False)
class Blobs:
    """A product: its largest modulus, and its factors on their meshes with largest modulus 1."""

    peak: float
    shapes: list[Complexes]


def sampled(product: Sequence[Field]) -> Blobs:
    samples = []
    for field in product:
        bands = 2 * max(18, min(4 * field.rank, 120), field.rank)
        require_within("grid_points", _MESH_COST * 2 * bands**2, "the cost of the surface")
        samples.append(field.sample(*_angles(bands)))
    peaks = [float(np.abs(values).max()) for values in samples]
    shapes = [values / peak for values, peak in zip(samples, peaks, strict=True)]
    # A sign belongs on a spin that takes part, not on an idle spin's ball.
    carrier = next((n for n, field in enumerate(product) if field.rank), 0)
    for n, field in enumerate(product):
        if not field.rank and n != carrier:
            shapes[carrier], shapes[n] = shapes[carrier] * shapes[n][0, 0], np.ones_like(shapes[n])
    return Blobs(math.prod(peaks), shapes)


def _angles(bands: int) -> tuple[Reals, Reals]:
    return np.linspace(0, np.pi, bands + 1), np.linspace(0, 2 * np.pi, 2 * bands + 1)


def draw_surface(axes: Axes, centre: Reals, values: Complexes, palette: Palette) -> None:
    """Triangles are painted from back to front, which needs no 3-D axes."""
    theta, phi = np.meshgrid(*_angles(len(values) - 1), indexing="ij")
    outwards = np.dstack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    points = np.abs(values)[..., None] * (outwards @ VIEW)
    colours = _lit(palette.of_phase(values), _normals(points)).reshape(-1, 3)
    x, y, depth = points.reshape(-1, 3).T
    triangles = _triangles(*values.shape)
    triangles = triangles[np.argsort(depth[triangles].sum(axis=1), kind="stable")]
    mesh = Triangulation(x + centre[0], y + centre[1], triangles)
    axes.add_collection(TriMesh(mesh, facecolors=colours, rasterized=True, zorder=2), autolim=False)


def draw_axes(axes: Axes, centre: Reals, values: Complexes, labelled: bool) -> None:
    """All three point towards the eye, so each shows from where it leaves the surface."""
    equator = len(values) // 2
    exits = np.abs([values[equator, 0], values[equator, equator], values[0, 0]])
    for name, direction, start in zip("xyz", VIEW[:, :2], exits, strict=True):
        ends = centre + np.outer([start, 1.0], direction)
        axes.plot(*ends.T, color=FAINT, linewidth=0.6, zorder=3)
        if labelled:
            x, y = ends[1] + 0.1 * direction / np.linalg.norm(direction)
            axes.text(x, y, name, ha="center", va="center", style="italic", zorder=4)


def _triangles(rows: int, columns: int) -> np.typing.NDArray[np.int_]:
    corners = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    return (corners + np.array([0, columns, 1, 1, columns, columns + 1])).reshape(-1, 3)


def _normals(points: Reals) -> Reals:
    ring = points[:, :-1]
    around = np.roll(ring, -1, axis=1) - np.roll(ring, 1, axis=1)
    normals = np.cross(np.gradient(ring, axis=0), around)
    # At a pole the mesh has no width, so the next ring speaks for it.
    normals[0], normals[-1] = normals[1].mean(axis=0), normals[-2].mean(axis=0)
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True) + 1e-300
    return np.concatenate([normals, normals[:, :1]], axis=1)


def _lit(colours: Reals, normals: Reals) -> Reals:
    facing = np.clip(normals @ _LIGHT, 0, 1)[..., None]
    shaded = colours * (0.55 + 0.45 * facing)
    return np.asarray(np.clip(shaded + 0.35 * facing**24 * (1 - shaded), 0, 1))
