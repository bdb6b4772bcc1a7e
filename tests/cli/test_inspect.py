"""spform check, info, show and diff."""
import gzip
import json
import subprocess
import unittest
from pathlib import Path

from harness import GENERAL, HUGE, ON_WINDOWS, SYMMETRIC, TWO_MATRICES, Case, mtx, parsed


class Inspect(Case):
    def test_check_reads_every_file_and_matrix(self):
        Path("bad._wt").write_bytes(TWO_MATRICES.replace(b"4 3.0", b"5 3.0"))
        said = self.call("check bad._wt a.mtx -", TWO_MATRICES, status=1)
        self.assertRegex(self.errors, r"^bad\._wt:9: ")
        self.assertEqual(said, "a.mtx: ok: 2 x 3 real general, 3 stored entries\n"
                         "<stdin>: ok: matrix 1: 2 x 2 real general, 2 stored entries\n"
                         "<stdin>: ok: matrix 2: 2 x 2 real general, 2 stored entries\n")
        self.assertEqual(self.call("check bad._wt --matrix 1 -q"), "")

    def test_info(self):
        facts = json.loads(self.call("info - --json", gzip.compress(SYMMETRIC)))
        expected = dict(file_format="mtx", gzip=True, matrices=1, rows=3, cols=3, values="real",
                        symmetry="symmetric", stored_entries=2, entries=3, empty_rows=1,
                        missing_diagonal=2, upper_bandwidth=2, symmetric=True, skew=False,
                        norm_one=3, norm_frobenius=6 ** 0.5, norm_max=2)
        self.assertEqual({key: facts[key] for key in expected}, expected)
        table = self.call(f"info {'-' if ON_WINDOWS else '/dev/stdin'} --matrix 2", TWO_MATRICES)
        for line in ["matrices +2", "name +SQRT", "norm max +3", "symmetric +yes"]:
            self.assertRegex(table, f"\n{line}\n")
        self.assertEqual(json.loads(self.call("info - --json", HUGE))["empty_cols"], 1999999999)

    def test_json_is_valid_for_any_values_and_titles(self):
        self.call("convert - b.rb --title TTTTTTTTTTTTTTTTTTTT", mtx("1 1", "1 1 nan"))
        for title, expected in [
            (b'"a\\\x1b\x7f', '"a\\\x1b\x7f'),
            ("é€😀".encode(), "é€😀"),
            (b"caf\xe9 \x9b", "café \x9b"),
            (b"\xed\xa0\x80\xc0\xaf\xf4\x90\x80\x80", "\xed\xa0\x80\xc0\xaf\xf4\x90\x80\x80"),
        ]:
            given = Path("b.rb").read_bytes().replace(b"T" * 20, title.ljust(20))
            facts = json.loads(self.call("info - --json", given), parse_constant=self.fail)
            self.assertEqual((facts["title"], facts["norm_one"]), (expected, None))
            self.assertNotRegex(self.call("info -", given), "[\x1b\x7f-\x9f]")

    def test_a_kept_stream_is_bounded(self):
        self.call("info - --memory-limit 1M", GENERAL + b"%\n" * 1000000, status=1)
        self.assertIn("--memory-limit", self.errors)
        with subprocess.Popen(["yes"], stdout=subprocess.PIPE) as endless:
            self.call("check - --memory-limit 64M", None, status=1, stdin=endless.stdout)
        self.assertIn("unknown file format", self.errors)

    def test_show(self):
        self.assertEqual([line.split() for line in self.call("show a.mtx").splitlines()[1:]],
                         [["1", "2", "3"], ["1:", "1.5", ".", "4"], ["2:", "-2", ".", "."]])
        tall = mtx("99 1", *(f"{i} 1 1" for i in range(1, 100)))
        for flags, lines in [("", 50), ("--lines 7", 7), ("--lines 0", 100)]:
            self.assertEqual(self.call(f"show - {flags}", tall).count("\n"), lines)
        upper = self.call("show - --triangle-out upper --lines 3", SYMMETRIC)
        self.assertEqual(upper.split()[-3:], ["1", "3", "-1"])

    def test_diff(self):
        self.call("convert a.mtx b.rb")
        self.assertEqual(self.call("diff a.mtx b.rb"), "")
        near = GENERAL.replace(b"1 3 4", b"1 3 4.25")
        self.assertEqual(self.call("diff b.rb -", near, status=1),
                         "b.rb and <stdin> differ at 1 position\nfirst at (1,3): 4 and 4.25\n"
                         "largest difference: 0.25\n")
        self.call("diff b.rb - --atol 0.25", near)
        self.assertEqual(self.call("diff b.rb - -q", near, status=1), "")
        self.assertIn("2 x 3 and 3 x 3", self.call("diff a.mtx -", SYMMETRIC, status=1))
        imaginary = mtx("2 3", "1 1 1.5 -1", kind="complex general")
        self.assertIn("1.5 and 1.5-1i", self.call("diff a.mtx -", imaginary, status=1))
        Path("b._wt").write_bytes(TWO_MATRICES)
        self.call("diff b._wt b._wt --matrix 2")
        self.call("diff b._wt b._wt --matrix 2 --matrix-b 1", status=1)

    def test_info_lists_what_a_file_holds(self):
        facts = json.loads(self.call("info - --json", TWO_MATRICES))
        shape = dict(rows=2, cols=2, values="real", symmetry="general")
        self.assertEqual(facts["contents"], [dict(matrix=1, name="Weights", **shape),
                                             dict(matrix=2, name="SQRT", **shape)])
        self.assertRegex(self.call("info -", TWO_MATRICES),
                         "\ncontents +1 Weights: 2 x 2 real general\n +2 SQRT: 2 x 2 ")
        self.assertEqual(self.errors, "")
        self.assertNotIn("contents", self.call("info a.mtx"))
        many = b"COMPRESSEDMATRIX\n1 1 1\n1 4.0\n" * 100
        self.assertIn("and 60 more", self.call("info -", many))
        self.assertEqual(len(json.loads(self.call("info - --json", many))["contents"]), 100)

    def test_info_and_convert_agree_on_a_diagonal(self):
        for symmetry, given, diagonal in [
            ("hermitian", mtx("2 2", "1 1 2 1e-9", "2 1 0 1", "1 2 0 -1",
                              kind="complex general"), 2),
            ("skew", mtx("2 2", "1 1 1e-9", "2 1 5", "1 2 -5"), 0),
        ]:
            for tolerance in ["--atol 1e-10", "--atol 0.9e-9", "--atol 1.5e-9", "--atol 2.1e-9",
                              "--rtol 1e-10", "--rtol 0.7e-9", "--rtol 1e-8", "--rtol 1.5",
                              "--atol 1e-8"]:
                has_it = json.loads(self.call(f"info - --json {tolerance}", given))[symmetry]
                text = self.call(f"convert - - --to mtx --symmetry {symmetry} {tolerance}", given,
                                 status=0 if has_it else 1)
            self.assertEqual(parsed(text)[1].get((1, 1), 0), diagonal)


if __name__ == "__main__":
    unittest.main()
