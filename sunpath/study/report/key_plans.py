"""Key plans at one scale, whose names and colours are those of each place's chart."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sunpath.charts.access.figures import labelled_mask
from sunpath.charts.drawing import Drawing, new_figure
from sunpath.charts.fonts import wrap
from sunpath.charts.surveys.obstructions import Named, choose_named
from sunpath.charts.surveys.plan_layer import _reach, add_plan
from sunpath.charts.theme import Theme
from sunpath.masks.scene import Scene, contents_of
from sunpath.masks.scenery.observer import Observer, view_from
from sunpath.study.results import PlaceResult
from sunpath.study.surroundings import Surroundings

_SIDE, _MARGIN, _FOOT = 92.0, 4.0, 12.0  # millimetres
_MOST_NAMED = 12


class KeyPlans:
    """Plans round each of `places`, `radius` metres to each side if that is given.

    They show the site as it would be, with what is removed in outline.
    """

    def __init__(
        self,
        around: Surroundings,
        places: Sequence[PlaceResult],
        radius: float | None,
        theme: Theme,
    ) -> None:
        scene = around.after or Scene()
        standing = len(scene.names)
        if around.existing is not None and around.removed:
            kept = [name for name in around.existing.names if name not in around.removed]
            scene |= around.existing.without(*kept)
        self._removed = scene.names[standing:]
        proposed = () if around.proposal is None else around.proposal.names
        self._contents, self._theme = contents_of(scene), theme
        self._proposed, self._places, self._given_radius = set(proposed), places, radius
        self._owners = {name: index for index, name in enumerate(scene.names)}

    @cached_property
    def _named(self) -> dict[PlaceResult, list[Named]]:
        named = {}
        for place in self._places:
            on_chart = choose_named(labelled_mask(place.access), self._theme, _MOST_NAMED)
            new = {o.name: o.region for o in place.mask.obstructions if o.name in self._proposed}
            items = {item.name: item for item in on_chart if item.name in self._owners}
            for name, region in new.items():
                items.setdefault(name, Named(name, region, tag=name[:22], colour=self._theme.warm))
            for name in self._removed:
                item = items.get(name, Named(name, tag=name[:22], colour=self._theme.muted))
                items[name] = replace(item, tag=f"{item.tag} (removed)", removed=True)
            named[place] = list(items.values())
        return named

    @cached_property
    def _radius(self) -> float:
        return self._given_radius or max(
            _reach(
                view_from(self._contents, Observer(**place._observer)),
                {self._owners[item.name]: item for item in named},
            )
            for place, named in self._named.items()
        )

    def draw(self, place: PlaceResult) -> Drawing:
        """One place's plan."""
        theme, width = self._theme, _SIDE + 2 * _MARGIN
        size = 1.1 * theme.font_size
        title = wrap(f"{place.name}: key plan", _SIDE * 72 / 25.4, theme.font, size, bold=True)
        height = _FOOT + _SIDE + _MARGIN + 0.46 * size * len(title.split("\n"))
        figure = new_figure(width, height, theme)
        box = (_MARGIN / width, _FOOT / height, _SIDE / width, _SIDE / height)
        style = theme.text(1.1, ha="center", va="top", fontweight="bold")
        figure.text(0.5, 1 - 2 / height, title, gid="title", **style)
        view = view_from(self._contents, Observer(**place._observer))
        add_plan(figure.add_axes(box), view, self._named[place], theme, self._radius)
        return Drawing(figure)
