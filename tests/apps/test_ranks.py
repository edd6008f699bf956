"""gputsp-mpi under mpirun. The command for one process checks its tours."""

import json
import os
import random
import signal
import unittest
from pathlib import Path

from harness import BIN, CommandTest, mpirun, wait_for

HEADING = "TYPE : TSP\nDIMENSION : {}\nEDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION\n"


def on(ranks):
    return {"program": "gputsp-mpi", "launcher": mpirun(ranks)}


def rows(count, pattern):
    draw = random.Random(count)
    cells = ([round(draw.uniform(-80, 80), 2) for _ in range(3)] for _ in range(count))
    return "".join(pattern.format(*own, i=i + 1, big=2**33 + 2 * i) for i, own in enumerate(cells))


def ranks_of(launcher):
    lists = Path(f"/proc/{launcher.pid}/task").glob("*/children")
    return [int(child) for children in lists for child in children.read_text().split()]


class Ranks(CommandTest):
    def solve(self, ranks, name, *flags, reading=()):
        flags = "--effort=fast", "-or.tour", *flags, *reading
        result = self.result("solve", name, *flags, **on(ranks))
        checked = self.result("check", name, "r.tour", *reading)["length"]
        self.assertAlmostEqual(result["length"], checked, delta=1e-9 * checked)
        return result

    def assert_all_refuse(self, message, *arguments):
        """Each rank's status goes to a file, so that mpirun kills none before it has told."""
        keep = '"$@"; echo $? > status$OMPI_COMM_WORLD_RANK'
        launch = {"program": "gputsp-mpi", "launcher": [*mpirun(3), "sh", "-c", keep, "rank"]}
        done = self.run_tool("solve", *arguments, **launch)
        self.assertRegex(done.stderr, f"^gputsp-mpi: .*{message}.*\n$")
        self.assertEqual([self.read(f"status{rank}") for rank in range(3)], ["2\n"] * 3)

    def test_each_kind_of_file_is_read_as_one_process_reads_it(self):
        for text, reading in (
            (HEADING.format(5000, "EUC_2D") + rows(5000, "{i} {} {}\n") + "EOF\n", []),
            (
                HEADING.format(9, "ATT")
                + rows(9, "{i} {} {}\n")
                + "COMMENT : x\nEOF\n"
                + "A remark\n1 2 3\n" * 99,
                [],
            ),
            (
                HEADING.format(90, "EUC_3D") + rows(90, "{big} {} {} {}\r\n"),
                ["--numbering=position"],
            ),
            (HEADING.format(90, "GEO") + rows(90, "{i} {} {}\r").rstrip(), []),
            ("\ufeffname,lat,lon\n" + rows(5000, '"a, {i}",{},{}\r\n'), []),
            ("Holes\n\ny;x;h\n" + rows(90, "{};{};{}\n\n").replace(".", ","), ["--z=h"]),
            ("x\ty\tz\n1\t2\t3,5\n" + "4\t5\t2.501\n6\t7\t1.001\n" * 9, ["--z=z"]),
            ("\ufeff" + rows(2, "{} {}\n"), ["--metric=manhattan"]),
        ):
            with self.subTest(text[:60]):
                result = self.solve(3, self.write("in", text), reading=reading)
                self.assertEqual((result["ranks"], "routes" in result), (3, False))

    def test_a_tour_is_read_as_one_process_reads_it(self):
        self.scatter(8)
        self.write("t", "NAME : t\nTOUR_SECTION 1 2.0 3\n4 5 6\n7\n8 -1\nEOF\n" + "A remark\n" * 50)
        result = self.solve(3, "in.csv", "--initial=t", "--time-limit=500")
        self.assertLessEqual(result["length"], self.result("check", "in.csv", "t")["length"])
        self.assertEqual(result["stopped"], "finished")

    def test_what_is_passed_over_in_any_part_gets_a_note(self):
        text = "x,y\n" + rows(6000, "{},{}\n") + "#1,\n"
        self.assertIn("taken as comments", self.solve(2, self.write("in", text))["notes"][0])

    def test_what_one_process_would_read_otherwise_is_refused(self):
        self.write("in", "SALESMEN : 2\n" + HEADING.format(3, "ATT") + rows(3, "{big} {} {}\n"))
        self.assert_all_refuse("--ignore salesmen", "in")
        self.assert_all_refuse("--numbering position", "in", "--ignore=salesmen", "-or.tour")
        self.assert_all_refuse("exists", "in", "--checkpoint", self.write("notes", "Call Ann"))

    def test_the_generator_gives_the_cities_of_one_process(self):
        for kind, name in (("uniform", "u.tsp"), ("clustered", "c.tsp"), ("romanuke", "r.csv")):
            flags = "--cities=700", f"--distribution={kind}"
            self.run_tool("generate", *flags, f"-o{name}")
            summary = self.run_tool("solve", *flags, "--effort=fast", "-or.tour", **on(3)).stdout
            self.assertIn("700 stop(s) on 3 rank(s)", summary)
            length = float(summary.split("Length")[1].split()[0])
            self.assertAlmostEqual(self.result("check", name, "r.tour")["length"] / length, 1, 6)

    def test_a_fault_in_one_part_is_one_message_and_status_2_from_all(self):
        nodes = HEADING.format(9000, "EUC_2D") + rows(9000, "{i} {} {}\n")
        table = "x,y\n" + rows(9000, "{},{}\n")
        for text, message in (
            (nodes.replace("\n8000 ", "\n8000 x"), "line 8004: a coordinate"),
            (nodes.replace("9000\n", "9001\n", 1), "9000 stops, but its DIMENSION is 9001"),
            (nodes + "FIXED_EDGES_SECTION\n1 2\n-1\n", "line 9005: 'FIXED_EDGES_SECTION' is for"),
            (nodes.replace("\n2 ", "\nEOF\n2 "), "has 1 stops, but its DIMENSION"),
            (nodes.replace("TSP", "CVRP"), "'TYPE : CVRP' is for gputsp solve"),
            ("name,x,y\n" + rows(90, "a,{},{}\n") + "Total,1,2\n", "labelled as a total"),
            (table + "1,nan\n", "line 9002"),
            (table + '"1\n",2\n', "line 9002"),
            ("x1,y1,x2,y2\n0,0,1,1\n2,2,3,4\n", "strokes"),
            ("[[0, 0], [1, 1]]", "neither TSPLIB nor a table"),
        ):
            self.assert_all_refuse(message, self.write("in", text), "-or.tour")
        self.write("in", table)
        for arguments, message in (
            (["in", "--salesmen=2"], "--salesmen: this is for gputsp solve"),
            (["in", "-or.csv"], "end the name in .tour"),
            (["in", "--initial", self.write("t", "TOUR_SECTION\n1 2 3\n-1\n")], "has 3 stops"),
            (["in", "--initial", self.write("u", "1\n-1\n" + "\n" * 99 + "2\n")], "several routes"),
            ([self.write("in.qs", "2 0\n0 0\n1 1\n")], "Concorde"),
            (["absent"], "cannot read absent"),
            ([], "either INPUT or --cities"),
        ):
            self.assert_all_refuse(message, *arguments)
        self.assertEqual(list(self.folder.glob("*r.tour")) + list(self.folder.glob(".*")), [])
        other = ":", "-n", "1", BIN / "gputsp-mpi", "solve", "absent"
        self.assert_refused("rank 1: cannot read absent", "solve", "in", *other, **on(1))

    def begin_long_solve(self):
        self.scatter(3000)
        (self.folder / "c.tour").unlink(missing_ok=True)
        flags = "--time-limit=1000", "--checkpoint=c.tour", "--initial=c.tour", "-or.tour", "--json"
        process = self.start("solve", "in.csv", *flags, **on(3))
        wait_for((self.folder / "c.tour").exists)
        return process

    def test_a_signal_to_mpirun_or_to_one_rank_writes_the_best_tour(self):
        for to_rank, status in ((False, 0), (True, 143)):
            process = self.begin_long_solve()
            if to_rank:
                os.kill(ranks_of(process)[-1], signal.SIGTERM)
            else:
                process.send_signal(signal.SIGUSR1)
            result = json.loads(process.communicate()[0])
            self.assertEqual((process.returncode, result["stopped"]), (status, "interrupted"))
            checked = self.result("check", "in.csv", "r.tour")["length"]
            self.assertAlmostEqual(checked, result["length"], 6)

    def test_a_killed_rank_leaves_the_checkpoint_which_any_number_of_ranks_goes_on_from(self):
        process = self.begin_long_solve()
        os.kill(ranks_of(process)[1], signal.SIGKILL)
        process.communicate()
        self.assertEqual(sorted(os.listdir(self.folder)), ["c.tour", "in.csv"])
        for ranks in (4, 1, 2):
            saved = self.result("check", "in.csv", "c.tour")["length"]
            result = self.solve(ranks, "in.csv", "--checkpoint=c.tour", "--initial=c.tour")
            self.assertLessEqual(result["length"], saved * (1 + 1e-12))
            self.assertEqual(self.read("c.tour"), self.read("r.tour"))


if __name__ == "__main__":
    unittest.main()
