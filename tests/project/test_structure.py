"""Includes point down, within each floor too, and the public headers stand alone."""

import ast
import graphlib
import re
import unittest

from harness import ROOT

# From the bottom up. A folder may include itself and those before it.
FOLDERS = [
    "include/gputsp",
    "kernels/base",
    "kernels/cost",
    "kernels/candidates",
    "kernels/search",
    "kernels/eax",
    "kernels/merge",
    "kernels/rounds",
    "kernels/cluster",
    "kernels/routing",
    "kernels",
    "kernels/cpu",
    "kernels/cuda",
    "src/model",
    "src/tsp/reduce",
    "src/check",
    "src/geometry",
    "src/exact",
    "src/tsp",
    "src/methods",
    "src/vrp",
    "src/api",
    "src/distributed",
    "src/io",
    "apps",
    "python",
]
# The commands and the file formats are users of the library, which hides the rest of its symbols.
OPEN_TO_USERS = {"include/gputsp", "kernels/base", "kernels/cost", "src/io", "apps", "python"}
# They read the first at compile time, and compile their own copies of the others.
ALSO_OPEN = {"methods/cluster/method_table.hpp", "cuda/device.hpp", "distributed/ranks.hpp"}
# The library exports the builder for them, but does not install its headers.
ALSO_OPEN |= {
    f"model/{name}.hpp" for name in ("advice", "builder", "stop_names", "excerpt", "matrix_cells")
}
ALSO_OPEN.add("check/standing.hpp")
# The engine knows nothing of problems, options or solutions.
OPEN_TO_KERNELS = {f"gputsp/{name}.hpp" for name in ("device", "error", "export", "metric")}


def folder_of(path):
    name = path.relative_to(ROOT).as_posix()
    return max((folder for folder in FOLDERS if name.startswith(folder + "/")), key=len)


def includes():
    floors = [ROOT / floor for floor in ("include", "kernels", "src", "apps", "python/core")]
    for path in (path for floor in floors for path in floor.rglob("*.[ch][pu]*")):
        for name in re.findall(r'#include [<"](.*)[>"]', path.read_text()):
            found = [base / name for base in (path.parent, *floors) if (base / name).is_file()]
            yield path, name, found[0] if found else None


class Structure(unittest.TestCase):
    def test_includes_point_down(self):
        checked = 0
        for path, name, target in includes():
            if target is None:
                continue
            source, wanted = folder_of(path), folder_of(target)
            with self.subTest(file=path, include=name):
                self.assertLessEqual(FOLDERS.index(wanted), FOLDERS.index(source))
                if wanted in ("kernels/cpu", "kernels/cuda"):
                    self.assertIn(
                        source, (wanted, "src/api", "python"), "a stage must not know its backend"
                    )
                if source.startswith("kernels") and wanted == "include/gputsp":
                    self.assertIn(name, OPEN_TO_KERNELS)
                is_user = source in ("apps", "python", "src/io", "src/distributed")
                if is_user and name not in ALSO_OPEN:
                    self.assertIn(wanted, {source, *OPEN_TO_USERS})
            checked += 1
        self.assertGreater(checked, 200)

    def test_nothing_else_depends_on_mpi(self):
        for path, name, _ in includes():
            if name in ("mpi.h", "gputsp/mpi.hpp") or name.startswith("distributed/"):
                self.assertRegex(path.relative_to(ROOT).as_posix(), "mpi|^src/distributed/")

    def test_the_python_modules_import_one_another_in_no_cycle(self):
        imports = {}
        for path in (ROOT / "python/gputsp").glob("_*.py*"):
            nodes = [
                node for node in ast.walk(ast.parse(path.read_text())) if getattr(node, "level", 0)
            ]
            imports[path.stem] = {node.module or name.name for node in nodes for name in node.names}
        self.assertIn("_core", imports["_model"])
        graphlib.TopologicalSorter(imports).prepare()

    def test_public_headers_need_only_the_standard_library(self):
        for path, name, _ in includes():
            if folder_of(path) == "include/gputsp" and name != "mpi.h":
                self.assertRegex(name, r"^(gputsp/\w+\.hpp|[a-z_]+)$")


if __name__ == "__main__":
    unittest.main()
