"""spform convert."""
import gzip
import os
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import GENERAL, HUGE, SPFORM, SYMMETRIC, TWO_MATRICES, Case, mtx, parsed, posix_only


class Convert(Case):
    def test_every_format_gives_the_matrix_back(self):
        for name, flags in [("b.rb", ""), ("b.rra", ""), ("b.cm.gz", ""), ("b._wt", ""),
                            ("b", "--to CompleteMatrix"), ("c.mtx", "--gzip --storage dense")]:
            self.call(f"convert a.mtx {name} {flags}")
            back = parsed(self.call(f"convert {name} - --to mtx --storage sparse"))
            self.assertEqual(back, ("real general", {(1, 1): 1.5, (2, 1): -2, (1, 3): 4}))
        self.assertIn(b" array ", gzip.decompress(Path("c.mtx").read_bytes()))

    def test_cleaning(self):
        messy = mtx("2 2", "2 1 1", "1 1 0", "2 1 2", "3 1 9")
        for flags, entries in [
            ("", {(1, 1): 0, (2, 1): 3}),
            ("--duplicates last --drop-zeros", {(2, 1): 2}),
            ("--insert-diagonal --threads 1", {(1, 1): 0, (2, 1): 3, (2, 2): 0}),
        ]:
            self.assertEqual(self.converted(messy, f"--out-of-range drop {flags}")[1], entries)
            self.assertRegex(self.errors, r"^<stdin>(:\d+)?: warning: ")
            self.assertNotRegex(self.errors, r"\w_\w")
        self.converted(messy, "--out-of-range drop --quiet")
        self.assertEqual(self.errors, "")

    def test_symmetry_and_triangles(self):
        full = "real general", {(1, 1): 2, (3, 1): -1, (1, 3): -1}
        self.assertEqual(self.converted(SYMMETRIC, "--symmetry general"), full)
        self.assertEqual(self.converted(SYMMETRIC, "--triangle-out both"), full)
        nearly = mtx("2 2", "2 1 1", "1 2 1.001")
        self.call("convert - out.mtx --symmetry symmetric", nearly, status=1)
        folded = "real symmetric", {(2, 1): 1}
        self.assertEqual(self.converted(nearly, "--symmetry symmetric --rtol 0.01"), folded)
        both = mtx("2 2", "2 1 1", "1 2 1", kind="real symmetric")
        self.assertEqual(self.converted(both, "--triangle-in both"), folded)

    def test_transpose_base_and_values(self):
        given = mtx("1 2", "0 1 3 4", kind="complex general")
        self.assertEqual(self.converted(given, "--base 0 --transpose")[1], {(2, 1): 3 + 4j})
        self.assertEqual(self.converted(given, "--base 0 --conjugate-transpose")[1],
                         {(2, 1): 3 - 4j})
        self.assertEqual(self.converted(GENERAL, "--values pattern")[0], "pattern general")
        self.assertEqual(self.converted(GENERAL, "--values complex")[0], "complex general")
        self.assertEqual(self.converted(HUGE, "--transpose --memory-limit 16M")[1],
                         {(1, 2000000000): 7})

    def test_the_transpose_of_a_tall_boeing_file_is_small(self):
        self.call("convert - tall.rb", mtx("200000000 1", "7 1 3", kind="integer general"))
        self.assertEqual(
            self.converted(Path("tall.rb").read_bytes(), "--transpose --memory-limit 16M"),
            ("integer general", {(1, 7): 3}))

    def test_flags_that_make_a_dense_file_sparse(self):
        dense = b"%%MatrixMarket matrix array integer general\n2 1\n0\n3\n"
        self.assertEqual(self.converted(dense, "--values pattern")[1].keys(), {(2, 1)})
        self.assertEqual(self.converted(dense, "--drop-zeros"), ("integer general", {(2, 1): 3}))

    def test_texts(self):
        self.call("convert a.mtx b.rb --title Bridge --name B1")
        self.assertRegex(Path("b.rb").read_text(), "^Bridge +B1")
        self.assertIn("%Noted\n", self.call("convert a.mtx - --to mtx --comments Noted"))

    def test_all_matrices_are_carried_over(self):
        for name, flags in [("b._wt", ""), ("b.CM.gz", ""), ("b", "--to completematrix")]:
            self.call(f"convert - {name} {flags}", TWO_MATRICES)
            self.assertEqual(self.errors, "")
            second = self.call(f"convert {name} - --to mtx --matrix 2 --storage sparse")
            self.assertEqual(parsed(second)[1], {(1, 1): 2, (2, 2): 3})
            self.assertEqual(self.errors, "")
        self.assertEqual(Path("b._wt").read_text().split()[0], "2")
        self.call("convert b._wt b._wt --matrix 2 --count-line never")
        self.assertRegex(Path("b._wt").read_text(), "^COMPRESSEDMATRIX SQRT[^A-Z]*$")

    def test_matrices_left_behind_are_mentioned(self):
        self.assertEqual(self.converted(TWO_MATRICES)[1], {(1, 1): 4, (2, 2): 9})
        self.assertRegex(self.errors, "warning: .*--matrix")
        self.converted(TWO_MATRICES.replace(b"4 3.0", b"1 3.0"), "--matrix 2")
        self.assertRegex(self.errors, r"^<stdin>(:\d+)?: warning: [^;]*duplicate[^;]*$")

    def test_open_close(self):
        Path("b.in").write_text("COMPLETEMATRIX\n1 1 CONTROLRECORD\nOPEN/CLOSE v 2.0 (FREE) 0\n")
        Path("v").write_text("21\n")
        self.assertIn("42", self.call("show b.in --follow-open-close"))

    @posix_only
    def test_a_signal_leaves_the_old_file_and_no_other(self):
        Path("big.mtx").write_bytes(mtx("2500 2500", "1 1 1"))
        Path("out").write_text("old")
        line = [SPFORM, *"convert big.mtx out --to completematrix --gzip --threads 1".split()]
        for number in [signal.SIGINT, signal.SIGTERM]:
            leader, follower = self.terminal()
            child = subprocess.Popen(line, stderr=follower,
                                     preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
            self.addCleanup(child.kill)
            # Run it in short bursts until it shows progress, so any machine finds the write long.
            child.send_signal(signal.SIGSTOP)
            while not select.select([leader], [], [], 0.02)[0]:
                self.assertIsNone(child.poll())
                child.send_signal(signal.SIGCONT)
                time.sleep(0.002)
                child.send_signal(signal.SIGSTOP)
            child.send_signal(number)
            child.send_signal(signal.SIGCONT)
            self.assertEqual(child.wait(120), -number)
            # The line is wiped, so the write was cancelled and not cut off.
            self.await_output(leader, rb"\rwriting \[#* *\] +\d+%\r +\r$")
            self.assertEqual(sorted(os.listdir()), ["a.mtx", "big.mtx", "out"])
            self.assertEqual(Path("out").read_text(), "old")

    @posix_only
    def test_progress_shows_only_on_a_terminal(self):
        entries = mtx("1 1", *["1 1 1"] * 400000)
        leader, follower = self.terminal()
        for errors in [follower, subprocess.PIPE]:
            with subprocess.Popen([SPFORM, "check", "-"], stdin=subprocess.PIPE, stderr=errors,
                                  stdout=subprocess.DEVNULL) as child:
                child.stdin.write(entries[:200000])  # More than a pipe holds, so reading has begun.
                time.sleep(0.25)
                said = child.communicate(entries[200000:])[1]
            if said is None:
                self.await_output(leader, rb"^\rreading [^\n]*\r +\r")
            else:
                self.assertNotIn(b"reading", said)

    def test_an_unknown_ending_is_refused_before_reading(self):
        self.call("convert absent.mtx b.unknown", status=2)
        self.assertRegex(self.errors, r"^b\.unknown: .*--to")

    def test_a_count_line_and_gzip_on_standard_output(self):
        with open("b", "wb") as output:
            self.call("convert - - --to compressedmatrix --count-line always --gzip", TWO_MATRICES,
                      stdout=output)
        self.assertRegex(gzip.decompress(Path("b").read_bytes()), b"^ *2\nCOMPRESSEDMATRIX Weights")

    @posix_only
    def test_a_named_pipe_is_opened_once(self):
        os.mkfifo("pipe.cm")
        with subprocess.Popen(["timeout", "120", "cat", "pipe.cm"],
                              stdout=subprocess.PIPE) as reader:
            self.call("convert - pipe.cm", TWO_MATRICES)
            self.assertEqual(reader.stdout.read().count(b"COMPRESSEDMATRIX"), 2)

    def test_a_bad_later_matrix_leaves_the_old_file(self):
        Path("b._wt").write_text("old")
        self.call("convert - b._wt", TWO_MATRICES.replace(b"4 3.0", b"5 3.0"), status=1)
        self.assertEqual(Path("b._wt").read_text(), "old")
        self.assertEqual(sorted(os.listdir()), ["a.mtx", "b._wt"])

    def test_many_matrices_pass_through_a_small_memory_limit(self):
        one = b"COMPRESSEDMATRIX\n1 2 2\n1 4.0" + b" " * 500 + b"\n"
        given = one * 3000
        self.call("convert - b._wt --memory-limit 1M --transpose", given)
        self.assertEqual(Path("b._wt").read_text().split()[0], "3000")
        self.call("convert b._wt b._wt")
        self.assertEqual(self.call("check b._wt").count(": ok: "), 3000)
        self.assertEqual(self.call("check - --memory-limit 1M", given).count(": ok: "), 3000)

    def test_one_matrix_is_held_at_a_time(self):
        def peak(count):
            constant = b"COMPLETEMATRIX\n300 300 CONTROLRECORD\nCONSTANT 0.0\n"
            Path("constant").write_bytes(constant * count)
            # The sanitizer would keep freed memory.
            options = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
            line = [SPFORM, *"convert constant b.cm --memory-limit 10M --threads 1".split()]
            child = os.posix_spawn(SPFORM, line, {**os.environ, "ASAN_OPTIONS": options})
            _, status, usage = os.wait4(child, 0)
            self.assertEqual(status, 0)
            self.assertEqual(Path("b.cm").read_text().count("COMPRESSEDMATRIX"), count)
            return usage.ru_maxrss

        # Together the matrices take 72 MB.
        self.assertLess(peak(100), 1.5 * peak(2))

    @posix_only
    def test_a_signal_ends_the_wait_for_the_next_matrix(self):
        # More than a pipe and the reader's buffer hold, so writing has begun when it is all taken.
        many = (b"COMPRESSEDMATRIX\n1 1 1\n1 4.0" + b" " * 8000 + b"\n") * 2000
        for source in ["-", "/dev/stdin"]:
            with subprocess.Popen([SPFORM, "convert", source, "b.cm", "--threads", "1"],
                                  stdin=subprocess.PIPE) as child:
                self.addCleanup(child.kill)
                child.stdin.write(many)
                child.stdin.flush()
                time.sleep(0.2)
                child.terminate()
                self.assertEqual(child.wait(120), -signal.SIGTERM)
            self.assertEqual(os.listdir(), ["a.mtx"])


if __name__ == "__main__":
    unittest.main()
