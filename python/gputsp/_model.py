"""From the stops and the keywords of a problem to the library's typed model."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from . import _arrays, _columns, _core, _costs, _frames, _requests
from ._errors import InvalidInput
from ._files import is_path, readable
from ._keywords import Constraints, Reading, names_of, take
from ._vehicle import Vehicle
from ._watch import interruptibly

KINDS = ("matrix", "edges", "strokes")
_COLUMNS = ("id", "groups", *_requests.COLUMNS)
_SIDE_FILES = ("stops", "durations", "vehicles")
_TEXT = ("encoding", "decimal", "numbering")


@dataclass
class Model:
    input: _core.Input
    paths: list[bytes] = field(default_factory=list)
    """Of all files that it was read from, which are never overwritten."""
    frame_notes: list[str] = field(default_factory=list)
    frame: _frames.Sample | None = None


def make(source: object, given: dict[str, Any]) -> Model:
    """`source` is a path, another model, or what holds the points. It uses up `given`."""
    kinds = [kind for kind in KINDS if kind in given]
    if len(kinds) > 1:
        raise TypeError(f"give {kinds[0]} or {kinds[1]}, not both")
    files = {
        name: readable(given.pop(name))
        for name in _SIDE_FILES
        if name in given and is_path(given[name])
    }
    reading = take(given, _TEXT) if files else {}
    reading["ignore"] = ignored = _names_in(given.pop("ignore", []))
    named = dict(given)
    if isinstance(source, Model):
        model = _from_model(source, given, reading, "stops" in files)
    elif is_path(source):
        model = _from_file(readable(source), given, files, reading)
    elif kinds == ["strokes"]:
        model = _from_strokes(source, given)
    elif kinds:
        source = given.pop("stops", source)
        model = _from_costs(source, given, reading if "stops" in files else None, ignored)
    else:
        model = _from_points(source, given, ignored)
    model.input.ignore(ignored)
    if given or files or model.paths or isinstance(source, Model):
        _constrain(model, source, given, files, reading)
    if model.frame:
        model.frame.check(model.input)
    else:
        model.frame = _frames.checked_sample(source, named, model.input)
    return model


def _names_in(given: Any) -> list[str]:
    return [str(name) for name in ([given] if isinstance(given, str | int) else given)]


def _constrain(
    model: Model,
    source: object,
    given: dict[str, Any],
    files: dict[str, bytes],
    reading: dict[str, Any],
) -> None:
    if "id" in given:
        ids = _columns.labels_of(source, given.pop("id"), "id", model.input.size())
        model.input.set_ids([str(name) for name in ids])
    if files:
        size = sum(map(os.path.getsize, files.values()))
        interruptibly(size, model.input.attach_files, files, reading)
        model.paths += map(os.path.abspath, files.values())
    model.input.build(_builder_fields(source, given, model.input, reading["ignore"]))


def _take_settings(given: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Takes those of the keywords that say how to read a file, and leaves those that are arrays."""
    loads = _requests.take_load_columns(given)
    return loads | take(given, [name for name in names if isinstance(given.get(name), str | int)])


def _from_file(
    path: bytes, given: dict[str, Any], files: dict[str, bytes], reading: dict[str, Any]
) -> Model:
    reading |= _take_settings(given, names_of(Reading))
    for name in given.keys() & {*_columns.AXES, *KINDS}:
        raise TypeError(f"{name} cannot give the stops when a file does")
    if "stops" in given:
        raise TypeError("beside a file of costs, stops must be a file too")
    read = interruptibly(os.path.getsize(path), _core.Input.from_file, path, files, reading)
    return Model(read, [os.path.abspath(path)])


def _from_model(
    base: Model, given: dict[str, Any], reading: dict[str, Any], has_stops_file: bool
) -> Model:
    model = Model(base.input.copy(), list(base.paths), base.frame_notes, base.frame)
    if has_stops_file:
        reading |= _take_settings(given, [*_COLUMNS, *_columns.AXES, "metric"])
    elif columns := _take_settings(given, _COLUMNS):
        model.input.read_columns(columns | reading | take(given, _TEXT))
    for name in given.keys() & {*_columns.AXES, *KINDS, "cost"}:
        raise TypeError(f"{name} cannot change the stops of a problem; make a new one")
    if changes := take(given, ["metric", "directed", "no_reverse"]):
        given["_stops"] = _costs.changed(base.input, changes, is_read=bool(base.paths))
    return model


def _from_strokes(source: object, given: dict[str, Any]) -> Model:
    if source is not None or given.keys() & set(_columns.AXES):
        raise TypeError("give the points or strokes, not both")
    strokes, is_one_way = given.pop("strokes"), given.pop("no_reverse", False)
    return Model(_costs.from_strokes(strokes, is_one_way, take(given, ["metric"])))


