"""gputsp-bench on the CPU. kernels/cuda/test_simulated.py has its GPU's part."""

import math
import statistics
import unittest

from harness import CommandTest


class Bench(CommandTest):
    def measure(self, *flags):
        (run,) = self.result(*flags, "--backend=cpu", program="gputsp-bench")["runs"]
        return run

    def test_repeats_follow_a_cold_run_and_give_a_median(self):
        once = self.measure("-n200", "--effort=fast")
        self.assertEqual((once["warm_seconds"], once["cold_seconds"]), ([], once["seconds"]))
        for repeats in (1, 4, 5):
            run = self.measure("-n200", "--effort=fast", "--repeat", repeats)
            self.assertEqual((len(run["warm_seconds"]), run["length"]), (repeats, once["length"]))
            self.assertEqual(run["seconds"], statistics.median(run["warm_seconds"]))
        table = self.run_tool("-n50", "--repeat=3", program="gputsp-bench").stdout
        self.assertRegex(table, r"cold .* s\n +warm median .* s\n +warm spread .* s to .* s\n")

    def test_a_batch_has_different_instances_of_the_published_mean_length(self):
        """Optimal tours of 50 points in a unit square average 5.69, give or take 0.26 each."""
        run = self.measure("--batch=400", "-n50")
        self.assertEqual((run["batch"], run["cities"]), (400, 50))
        self.assertAlmostEqual(run["length"] / 1e6, 5.69, delta=0.03 + 3 * 0.26 / math.sqrt(400))
        self.assertNotEqual(self.measure("--batch=1", "-n50")["length"], run["length"])
        self.assertEqual(self.measure("--batch=2")["cities"], 100)

    def test_a_gap_is_a_target_above_the_best_known_tour(self):
        run = self.measure("-n1k", "--target-gap=0.3")
        self.assertAlmostEqual(run["target_length"], 23360648 * 1.003)
        self.assertEqual(run["stopped"], "target")
        self.assertLessEqual(run["gap_percent"], 0.3)

    def test_flags_that_contradict_each_other_are_refused(self):
        for flags, message in [
            ("--kernels --backend=cpu", "the backend is the CPU"),
            ("--compare --backend=cpu", "takes no --backend"),
            ("--batch=5 --target-length=9", "no target"),
            ("--batch=100M -n100", "at most 200000000 cities"),
            ("--target-gap=1 -n1k -n999", "needs a best known tour"),
            ("--target-gap=1 --target-length=9", "either"),
            ("--target-gap=-1", "below 0"),
            ("--repeat=0", "--repeat"),
        ]:
            self.assert_refused(message, *flags.split(), program="gputsp-bench")


if __name__ == "__main__":
    unittest.main()
