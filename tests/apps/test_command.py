"""The commands as a user runs them. Outputs are read back with Python's own parsers."""

import csv
import json
import math
import os
import pty
import resource
import signal
import struct
import subprocess
import unittest
import zlib
from xml.etree import ElementTree

from harness import BIN, CommandTest

PLACES = (
    "name;lat;lon;note\n"
    '"A <&> ""q""";0;179;=1+1\n'
    "B\\\x01;0;-179;-5,5\n"
    "Zoë;1,5;-178,5;@cmd\n"
    "D;1;178;+x\n"
)
SANITIZED = "libasan" in subprocess.getoutput(f"ldd {BIN}/gputsp")


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


class Solving(CommandTest):
    def test_a_large_json_file_is_checked_to_its_end(self):
        start = '{"stops": [[0, 0], [3, 4]], "remark": ["' + "x" * 2_000_000 + '"'
        for end in ("]}", ",]}", ", NaN]}"):
            self.assertEqual(self.result("solve", self.write("in.json", start + end))["length"], 10)
        for end in (" 1]}", ", nul]}", "]}\n{}", "}", "," + "[" * 100 + "]" * 101 + "}"):
            self.assert_refused("JSON", "solve", self.write("in.json", start + end))

    def test_json_has_the_true_length_and_check_agrees(self):
        points = self.scatter(300)
        result = self.result("solve", "in.csv", "-o", "a.tour", "-o", "a.json", "--start", "7")
        (route,) = result["routes"]
        self.assertEqual((sorted(route), route[0]), (list(range(1, 301)), 7))
        legs = zip(route, route[1:] + route[:1], strict=True)
        length = sum(math.dist(points[a - 1], points[b - 1]) for a, b in legs)
        self.assertAlmostEqual(result["length"], length, 6)
        self.assertEqual((result["format"], result["stopped"]), (1, "finished"))
        for tour in ("a.tour", "a.json"):
            self.assertAlmostEqual(float(self.run_tool("check", "in.csv", tour).stdout), length, 6)
            again = self.result("solve", "in.csv", "--initial", tour, "--time-limit", "0")
            self.assertLessEqual(again["length"], result["length"])
        self.assert_refused("give them here too", "check", "in.csv", "a.json", "--open")
        self.assert_refused(
            "stop 1 is visited twice", "check", "in.csv", self.write("bad.tour", "1 1")
        )

    def test_what_version_0_1_stored_still_opens(self):
        self.write("in.csv", "x,y\n0,0\n3,0\n3,4\n0,4\n")
        self.write(
            "old.json",
            '{"format": 1, "length": 16, "longest_route": 8, "routes": [[5,1,2], [5,3,4]], '
            '"route_lengths": [8, 8], "route_sizes": [2, 2], "added_depots": [[1.5, 2]], '
            '"backend": "cpu", "seconds": 0.01, "stopped": "finished", "notes": []}',
        )
        self.write(
            "old.tour",
            "NAME : in\nCOMMENT : Length 16\nTYPE : TOUR\nDIMENSION : 5\nTOUR_SECTION\n"
            "5\n1\n2\n-1\n5\n3\n4\n-1\nEOF\n",
        )
        for name in ("old.json", "old.tour"):
            checked = self.result("check", "in.csv", name, "--salesmen=2", "--depot=mean")
            self.assertEqual((checked["length"], checked["longest_route"]), (16, 8))

    def test_only_the_stops_of_a_message_are_counted_from_one(self):
        self.write("stop 7.csv", "x,y\n0,0\n3,4\n")
        tour = self.write("route 7.tour", "2 2")
        self.assert_refused("route 7.tour: stop 2 is visited twice", "check", "stop 7.csv", tour)
        self.assert_refused("no stop 'stop 7'", "solve", "stop 7.csv", "--start", "stop 7")

    def test_standard_input_and_the_summary(self):
        summary = self.run_tool("solve", "-", input="x y\n0 0\n1 1\n0 1\n1 0\n").stdout
        self.assertIn("x from x, y from y; straight-line", summary)
        self.assertIn("Length    4, 17.2% shorter", summary)
        self.assertEqual(self.run_tool("solve", "-", "--quiet", input="1 2").stdout, "")

    def test_salesmen_from_several_depots(self):
        self.scatter(60)
        flags = ["--depot", "3", "--depot", "centers", "--salesmen", "1,2", "--max-stops", "25"]
        result = self.result("solve", "in.csv", *flags, "-o", "a.json", "-o", "a.csv")
        self.assertEqual([route[0] for route in result["routes"]], [3, 61, 62])
        self.assertEqual(sum(result["route_sizes"]), 59)
        self.assertEqual(
            self.result("check", "in.csv", "a.json", *flags)["length"], result["length"]
        )
        rows = list(csv.DictReader(self.read("a.csv").splitlines()))
        self.assertAlmostEqual(sum(float(row["leg_distance"]) for row in rows), result["length"])
        self.assert_refused("need 60 stops", "solve", "in.csv", "--salesmen", "60")

    def test_cluster_generate_and_bench(self):
        self.run_tool("generate", "--cities", "1k", "-o", "e.tsp")
        self.assertEqual(self.read("e.tsp").splitlines()[5], "1 140237 801141")
        result = self.result("cluster", "e.tsp", "--cluster", "affinity", "-o", "c.png")
        self.assertEqual(len(result["labels"]), 1000)
        self.assertEqual(len(result["exemplars"]), len(set(result["labels"])))
        (run,) = self.result("--cities", "1k", "--effort", "fast", program="gputsp-bench")["runs"]
        self.assertTrue(0 <= run["gap_percent"] < 2)
        self.assertEqual(list(run["stages"]), ["candidates", "solve", "merge", "refine"])
        for kind in ("clustered", "romanuke"):
            table = self.run_tool("generate", "-n", "200", "--distribution", kind).stdout
            self.assertEqual(len(self.result("solve", "-", input=table)["routes"][0]), 200)

    def test_mistakes_get_a_suggestion(self):
        self.scatter(5)
        self.assert_refused("did you mean solve?", "sovle", "in.csv")
        self.assert_refused("did you mean --time-limit?", "solve", "in.csv", "--timelimit", "3")
        self.assert_refused("did you mean balanced?", "solve", "in.csv", "--effort", "balnced")
        self.assert_refused("--threads: 'x'", "solve", "in.csv", "--threads", "x")
        self.assert_refused("INPUT is required", "solve")
        self.assert_refused("No such file", "solve", "absent.csv")
        self.assertIn("Examples:", self.run_tool("solve", "--help").stdout)
        self.assertRegex(self.run_tool("--version").stdout, r"^gputsp \d+\.\d+\.\d+\n$")

    def test_a_line_without_end_is_refused(self):
        with subprocess.Popen("yes 1 | tr -d '\\n'", shell=True, stdout=subprocess.PIPE) as endless:
            self.assert_refused("line 1: the line is longer", "solve", "-", stdin=endless.stdout)

    def test_without_a_device_auto_uses_the_cpu_and_cuda_is_an_error(self):
        self.scatter(20)
        hidden = {"env": {**os.environ, "CUDA_VISIBLE_DEVICES": ""}}
        self.assertEqual(self.result("solve", "in.csv", **hidden)["backend"], "cpu")
        self.assert_refused(
            "no CUDA device", "solve", "in.csv", "--backend=cuda", status=1, **hidden
        )

    def test_a_signal_ends_the_search_and_the_tour_is_written(self):
        self.scatter(3000)
        for number in (signal.SIGINT, signal.SIGTERM):
            screen, terminal = pty.openpty()
            command = [
                BIN / "gputsp",
                "solve",
                "in.csv",
                "--target-length=0",
                "--json",
                "-o",
                "a.tour",
            ]
            with subprocess.Popen(
                command, cwd=self.folder, stdout=subprocess.PIPE, stderr=terminal
            ) as run:
                shown = b""
                while b"length" not in shown:  # The progress line says that the search is on.
                    shown += os.read(screen, 200)
                run.send_signal(number)
                result = json.load(run.stdout)
            os.close(screen)
            os.close(terminal)
            self.assertEqual((run.returncode, result["stopped"]), (128 + number, "interrupted"))
            self.assertEqual(self.result("check", "in.csv", "a.tour")["length"], result["length"])