def _from_costs(
    source: object, given: dict[str, Any], reading: dict[str, Any] | None, ignored: list[str]
) -> Model:
    """With a file of stops, `reading` gets the keywords that name its columns."""
    table, edges = given.pop("matrix", None), given.pop("edges", None)
    is_directed = given.pop("directed", False)
    places = None
    if reading is not None:
        reading |= _take_settings(given, names_of(Reading))
    elif source is not None or given.keys() & set(_columns.AXES):
        places = _from_points(source, given, ignored)
    elif "metric" in given:
        raise TypeError("the costs are given, so there is no metric")
    if edges is not None:
        costs = _costs.from_links(
            edges, places.input.size() if places else None, is_directed, ignored
        )
    else:
        table, names = _columns.in_order_of_rows(table)
        costs = _costs.from_matrix(table, is_directed, ignored)
        if names:
            given.setdefault("id", names)
    if places is None:
        return Model(costs)
    if places.input.size() != costs.size():
        raise InvalidInput(
            f"there are {places.input.size()} points for {costs.size()} rows of costs"
        )
    costs.set_places(places.input)
    return Model(costs, frame_notes=places.frame_notes)


def _from_points(source: object, given: dict[str, Any], ignored: list[str]) -> Model:
    axes = take(given, _columns.AXES)
    roles = _frames.roles_of(source, axes, _frames.labels_in(take(dict(given), _requests.COLUMNS)))
    points, are_degrees = _columns.coordinates(source, axes, roles.axes)
    ignores_z = {"z", roles.axes.get("z", "z").lower()} & set(map(str.lower, ignored))
    if roles.axes and "z" not in axes and ignores_z:
        points = points[:, :2].copy()
    if roles.names is not None:
        given.setdefault("id", roles.names)
    metric = ({"metric": "haversine"} if are_degrees else {}) | take(given, ["metric"])
    stops = interruptibly(points.nbytes, _core.Input.from_points, points, metric)
    return Model(stops, frame_notes=roles.notes)


def _builder_fields(
    source: object, given: dict[str, Any], stops: _core.Input, ignored: list[str]
) -> dict[str, Any]:
    """The keywords that are left, with arrays as the library takes them."""
    fields = take(given, names_of(Constraints))
    if "_stops" in given:
        fields["stops"] = given.pop("_stops")
    if "groups" in given:
        labels = _columns.labels_of(source, given.pop("groups"), "groups", stops.size())
        fields["groups"] = _arrays.group_numbers(labels, "groups")
    fields |= _requests.take_fields(source, given, stops.size())
    if "capacity" in fields:
        fields |= _requests.capacities(fields["capacity"])
    if "fixed_edges" in given:
        edges = _arrays.stops(given.pop("fixed_edges"), "fixed_edges")
        if edges.size > 0 and (edges.ndim != 2 or edges.shape[1] != 2):
            raise InvalidInput(f"fixed_edges must have the shape (m, 2), not {edges.shape}")
        fields["fixed_edges"] = edges.reshape(-1, 2)
    if "durations" in given:
        table, names = _columns.in_order_of_rows(given.pop("durations"))
        times = _costs.from_matrix(table, False, ignored, "durations")
        if names:
            times.set_ids(names)
        stops.set_durations(times)
    if "vehicles" in given:
        fields["vehicles"] = [_fields_of(own) for own in _listed(given.pop("vehicles"), "vehicles")]
    for name in given:
        raise TypeError(f"{name} does not apply to stops of this kind")

    if "home" in fields:
        fields["home"] = _arrays.column(_arrays.reals(fields["home"], "home"), "home", 2)
    if "depot" in fields:
        fields["depot"] = _listed(fields["depot"], "depot")
    if "salesmen" in fields:
        fields["salesmen"] = [_count(count) for count in _listed(fields["salesmen"], "salesmen")]
    return fields


def _listed(given: Any, name: str) -> list[Any]:
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not items:
        raise InvalidInput(f"{name} is empty")
    return items


def _count(given: object) -> object:
    return _core.AS_NEEDED if given == "auto" else given


def _fields_of(vehicle: object) -> dict[str, Any]:
    if not isinstance(vehicle, Vehicle):
        raise TypeError(
            f"vehicles must be a list of gputsp.Vehicle, or a path, not of {vehicle!r:.40}"
        )
    break_windows = _requests.windows(vehicle.break_window)
    if len(break_windows) > 1:
        raise InvalidInput("a break has only one window")
    return (
        vars(vehicle)
        | _requests.capacities(vehicle.capacity)
        | {
            "name": vehicle.name or "",
            "count": _count(vehicle.count),
            "skills": _requests.words(vehicle.skills),
            "break_window": break_windows[0] if break_windows else None,
        }
    )
