"""What scripts/run configures, with and without a GPU. Nothing is compiled."""

import os
import re
import shutil
import subprocess
import unittest

from harness import ROOT, CommandTest

DRIVER = """#!/bin/sh
[ -n "$GPU" ] || exit 9
if [ "$1" = -L ]; then echo "GPU 0: $GPU (UUID: GPU-$$)"; else echo 9.0; fi
"""
CMAKE = f"""#!/bin/sh
[ "$1" = --build ] || exec {shutil.which("cmake")} "$@"
mkdir -p "$2/bin" && ln -sf /bin/echo "$2/bin/gputsp"
"""


@unittest.skipUnless(shutil.which("nvcc"), "no nvcc")
class RunScript(CommandTest):
    def setUp(self):
        super().setUp()
        checkout = self.folder / "checkout"
        shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns("build*", ".*", "tests"))
        for name, text in (("nvidia-smi", DRIVER), ("cmake", CMAKE)):
            (self.folder / self.write(name, text)).chmod(0o755)

    def run_script(self, **settings):
        """Returns the cache's entries for CUDA, and the script's own remarks."""
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}", **settings}
        environment.pop("CUDAARCHS", None)
        command = [self.folder / "checkout/scripts/run", "solve"]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        self.assertEqual(done.stdout, "solve\n")
        cache = self.read("checkout/build/run/CMakeCache.txt")
        entries = re.findall(r"^(?:CMAKE_CUDA_ARCHITECTURES|GPUTSP_CUDA):\w+=(.*)", cache, re.M)
        return entries, done.stderr

    def test_cuda_is_built_for_the_gpu_once_there_are_one_and_nvcc(self):
        self.assertEqual(self.run_script()[0], ["OFF"])
        entries, remarks = self.run_script(GPU="NVIDIA H100", CUDACXX="no-such-nvcc")
        self.assertEqual(entries, ["OFF"])
        self.assertIn("a GPU but no nvcc", remarks)
        self.assertEqual(self.run_script(GPU="NVIDIA H100")[0], ["75;90-real", "ON"])
        self.assertEqual(self.run_script(GPU="NVIDIA H100")[1], "")  # It configures only once.


if __name__ == "__main__":
    unittest.main()
