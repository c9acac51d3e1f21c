"""A study's results as plain data."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

import sunpath
from sunpath.analysis.access.data import plain, verdict_dict
from sunpath.analysis.sites.shadows import ShadowPlan
from sunpath.analysis.sites.site_map import SiteMap

if TYPE_CHECKING:
    from sunpath.study.results import StudyResults


def as_dict(results: "StudyResults") -> dict[str, Any]:
    """See `StudyResults.to_dict`."""
    study = results.study
    whole = {
        "sunpath": sunpath.__version__,
        "project": study.project.to_dict(),
        "places": [
            place.access.to_dict() | {"design": place.design and place.design.to_dict()}
            for place in results.places
        ],
        "rooms": [
            {"name": name, "rules": list(map(verdict_dict, verdicts))}
            for name, verdicts in results.rooms.items()
        ],
        "shadows": [
            {"name": table.name, "plans": list(map(_plan, plans))}
            for table, plans in zip(study.shadows, results.shadows, strict=True)
        ],
        "maps": [
            {"name": table.name} | map_figures(found, table.at_least)
            for table, found in zip(study.maps, results.maps, strict=True)
        ],
        "gardens": [
            {"name": table.name}
            | {k: getattr(garden, k) for k in ("share", "share_before", "retained", "passes")}
            for table, garden in zip(study.gardens, results.gardens, strict=True)
        ],
        "inputs": [asdict(file) for file in results._inputs.files.values()],
    }
    return dict(plain(whole))


def _plan(plan: ShadowPlan) -> dict[str, Any]:
    areas = {f"{name.replace('-', '_')}_m2": shape.area for name, shape in plan.layers.items()}
    return {
        key: getattr(plan, key) for key in ("time", "time_basis", "altitude", "azimuth")
    } | areas


def map_figures(found: SiteMap, at_least: float | None) -> dict[str, Any]:
    """A map's range and mean and, with a threshold, the share that reaches it."""

    def state(values: Any, before: bool) -> dict[str, Any]:
        known = values[np.isfinite(values)]
        figures: dict[str, Any] = {"least": np.min, "mean": np.mean, "greatest": np.max}
        share = None if at_least is None or not known.size else found.share(at_least, before=before)
        return {k: float(f(known)) if known.size else None for k, f in figures.items()} | {
            "share": share
        }

    return {
        **{key: getattr(found, key) for key in ("title", "quantity", "unit", "on", "spacing")},
        "at_least": at_least,
        **state(found.values, False),
        "before": None if found.before is None else state(found.before, True),
    }
