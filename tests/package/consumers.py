"""What the tests of packages share."""
import os
import re
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
DEMOS = {"C": ("demo.c", "column 0:  a(0, 0) = 1.5  a(2, 0) = 4\n"),
         "CXX": ("demo.cpp", "0 2 3 5 | 0 2 1 0 2 | 1.5 4 3 2 5\n"),
         "Fortran": ("demo.f90", "ptr    1    3    4    6\n")}
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("LD_LIBRARY_PATH", "CMAKE_BUILD_TYPE")
               and not name.startswith("GIT_") and not name.endswith("FLAGS")}


def cache_of(build):
    return dict(re.findall(r"^([\w-]+):\w+=(.*)", (build / "CMakeCache.txt").read_text(), re.M))


def run(*command, **environment):
    done = subprocess.run([str(word) for word in command], env=ENVIRONMENT | environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}"
    return done.stdout


def declared_in(header):
    return set(re.findall(r"SPFORM_API [^;(#]*?(spform_\w+)\(", header.read_text()))
