"""Strokes and drill files: what goes in comes out whole, in another order."""

import csv
import io
import itertools
import json
import math
import random
import unittest

from harness import CommandTest


def travel_of(strokes):
    return sum(math.dist(before[-1], after[0]) for before, after in itertools.pairwise(strokes))


def draw_strokes(count, points=2):
    draw = random.Random(count)
    return [[[draw.randrange(80), draw.randrange(80)] for _ in range(points)] for _ in range(count)]


class Strokes(CommandTest):
    def drawn(self, strokes, result):
        return [
            strokes[stop - 1][:: -1 if stop in result["reversed"] else 1]
            for stop in result["routes"][0]
        ]

    def test_a_table_comes_back_in_order_and_direction(self):
        strokes = draw_strokes(40)
        self.write(
            "in.csv",
            "x1,y1,x2,y2,pen\n"
            + "".join(f"{a[0]},{a[1]},{b[0]},{b[1]},{a[0] % 2}\n" for a, b in strokes),
        )
        for flags in ([], ["--no-reverse"], ["--groups", "pen"]):
            flags = ["--home", "-5,0", *flags]
            result = self.result(
                "solve", "in.csv", *flags, "-o", "o.csv", "-o", "o.json", "-o", "o.svg"
            )
            drawn = self.drawn(strokes, result)
            self.assertEqual(bool(result["reversed"]), "--no-reverse" not in flags)
            self.assertAlmostEqual(result["length"], travel_of([[[-5, 0]], *drawn, [[-5, 0]]]))
            rows = csv.DictReader(io.StringIO(self.read("o.csv")))
            self.assertEqual(
                [[[int(row[f"{axis}{end}"]) for axis in "xy"] for end in "12"] for row in rows],
                drawn,
            )
            self.assertEqual(
                self.result("check", "in.csv", "o.json", *flags)["length"], result["length"]
            )
        self.write("o.json", json.dumps(result | {"reversed": result["reversed"][1:]}))
        self.assert_refused("states the length", "check", "in.csv", "o.json", *flags)

    def test_columns_x_and_y_or_flags_make_points(self):
        self.write("in.csv", "x1,y1,x2,y2\n0,0,9,9\n3,4,9,9\n")
        self.assertEqual(self.result("solve", "in.csv", "--x", "x1", "--y", "y1")["length"], 10)
        self.write("in.csv", "x1,y1,x2,y2,x,y\n0,0,9,9,0,0\n3,4,9,9,0,1\n")
        self.assertNotIn("reversed", self.result("solve", "in.csv"))
        self.assert_refused("--no-reverse is for strokes", "solve", "in.csv", "--no-reverse")
        self.assert_refused("a home is for strokes", "solve", "in.csv", "--home", "0,0")

    def test_the_lines_of_a_map_keep_their_points_and_properties(self):
        strokes = draw_strokes(20, points=4)
        features = [
            {
                "type": "Feature",
                "properties": {"n": i},
                "geometry": {"type": "LineString", "coordinates": line},
            }
            for i, line in enumerate(strokes)
        ]
        self.write("in.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
        result = self.result(
            "solve", "in.geojson", "--metric", "euclidean", "--open", "-o", "o.geojson"
        )
        written = json.loads(self.read("o.geojson"))["features"]
        self.assertEqual(
            [line["geometry"]["coordinates"] for line in written], self.drawn(strokes, result)
        )
        self.assertEqual([line["properties"]["n"] + 1 for line in written], result["routes"][0])
        self.assertAlmostEqual(result["length"], travel_of(self.drawn(strokes, result)))
        self.assertAlmostEqual(
            self.result("solve", "o.geojson", "--open")["length"], result["length"]
        )


FREE_FROM_HOME = "--tool-order", "free", "--home", "0,0", "--open"


class DrillFiles(CommandTest):
    def length_of(self, head, holes):
        return self.result(
            "solve", self.write("in.drl", f"M48\n{head}\nT1C0.8\n%\nT1\n{holes}\nM30\n"), "--open"
        )["length"]

    def test_each_format_of_numbers(self):
        for head, holes in (
            ("METRIC", "X1.5Y2.\nX4.5Y6."),
            ("METRIC,TZ", "X1500Y2000\nX4500Y6000"),
            ("METRIC,LZ", "X0015Y002\nX0045Y006"),
            ("METRIC,LZ,0000.00", "X00015Y0002\nX00045Y0006"),
            ("METRIC LZ,0000.00", "X00015Y0002\nX00045Y0006"),
            ("METRIC 0000.00", "X000150Y000200\nX000450Y000600"),
            ("METRIC", "X001500Y002000\nX004500Y006000"),
            ("INCH,TZ", "X-15000Y0\nX15000Y40000"),
            (";FILE_FORMAT=2:5\nINCH,TZ", "X100000Y0\nY500000"),
            ("M71,TZ", "X1500Y2000\nX4500Y6000"),
            ("INCH,TZ,2.4", "X-15000Y0\nX15000Y40000"),
            ("; Format  : 2.5 / Absolute\nINCH,TZ", "X100000Y0\nY500000"),
            ("M72\nINCH,LZ", "X01Y01\nX06"),
        ):
            with self.subTest(head):
                self.assertAlmostEqual(self.length_of(head, holes), 5)

    def test_what_cannot_be_told_or_kept_is_refused_with_its_line(self):
        for head, holes, words in (
            ("FMAT,2", "X1.5Y2.", "line 6: the file has not said its unit"),
            ("INCH", "X010000Y010000\nX1500Y2000", "line 7: nothing says which zeros '1500'"),
            ("METRIC", "G91\nX1.Y1.", "line 6: incremental"),
            ("METRIC", "X1.Y1.\nM72\nX2.Y1.", "line 7: the unit"),
            ("METRIC", "X1.Y1.\nMETRIC 00.00\nX2.Y1.", "line 7: the unit"),
            ("METRIC", "M71X1.Y1.\nX2.Y1.", "line 6: 'X1.Y1.' after the unit"),
            ("INCH,LZ", "X01Y01\n;FILE_FORMAT=3:3\nX02", "line 7: the unit or its format"),
            ("METRIC", "X1.Y1.\nM48\nT2C1.0\n%\nT2\nX2.", "line 7: a header must come before"),
            ("METRIC", "X1.Y1.\n;TYPE=NON_PLATED\nT2\nX2.", "line 9: these holes have a ;TYPE"),
            ("METRIC", "X1.Y1.\nM25", "line 7: the command 'M25'"),
            ("METRIC", "X1.", "line 6: this position needs both"),
            ("METRIC", "G00X1.Y1.\nM15\nG01X2.", "while the router is down"),
            ("METRIC", "G00X1.Y1.\nM15\nG01X2.\nM16\nX5.Y5.", "line 11: the position before"),
            ("METRIC", "X1.Y1.\nT1F20\nX2.Y1.", "line 7: tool T1 gets another feed"),
            ("METRIC", "X1.Y1.\nM06\nX2.Y1.", "line 8: M06 between"),
            ("METRIC", "X1.Y1.\n;TYPE=NON_PLATED\nX2.Y1.", "line 8: one tool has both"),
            ("METRIC", "; #@! TO.N,GND\nX1.Y1.", "line 6: an attribute"),
            ("METRIC", "X1.Y1.\nM00\nT1\nY7.", "line 9: a hole after the end"),
        ):
            with self.subTest(words):
                self.write("in.drl", f"M48\n{head}\nT1C0.8\n%\nT1\n{holes}\nM30\n")
                self.assert_refused(words, "solve", "in.drl")

    def test_a_tool_before_the_header_is_refused(self):
        self.write("in.drl", "T18\nM48\nMETRIC\nT1C0.8\n%\nT1\nX1.Y1.\nX2.Y2.\n")
        self.assert_refused("line 2: a header must come before", "solve", "in.drl")

    def test_settings_stay_ahead_of_the_holes_and_messages_with_theirs(self):
        settings, far = ";FILE_FORMAT=3:3\nG90\n", "X009Y000\n"
        near = "M47,Check the bit\nX005Y000\n"
        self.write("in.drl", f"INCH,LZ\nT1\n{settings}{far}T0\nM47,Check the bit\nT2\nM06\nX005\n")
        result = self.result("solve", "in.drl", *FREE_FROM_HOME, "-o", "o.drl")
        self.assertEqual(result["length"], 9)
        self.assertEqual(self.read("o.drl"), f"INCH,LZ\n{settings}T2\nM06\n{near}T1\n{far}")

    def test_holes_take_a_home_and_tools_may_be_defined_in_the_body(self):
        head = "M48\nMETRIC\n%\nT1C0.4\nT2C0.8\n"
        self.write("in.drl", head + "T1\nX9.0Y0.0\nX5.0Y0.0\nT2\nX2.0Y0.0\nM30\n")
        result = self.result("solve", "in.drl", *FREE_FROM_HOME, "-o", "o.drl")
        self.assertEqual(result["length"], 9)
        self.assertEqual(self.read("o.drl"), head + "T2\nX2.0Y0.0\nT1\nX5.0Y0.0\nX9.0Y0.0\nM30\n")
        self.assertIn("--open", self.result("solve", "in.drl", "--start", 1)["notes"][-1])

    def test_plating_and_the_stop_for_a_change_move_with_their_tool(self):
        head = "M48\nMETRIC\nT1C0.4\nT2C0.8\nT3C1.0\n%\n"
        first, second = ";TYPE=PLATED\nM06\nT1\nX9.0Y0.0\n", "T2\nM06\nX5.0Y0.0\n"
        third = ";TYPE=NON_PLATED\nM06\nT3\nX2.0Y0.0\n"
        self.write("in.drl", f"{head}{first}{second}{third}M30\n")
        self.result("solve", "in.drl", *FREE_FROM_HOME, "-o", "o.drl")
        self.assertEqual(self.read("o.drl"), f"{head}{third};TYPE=PLATED\n{second}{first}M30\n")

    def test_each_tool_is_taken_once_and_the_header_stays(self):
        head = "M48\n; A board\nMETRIC\nT1C0.8\nT2C1.0\n%\nG90\nG05\n"
        body = "T1\nX5.Y0.\nX0.\nT2\nX1.Y9.\nR3X1.\nT1\nX9.Y0.\nT2\nX7.Y9.G85X8.\n"
        self.write("in.drl", f"{head}{body}T0\nM30\n")
        self.result("solve", "in.drl", "-o", "o.drl", "-o", "o.csv", "-o", "o.png")
        written = self.read("o.drl")
        self.assertTrue(written.startswith(head) and written.endswith("T0\nM30\n"))
        stretches = dict(part.split("\n", 1) for part in written[len(head) :].split("T")[1:])
        self.assertEqual(written.count("\nT1\n") + written.count("\nT2\n"), 2)
        self.assertCountEqual(stretches["1"].split(), ["X5.Y0.", "X0.Y0.", "X9.Y0."])
        self.assertCountEqual(stretches["2"].split(), ["X1.Y9.", "R3X1.", "X7.Y9.G85X8.Y9."])
        self.assertIn("X1.Y9.\nR3X1.\n", written)
        self.scatter(5)
        self.assert_refused("only a drill file has", "solve", "in.csv", "-o", "o.drl")


if __name__ == "__main__":
    unittest.main()
