"""What an independent reader finds in a drill file is the same before and after."""

import itertools
import math
import random

import pytest
from gerbonara import ExcellonFile

import gputsp

FORMATS = {
    "METRIC": lambda value: f"{value / 100:.2f}",
    "METRIC,TZ,000.000": lambda value: f"{value * 10}",
    "INCH,LZ,00.0000": lambda value: f"{value:06}".rstrip("0"),
}


def write_board(unit, has_slots):
    draw, spell = random.Random(1), FORMATS[unit]

    def place():
        return f"X{spell(draw.randrange(1, 9999))}Y{spell(draw.randrange(1, 9999))}"

    lines = ["M48", "; A board", "FMAT,2", unit, "T1C0.3", "T2C0.8", "T3C1.0", "%", "G90", "G05"]
    for tool in (1, 2, 1, 3, 2):
        lines.append(f"T{tool}")
        for _ in range(15):
            lines += [place(), f"X{spell(draw.randrange(1, 9999))}"]
        if has_slots:
            lines += [f"G00{place()}", "M15", f"G01{place()}", "M16", "G05"]
    return "\n".join([*lines, "T0", "M30", ""])


def cuts_in(path):
    cuts = []
    for cut in ExcellonFile.open(path).objects:
        ends = (cut.x, cut.y) * 2 if hasattr(cut, "x") else (cut.x1, cut.y1, cut.x2, cut.y2)
        cuts.append((cut.tool.diameter, *ends))
    return cuts


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("has_slots", [False, True])
@pytest.mark.parametrize("unit", FORMATS)
def test_every_cut_is_kept_and_the_travel_is_as_stated(unit, has_slots, tmp_path):
    (tmp_path / "in.drl").write_text(write_board(unit, has_slots))
    solution = gputsp.solve(tmp_path / "in.drl", effort="fast", tool_order="free")
    solution.write(tmp_path / "out.drl")
    cuts = cuts_in(tmp_path / "out.drl")
    assert sorted(cuts) == sorted(cuts_in(tmp_path / "in.drl"))
    assert len(list(itertools.groupby(cut[0] for cut in cuts))) == 3
    travel = sum(math.dist(a[3:], b[1:3]) for a, b in itertools.pairwise([*cuts, cuts[0]]))
    assert solution.length == pytest.approx(travel)
