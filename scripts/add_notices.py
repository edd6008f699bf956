"""Puts into an unpacked wheel the licence notices of all that it carries. For Debian's packages.

Usage: add_notices.py WHEEL'S FOLDER, CMAKE'S BUILD FOLDER
"""

import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

# Headers and data that are compiled in, and the libraries that CMake puts into the package.
BUILT_IN = [
    "coinor-libclp1",
    "fonts-dejavu-core",
    "libcli11-dev",
    "libeigen3-dev",
    "libhwy-dev",
    "libspectra-dev",
    "libstb-dev",
    "rapidjson-dev",
]


def package_of(library: str) -> str:
    """auditwheel has put a hash into the library's name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.so)", "", library)
    return subprocess.check_output(["dpkg", "-S", f"*/{name}"], text=True).split(":")[0]


def debian_notices(packages: list[str]) -> dict[str, str]:
    notices = {name: Path("/usr/share/doc", name, "copyright").read_text() for name in packages}
    for name in set(re.findall(r"common-licenses/([\w.-]*\w)", "".join(notices.values()))):
        notices[f"common-licenses/{name}"] = Path("/usr/share/common-licenses", name).read_text()
    return notices


def nanobind_notices() -> dict[str, str]:
    files = {file.name: file for file in metadata.files("nanobind") or ()}
    return {
        "nanobind": files["LICENSE"].read_text(),
        "robin-map": files["robin_map.h"].read_text().partition("*/")[0],
    }


def cuda_notices(build: Path) -> dict[str, str]:
    """Those of the runtime, and of the headers that are compiled in."""
    cache = (build / "CMakeCache.txt").read_text()
    toolkit = (
        Path(re.findall(r"^CMAKE_CUDA_COMPILER:\w+=(.*)", cache, re.M)[0]).resolve().parents[1]
    )
    if (toolkit / "EULA.txt").exists():
        return {"cuda-toolkit": (toolkit / "EULA.txt").read_text(errors="replace")}
    notices = {}
    for part in ("cuda_runtime", "cuda_cccl", "nvtx"):
        found = sorted(toolkit.glob(f"**/nvidia_{part}-*/**/License.txt"))
        if not found:
            sys.exit(f"{toolkit} has no licence for {part}")
        notices[f"nvidia_{part}"] = found[0].read_text(errors="replace")
    return notices


def write_notices(folder: Path, libraries: list[str], build: Path, packages: list[str]) -> None:
    """For these shared libraries, for all that is built in, and for these further packages."""
    others = [name for name in libraries if not name.startswith("libcudart")]
    notices = debian_notices([*BUILT_IN, *packages, *map(package_of, others)]) | nanobind_notices()
    if others != libraries:
        notices |= cuda_notices(build)
    for name, text in notices.items():
        path = folder / f"{name}.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def main(wheel: Path, build: Path) -> None:
    (info,) = wheel.glob("*.dist-info")
    write_notices(info / "licenses", [path.name for path in wheel.glob("gputsp.libs/*")], build, [])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
