"""All that a scene holds, and how two scenes' contents come together."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from sunpath.errors import InputError, warn
from sunpath.masks.scenery.arrays import Indices, groups
from sunpath.masks.scenery.frame import Frame
from sunpath.masks.scenery.georeference import MAX_REACH
from sunpath.masks.scenery.solids import Prisms, Triangles
from sunpath.masks.scenery.terrain import Terrain
from sunpath.masks.scenery.trees import Crown
from sunpath.sky.directions import Floats

_TILE = 200.0


@dataclass(frozen=True, eq=False)
class Contents:
    """Parts in metres east, north and up. Each part's `owner` is its place in `names`."""

    names: tuple[str, ...] = ()
    prisms: Prisms = field(default_factory=Prisms)
    triangles: Triangles = field(default_factory=Triangles)
    crowns: tuple[Crown, ...] = ()
    terrains: tuple[Terrain, ...] = ()  # the finest first
    frame: Frame = field(default_factory=Frame)
    notes: tuple[str, ...] = ()

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest east, north and up, as two rows; zeros if there is nothing."""
        points = [np.empty((0, 3))]
        if len(self.prisms):
            boxes = self.prisms.boxes
            points.append(np.r_[boxes[:, :2].min(axis=0), self.prisms.base.min()][None])
            points.append(np.r_[boxes[:, 2:].max(axis=0), self.prisms.top.max()][None])
        if len(self.triangles):
            low, high = self.triangles.boxes
            points.append(np.array([[v.min() for v in low.T], [v.max() for v in high.T]]))
        for crown in self.crowns:
            plan = np.add([crown.east, crown.north], [[-crown.radius], [crown.radius]])
            points.append(np.c_[plan, [crown.base, crown.top]])
        for terrain in self.terrains:
            points.append(np.c_[terrain.outline, np.resize([terrain.lowest, terrain.highest], 8)])
        every = np.concatenate(points)
        return np.array([every.min(axis=0), every.max(axis=0)]) if len(every) else np.zeros((2, 3))

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing at all."""
        return not (len(self.prisms) or len(self.triangles) or self.crowns or self.terrains)

    def ground(self, points: Floats, *, on_model: bool = False) -> Floats:
        """The ground's level at rows of east and north; NaN where terrain has no data.

        With no terrain it is 0, except in a city model or when `on_model` is set: then it is
        the lowest surface there, or the foot of what stands nearest.
        """
        levels = np.full(len(points), np.nan if self.terrains else 0.0)
        for terrain in self.terrains:
            levels = np.where(np.isnan(levels), terrain.level(points), levels)
        if len(self.triangles) and not self.terrains and (on_model or self.frame.on_datum):
            _, tile = np.unique(np.floor(points / _TILE), axis=0, return_inverse=True)
            for members in groups(tile.ravel()).values():
                around = self.triangles.near(points[members[0]], 2 * _TILE)
                faces = around if len(around) else self.triangles
                levels[members] = [faces.ground_at(*point) for point in points[members]]
        return levels

    def renumbered(self, owners: Indices, names: Sequence[str]) -> "Contents":
        """The same parts, each with `owners[owner]` as its owner. Those given -1 are dropped."""
        prisms = replace(self.prisms, owner=owners[self.prisms.owner])
        triangles = replace(self.triangles, owner=owners[self.triangles.owner])
        crowns = [replace(crown, owner=int(owners[crown.owner])) for crown in self.crowns]
        terrains = [replace(grid, owner=int(owners[grid.owner])) for grid in self.terrains]
        if (owners < 0).any():
            prisms, triangles = prisms.take(prisms.owner >= 0), triangles.take(triangles.owner >= 0)
        return replace(
            self,
            names=tuple(names),
            prisms=prisms,
            triangles=triangles,
            crowns=tuple(crown for crown in crowns if crown.owner >= 0),
            terrains=tuple(grid for grid in terrains if grid.owner >= 0),
        )


