"""Packs a build of the bundle preset into an archive that runs from any folder.

Usage: pack_bundle.py CMAKE'S BUILD FOLDER, ARCHIVE
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from add_notices import write_notices

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = ["gputsp", "gputsp-bench", "gputsp-tests", "gputsp-device-tests"]
PYTHON_TESTS = ["test_device.py", "test_gpu_libraries.py", "fake_cuda.py"]
# The C and C++ runtime must be the one that the node's Python has, and the driver its kernel's.
THE_NODES_OWN = re.compile(r"lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s|cuda|nvidia-.*)\.so")
MOST_BYTES = 40_000_000


def libraries_of(binaries: list[Path]) -> dict[str, Path]:
    """By the names under which they are loaded."""
    listing = subprocess.check_output(["ldd", *binaries], text=True)
    if missing := re.findall(r"(\S+) => not found", listing):
        sys.exit(f"{missing[0]} was not found")
    found = re.findall(r"(\S+) => (.+) \(0x", listing)
    return {name: Path(path) for name, path in found if not THE_NODES_OWN.match(name)}


def lay_out(build: Path, bundle: Path) -> list[Path]:
    """Copies the binaries with all that they load, and returns the libraries' sources."""
    cache = (build / "CMakeCache.txt").read_text()
    clp = Path(re.findall(r"^pkgcfg_lib_GPUTSP_CLP_Clp:\w+=(.*)", cache, re.M)[0]).resolve()
    (core,) = build.glob("python/gputsp/_core*.so")
    binaries = {f"bin/{name}": build / "bin" / name for name in PROGRAMS} | {
        f"python/gputsp/{core.name}": core,
        "lib/libptxsim.so": build / "lib/libptxsim.so",
        # The exact solver loads it on demand, by its major version.
        "lib/" + re.sub(r"(\.so\.\d+).*", r"\1", clp.name): clp,
    }
    libraries = libraries_of(list(binaries.values()))
    binaries |= {f"lib/{name}": path for name, path in libraries.items()}
    for name, source in binaries.items():
        target = bundle / name
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)
        if target.name.startswith("libcudart"):
            continue  # Its licence allows no change, and it loads nothing of ours.
        # An RPATH goes before LD_LIBRARY_PATH, which on a cluster often has other versions.
        path = "$ORIGIN/" + os.path.relpath(bundle / "lib", target.parent)
        subprocess.run(["patchelf", "--force-rpath", "--set-rpath", path, target], check=True)
    return [path for path in libraries.values() if not path.is_relative_to(build)]


def add_scripts(bundle: Path) -> None:
    skipped = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "scripts/bundle", bundle, ignore=skipped, dirs_exist_ok=True)
    shutil.copytree(
        ROOT / "python/gputsp", bundle / "python/gputsp", ignore=skipped, dirs_exist_ok=True
    )
    (bundle / "tests").mkdir()
    for name in PYTHON_TESTS:
        shutil.copy(ROOT / "tests/python" / name, bundle / "tests")
    shutil.copy(ROOT / "docs/cuda.md", bundle)
    describe = ["git", "-C", str(ROOT), "describe", "--always", "--dirty"]
    commit = subprocess.run(describe, capture_output=True, text=True, check=False).stdout
    (bundle / "commit.txt").write_text(commit or "unknown\n")


def main(build: Path, archive: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        bundle = Path(folder, "gputsp")
        libraries = [path.resolve().name for path in lay_out(build.resolve(), bundle)]
        add_scripts(bundle)
        write_notices(bundle / "licenses", libraries, build, ["libgtest-dev"])
        # The tests contain the library, and a large dictionary stores it only once.
        packing = ["--use-compress-program=xz -9", "--sort=name", "--owner=0", "--group=0"]
        subprocess.run(["tar", *packing, "-cf", archive, "-C", folder, "gputsp"], check=True)
    size = archive.stat().st_size
    print(f"{archive}: {size / 1e6:.1f} MB")
    if size > MOST_BYTES:
        sys.exit(f"That is over {MOST_BYTES / 1e6:.0f} MB; name fewer architectures in CUDAARCHS.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
