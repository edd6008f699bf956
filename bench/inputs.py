"""The benchmarks' inputs by name. Those that are no public instances are made once."""

import argparse
import json
import math
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from common import ROOT, find_instance

Lines = Iterator[str]


def million_places() -> Iterator[tuple[str, str, str]]:
    """Latitude, longitude, and one of 20 groups that lie all through one another."""
    draw = random.Random(1)
    for _ in range(10**6):
        lat, lon = draw.uniform(-60, 60), draw.uniform(-180, 180)
        yield f"{lat:.5f}", f"{lon:.5f}", f"T{draw.randrange(20)}"


def places_table(_: argparse.Namespace) -> Lines:
    yield "lat,lon,tool"
    yield from map(",".join, million_places())


def places_with_commas(settings: argparse.Namespace) -> Lines:
    return (line.replace(",", ";").replace(".", ",") for line in places_table(settings))


def places_geojson(_: argparse.Namespace) -> Lines:
    yield '{"type": "FeatureCollection", "features": ['
    for index, (lat, lon, _tool) in enumerate(million_places()):
        point = {"type": "Point", "coordinates": [float(lon), float(lat)]}
        feature = {"type": "Feature", "properties": {"name": f"P{index}"}, "geometry": point}
        yield "," * (index > 0) + json.dumps(feature)
    yield "]}"


def strokes(count: int) -> Lines:
    """Each is a normal step of 3% of the page."""
    draw = random.Random(1)
    yield "x1,y1,x2,y2"
    for _ in range(count):
        x, y = draw.randrange(10**6), draw.randrange(10**6)
        yield f"{x},{y},{draw.gauss(x, 3e4):.0f},{draw.gauss(y, 3e4):.0f}"


def full_matrix(points: Sequence[Sequence[float]]) -> Lines:
    yield f"DIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: EXPLICIT"
    yield "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION"
    for point in points:
        yield " ".join(str(int(math.dist(point, other) + 0.5)) for other in points)


def matrix_of(name: str) -> Callable[[argparse.Namespace], Lines]:
    def lines(settings: argparse.Namespace) -> Lines:
        section = find_instance(settings, name).read_text().partition("NODE_COORD_SECTION")[2]
        rows = (line.split() for line in section.splitlines())
        return full_matrix([list(map(float, row[1:])) for row in rows if len(row) == 3])

    return lines


def generated(*flags: str) -> Callable[[argparse.Namespace], Lines]:
    def lines(settings: argparse.Namespace) -> Lines:
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder, "stops.csv")
            subprocess.run([settings.gputsp, "generate", *flags, "-o", table], check=True)
            with table.open() as rows:
                yield from map(str.rstrip, rows)

    return lines


MADE: dict[str, Callable[[argparse.Namespace], Lines]] = {
    "places.csv": places_table,
    "places.utf-16.csv": places_with_commas,
    "places.geojson": places_geojson,
    "strokes.csv": lambda _: strokes(500_000),
    "few_strokes.csv": lambda _: strokes(5_000),
    "romanuke.csv": generated("--cities=500k", "--distribution=romanuke"),
    **{f"{name}.matrix": matrix_of(name) for name in ("E5k.0", "fl1400", "pcb3038")},
}


def find_input(settings: argparse.Namespace, name: str) -> Path:
    """One of `MADE`, a file of the project, or an instance as `find_instance` has them."""
    if name not in MADE:
        known = [ROOT / name, *settings.data.glob(f"g*/{name}.*")]
        return next(filter(Path.exists, known), None) or find_instance(settings, name)
    path = ROOT / "build/instances" / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name("draft")
        with draft.open("w", encoding="utf-16" if "utf-16" in name else "utf-8") as file:
            file.writelines(f"{line}\n" for line in MADE[name](settings))
        draft.rename(path)
    return path
