"""One sphere of a picture: the surface of radius |W|, lit, and coloured by phase."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import TriMesh
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

from oracle.bounds import require_within
from oracle.phase_space.grid import Complexes, Reals
from oracle.plots.fields import Field
from oracle.plots.palettes import Palette
from oracle.plots.picture import FAINT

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
    # Signs gather on the first spin that takes part, so that a product state is not drawn as the
    # product of two negative functions, nor an idle spin as a negative ball.
    carrier = next((n for n, field in enumerate(product) if field.rank), 0)
    for n, shape in enumerate(shapes):
        if n != carrier and shape.real.max() < 0.999:
            phase = shape.flat[np.abs(shape).argmax()]
            shapes[carrier], shapes[n] = shapes[carrier] * phase, shape / phase
    return Blobs(math.prod(peaks), shapes)


def _angles(bands: int) -> tuple[Reals, Reals]:
    return np.linspace(0, np.pi, bands + 1), np.linspace(0, 2 * np.pi, 2 * bands + 1)


def _points(values: Complexes) -> Reals:
    """The mesh as the eye sees it: right, up, and towards the eye."""
    theta, phi = np.meshgrid(*_angles(len(values) - 1), indexing="ij")
    outwards = np.dstack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    return np.asarray(np.abs(values)[..., None] * (outwards @ VIEW))


def draw_surface(axes: Axes, centre: Reals, values: Complexes, palette: Palette) -> None:
    """Triangles are painted from back to front, which needs no 3-D axes."""
    points = _points(values)
    colours = _lit(palette.of_phase(values), _normals(points)).reshape(-1, 3)
    x, y, depth = points.reshape(-1, 3).T
    triangles = _triangles(*values.shape)
    triangles = triangles[np.argsort(depth[triangles].sum(axis=1), kind="stable")]
    mesh = Triangulation(x + centre[0], y + centre[1], triangles)
    axes.add_collection(TriMesh(mesh, facecolors=colours, rasterized=True, zorder=2), autolim=False)


def draw_axes(axes: Axes, centre: Reals, values: Complexes, labelled: bool) -> None:
    """All three point towards the eye, so each shows from where the surface last hides it."""
    points = _points(values).reshape(-1, 3)
    for name, axis in zip("xyz", VIEW, strict=True):
        direction = axis[:2]
        along = points[:, :2] @ direction / (direction @ direction)
        aside = np.linalg.norm(points[:, :2] - np.outer(along, direction), axis=1)
        hiding = (aside < 0.025) & (points[:, 2] >= along * axis[2] - 0.02)
        ends = centre + np.outer([min(along[hiding].max(initial=0), 1), 1], direction)
        axes.plot(*ends.T, color=FAINT, linewidth=0.6, zorder=3)
        if labelled:
            x, y = ends[1] + 0.1 * direction / np.linalg.norm(direction)
            axes.text(x, y, name, ha="center", va="center", style="italic", zorder=4)


def _triangles(rows: int, columns: int) -> NDArray[np.int_]:
    corners = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    return np.asarray(corners + np.array([0, columns, 1, 1, columns, columns + 1])).reshape(-1, 3)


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
