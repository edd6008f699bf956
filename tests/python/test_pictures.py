import io
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import image
from matplotlib.figure import Figure
from plain import run_python, scatter

import gputsp


def test_a_notebook_gets_a_picture():
    small = gputsp.solve(scatter(50))
    assert ElementTree.fromstring(small._repr_svg_()).tag.endswith("svg")
    large = gputsp.solve(scatter(6000), effort="fast")
    assert large._repr_svg_() is None
    for result in (large, gputsp.cluster(scatter(50), clusters=3)):
        assert image.imread(io.BytesIO(result._repr_png_())).std() > 0.01


@pytest.mark.parametrize("is_open", [False, True])
def test_each_route_is_a_line_on_the_axes(is_open):
    points = scatter(40)
    solution = gputsp.solve(points, salesmen=3, depot="mean", open=is_open, effort="fast")
    axes = Figure().subplots()
    assert solution.plot(axes, lw=3) is axes
    places = np.concatenate([points, solution.added_depots])
    for line, route in zip(axes.lines, solution.routes, strict=True):
        assert (line.get_xydata() == places[route if is_open else [*route, route[0]]]).all()
        assert line.get_linewidth() == 3


def test_clusters_are_dots():
    axes = gputsp.cluster(scatter(40), clusters=3).plot(Figure().subplots())
    assert (axes.collections[0].get_offsets() == scatter(40)).all()


def test_matplotlib_is_optional(monkeypatch):
    assert run_python("import gputsp, sys; print('matplotlib' in sys.modules)").stdout == "False\n"
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        gputsp.solve(scatter(5)).plot()
