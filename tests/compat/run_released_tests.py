"""run_released_tests.py OLD_BUILD NEW_BUILD: runs a release's tests with today's libraries.

Its tests of the command run twice: with its own command, and with today's. Each failed assertion
must be listed in differences.txt, and each line of that list must be needed.
"""
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

KINDS = {"wording", "corrected", "now taken"}
# From where GoogleTest or unittest says that an assertion failed, to the next such place.
FAILURE = re.compile(r"^(?:\S*/(\w+\.\w+:\d+): Failure|(?:FAIL|ERROR): (\w+))(.*?)"
                     r"(?=^\S+: Failure|^\[  FAILED  \]|^=====|\Z)", re.M | re.S)
LAST_LINE = re.compile(r"^\[=+\] \d+ tests? from .* ran\.|^FAILED \(failures=\d+\)$", re.M)


class Difference(NamedTuple):
    kind: str
    place: str
    quotation: str
    explanation: str


def listed_differences() -> list[Difference]:
    lines = Path(__file__).with_name("differences.txt").read_text().splitlines()
    rows = [Difference(*map(str.strip, line.split("|"))) for line in lines if "|" in line]
    if unknown := {row.kind for row in rows} - KINDS:
        sys.exit(f"No promise allows a difference of this kind: {unknown}")
    return rows


def require_new_libraries(old: Path, new: Path) -> None:
    """A run path in the old programs could win over LD_LIBRARY_PATH."""
    loaded = subprocess.check_output(["ldd", old / "examples/demo_fortran"], text=True)
    for library in ["libspform.so.1", "libspform_fortran.so.1"]:
        if f"=> {new / 'lib' / library} " not in loaded:
            sys.exit(f"The old programs do not load today's {library}:\n{loaded}")


def failed_outputs(old: Path, new: Path) -> dict[str, str]:
    """What each test printed, if it failed."""
    report = old / "report.xml"
    report.unlink(missing_ok=True)
    subprocess.run(["ctest", "--test-dir", old, "--parallel", str(os.cpu_count() or 1), "--quiet",
                    "--test-output-size-failed", "100000000", "--output-junit", report])
    tests = [test for test in ElementTree.parse(report).iter("testcase")
             if test.get("status") != "disabled"]
    failed = {test.attrib["name"]: test.findtext("system-out", "") for test in tests
              if test.get("status") != "run"}
    script = old.parent / "source/tests/cli/test_command.py"
    done = subprocess.run([sys.executable, "-B", script], capture_output=True, text=True,
                          env=os.environ | {"SPFORM": str(new / "bin/spform")})
    if done.returncode != 0:
        failed["command_test with today's command"] = done.stderr
    print(f"Of {len(tests) + 1} tests and examples, {len(failed)} have an assertion that fails.\n")
    return failed


def main(old: Path, new: Path) -> None:
    os.environ |= {"LD_LIBRARY_PATH": str(new / "lib"), "OMP_WAIT_POLICY": "passive"}
    require_new_libraries(old, new)
    listed = listed_differences()
    seen = set()
    faults = []
    for name, output in failed_outputs(old, new).items():
        failures = list(FAILURE.finditer(output))
        if not failures or not LAST_LINE.search(output):
            faults.append(f"{name} did not run to its end:\n{output}")
        for failure in failures:
            matches = {row for row in listed
                       if row.place == (failure[1] or failure[2]) and row.quotation in failure[3]}
            seen |= matches
            if not matches:
                faults.append(f"{name} has a difference that is not listed:\n{failure[0]}")
    for row in listed:
        if row not in seen:
            faults.append(f"This is listed, but was not seen: {row.place}, {row.quotation}")
        elif row.explanation:
            print(f"{row.kind}: {row.explanation}")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
