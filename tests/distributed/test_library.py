"""Runs ranks_test.cpp on several numbers of ranks."""

import unittest

from harness import BIN, CommandTest, mpirun


class Library(CommandTest):
    def test_on_one_rank_and_on_halves_that_differ(self):
        for ranks in (1, 2, 5):
            with self.subTest(ranks):
                self.run_tool(program="gputsp-mpi-tests", launcher=mpirun(ranks))

    def test_an_mpi_without_threads_is_refused_by_the_library_and_by_the_command(self):
        settings = "ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0"
        launcher = ["env", settings, f"LD_PRELOAD={BIN}/../lib/libsingle_thread_mpi.so"]
        launch = {"launcher": [*mpirun(1), *launcher]}
        done = self.run_tool(program="gputsp-mpi-tests", status=1, **launch)
        self.assertIn("needs MPI_THREAD_FUNNELED", done.stdout)
        # The file is not even opened, since threads would read it.
        self.assert_refused(
            "needs MPI_THREAD_FUNNELED", "solve", "absent.csv", program="gputsp-mpi", **launch
        )


if __name__ == "__main__":
    unittest.main()
