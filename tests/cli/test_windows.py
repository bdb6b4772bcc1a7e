"""What differs for the command on Windows. Wine makes a console of a terminal."""
import os
import re
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import GENERAL, SPFORM, Case, mtx, parsed

UTF8 = "C.UTF-8"  # By this, Wine turns the arguments and the names of files into UTF-16.


class Windows(Case):
    def on_console(self, line, status=0):
        """The characters that a console shows, without those that move its cursor."""
        leader, follower = self.terminal()
        seen = b""
        with subprocess.Popen([SPFORM, *line.split()], stdin=follower, stdout=follower,
                              stderr=follower) as child:
            while child.poll() is None or select.select([leader], [], [], 0.5)[0]:
                if select.select([leader], [], [], 0.01)[0]:
                    seen += os.read(leader, 4096)
        self.assertEqual(child.returncode, status, seen)
        return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]|\s", "", seen.decode())

    def test_arguments_and_paths_are_unicode(self):
        self.call("convert a.mtx Größe行列😀.mtx --comments Ωμέγα", locale=UTF8)
        self.assertIn("Ωμέγα", Path("Größe行列😀.mtx").read_text("utf-8"))
        self.assertIn("Größe行列😀.mtx: ok", self.call("check Größe行列😀.mtx", locale=UTF8))
        self.call("check 行.mtx", status=1, locale=UTF8)
        self.assertRegex(self.errors, r"^行\.mtx: cannot open: ")

    def test_a_file_of_names_has_a_unicode_path(self):
        Path("行").write_text("x\r\ny\r\n")
        self.call("convert a.mtx b.jco --row-names 行", locale=UTF8)
        self.assertRegex(self.call("info b.jco --names").lower(), r"\bx\b[\s\S]*\by\b")

    def test_paths_take_either_slash_and_are_no_flags(self):
        os.mkdir("in")
        self.call(r"convert .\a.mtx in\b.mtx")
        self.assertEqual(parsed(self.call(f"convert {Path.cwd()}/in/b.mtx - --to mtx")),
                         parsed(GENERAL.decode()))

    def test_the_standard_streams_are_binary(self):
        given = mtx("26 10", "26 10 13")  # In text mode, 26 would end the file and 10 gain a 13.
        self.call("convert - b.petsc", given)
        with open("c.petsc", "wb") as output:
            self.call("convert - - --to petsc", given, stdout=output)
        written = Path("c.petsc").read_bytes()
        self.assertEqual(written, Path("b.petsc").read_bytes())
        self.assertEqual(self.converted(written), parsed(given.decode()))

    def test_nul_is_no_console_and_no_file(self):
        self.call("convert a.mtx NUL --to npy")
        self.assertEqual(os.listdir(), ["a.mtx"])

    def test_a_file_is_converted_in_place(self):
        self.call("convert a.mtx a.mtx --transpose")
        self.assertEqual(parsed(Path("a.mtx").read_text())[1], {(1, 1): 1.5, (1, 2): -2, (3, 1): 4})
        self.assertEqual(os.listdir(), ["a.mtx"])

    def test_a_console_gets_characters(self):
        Path("ß.mtx").write_bytes(GENERAL.replace(b"\n", "\n%Ωμέγα\x1b[1m\n".encode(), 1))
        self.assertIn("ß.mtx:ok", self.on_console("check ß.mtx"))
        self.assertIn("Ω.mtx:cannotopen", self.on_console("check Ω.mtx", status=1))
        for output in ["-", "CON"]:
            self.assertIn("%Ωμέγα?[1m", self.on_console(f"convert ß.mtx {output} --to mtx"))

    def test_a_console_gets_no_binary_data(self):
        for line in ["convert a.mtx - --to npy", "convert a.mtx CON --to npy", "spy a.mtx --png -"]:
            self.assertIn("aterminalcannotshow", self.on_console(line, status=2))

    def test_ctrl_c_leaves_the_old_file_and_no_other(self):
        Path("b.cm").write_text("old")
        # More than a pipe and the reader's buffer hold, so writing has begun when it is all taken.
        many = (b"COMPRESSEDMATRIX\n1 1 1\n1 4.0" + b" " * 8000 + b"\n") * 2000
        with subprocess.Popen([SPFORM, *"convert - b.cm --threads 1".split()],
                              stdin=subprocess.PIPE) as child:
            self.addCleanup(child.kill)
            child.stdin.write(many)
            child.stdin.flush()
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            time.sleep(0.5)
        self.assertNotEqual(child.returncode, 0)
        self.assertEqual(sorted(os.listdir()), ["a.mtx", "b.cm"])
        self.assertEqual(Path("b.cm").read_text(), "old")


if __name__ == "__main__":
    unittest.main()
