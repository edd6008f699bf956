"""What pip has installed, for scripts/test-wheel."""

import json
import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest

import gputsp

pytestmark = pytest.mark.skipif("GPUTSP_IS_INSTALLED" not in os.environ, reason="not installed")


def test_the_package_and_its_command_prove_the_same_tour(tmp_path):
    solution = gputsp.solve(np.random.default_rng(1).random((30, 2)), solver="exact")
    solution.write(tmp_path / "stops.csv")
    command = [Path(sys.prefix, "bin/gputsp"), "solve", "stops.csv", "--solver=exact", "--json"]
    result = json.loads(subprocess.check_output([*command, "-o", "a.png"], cwd=tmp_path, env={}))
    assert solution.optimal and result["optimal"]
    assert result["length"] == pytest.approx(solution.length)
    assert metadata.version("gputsp") == gputsp.__version__
    assert {"py.typed", "_core.pyi"} <= {file.name for file in metadata.files("gputsp")}


@pytest.mark.skipif("GPUTSP_IS_REPAIRED" not in os.environ, reason="not a repaired wheel")
def test_the_wheel_has_its_libraries_and_their_notices():
    files = metadata.files("gputsp")
    binaries = [file.locate() for file in files if re.search(r"\.so|gputsp/bin/", str(file))]
    assert len(binaries) > 8
    needed = subprocess.check_output(["ldd", *binaries], text=True, env={})
    outside = {name for name, at in re.findall(r"(\S+) => (\S+)", needed) if sys.prefix not in at}
    runtime = r"lib(c|m|dl|rt|pthread|z|stdc\+\+|gcc_s)\.so"
    assert [name for name in outside if not re.match(runtime, name)] == []
    notices = " ".join(file.name for file in files if "licenses" in file.parts)
    for name in ("tbb", "clp", "simdjson", "png", "dejavu", "nanobind"):
        assert name in notices
    assert ("cuda" in notices) == gputsp.has_cuda
