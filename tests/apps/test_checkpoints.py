"""--checkpoint, and going on from it."""

import os
import signal
import unittest

from harness import CommandTest, wait_for


class Checkpoints(CommandTest):
    def test_a_killed_solve_leaves_routes_to_go_on_from(self):
        self.scatter(600)
        for name, rules in (("c.tour", []), ("c", ["--open"]), ("c.json", ["--salesmen=3"])):
            flags = "in.csv", *rules, f"--checkpoint={name}", f"--initial={name}"
            process = self.start("solve", *flags, "--time-limit=1000")
            wait_for((self.folder / name).exists)
            process.kill()
            process.wait()
            saved = self.result("check", "in.csv", name, *rules)["length"]
            result = self.result("solve", *flags, "--time-limit=0")
            self.assertLessEqual(result["length"], saved * (1 + 1e-12))
            self.assertEqual(result["notes"], [])

    def test_the_file_is_replaced_and_ends_as_the_result(self):
        self.scatter(200)
        old = " ".join(map(str, range(1, 201)))
        self.write("c.tour", old)
        os.link(self.folder / "c.tour", self.folder / "other")
        self.run_tool("solve", "in.csv", "--checkpoint=c.tour", "-or.tour")
        self.assertEqual((self.read("c.tour"), self.read("other")), (self.read("r.tour"), old))
        self.run_tool("solve", "in.csv", "-oplain.tour")
        self.assertEqual(self.read("plain.tour"), self.read("r.tour"))

    def test_only_the_checkpoint_may_be_absent_as_the_initial_tour(self):
        self.scatter(5)
        notes = self.result("solve", "in.csv", "--checkpoint=c", "--initial=./c")["notes"]
        self.assertIn("began afresh", notes[0])
        self.assert_refused("cannot read d", "solve", "in.csv", "--checkpoint=c", "--initial=d")

    def test_what_could_not_be_gone_on_from_is_refused(self):
        self.scatter(5)
        for flags, message in (
            (["--checkpoint=in.csv"], "never overwritten"),
            (["--checkpoint=c.png"], "no solve could go on"),
            (["--checkpoint=c.sol"], "from a depot"),
            (["--checkpoint=absent/c.tour"], "cannot write"),
            (["--checkpoint=/dev/null"], "not a file"),
            (["--checkpoint=c.tour", "--batch"], "--checkpoint"),
            (["--checkpoint=c.tour", "--salesmen=2", "--depot=centers"], "centers"),
        ):
            self.assert_refused(message, "solve", "in.csv", *flags)

    def test_a_checkpoint_replaces_neither_a_better_tour_nor_another_file(self):
        self.scatter(300)
        quick = "solve", "in.csv", "--solver", "nearest-neighbor", "--no-refine", "--checkpoint"
        first = self.result(*quick, "kept.tour")["length"]
        best = self.result("solve", "in.csv", "--checkpoint", "kept.tour")["length"]
        self.result(*quick, "kept.tour")
        self.assertLess(best, first)
        self.assertAlmostEqual(self.result("check", "in.csv", "kept.tour")["length"], best)
        self.assert_refused("never overwritten", *quick, self.write("notes", "Call the depot\n"))
        self.assertEqual(self.read("notes"), "Call the depot\n")

    def test_a_hangup_writes_the_result(self):
        self.scatter(3000)
        flags = "--time-limit", 600, "--checkpoint", "kept.tour", "-o", "o.tour"
        process = self.start("solve", "in.csv", *flags, launcher=["env", "--default-signal=HUP"])
        wait_for((self.folder / "kept.tour").exists)
        process.send_signal(signal.SIGHUP)
        self.assertEqual(process.wait(), 128 + signal.SIGHUP)
        self.run_tool("check", "in.csv", "o.tour")


if __name__ == "__main__":
    unittest.main()
