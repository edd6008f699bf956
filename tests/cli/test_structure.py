"""Includes point one way, and the public headers stand alone."""

import re
import unittest

from harness import ROOT

# From the bottom up. A folder may include itself and those in the lines above it.
LAYERS = [
    ["include/gputsp"],
    ["src/core"],
    ["kernels", "kernels/common"],
    ["kernels/cpu", "kernels/cuda"],
    ["src/problem"],
    ["src/tiny"],
    ["src/bound", "src/cluster"],
    ["src/refine"],
    ["src/exact", "src/merge"],
    ["src/search"],
    ["src/route", "src/salesmen"],
    ["src"],
    ["src/io"],
    ["apps"],
]
LEVELS = {folder: level for level, folders in enumerate(LAYERS) for folder in folders}
SHARED_WITH_APPS = {"include/gputsp", "src/core", "src/io", "kernels/common", "apps"}


def folder_of(path):
    name = path.relative_to(ROOT).as_posix()
    return max((folder for folder in LEVELS if name.startswith(folder + "/")), key=len)


def includes():
    for top in ("include", "src", "kernels", "apps"):
        for path in (ROOT / top).rglob("*.[ch][pu]*"):
            for name in re.findall(r'#include [<"](.*)[>"]', path.read_text()):
                bases = [
                    path.parent,
                    ROOT / "include",
                    ROOT / "src",
                    ROOT / "kernels",
                    ROOT / "apps",
                ]
                found = [base / name for base in bases if (base / name).is_file()]
                yield path, name, found[0] if found else None


class Structure(unittest.TestCase):
    def test_includes_point_one_way(self):
        checked = 0
        for path, name, target in includes():
            if target is None:
                continue
            source, wanted = folder_of(path), folder_of(target)
            interface = {source, wanted} == {"kernels", "kernels/common"}
            with self.subTest(file=path, include=name):
                self.assertTrue(source == wanted or interface or LEVELS[wanted] < LEVELS[source])
                if wanted in ("kernels/cpu", "kernels/cuda"):
                    self.assertIn(source, (wanted, "src"), "a stage must not know its backend")
                if source in ("apps", "src/io") and name != "cluster/method_table.hpp":
                    self.assertIn(wanted, SHARED_WITH_APPS)
            checked += 1
        self.assertGreater(checked, 200)

    def test_public_headers_need_only_the_standard_library(self):
        for path, name, _ in includes():
            if folder_of(path) == "include/gputsp":
                self.assertRegex(name, r"^(gputsp/\w+\.hpp|[a-z_]+)$")


if __name__ == "__main__":
    unittest.main()