def combine(first: Contents, second: Contents) -> Contents:
    """Both, in the first one's coordinates. What stood on level ground is put on the other's."""
    if first.is_empty or second.is_empty:
        return second if first.is_empty and not second.is_empty else first
    second = _reframed(second, first.frame)
    if first.frame.on_datum and not second.frame.on_datum:
        second = _seated(second, first, first.frame)
    elif second.frame.on_datum and not first.frame.on_datum:
        first = _seated(first, second, first.frame)
    names = dict.fromkeys(first.names)
    copies: dict[str, int] = {}
    for name in second.names:
        distinct = name
        while distinct in names:
            copies[name] = copies.get(name, 1) + 1
            distinct = f"{name} ({copies[name]})"
        names[distinct] = None
    second = second.renumbered(np.arange(len(first.names), len(names)), list(names))
    return Contents(
        names=second.names,
        prisms=first.prisms.join(second.prisms),
        triangles=first.triangles.join(second.triangles),
        crowns=first.crowns + second.crowns,
        terrains=tuple(sorted(first.terrains + second.terrains, key=lambda grid: grid.spacing)),
        frame=replace(first.frame, on_datum=first.frame.on_datum or second.frame.on_datum),
        notes=first.notes + second.notes,
    )


def _reframed(contents: Contents, frame: Frame) -> Contents:
    old, new = contents.frame.georeference, frame.georeference
    if old is None and new is None:
        return contents
    if old is None or new is None:
        raise InputError(
            "one scene has a place on the earth and the other has none: read that one with crs= "
            "or origin=, or call its placed(latitude, longitude)"
        )

    def move(points: Floats) -> Floats:
        moved = new.from_degrees(*old.to_degrees(points))
        if np.isnan(moved).any():
            raise InputError(f"the scenes are over {MAX_REACH / 1000:,.0f} km apart: check crs=")
        return moved

    move(contents.bounds[:, :2])
    places = move(np.reshape([(crown.east, crown.north) for crown in contents.crowns], (-1, 2)))
    return replace(
        contents,
        prisms=contents.prisms.moved(move),
        triangles=contents.triangles.moved(move),
        crowns=tuple(
            replace(crown, east=east, north=north)
            for crown, (east, north) in zip(contents.crowns, places.tolist(), strict=True)
        ),
        terrains=tuple(replace(grid, scene=new) for grid in contents.terrains),
    )


def _seated(contents: Contents, land: Contents, frame: Frame) -> Contents:
    """Each building on the lowest ground along its outline, and a placed model on its origin's."""
    prisms, triangles, crowns = contents.prisms, contents.triangles, contents.crowns
    if land.terrains:
        corners, prism = shapely.get_coordinates(prisms.footprints, return_index=True)
    else:
        corners, prism = shapely.get_coordinates(
            shapely.point_on_surface(prisms.footprints), return_index=True
        )
    places = [(crown.east, crown.north) for crown in crowns]
    origin = contents.frame.georeference
    if len(triangles) and origin and frame.georeference:
        places.append(tuple(frame.georeference.from_degrees(origin.longitude, origin.latitude)))
    lowest = np.full(len(prisms), np.nan)
    np.fmin.at(lowest, prism, land.ground(corners))
    lift = np.r_[lowest, land.ground(np.reshape(places, (-1, 2)))]
    unknown = np.isnan(lift)
    if unknown.all() and len(lift):
        raise InputError("the terrain has no data under any of the buildings: check crs=")
    if unknown.any():
        lift[unknown] = level = np.median(lift[~unknown])
        warn(f"{unknown.sum():,} parts have no terrain under them and were stood at {level:.0f} m")
    under_prisms, under_crowns, under_model = np.split(lift, np.cumsum([len(prisms), len(crowns)]))
    if len(under_model):
        triangles = replace(triangles, corners=triangles.corners + np.r_[0, 0, under_model])
    return replace(
        contents,
        prisms=replace(prisms, base=prisms.base + under_prisms, top=prisms.top + under_prisms),
        triangles=triangles,
        crowns=tuple(
            replace(crown, base=crown.base + up, top=crown.top + up)
            for crown, up in zip(crowns, under_crowns.tolist(), strict=True)
        ),
    )
