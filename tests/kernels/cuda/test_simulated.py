"""What only the simulator can show: traffic, waits, leaks and a device that is too small."""

import json
import os
import unittest

from harness import CommandTest


class Simulated(CommandTest):
    def simulate(self, *arguments, **settings):
        environment = {
            **os.environ,
            "LD_PRELOAD": os.environ["PTXSIM"],
            "PTXSIM_REPORT": "report.json",
            **settings,
        }
        return self.result(*arguments, env=environment), json.loads(self.read("report.json"))

    def test_the_solve_stays_on_the_device_and_repeats(self):
        self.scatter(1200)
        arguments = ["solve", "in.csv", "--effort=fast", "--solver=or-opt"]
        result, report = self.simulate(*arguments)
        self.assertEqual(result["backend"], "cuda")
        self.assertLess(report["bytes_to_device"] + report["bytes_to_host"], 32 * 1200)
        for counter in ("device_syncs", "default_stream_calls", "device_bytes_at_exit"):
            self.assertEqual(report[counter], 0, counter)
        for name in ("search_kernel", "score_kernel"):
            self.assertTrue(any(name in kernel["name"] for kernel in report["kernels"]), name)
        self.assertEqual(self.simulate(*arguments, PTXSIM_SEED="2")[0]["routes"], result["routes"])

    def test_a_small_device_is_an_error_or_a_reported_fallback(self):
        self.scatter(60_000)
        arguments = ["solve", "in.csv", "--effort=fast"]
        result, report = self.simulate(*arguments, PTXSIM_MEMORY_MB="1")
        self.assertEqual((result["backend"], report["device_bytes_at_exit"]), ("cpu", 0))
        self.assertIn("no room", result["fallback"])
        environment = {**os.environ, "LD_PRELOAD": os.environ["PTXSIM"], "PTXSIM_MEMORY_MB": "1"}
        self.assert_refused("no room", *arguments, "--backend=cuda", status=1, env=environment)

    def test_the_benchmark_names_the_device(self):
        environment = {**os.environ, "LD_PRELOAD": os.environ["PTXSIM"]}
        table = self.run_tool(
            "-n50", "--effort=fast", "--backend=cuda", program="gputsp-bench", env=environment
        ).stdout
        self.assertIn("ptxsim (simulated on the CPU)", table)


if __name__ == "__main__":
    unittest.main()
