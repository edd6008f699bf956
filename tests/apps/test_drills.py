"""Drill files keep the order of their tools, and state or are told their numbers' format."""

import itertools
import math
import random
import re
import unittest

from harness import CommandTest


class Drills(CommandTest):
    def board(self, count, tools):
        draw = random.Random(count)
        holes = [
            (draw.randrange(tools), draw.randrange(99), draw.randrange(99)) for _ in range(count)
        ]
        self.write(
            "in.drl",
            "M48\nMETRIC\n%\n" + "".join(f"T{9 - tool}\nX{x}.Y{y}.\n" for tool, x, y in holes),
        )
        order = list(dict.fromkeys(tool for tool, _, _ in holes))
        return [[hole[1:] for hole in holes if hole[0] == tool] for tool in order], [
            9 - tool for tool in order
        ]

    def test_the_tools_keep_their_order_on_the_shortest_such_route(self):
        for count, flags in itertools.product(
            range(2, 10), ([], ["--open"], ["--home", "0,0"], ["--home", "0,0", "--open"])
        ):
            groups, tools = self.board(count, 3)
            home = [(0, 0)] if "--home" in flags else []
            routes = (
                home + list(itertools.chain(*parts))
                for parts in itertools.product(*map(itertools.permutations, groups))
            )
            best = min(
                sum(map(math.dist, route, route[1:] + route[: "--open" not in flags]))
                for route in routes
            )
            with self.subTest(count=count, flags=flags):
                self.assertAlmostEqual(
                    self.result("solve", "in.drl", *flags, "-o", "o.drl")["length"], best
                )
                self.assertEqual(
                    list(map(int, re.findall(r"^T(\d)", self.read("o.drl"), re.M))), tools
                )

    def test_a_large_board_is_nearly_as_short_as_with_free_tools(self):
        _, tools = self.board(900, 4)
        free = self.result("solve", "in.drl", "--tool-order", "free")["length"]
        kept = self.result("solve", "in.drl", "--start", 500, "-o", "o.drl", "-o", "o.tour")[
            "length"
        ]
        self.assertLess(kept, 1.01 * free)
        self.assertEqual(list(map(int, re.findall(r"^T(\d)", self.read("o.drl"), re.M))), tools)
        self.write(
            "back.tour",
            " ".join(reversed(self.read("o.tour").partition("SECTION")[2].split()[:-2])),
        )
        self.assert_refused("--tool-order free", "check", "in.drl", "back.tour")

    def test_a_large_board_has_a_bound_and_goes_on_to_a_target(self):
        self.board(3000, 2)
        quick = self.result("solve", "in.drl", "--effort", "fast", "--bound")
        self.assertTrue(0.9 * quick["length"] < quick["lower_bound"] < quick["length"])
        target = 0.9995 * quick["length"]
        aimed = self.result("solve", "in.drl", "--effort", "fast", "--target-length", target)
        self.assertLessEqual(aimed["length"], target)

    def test_nothing_moves_past_a_routed_path(self):
        paths = [f"G00X{x}.Y0.\nM15\nG01X{x}.Y1.\nM16\n" for x in (9, 1)]
        body = f"T1\nX5.Y0.\n{paths[0]}{paths[1]}G05\nX8.Y0.\nM30\n"
        self.write("in.drd", f"M48\nMETRIC\n%\n{body}")
        self.result("solve", "in.drd", "--home", "0,0", "--open", "-o", "out.drd")
        self.assertEqual(self.read("out.drd"), self.read("in.drd"))

    def test_a_format_that_the_file_leaves_open(self):
        for head, holes, declared in (
            ("M48\nINCH,LZ\n%", "X00010000Y00010000\nX00040000Y00050000", "inch,4:4"),
            ("%\nM48\nM72\n%", "X5000Y4000\nX35000Y44000", "inch,2:4,TZ"),
            ("%\nG90", "X010000Y010000\nX040000Y050000", "INCH, 2.4"),
        ):
            self.write("in.drl", f"{head}\nT01\n{holes}\nM30\n")
            self.assert_refused("--drill-format", "solve", "in.drl")
            self.assertAlmostEqual(
                self.result("solve", "in.drl", "--drill-format", declared)["length"], 10
            )


if __name__ == "__main__":
    unittest.main()
