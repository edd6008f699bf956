"""What the tests of the commands share."""

import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("GPUTSP_BIN", ROOT / "build/cpu/bin"))


class CommandTest(unittest.TestCase):
    """Runs each test in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def scatter(self, count):
        draw = random.Random(count)
        points = [(draw.uniform(0, 1000), draw.uniform(0, 1000)) for _ in range(count)]
        self.write("in.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
        return points

    def run_tool(self, *arguments, status=0, program="gputsp", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [BIN / program, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, text=True, check=False, **options)
        self.assertEqual(done.returncode, status, f"{arguments}: {done.stderr}")
        return done

    def result(self, *arguments, **options):
        done = self.run_tool(*arguments, "--json", **options)
        self.assertEqual(done.stderr, "")
        return json.loads(done.stdout)

    def assert_refused(self, message, *arguments, status=2, **options):
        self.assertIn(message, self.run_tool(*arguments, status=status, **options).stderr)
