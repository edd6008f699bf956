"""The files that the command writes, as other parsers and the command itself read them."""

import csv
import io
import json
import os
import signal
import subprocess
import time
import unittest
from xml.etree import ElementTree

from harness import BIN, CommandTest

PLACES = [(52.5, 13.4), (48.14, 11.58), (50.11, 8.68), (53.55, 9.99), (51.05, 13.74)]
AWKWARD = ["=1+1", "a\r=2+2", '<b>&"c"', "#4, Süd", "\x1b[2J"]


def strict_json(text):
    def once_each(pairs):
        if len(dict(pairs)) < len(pairs):
            raise ValueError(f"a key is repeated in {pairs}")
        return dict(pairs)

    return json.loads(text, object_pairs_hook=once_each)


def feature(place, **members):
    point = {"type": "Point", "coordinates": place[::-1]}
    return {"type": "Feature", "geometry": point, **members}


class Outputs(CommandTest):
    def write_map(self, features, **members):
        whole = {"type": "FeatureCollection", "features": features, **members}
        return self.write("in.geojson", json.dumps(whole))

    def named_map(self, names):
        pairs = zip(PLACES, names, strict=True)
        return self.write_map([feature(at, properties={"name": name}) for at, name in pairs])

    def rows(self, name, **options):
        text = (self.folder / name).read_bytes().decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text, newline=""), **options))

    def points(self, name):
        features = strict_json(self.read(name))["features"]
        points = [each for each in features if each["geometry"]["type"] == "Point"]
        return sorted(points, key=lambda each: each["properties"]["stop"])

    def texts(self, name):
        return [node.text for node in ElementTree.parse(self.folder / name).iter() if node.text]

    def test_text_stays_text_in_every_format_and_on_the_terminal(self):
        outputs = ["o.csv", "o.geojson", "o.gpx", "o.kml", "o.svg"]
        done = self.run_tool("solve", self.named_map(AWKWARD), *(f"-o{o}" for o in outputs))
        self.assertNotIn("\x1b", done.stdout)
        self.assertCountEqual([row["name"] for row in self.rows("o.csv")], ["'=1+1", *AWKWARD[1:]])
        self.assertEqual([at["properties"]["name"] for at in self.points("o.geojson")], AWKWARD)
        for name in outputs[2:]:
            self.assertIn(AWKWARD[2], self.texts(name))
        self.write("in.csv", "x\x1b[31m,y\n0,0\n3,4\n")
        self.assertNotIn("\x1b", self.run_tool("solve", "in.csv").stdout)
        self.assertNotIn("\x1b", self.run_tool("solve", "no\x1b[31m.csv", status=2).stderr)

    def test_a_file_name_in_latin_1_leaves_the_outputs_in_utf_8(self):
        name = os.fsdecode(b"M\xfcller.geojson")
        (self.folder / self.named_map("abcde")).rename(self.folder / name)
        self.run_tool("solve", name, "-o", "o.tour", "-o", "o.gpx", "-o", "o.kml", "-o", "o.svg")
        for output in ("o.tour", "o.gpx", "o.kml", "o.svg"):
            self.assertIn("M\ufffdller", self.read(output))

    def test_ids_and_properties_go_out_as_they_came_and_no_key_twice(self):
        given = [{"id": "own", "n": 12345678901234567890123, "tags": [1, {"a": None}]}, {}]
        given += [{"n": None}, {"n": "7"}, {"n": False}]
        ids = [7, "7", 0, "x", 1.5]
        rows = zip(PLACES, ids, given, strict=True)
        self.write_map([feature(at, id=own, properties=rest) for at, own, rest in rows])
        self.run_tool("solve", "in.geojson", "-o", "o.geojson")
        points = self.points("o.geojson")
        self.assertEqual([at["id"] for at in points], ids)
        kept = [{k: v for k, v in at["properties"].items() if k in given[0]} for at in points]
        self.assertEqual(kept, given)

        self.write("in.csv", "lat,lon,note,note,route,route_input\n1,2,a,b,c,d\n")
        self.run_tool("solve", "in.csv", "-o", "o.geojson")
        self.assertLessEqual(set("abcd"), set(self.points("o.geojson")[0]["properties"].values()))

    def test_a_plane_keeps_its_reference_system_and_is_not_read_back_as_degrees(self):
        system = {"type": "name", "properties": {"name": "EPSG:25832"}}
        self.write_map([feature(at) for at in [(0, 0), (30, 0), (30, 40)]], crs=system)
        outputs = ("-o", "o.geojson", "-o", "o.csv")
        result = self.result("solve", "in.geojson", "--metric", "euclidean", *outputs)
        self.assertIn("plane coordinates", result["notes"][0])
        self.assertEqual(json.loads(self.read("o.geojson"))["crs"], system)
        for name in outputs[1::2]:
            self.assertEqual(self.result("solve", name)["length"], 120)

    def test_each_map_is_read_back_as_the_same_stops(self):
        length = self.result("solve", self.named_map("abcde"))["length"]
        fleets = [("--salesmen", 2), ("--salesmen", 2, "--depot", "mean")]
        for flags in [(), ("--open",), *fleets]:
            for name in ("o.geojson", "o.gpx", "o.kml"):
                self.run_tool("solve", "in.geojson", *flags, "-o", name)
                again = self.result("solve", name, "-o", "again.csv")
                self.assertAlmostEqual(again["length"], length, msg=(name, flags))
                self.assertCountEqual([row["name"] for row in self.rows("again.csv")], "abcde")

    def test_each_table_is_read_back_with_its_added_depot_in_place(self):
        for table in (
            'location\n"-10.5, 20"\n"-11.5, 21"\n"-12.5, 25"\n',
            "lat,ns,lon,ew\n10.5,S,20,E\n11.5,S,21,E\n12.5,S,25,E\n",
            "name,wkt\n#1,POINT (0 0)\n{2},POINT (300 0)\n<3>,POINT (0 600)\n",
        ):
            first = self.result("solve", self.write("in.csv", table), "--depot", "mean", "-oo.csv")
            self.assertAlmostEqual(self.result("solve", "o.csv")["length"], first["length"])

    def test_a_table_has_one_decimal_mark(self):
        for table in ("x;y;kg\n0;0;1,5\n1;1;2\n", "lat;lon\n1,5 N;2 E\n3 S;4 W\n"):
            self.run_tool("solve", self.write("in.csv", table), "-o", "o.csv")
            self.assertNotIn(".", self.read("o.csv"))
            self.assertIn(",", self.rows("o.csv", delimiter=";")[0]["leg_distance"])

    def test_a_picture_has_a_legend_and_names_where_they_can_be_read(self):
        self.write("in.csv", "name,x,y\nHub,0,0\nEast,30,0\nFar,40,0\nNorth,0,25\n")
        self.run_tool("solve", "in.csv", "--salesmen", 2, "-o", "o.svg")
        texts = {text.split(": ")[-1] for text in self.texts("o.svg")}
        self.assertLessEqual({"Hub", "East", "Far", "North", "80, 2 stops", "50, 1 stop"}, texts)
        self.scatter(500)
        self.run_tool("cluster", "in.csv", "--clusters", 2, "-o", "o.svg")
        texts = {text for text in self.texts("o.svg") if text.strip()}
        self.assertEqual(texts, {"in", "Cluster 0: 250 stops", "Cluster 1: 250 stops"})

    def test_a_png_shows_the_names(self):
        pictures = []
        for names in ("abcde", "abcdf"):
            self.run_tool("solve", self.named_map(names), "-o", "o.png")
            pictures.append((self.folder / "o.png").read_bytes())
        self.assertNotEqual(*pictures)

    def test_a_symbolic_link_is_written_through(self):
        self.scatter(5)
        (self.folder / "soft.tour").symlink_to("new.tour")
        self.run_tool("solve", "in.csv", "-o", "soft.tour")
        self.assertTrue((self.folder / "soft.tour").is_symlink())
        self.assertTrue(self.read("new.tour").endswith("EOF\n"))

    def test_a_file_with_a_hard_link_is_replaced_whole_or_not_at_all(self):
        self.scatter(500)
        os.link(self.folder / self.write("one.csv", "old"), self.folder / "two.csv")
        command = "solve", "in.csv", "--effort=fast", "-o", "one.csv"
        self.run_tool(*command, launcher=["prlimit", "--fsize=4096"], status=1)
        self.assertEqual(self.read("one.csv"), "old")
        self.run_tool(*command)
        self.assertEqual((self.read("one.csv").count("\n"), self.read("two.csv")), (501, "old"))

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_a_replaced_file_keeps_its_owner(self):
        self.scatter(5)
        os.chown(self.folder / self.write("o.tour", "old"), 1234, 4321)
        self.run_tool("solve", "in.csv", "-o", "o.tour")
        status = (self.folder / "o.tour").stat()
        self.assertEqual((status.st_uid, status.st_gid), (1234, 4321))

    def test_a_pipe_is_written_last_and_the_wait_for_its_reader_can_be_ended(self):
        self.scatter(5)
        os.mkfifo(self.folder / "pipe.tour")
        command = [BIN / "gputsp", "solve", "in.csv", "-q", "-o", "pipe.tour", "-o", "file.tour"]
        with subprocess.Popen(command, cwd=self.folder) as writer:
            self.assertEqual(self.read("pipe.tour"), self.read("file.tour"))
        self.assertEqual(writer.returncode, 0)
        (self.folder / "file.tour").unlink()
        with subprocess.Popen(command, cwd=self.folder) as writer:
            while writer.poll() is None:
                time.sleep(0.01)
                if (self.folder / "file.tour").exists():
                    writer.terminate()
        self.assertEqual(writer.returncode, -signal.SIGTERM)

    def test_a_check_asks_how_to_count_and_a_solve_says_whether_it_converged(self):
        self.write("in.csv", "id,x,y\n3,0,0\n1,0,30\n4,40,30\n2,40,0\n")
        self.write("t.tour", "3 1 4 2\n")
        self.assert_refused("--numbering file", "check", "in.csv", "t.tour")
        done = self.run_tool("check", "in.csv", "t.tour", "--numbering=position")
        self.assertEqual(done.stdout, "180\n")
        self.assertEqual(
            self.result("check", "in.csv", "t.tour", "--numbering=file")["length"], 140
        )
        self.scatter(60)
        affinity = ("solve", "in.csv", "--cluster", "affinity")
        self.assertIs(self.result(*affinity, "--max-iterations", 2)["converged"], False)
        self.assertIs(self.result(*affinity)["converged"], True)
        self.assertNotIn("converged", self.result("solve", "in.csv"))


if __name__ == "__main__":
    unittest.main()
