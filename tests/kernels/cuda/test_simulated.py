"""What only the simulator can show: traffic, waits, leaks, work, and devices in trouble."""

import json
import os
import unittest

from harness import BIN, CommandTest, mpirun

# Enough for the simulated GPU to beat one core, and over once the first tour is there.
WORTH_A_DEVICE = ["solve", "in.csv", "--target-length=1e18"]


def simulated(**settings):
    simulator = {"LD_PRELOAD": os.environ["PTXSIM"], "PTXSIM_REPORT": "report.json"}
    return {**os.environ, **simulator, **settings}


def total(report, counter):
    return sum(kernel[counter] for kernel in report["kernels"])


class Simulated(CommandTest):
    def simulate(self, *arguments, **settings):
        result = self.result(*arguments, env=simulated(**settings))
        return result, json.loads(self.read("report.json"))

    def test_the_solve_stays_on_the_device_and_repeats(self):
        self.scatter(1200)
        arguments = ["solve", "in.csv", "--effort=fast", "--solver=or-opt", "--backend=cuda"]
        result, report = self.simulate(*arguments)
        self.assertEqual(result["backend"], "cuda")
        self.assertLess(report["bytes_to_device"] + report["bytes_to_host"], 32 * 1200)
        for counter in ("device_syncs", "default_stream_calls", "device_bytes_at_exit"):
            self.assertEqual(report[counter], 0, counter)
        for name in ("SearchEpoch", "score_kernel"):
            self.assertTrue(any(name in kernel["name"] for kernel in report["kernels"]), name)
        self.assertGreater(total(report, "warp_instructions"), 10 * total(report, "critical_path"))
        other_order = self.simulate(*arguments, PTXSIM_SEED="2", PTXSIM_RACES="0")[0]
        self.assertEqual(other_order["routes"], result["routes"])

    def test_a_path_is_searched_in_single_precision(self):
        self.scatter(200)
        arguments = ["solve", "in.csv", "--effort=fast", "--open", "--backend=cuda"]
        report = self.simulate(*arguments, PTXSIM_RACES="0")[1]
        self.assertLess(total(report, "fp64_instructions"), total(report, "warp_instructions") / 50)

    def test_auto_leaves_the_device_alone_for_a_small_problem(self):
        self.scatter(1200)
        result = self.result("solve", "in.csv", env=simulated(PTXSIM_TROUBLE="old-gpu"))
        self.assertEqual((result["backend"], result.get("fallback")), ("cpu", None))

    def test_a_device_in_trouble_is_an_error_or_a_reported_fallback(self):
        self.scatter(60_000)
        cores = os.sched_getaffinity(0)
        self.addCleanup(os.sched_setaffinity, 0, cores)
        os.sched_setaffinity(0, {min(cores)})
        for settings, reason in [
            ({"PTXSIM_MEMORY_MB": "1"}, "no room"),
            ({"PTXSIM_TROUBLE": "busy"}, "busy"),
            ({"PTXSIM_TROUBLE": "no-kernels"}, "no kernel image"),
            ({"PTXSIM_TROUBLE": "old-gpu"}, "compute capability 6.5"),
            ({"PTXSIM_TROUBLE": "old-driver"}, "driver version is insufficient"),
        ]:
            with self.subTest(settings):
                environment = simulated(**settings)
                result = self.result(*WORTH_A_DEVICE, env=environment)
                self.assertEqual(result["backend"], "cpu")
                self.assertIn(reason, result["fallback"])
                self.assert_refused(
                    reason, *WORTH_A_DEVICE, "--backend=cuda", status=1, env=environment
                )
        self.assertEqual(
            self.simulate(*WORTH_A_DEVICE, PTXSIM_MEMORY_MB="1")[1]["device_bytes_at_exit"], 0
        )
        self.assertNotIn(
            "fallback", self.result(*WORTH_A_DEVICE, env=simulated(PTXSIM_DEVICES="0"))
        )

    def test_a_device_without_memory_pools_solves_alike(self):
        self.scatter(60)
        solve = ["solve", "in.csv", "--backend=cuda", "--effort=fast"]
        result, counters = self.simulate(*solve, PTXSIM_TROUBLE="no-pools")
        self.assertEqual(result["routes"], self.simulate(*solve)[0]["routes"])
        self.assertEqual(counters["device_bytes_at_exit"], 0)

    def test_the_command_starts_its_device_without_waiting_for_the_input(self):
        solve = "solve", "absent.csv", "--backend=cuda"
        self.assert_refused("absent.csv", *solve, env=simulated())
        self.assertEqual(json.loads(self.read("report.json"))["devices_started"], 1)

    def test_no_other_device_is_started(self):
        self.run_tool(program="other_device", env=simulated(PTXSIM_DEVICES="2"))
        self.assertEqual(json.loads(self.read("report.json"))["devices_started"], 0b10)

    @unittest.skipUnless((BIN / "gputsp-mpi").exists(), "built without MPI")
    def test_the_ranks_of_a_node_take_its_devices_in_turn(self):
        settings = simulated(PTXSIM_DEVICES="2")
        preload = settings.pop("LD_PRELOAD")
        own = f'LD_PRELOAD={preload} PTXSIM_REPORT=$OMPI_COMM_WORLD_RANK.json exec "$@"'
        launch = {"program": "gputsp-mpi", "launcher": [*mpirun(3), "sh", "-c", own, "rank"]}
        self.scatter(90)
        flags = "in.csv", "--effort=fast", "--backend=cuda", "-or.tour"
        result = self.result("solve", *flags, env=settings, **launch)
        self.assertEqual(result["backend"], "cuda")
        self.assertAlmostEqual(self.result("check", "in.csv", "r.tour")["length"], result["length"])
        reports = [json.loads(self.read(f"{rank}.json")) for rank in range(3)]
        self.assertEqual([report["devices_started"] for report in reports], [0b01, 0b10, 0b01])

    def test_a_small_gpu_gets_shorter_launches_and_finds_the_same_tours(self):
        def launches(**settings):
            flags = "--batch=40", "-n12", "--effort=best", "--backend=cuda"
            environment = simulated(PTXSIM_RACES="0", PTXSIM_MULTIPROCESSORS="1", **settings)
            (run,) = self.result(*flags, program="gputsp-bench", env=environment)["runs"]
            kernels = json.loads(self.read("report.json"))["kernels"]
            return run["length"], [
                max(
                    blocks
                    for own in kernels
                    if name in own["name"]
                    for blocks, *_ in own["each_launch"]
                )
                for name in ("Ascending", "SearchStart", "SearchEpoch", "Crossing")
            ]

        length, largest = launches()
        self.assertGreaterEqual(min(largest), 40)
        # One wave is 16 blocks, and no launch may then have a second.
        self.assertEqual(launches(GPUTSP_TUNE="kMostQueued=1"), (length, [16] * 4))

    def test_a_search_that_fills_the_gpu_leaves_room_for_eight_warps_in_100_kilobytes(self):
        self.scatter(4000)
        solve = "solve", "in.csv", "--effort=fast", "--solver=two-opt", "--backend=cuda"

        def most_shared(region, multiprocessors):
            report = self.simulate(
                *solve,
                PTXSIM_RACES="0",
                PTXSIM_MULTIPROCESSORS=str(multiprocessors),
                GPUTSP_TUNE=f"kDeviceRegion={region},kFastDeviceKicks=1:0.001:0.001",
            )[1]
            epochs = [own for own in report["kernels"] if "SearchEpoch" in own["name"]]
            return max(shared for own in epochs for _, _, shared, *_ in own["each_launch"])

        room = 100 * 1024 // 8 - 1024
        self.assertTrue(4 * 2000 < most_shared(2000, 4) <= room)
        self.assertLessEqual(most_shared(4000, 4), room)
        # Teams that are all resident anyway keep their tours in shared memory.
        self.assertGreater(most_shared(4000, 200), 4 * 4000)

    def test_a_tuned_number_is_overridden_by_name_and_a_mistake_is_refused(self):
        self.scatter(300)
        solve = "solve", "in.csv", "--effort=fast", "--backend=cpu"

        def length(setting):
            return self.result(*solve, env={**os.environ, "GPUTSP_TUNE": setting})["length"]

        self.assertEqual(length("kFastKicks=1000:0:0.25,kRegion=4000"), length(""))
        self.assertLess(length("kFastKicks=9000:0:30"), length("kFastKicks=1:0:0.001"))
        for setting, message in [
            ("kRegoin=5", "kRegoin: no tuned number"),
            ("kRegion=0", "must be WHOLE, above 0"),
            ("kRegion=1.5", "must be WHOLE"),
            ("kRegion", "must be WHOLE"),
            ("kFastKicks=1:2", "must be REAL:REAL:REAL"),
        ]:
            self.assert_refused(message, *solve, env={**os.environ, "GPUTSP_TUNE": setting})

    def test_the_benchmark_times_the_gpu_to_the_length_that_the_cpu_has_found(self):
        arguments = ["-n50", "--effort=fast", "--compare"]
        bench = {"program": "gputsp-bench", "env": simulated(PTXSIM_RACES="0")}
        table = self.run_tool(*arguments, **bench).stdout
        self.assertRegex(table, r"^ptxsim \(simulated on the CPU\)[^|]*\| Instance \| CPU \| GPU")
        self.assertRegex(table, r"\n\| \S+ \| [\d.]+ s \| [\d.]+ s \| [\d.]+ \|.*\n$")
        # This effort's kicks alone would leave the GPU with the longer tour.
        bench["env"]["GPUTSP_TUNE"] = "kFastDeviceKicks=0.001:0.001:0.001,kFastKicks=9000:0:30"
        result = self.result("-n150", *arguments[1:], **bench)
        cpu, gpu = result["runs"]
        self.assertEqual((cpu["backend"], gpu["backend"]), ("cpu", "cuda"))
        self.assertEqual(gpu["target_length"], cpu["length"])
        self.assertLessEqual(gpu["length"], cpu["length"])
        self.assertAlmostEqual(result["comparisons"][0]["speedup"], cpu["seconds"] / gpu["seconds"])
        missed = self.result(*arguments, "--target-length=1", "--time-limit=0.1", **bench)
        self.assertIsNone(missed["comparisons"][0]["speedup"])

    def test_the_benchmark_times_every_launch_of_a_kernel(self):
        bench = {"program": "gputsp-bench", "env": simulated(PTXSIM_RACES="0")}
        (run,) = self.result("-n50", "--effort=fast", "--kernels", **bench)["runs"]
        timed = {kernel["name"]: kernel for kernel in run["kernels"]}
        kernels = json.loads(self.read("report.json"))["kernels"]
        launches = sum(own["launches"] for own in kernels if "SearchEpoch" in own["name"])
        self.assertEqual(
            2 * timed["SearchEpoch<PlaneCost>"]["launches"], launches
        )  # Cold, and timed.
        self.assertRegex(
            self.run_tool("--batch=3", "-n20", "--kernels", **bench).stdout,
            r"\n +[\d.]+ +[\d.]+% +\d+  SearchEpoch<PlaneCost>\n",
        )


if __name__ == "__main__":
    unittest.main()
