"""The settings in which projects differ."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from windcore.project.model import Project
from windcore.settings import Settings

# Where a setting is: its station's name, or "" for the project's own; then the parts of its path.
Place = tuple[str, ...]


def differences(projects: Sequence[Project]) -> dict[Place, list[Any]]:
    """Each setting that is not the same in all of some projects, with its value in each.

    A setting that a project lacks, such as a loss that only another has, is None there.
    """
    groups = [dict(_groups(project)) for project in projects]
    each: list[dict[Place, Any]] = []
    for own in groups:
        # Most groups are the same in all, and need not be taken apart.
        unlike = (place for place in own if any(other.get(place) != own[place] for other in groups))
        each.append(dict(leaf for place in unlike for leaf in _leaves(place, own[place])))
    places = dict.fromkeys(place for settings in each for place in settings)
    values = {place: [settings.get(place) for settings in each] for place in places}
    return {place: row for place, row in values.items() if any(v != row[0] for v in row)}


def every_setting(project: Project) -> Iterator[tuple[Place, Any]]:
    """Each setting of a project and of its stations, with its value."""
    for place, group in _groups(project):
        yield from _leaves(place, group)


def _groups(project: Project) -> Iterator[tuple[Place, Any]]:
    for name, group in project.choices:
        yield ("", name), group
    for entry in project.entries:
        yield (entry.station.name, "quality"), entry.quality
        yield (entry.station.name, "mast"), entry.mast


def _leaves(place: Place, value: Any) -> Iterator[tuple[Place, Any]]:
    # A group with a name of its own, such as a terrain grid, is one value to its user.
    if isinstance(value, Mapping) or (isinstance(value, Settings) and not hasattr(value, "name")):
        for name, inner in dict(value).items():
            yield from _leaves((*place, name), inner)
    else:
        yield place, value
