"""windows_test.py BUILD_DIR: unpacks the zip, and uses it under Wine with nothing else on PATH."""
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from consumers import DEMOS, SOURCE, cache_of, declared_in, run

BUILD = Path(sys.argv[1]).resolve()
CACHE = cache_of(BUILD)
TOOLCHAIN = CACHE["CMAKE_TOOLCHAIN_FILE"]
EXAMPLES = SOURCE / "docs/examples"


def output_of(program, *arguments, path=""):
    done = subprocess.run(["wine", program, *arguments], stdout=subprocess.PIPE, text=True,
                          env=os.environ | {"WINEPATH": str(path)}, check=True)
    return done.stdout


def names_in_table(dll, pattern):
    return set(re.findall(pattern, run(CACHE["CMAKE_OBJDUMP"], "-p", dll), re.M))


def check_dlls(prefix):
    exported = names_in_table(prefix / "bin/libspform.dll", r"^\t\[ *\d+\] ([^+\s]\S*)$")
    declared = declared_in(prefix / "include/spform.h")
    assert exported == declared, exported ^ declared
    # Wine has a zlib1.dll of its own, so a run alone would not show that ours is missing.
    shipped = {path.name.lower() for path in prefix.glob("bin/*")}
    needed = {name.lower() for path in prefix.glob("bin/*")
              for name in names_in_table(path, r"DLL Name: (\S+)")}
    assert needed - shipped <= {"advapi32.dll", "kernel32.dll", "msvcrt.dll"}, needed - shipped


def use_the_command(prefix):
    command = prefix / "bin/spform.exe"
    output_of(command, "convert", EXAMPLES / "saddle_point.mtx", "copy.npz")
    output_of(command, "diff", "copy.npz", EXAMPLES / "saddle_point.mtx")


def build_programs(prefix):
    for language, (source, expected) in DEMOS.items():
        run(CACHE["CMAKE_COMMAND"], "-S", SOURCE / "tests/package/consumer", "-B", language,
            "-G", CACHE["CMAKE_GENERATOR"], "--toolchain", TOOLCHAIN, f"-DLANGUAGE={language}",
            f"-DSOURCE={EXAMPLES / source}", f"-Dspform_DIR={prefix}/lib/cmake/spform")
        run(CACHE["CMAKE_COMMAND"], "--build", language)
        assert expected in output_of(f"{language}/program.exe", path=prefix / "bin")


with tempfile.TemporaryDirectory() as outside:
    os.chdir(outside)
    run(CACHE["CMAKE_CPACK_COMMAND"], "--config", BUILD / "CPackConfig.cmake", "-B", outside)
    archive, = Path().glob("spform-*.zip")
    with zipfile.ZipFile(archive) as packed:
        packed.extractall("Program Files (é)")
    unpacked = Path(outside, "Program Files (é)", archive.stem)
    assert not list(unpacked.rglob("*mpi*")), "there is no library for these files"
    check_dlls(unpacked)
    use_the_command(unpacked)
    build_programs(unpacked)
