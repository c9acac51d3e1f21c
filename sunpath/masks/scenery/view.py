"""A scene as one eye sees it."""

from functools import cached_property

import numpy as np
import shapely

from sunpath.masks.mask import Mask
from sunpath.masks.obstruction import Obstruction
from sunpath.masks.scenery.arrays import Indices, cross_in_plan, groups, length, nearest_on_segments
from sunpath.masks.scenery.contents import Contents
from sunpath.masks.scenery.silhouette import silhouette_region
from sunpath.masks.scenery.skyline import skyline_region, wall_regions
from sunpath.sky import disc
from sunpath.sky.directions import Floats

_TERRAIN_RAYS = 1440


class View:
    """What hides the sky from `eye`, which is in the scene's metres and inside no prism."""

    def __init__(self, contents: Contents, eye: Floats) -> None:
        self.contents = contents
        self.eye = eye
        self.axes = contents.frame.true_axes(eye[0], eye[1])
        prisms = contents.prisms

        start, end, prism = prisms.walls
        start, end = self.in_plan(start), self.in_plan(end)
        rises = (prisms.base <= eye[2]) & (prisms.top > eye[2])
        front = rises[prism] & (cross_in_plan(start, end) < -1e-12)
        # A wall that faces the eye runs clockwise around it, so its ends are swapped.
        self._walls = end[front], start[front], prisms.top[prism[front]] - eye[2]
        self._wall_owner = prisms.owner[prism[front]]

        faces = contents.triangles.take(contents.triangles.boxes[1][:, 2] > eye[2])
        faces = faces.join(prisms.take(prisms.base > eye[2]).triangles())
        self._faces, self._face_owner = self._space(faces.corners), faces.owner

    def in_plan(self, points: Floats) -> Floats:
        """True metres east and north of the eye, from the scene's east and north."""
        offsets = points - self.eye[:2]
        return offsets @ self.axes.T if self.contents.frame.georeference else offsets

    def _space(self, corners: Floats) -> Floats:
        moved = corners - self.eye
        if self.contents.frame.georeference:
            # Written out, so that corners which faces share stay equal to the last bit.
            x, y = moved[..., 0].copy(), moved[..., 1].copy()
            for axis, (a, b) in enumerate(self.axes):
                moved[..., axis] = a * x + b * y
        return moved

    @cached_property
    def behind_faces(self) -> disc.Region:
        """What meshes and raised prisms hide."""
        return silhouette_region(self._faces) if len(self._faces) else disc.EMPTY

    @cached_property
    def _behind_terrain(self) -> list[Obstruction]:
        turn = np.linspace(0, 2 * np.pi, _TERRAIN_RAYS, endpoint=False)
        true = np.c_[np.sin(turn), np.cos(turn)]
        headings = true @ np.linalg.inv(self.axes).T
        parts = []
        for index, terrain in enumerate(self.contents.terrains):
            slopes = terrain.slopes(self.eye, headings, self.contents.terrains[:index])
            altitude = np.where(slopes > 0, np.degrees(np.arctan(slopes)), -0.001)
            sky = shapely.Polygon(np.transpose(disc.angles_to_disc(altitude, np.degrees(turn))))
            region = disc.tidy(disc.HEMISPHERE.difference(sky))
            parts.append(Obstruction(self.contents.names[terrain.owner], region))
        return parts

    def mask(self) -> Mask:
        """The exact mask. Its named parts are worked out only when they are asked for."""
        regions = [skyline_region(*self._walls), self.behind_faces]
        opaque = disc.unite([*regions, *(part.region for part in self._behind_terrain)])
        crowns = sorted(
            (crown for crown in self.contents.crowns if crown.top > self.eye[2]),
            key=lambda crown: np.hypot(crown.east - self.eye[0], crown.north - self.eye[1]),
        )
        screens = [
            Obstruction(
                self.contents.names[crown.owner],
                silhouette_region(self._space(crown.triangles())),
                crown.foliage,
            )
            for crown in crowns
        ]
        return Mask._assemble(opaque, [self._solid_parts], screens)

    @cached_property
    def distances(self) -> Floats:
        """How near each owner's walls and faces come; infinite if none rises above the eye."""
        start, end, _ = self._walls
        distance = np.full(len(self.contents.names), np.inf)
        np.minimum.at(distance, self._wall_owner, length(nearest_on_segments(start, end)))
        edges = nearest_on_segments(self._faces, np.roll(self._faces, 1, axis=1))
        np.minimum.at(distance, self._face_owner, length(edges).min(axis=1))
        return distance

    def _solid_parts(self) -> list[Obstruction]:
        """Each owner's whole outline, nearest first, and then the terrain."""
        distance = self.distances
        walls = wall_regions(*self._walls) if len(self._wall_owner) else np.empty(0, object)
        walls_of, faces_of = groups(self._wall_owner), groups(self._face_owner)
        nothing: Indices = np.empty(0, np.intp)
        parts = []
        for owner in np.argsort(distance, kind="stable")[: np.isfinite(distance).sum()].tolist():
            own = walls_of.get(owner, nothing)
            if len(own) > 40:
                regions = [skyline_region(*(column[own] for column in self._walls))]
            else:
                regions = list(walls[own])
            if owner in faces_of and len(faces_of) == 1:
                regions.append(self.behind_faces)
            elif owner in faces_of:
                regions.append(silhouette_region(self._faces[faces_of[owner]]))
            region = regions[0] if len(regions) == 1 else shapely.union_all(regions)
            parts.append(Obstruction(self.contents.names[owner], region))
        return parts + self._behind_terrain
