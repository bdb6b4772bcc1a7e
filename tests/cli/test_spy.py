"""spform spy."""
import os
import resource
import shutil
import struct
import subprocess
import unittest
import zlib
from pathlib import Path

from harness import HUGE, SPFORM, SYMMETRIC, Case, mtx, posix_only


def pixels(png):
    """The rows of a grey PNG, inside its frame."""
    assert png[:8] == b"\x89PNG\r\n\x1a\n"
    chunks, at = {}, 8
    while at < len(png):
        end = at + 8 + struct.unpack_from(">I", png, at)[0]
        assert struct.unpack_from(">I", png, end)[0] == zlib.crc32(png[at + 4:end])
        chunks[png[at + 4:at + 8]] = png[at + 8:end]
        at = end + 4
    assert list(chunks) == [b"IHDR", b"IDAT", b"IEND"]
    width, height = struct.unpack_from(">II", chunks[b"IHDR"])
    data = zlib.decompress(chunks[b"IDAT"])
    assert len(data) == height * (width + 1)
    return [data[y * (width + 1) + 2:(y + 1) * (width + 1) - 1] for y in range(1, height - 1)]


def dark(png):
    return {(y, x) for y, row in enumerate(pixels(png)) for x, v in enumerate(row) if v != 255}


class Spy(Case):
    def test_in_the_terminal(self):
        ascii_lines = ["+------+", "|#   # |", "|      |", "|#     |", "+------+"]
        self.assertEqual(self.call("spy -", SYMMETRIC).splitlines()[:-1], ascii_lines)
        self.assertTrue(self.call("spy - --ascii", SYMMETRIC, locale="C.UTF-8").isascii())
        self.assertIn("│■   ■ │", self.call("spy -", SYMMETRIC, locale="C.UTF-8"))
        diagonal = mtx("16 16", *(f"{i} {i} 1" for i in range(1, 17)))
        self.assertIn("┐\n│⠑⢄      │\n│  ⠑⢄    │",
                      self.call("spy - --size 8", diagonal, locale="C.UTF-8"))

    def test_any_shape_fits(self):
        vast = 2 ** 62 - 1
        for given in [HUGE, mtx("0 0"), mtx("3 0"), mtx("1 2000000000", "1 2000000000 1"),
                      mtx(f"{vast} {vast}", f"{vast} {vast} 1")]:
            for locale in ["C", "C.UTF-8"]:
                *frame, caption = self.call("spy -", given, locale=locale).splitlines()
                self.assertLessEqual(len(frame), 22)
                self.assertEqual({len(line) for line in frame}, {min(len(frame[0]), 80)})
            self.call("spy - --png a.png --size 64", given)
            self.assertEqual(bool(dark(Path("a.png").read_bytes())), " 1 stored" in caption)

    def test_as_a_picture(self):
        self.call("spy - --png a.png --size 18", SYMMETRIC)
        self.assertEqual(dark(Path("a.png").read_bytes()),
                         {(6 * i + y, 6 * j + x) for i, j in [(0, 0), (2, 0), (0, 2)]
                          for y in range(6) for x in range(6)})
        with open("b.png", "wb") as output:
            self.call("spy - --png -", HUGE, stdout=output)
        self.assertEqual(dark(Path("b.png").read_bytes()), {(799, 0)})

    @posix_only
    def test_a_picture_is_written_whole_or_not_at_all(self):
        Path("old.png").write_text("old")
        os.chmod("old.png", 0o600)
        os.symlink("old.png", "link.png")
        self.call("spy a.mtx --png link.png", status=1,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)))
        self.assertEqual(Path("old.png").read_text(), "old")
        self.call("spy a.mtx --png absent/a.png", status=1)
        self.call("spy a.mtx --png link.png")
        self.assertTrue(dark(Path("old.png").read_bytes()))
        self.assertEqual(os.stat("old.png").st_mode & 0o777, 0o600)
        self.assertEqual(sorted(os.listdir()), ["a.mtx", "link.png", "old.png"])

    def test_a_read_only_picture_stays(self):
        Path("old.png").write_text("old")
        os.chmod("old.png", 0o444)
        if os.access("old.png", os.W_OK):  # The superuser may write any file.
            line = ["setpriv", "--bounding-set=-dac_override", SPFORM]
            if not shutil.which(line[0]) or subprocess.run([*line[:2], "true"]).returncode != 0:
                self.skipTest("no file is read-only for this user")
        else:
            line = [SPFORM]
        done = subprocess.run([*line, *"spy a.mtx --png old.png".split()], stderr=subprocess.PIPE)
        self.assertEqual((done.returncode, Path("old.png").read_bytes()), (1, b"old"))
        self.assertRegex(done.stderr, rb"^old\.png: ")


if __name__ == "__main__":
    unittest.main()