class Writing(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("in.csv", PLACES)

    def test_text_stays_text_in_every_format(self):
        outputs = [f"--output=a.{kind}" for kind in ("csv", "geojson", "gpx", "svg")]
        result = self.result("solve", "in.csv", *outputs)
        rows = list(csv.DictReader(self.read("a.csv").splitlines(), delimiter=";"))
        self.assertEqual([row["note"] for row in rows], ["'=1+1", "-5,5", "'@cmd", "'+x"])
        self.assertEqual((rows[0]["name"], rows[2]["lat"]), ('A <&> "q"', "1,5"))
        legs = [float(row["leg_distance"].replace(",", ".")) for row in rows]
        self.assertAlmostEqual(sum(legs), result["length"])

        line, *points = json.loads(self.read("a.geojson"))["features"]
        self.assertEqual(points[1]["properties"]["name"], "B\\\x01")
        self.assertEqual(
            len(line["geometry"]["coordinates"]), 3
        )  # Cut twice at the 180th meridian.
        stops = ElementTree.parse(self.folder / "a.gpx").findall(".//{*}rtept")
        self.assertEqual([stop[0].text for stop in stops[::2]], ['A <&> "q"', "Zoë", 'A <&> "q"'])
        self.assertTrue(ElementTree.parse(self.folder / "a.svg").findall(".//{*}path"))

    def test_outputs_keep_what_the_input_had_and_can_be_read_again(self):
        properties = {"n": 5, "open": True, "none": None, "list": [1, "a"], "text": "5"}
        point = {"type": "Point", "coordinates": [1, 2, 30]}
        self.write(
            "in.json", json.dumps({"type": "Feature", "geometry": point, "properties": properties})
        )
        self.run_tool("solve", "in.json", "-o", "a.geojson")
        written = json.loads(self.read("a.geojson"))["features"][1]["properties"]
        self.assertEqual({name: written[name] for name in properties}, properties)
        self.assertEqual(written["position_altitude"], 30)

        self.write("in.tsp", "DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_3D\nNODE_COORD_SECTION\n1 4 5 6")
        self.run_tool("solve", "in.tsp", "-o", "a.csv")
        self.assertEqual(self.read("a.csv").split(",route")[0], "stop,x,y,z")
        self.assertIn("1,4,5,6,", self.read("a.csv"))

        self.run_tool("solve", self.write("bare.csv", "0,0\n3,0\n3,4\n"), "-o", "b.csv")
        self.assertEqual(self.result("solve", "b.csv")["length"], 12)

    def test_the_picture_has_a_colour_for_each_route(self):
        self.scatter(50)
        self.run_tool("solve", "in.csv", "--salesmen=3", "--objective=min-max", "-o", "a.png")
        png = (self.folder / "a.png").read_bytes()
        at, packed = 8, b""
        while at < len(png):
            size, kind = struct.unpack(">I4s", png[at : at + 8])
            packed += png[at + 8 : at + 8 + size] if kind == b"IDAT" else b""
            at += size + 12
        pixels = zlib.decompress(packed)
        colours = [(0, 114, 178), (213, 94, 0), (0, 158, 115), (204, 121, 167)]
        self.assertEqual([pixels.count(bytes(c) * 3) > 20 for c in colours], [True] * 3 + [False])

    def test_bad_destinations_are_found_before_solving(self):
        forever = ["solve", "in.csv", "--target-length=0", "-o"]
        (self.folder / "link.csv").symlink_to("in.csv")
        self.assert_refused("never overwritten", *forever, "link.csv")
        self.assert_refused("No such file", *forever, "absent/a.csv")
        self.assert_refused(".geojson", *forever, "a.xlsx")
        self.assert_refused("latitudes", *forever, "a.gpx", "--metric=euclidean")
        self.assertEqual(self.read("in.csv"), PLACES)

    def test_a_full_disk_damages_no_file_and_loses_no_other_output(self):
        self.write("a.svg", "old")
        full = limited(resource.RLIMIT_FSIZE, 300)
        self.assert_refused(
            "cannot write a.svg",
            "solve",
            "in.csv",
            "-oa.svg",
            "-oa.tour",
            status=1,
            preexec_fn=full,
        )
        self.assertEqual(self.read("a.svg"), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.svg", "a.tour", "in.csv"])

    def test_a_closed_pipe_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assert_refused("Broken pipe", "solve", "in.csv", "--json", status=1, stdout=writer)
        os.close(writer)

    @unittest.skipIf(SANITIZED, "the sanitizer reserves more than the limit")
    def test_exhausted_memory_is_an_error(self):
        self.write("a.tsp", "old")
        tight = limited(resource.RLIMIT_AS, 400 << 20)
        self.assert_refused(
            "out of memory", "generate", "-n100M", "-oa.tsp", status=1, preexec_fn=tight
        )
        self.assert_refused(
            "out of memory",
            "-n10M",
            "--threads=1",
            "--backend=cpu",
            program="gputsp-bench",
            status=1,
            preexec_fn=tight,
        )
        self.assertEqual(self.read("a.tsp"), "old")


if __name__ == "__main__":
    unittest.main()
