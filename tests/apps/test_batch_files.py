"""gputsp solve --batch: a problem on each line."""

import itertools
import json
import math
import random
import unittest

from harness import CommandTest


def length_of(points, tour):
    return sum(math.dist(points[a - 1], points[b - 1]) for a, b in itertools.pairwise(tour))


class BatchFiles(CommandTest):
    def write_problems(self, sizes):
        draw = random.Random(1).random
        problems = [[(round(draw(), 6), round(draw(), 6)) for _ in range(size)] for size in sizes]
        lines = [" ".join(f"{x:.7f} {y:.7f}" for x, y in points) for points in problems]
        self.write("in.txt", "\r\n".join(lines))
        return problems, lines

    def labels(self, name):
        pairs = [line.split(" output ") for line in self.read(name).splitlines()]
        return [line for line, _ in pairs], [list(map(int, tour.split())) for _, tour in pairs]

    def test_each_line_comes_back_as_written_with_its_closed_tour(self):
        problems, lines = self.write_problems([7, 1, 50, 2, 200, 50])
        result = self.result("solve", "in.txt", "--batch", "-o", "o.txt", "-o", "o.json")
        written, tours = self.labels("o.txt")
        self.assertEqual(written, lines)
        self.assertEqual(json.loads(self.read("o.json"))["tours"], [tour[:-1] for tour in tours])
        for points, tour, length in zip(problems, tours, result["lengths"], strict=True):
            self.assertEqual(sorted(tour[:-1]), list(range(1, len(points) + 1)))
            self.assertEqual(tour[0], tour[-1])
            self.assertAlmostEqual(length_of(points, tour), length)
        self.assertAlmostEqual(result["mean_length"], sum(result["lengths"]) / len(problems))
        orders = itertools.permutations(range(2, 8))
        optimum = min(length_of(problems[0], [1, *order, 1]) for order in orders)
        self.assertAlmostEqual(result["lengths"][0], optimum)

    def test_old_labels_are_replaced_and_noted(self):
        self.write_problems([20, 30])
        self.run_tool("solve", "in.txt", "--batch", "-o", "once.txt")
        done = self.run_tool("solve", "once.txt", "--batch", "-o", "twice.txt")
        self.assertIn("2 line(s) have a tour already", done.stdout)
        self.assertEqual(self.read("twice.txt"), self.read("once.txt"))

    def test_a_path_does_not_repeat_its_first_stop(self):
        self.write_problems([20, 30])
        self.run_tool("solve", "in.txt", "--batch", "--start", 3, "--end", 5, "-o", "o.txt")
        ends = [(tour[0], tour[-1], len(tour)) for tour in self.labels("o.txt")[1]]
        self.assertEqual(ends, [(3, 5, 20), (3, 5, 30)])

    def test_a_fault_names_its_line_and_nothing_is_written(self):
        for text, flags, message in [
            ("0 0 1 1\n\n0 0 1\n", [], "line 3: the line has 3 value(s)"),
            ("0 0 1 1\n0 0 nan 1\n", [], "line 2: value 3 is 'nan'"),
            ("0,0,1,1\n", [], "line 1: value 1"),
            ("0 0 1 1\noutput 1 2 1\n", [], "line 2: a problem needs at least one stop"),
            ("0 0 1 1 2 2\n0 0 1 1\n", ["--start", 3], "line 2"),
            ("0 0 1 1\n", ["--salesmen", 2], "no salesmen"),
            ("0 0 1 1\n", ["--target-length", 2], "target"),
            ("0 0 1 1\n", ["-o", "o.csv"], ".txt .json"),
        ]:
            with self.subTest(text=text, flags=flags):
                self.write("in.txt", text)
                self.assert_refused(message, "solve", "in.txt", "--batch", "-o", "o.txt", *flags)
                self.assertFalse((self.folder / "o.txt").exists())


if __name__ == "__main__":
    unittest.main()
