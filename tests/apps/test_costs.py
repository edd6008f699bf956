"""Matrices and lists of links as people have them, against brute force."""

import itertools
import json
import math
import random
import struct
import unittest

from harness import CommandTest

NAMES = ["Aachen", "Bad Homburg", "Celle", "Dessau", "Emden", "Fulda"]
SIZE = len(NAMES)


def draw_costs(is_directed, unit=1):
    draw = random.Random(7)
    costs = [[draw.randrange(10, 99) * unit * (a != b) for b in range(SIZE)] for a in range(SIZE)]
    return (
        costs
        if is_directed
        else [[costs[min(a, b)][max(a, b)] for b in range(SIZE)] for a in range(SIZE)]
    )


def length_of(costs, tour):
    return sum(costs[a][b] for a, b in zip(tour, [*tour[1:], tour[0]], strict=True))


def lines(rows, between=","):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


def labelled(rows, names, corner=("",)):
    return [[*corner, *names], *([name, *row] for name, row in zip(names, rows, strict=False))]


def with_diagonal(rows, cell):
    return [[cell if a == b else cost for b, cost in enumerate(row)] for a, row in enumerate(rows)]


class Costs(CommandTest):
    def assert_solves(self, costs, text, *flags, name="in.csv"):
        """The route has the least length that these costs allow."""
        if text is not None:
            self.write(name, text)
        result = self.result("solve", name, *flags)
        best = min(length_of(costs, tour) for tour in itertools.permutations(range(len(costs))))
        self.assertAlmostEqual(result["length"], best)
        self.assertAlmostEqual(length_of(costs, [stop - 1 for stop in result["routes"][0]]), best)
        return result

    def test_squares_with_and_without_labels(self):
        for is_directed in (False, True):
            costs = draw_costs(is_directed)
            words = [name.replace(" ", "_") for name in NAMES]
            forms = {
                "bare": lines(costs),
                "tabs": lines(costs, "\t"),
                "blanks": lines(costs, "  "),
                "comma and blank": lines(costs, ", "),
                "a count first": f"{SIZE}\n" + lines(costs, " "),
                "labels": lines(labelled(costs, NAMES)),
                "a named corner": lines(labelled(costs, NAMES, ["from/to"]), ";"),
                "no corner": lines(labelled(costs, words, []), " "),
                "a header alone": lines([NAMES, *costs]),
                "names alone": lines(labelled(costs, NAMES)[1:]),
                "numbers from 0": lines(labelled(costs, range(SIZE))),
                "numbers from 1": lines(labelled(costs, range(1, SIZE + 1))),
                "other numbers": lines(labelled(costs, range(900, 100, -150))),
                "a header of numbers": lines([range(SIZE), *costs]),
                "an empty diagonal": lines(with_diagonal(costs, "")),
                "dashes": lines(labelled(with_diagonal(costs, "-"), NAMES)),
                "numbers, and an empty diagonal": lines(
                    labelled(with_diagonal(costs, ""), range(SIZE))
                ),
                "JSON": json.dumps(costs),
                "JSON with nulls": json.dumps(
                    {"distance_matrix": with_diagonal(costs, None), "depot": 0}
                ),
            }
            for form, text in forms.items():
                with self.subTest(form, is_directed=is_directed):
                    self.assert_solves(costs, text)
            self.assert_solves(costs, lines(with_diagonal(costs, 9999)), "--matrix")

    def test_what_a_spreadsheet_or_a_frame_adds(self):
        costs = draw_costs(True)
        table, empty = labelled(costs, NAMES), [""] * (SIZE + 1)
        for rows in ([*table, empty], [empty, *table], [["Minutes"], empty, *table, empty, empty]):
            self.assert_solves(costs, lines(rows))
        self.assert_solves(costs, lines(labelled(with_diagonal(costs, "NA"), NAMES)))
        self.assert_solves(costs, lines([range(101, 101 + SIZE), *costs]), "--matrix")

    def test_numbers_for_labels_are_matched_as_names_are(self):
        costs, numbers = draw_costs(True), range(1, SIZE + 1)
        self.write("stops.csv", "id,town\n" + lines([i, NAMES[i - 1]] for i in reversed(numbers)))
        links = [[a, b, costs[a - 1][b - 1]] for a, b in itertools.permutations(numbers, 2)]
        for rows, flags in ((labelled(costs, numbers), ()), (links, ("--edges", "--directed"))):
            self.assert_solves(costs, lines(rows), *flags, "--stops", "stops.csv", "-o", "o.csv")
            self.assertTrue(self.read("o.csv").splitlines()[1].startswith("1,Aachen"))
        swapped = labelled(costs, numbers)
        for row in swapped:
            row[1:3] = row[2], row[1]
        self.assert_solves(costs, lines(swapped), "--matrix")

    def test_links_without_costs_may_have_any_header_and_faults_name_their_stop(self):
        self.write("in.csv", "u,v\n10,20\n20,30\n30,10\n")
        self.assertEqual(self.result("solve", "in.csv", "--edges")["length"], 3)
        flags = "--edges", "--directed", "--salesmen", 2
        self.assert_refused("1 way(s) out", "solve", "in.csv", *flags)
        self.write("in.csv", "10,20\n20,30\n30,10\n30,40\n")
        self.assert_refused("only one link (stop 4 is '40')", "solve", "in.csv", "--edges")

    def test_the_names_of_links_may_end_in_numbers(self):
        links = [("Stop 1", "Stop 2", 5), ("Stop 2", "Stop 3", 1.5), ("Stop 3", "Stop 1", 4.25)]
        for delimiter in ",;\t|":
            self.write("in.csv", lines(links, delimiter))
            self.assertEqual(self.result("solve", "in.csv", "--edges")["length"], 10.75)

    def test_points_that_may_set_off_thousands_need_a_flag(self):
        costs = draw_costs(True, 20)
        text = lines(([f"{cost:,}".replace(",", ".") for cost in row] for row in costs), ";")
        self.assert_refused("--decimal", "solve", self.write("in.csv", text), "--matrix")
        self.assert_solves(costs, text, "--matrix", "--decimal", "comma")

    def test_decimal_commas(self):
        costs = draw_costs(True, 0.25)
        for between in (";", "\t", " "):
            with self.subTest(between):
                self.assert_solves(costs, lines(costs, between).replace(".", ","))

    def test_triangles(self):
        costs = draw_costs(False)
        lower = [row[: a + 1] for a, row in enumerate(costs)]
        strict = [row[:-1] for row in lower]
        forms = {
            "lower": lower,
            "lower, no diagonal": strict[1:],
            "upper": [row[a:] for a, row in enumerate(costs)],
            "upper, no diagonal": [row[a + 1 :] for a, row in enumerate(costs[:-1])],
            "lower, padded": [row + [""] * (SIZE - len(row)) for row in lower],
            "upper, padded": [[""] * a + row[a:] for a, row in enumerate(costs)],
            "upper, over zeros": [[0] * a + row[a:] for a, row in enumerate(costs)],
            "lower, labelled": labelled(lower, NAMES),
            "lower, labelled, no diagonal": labelled(strict, NAMES),
            "upper, labelled": labelled([[""] * a + row[a:] for a, row in enumerate(costs)], NAMES),
        }
        for form, rows in forms.items():
            with self.subTest(form):
                self.assert_solves(costs, lines(rows))

    def test_zeros_that_may_be_a_triangle_are_refused_and_a_choice_of_costs_is_told(self):
        self.write("in.csv", ",A,B,C\nA,0,3,5\nB,0,0,4\nC,0,0,0\n")
        self.assert_refused("one side of the diagonal", "solve", "in.csv")
        self.assertEqual(self.result("solve", "in.csv", "--ignore=zeros")["length"], 5)
        self.write("in.csv", "from,to,duration,distance\n1,2,9,1\n2,3,9,1\n3,1,9,1\n")
        result = self.result("solve", "in.csv", "--edges")
        self.assertEqual(result["length"], 3)
        self.assertIn("'distance' was taken", result["notes"][0])

    def test_a_route_never_takes_a_missing_link(self):
        costs = draw_costs(True)
        route = [stop - 1 for stop in self.assert_solves(costs, lines(costs))["routes"][0]]
        for gap in ("", "inf", "-", "null"):
            rows = [list(row) for row in costs]
            rows[route[1]][route[2]] = gap
            truth = [[cost if cost != gap else math.inf for cost in row] for row in rows]
            self.assert_solves(truth, lines(labelled(rows, NAMES)))
        self.write("old.tour", lines([[stop + 1 for stop in route]], " "))
        self.assert_refused(
            f"no link from stop {route[1] + 1} to stop {route[2] + 1}",
            "check",
            "in.csv",
            "old.tour",
        )

    def test_a_huge_cost_is_a_cost(self):
        costs = [
            [1e30 if b == 2 and a != b else cost for b, cost in enumerate(row)]
            for a, row in enumerate(draw_costs(True))
        ]
        self.assertEqual(self.result("solve", self.write("in.csv", lines(costs)))["length"], 1e30)

    def test_what_is_impossible_is_named_and_what_is_not_found_has_status_3(self):
        rows = [["" if b == 3 else cost for b, cost in enumerate(row)] for row in draw_costs(True)]
        self.write("in.csv", lines(labelled(rows, NAMES)))
        self.assert_refused("stop 4 has no way in", "solve", "in.csv")
        self.assertEqual(self.result("solve", "in.csv", "--open")["routes"][0][0], 4)
        # Two triangles that share a stop.
        self.write("in.csv", "a,b,1\nb,c,1\nc,a,1\nc,d,1\nd,e,1\ne,c,1\n")
        self.assert_refused(
            "there is no route", "solve", "in.csv", "--edges", "-o", "o.csv", status=3
        )
        self.assertFalse((self.folder / "o.csv").exists())

    def test_faults_name_their_place(self):
        costs = draw_costs(True)

        def changed(row, cells):
            return [cells if a == row else own for a, own in enumerate(costs)]

        mislabelled = labelled(costs, NAMES)
        mislabelled[2][0] = "Celle"
        faults = [
            (changed(3, costs[3][:-1]), "line 4: this row has 5 cost(s)"),
            (changed(4, [*costs[4], 7]), "line 5: this row has 7 cost(s)"),
            (costs[:-1], "line 1: this row has 6 cost(s), but the matrix has 5 rows"),
            (changed(2, [-5, *costs[2][1:]]), "line 3: the cost from stop 3 to stop 1 is '-5'"),
            (
                labelled(changed(5, ["far", *costs[5][1:]]), NAMES),
                "from 'Fulda' to 'Aachen' is 'far'",
            ),
            (changed(2, ["nan", *costs[2][1:]]), "line 3"),
            (
                mislabelled,
                "line 3: row 2 of the matrix is 'Celle', but its column 2 is 'Bad Homburg'",
            ),
        ]
        for rows, words in faults:
            with self.subTest(words):
                self.assert_refused(words, "solve", self.write("in.csv", lines(rows)))
        self.assert_refused(
            "row 4: this row has 5", "solve", self.write("in.json", json.dumps(faults[0][0]))
        )

    def test_the_reply_of_osrm(self):
        durations, distances = draw_costs(True, 0.5), draw_costs(False, 100)
        stops = [
            {"name": name, "location": [13 + i / 10, 52.5], "distance": 3}
            for i, name in enumerate(NAMES)
        ]
        reply = {
            "code": "Ok",
            "distances": distances,
            "durations": durations,
            "sources": stops,
            "destinations": stops,
        }
        self.assert_solves(durations, json.dumps(reply), "-o", "o.gpx", "--start", "Celle")
        self.assertIn(
            '<rtept lat="52.5" lon="13.2"><name>Celle', self.read("o.gpx").splitlines()[3]
        )
        self.assert_solves(distances, None, "--cost", "distance")
        self.write("in.csv", json.dumps(reply | {"destinations": stops[::-1]}))
        self.assert_refused("differ at number 1", "solve", "in.csv")
        self.write("in.csv", json.dumps({"code": "NoTable", "message": "No table found"}))
        self.assert_refused("replied 'NoTable'", "solve", "in.csv")
        self.write("in.csv", json.dumps({"code": "Ok", "durations": durations}))
        self.assert_refused("annotations=distance", "solve", "in.csv", "--cost", "distance")
        self.assert_refused("--cost duration", "solve", "in.csv", "--speed=9")
        downhill = [[max(0, row - column) for column in range(5)] for row in range(5)]
        self.write("in.csv", json.dumps({"code": "Ok", "durations": downhill}))
        self.assertEqual(self.result("solve", "in.csv")["length"], 4)  # It is no triangle.
        for table, words in (
            ([[9, 8, 7], [0, 1, 2], [1, 0, 3], [2, 3, 0]], "from 4 stops to 3"),
            ([[0], [5]], "from 2 stops to 1"),
            ([[0, 1], [-0.1, 0]], "from stop 2 to stop 1 is '-0.1', and no cost may be negative"),
        ):
            self.write("in.csv", json.dumps({"code": "Ok", "durations": table}))
            self.assert_refused(words, "solve", "in.csv")

    def test_numpy_files(self):
        costs = draw_costs(True)
        for code, order in (("<f8", False), (">i2", True), ("<f4", True)):
            header = (
                f"{{'descr': '{code}', 'fortran_order': {order}, 'shape': ({SIZE}, {SIZE}), }}\n"
            )
            cells = [cost for row in (zip(*costs, strict=True) if order else costs) for cost in row]
            data = struct.pack(
                f"{code[0]}{len(cells)}{dict(f8='d', f4='f', i2='h')[code[1:]]}", *cells
            )
            whole = b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode() + data
            (self.folder / "in.npy").write_bytes(whole)
            self.assert_solves(costs, None, name="in.npy")
        (self.folder / "in.npy").write_bytes(whole[:-1])
        self.assert_refused("ends before", "solve", "in.npy")

    def test_a_table_of_stops_is_matched_by_name_or_by_position(self):
        costs = draw_costs(True)
        places = [[name, 50 + i, 8 + i / 2, i % 2] for i, name in enumerate(NAMES)]
        for matrix, rows in ((labelled(costs, NAMES), places[::-1]), (costs, places)):
            self.write("stops.csv", lines([["name", "lat", "lon", "day"], *rows]))
            result = self.assert_solves(
                costs, lines(matrix), "--stops", "stops.csv", "-o", "o.csv", "-o", "o.kml"
            )
            written = [line.split(",")[:3] for line in self.read("o.csv").splitlines()[1:]]
            self.assertEqual(
                written, [list(map(str, places[stop - 1][:3])) for stop in result["routes"][0]]
            )
        self.write("stops.csv", lines([["name", "day"], *([row[0], row[3]] for row in places)]))
        route = self.result("solve", "in.csv", "--stops", "stops.csv", "--groups", "day", "--open")[
            "routes"
        ][0]
        self.assertEqual(len(list(itertools.groupby(stop % 2 for stop in route))), 2)
        self.write("stops.csv", lines([["name", "lat", "lon", "day"], *places[1:]]))
        self.assert_refused(
            "has 5 stops, but the costs are for 6", "solve", "in.csv", "--stops", "stops.csv"
        )
        self.assert_refused(
            "is an input", "solve", "in.csv", "--stops", "stops.csv", "-o", "stops.csv"
        )

    def test_lists_of_links(self):
        for flags in ([], ["--directed"]):
            costs = draw_costs(bool(flags))
            costs[0][1] = costs[1][0] = math.inf
            pairs = (itertools.permutations if flags else itertools.combinations)(range(SIZE), 2)
            links = [(a, b, costs[a][b]) for a, b in pairs if costs[a][b] < math.inf][::-1]
            forms = [
                lines((a + 1, b + 1, cost) for a, b, cost in links),
                lines(links, " "),
                lines([("km", "to", "from"), *((cost, b, a) for a, b, cost in links)], ";"),
                json.dumps([{"source": a, "target": b, "weight": cost} for a, b, cost in links]),
            ]
            for text in forms:
                with self.subTest(text[:30], flags=flags):
                    self.assert_solves(costs, text, "--edges", *flags)
        self.assert_refused(
            "line 2: the cost is '-1'", "solve", self.write("in.csv", "a,b,1\nb,c,-1\n"), "--edges"
        )
        self.assert_refused(
            "--edges", "solve", self.write("in.csv", "from,to,cost\na,b,1\nb,a,2\n")
        )

    def test_tsplib_has_directed_matrices_and_graphs(self):
        costs = draw_costs(True)
        head = f"DIMENSION: {SIZE}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        body = "EDGE_WEIGHT_SECTION\n" + lines(with_diagonal(costs, 9999), " ")
        self.assert_solves(costs, "TYPE: ATSP\n" + head + body)
        places = lines(([10 * i, 50 + i, 4, name] for i, name in enumerate(NAMES)), " ")
        unit = "EDGE_WEIGHT_UNIT_OF_MEASUREMENT: km\n"
        roads = f"TYPE: TSP\n{head}{unit}NODE_COORD_SECTION\n{places}{body}"
        self.assert_solves(costs, roads, "--start", "Bad Homburg", "-o", "o.gpx")
        self.assertIn('lat="51" lon="4"><name>Bad Homburg', self.read("o.gpx").splitlines()[3])
        graph = "TYPE: HCP\nDIMENSION: 4\nEDGE_DATA_FORMAT: {}\nEDGE_DATA_SECTION\n{}\n-1\nEOF\n"
        for form, data in (
            ("EDGE_LIST", "1 3\n3 2\n2 4\n4 1\n1 2"),
            ("ADJ_LIST", "1 3 4 2 -1\n2 3 4 -1"),
        ):
            result = self.result("solve", self.write("in.hcp", graph.format(form, data)))
            self.assertEqual((result["routes"], result["length"]), ([[1, 3, 2, 4]], 4))

    def test_unrounded_metrics_and_a_third_axis(self):
        self.write("in.csv", "x,y,z\n0,0,0\n1.5,2.25,4\n")
        for flags, length in (
            (["--metric", "manhattan", "--ignore", "z"], 3.75),
            (["--metric", "chebyshev"], 4),
            (["--metric", "manhattan", "--z", "z"], 7.75),
            (["--z", "3"], math.hypot(1.5, 2.25, 4)),
        ):
            self.assertAlmostEqual(
                self.result("solve", "in.csv", "--open", *flags)["length"], length
            )


if __name__ == "__main__":
    unittest.main()
