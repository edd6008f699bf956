"""The manual's examples run, and the types hold for a user."""

import ast
import re
import shutil
import subprocess
import sys

import matplotlib
import pytest
from plain import ROOT

import gputsp


def examples_of(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/fleets.md", "docs/constraints.md"]
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    assert "gputsp.solve" in examples_of(page)
    exec(examples_of(page), {})


def test_the_types_pass_the_examples_and_catch_mistakes(tmp_path):
    code = examples_of("docs/python.md")
    mistakes = ['gputsp.solve(points, effort="quick")', "gputsp.solve(points, timelimit=1)"]
    (tmp_path / "user.py").write_text("\n".join([code, *mistakes]))
    command = [sys.executable, "-m", "mypy", "--no-error-summary", tmp_path / "user.py"]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    last = len(code.splitlines()) + 1
    assert re.findall(r"user.py:(\d+): error", report) == [str(last + 1), str(last + 2)], report


def test_the_stub_has_what_the_module_has():
    def public(thing):
        return {name for name in vars(thing) if not name.startswith("_")}

    stub = ast.parse((ROOT / "python/gputsp/_core.pyi").read_text())
    named = {node.name: node for node in stub.body if hasattr(node, "name")}
    assert public(gputsp._core) - {"has_cuda", "AS_NEEDED"} <= named.keys()
    for name in public(gputsp._core) & named.keys():
        if isinstance(named[name], ast.ClassDef):
            methods = {node.name for node in named[name].body} - {"__init__"}
            assert methods == public(getattr(gputsp._core, name))
