"""check_pages.py BUILT_EXAMPLES [--update]: fails where a page differs from the examples.

A comment on the line before a block of a page says where that block comes from:
  <!-- example: demo.c demo -->       the lines between two `[demo]` marks in docs/examples/demo.c
  <!-- output: formats general -->    what that example prints, given those arguments
Every block of C, C++ or Fortran needs such a comment. With --update the pages are rewritten.
It also checks the links between pages, that docs/contents.md lists every page, and that
docs/options.md names every option and flag.
"""
import difflib
import re
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(sys.argv[1]).resolve()
UPDATE = sys.argv[2:] == ["--update"]
# The comment, and then a fenced block or, after a blank line, a table.
BLOCK = re.compile(r"(<!-- (example|output): ([^\n]*) -->\n)"
                   r"(?:(```\w*\n).*?(```\n)|\n(?:\|[^\n]*\n)+)", re.S)
UNMARKED = re.compile(r"(?<!-->\n)^```(c|cpp|c\+\+|fortran|f90)$", re.M | re.I)


def marked_part(name, part):
    source = (ROOT / "docs/examples" / name).read_text()
    _, inside, _ = re.split(rf"^ *(?://|/\*|!) \[{part}\].*\n", source, flags=re.M)
    return textwrap.dedent(inside)


def refreshed(block):
    comment, kind, words, opening, closing = block.groups()
    name, *arguments = words.split()
    if kind == "example":
        text = marked_part(name, *arguments)
    elif (PROGRAMS / name).exists() or not (UPDATE or re.search("fortran|mumps|mpi", name)):
        text = subprocess.run([PROGRAMS / name, *arguments], cwd=PROGRAMS, check=True, text=True,
                              stdout=subprocess.PIPE).stdout
    else:
        return block[0]  # The example was not built.
    return comment + (opening or "\n") + text + (closing or "")


def anchors(page):
    """The names that GitHub gives to the headings of a page."""
    headings = re.findall(r"^#+ (.*)", page.read_text(), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


faults = []
pages = sorted(ROOT.glob("docs/**/*.md"))
for page in [ROOT / "README.md", *pages]:
    old = page.read_text()
    new = BLOCK.sub(refreshed, old)
    if UPDATE:
        page.write_text(new)
    else:
        faults += difflib.unified_diff(old.splitlines(), new.splitlines(), page.name,
                                       "the examples", lineterm="")
    faults += [f"{page.name}: a block of {language} is not taken from an example"
               for language in UNMARKED.findall(old)]
    prose = re.sub(r"```.*?```|`[^`]*`", "", old, flags=re.S)
    for link, section in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", prose):
        target = page.parent / link if link else page
        if not target.exists():
            faults.append(f"{page.name}: there is no {link}")
        elif section and section not in anchors(target):
            faults.append(f"{page.name}: {target.name} has no heading {section}")

contents = ROOT / "docs/contents.md"
faults += [f"contents.md does not list {page.name}" for page in pages if page != contents
           and f"]({page.relative_to(contents.parent).as_posix()})" not in contents.read_text()]

header = (ROOT / "include/spform.h").read_text()
fields = re.search(r"struct spform_options \{(.*?)reserved", header, re.S)[1]
names = re.findall(r"(\w+); ", fields) + re.findall(r"SPFORM_(?:ERROR|WARNING)_(\w+) =", header)
options_page = (ROOT / "docs/options.md").read_text()
faults += [f"options.md lacks {name}" for name in names if f"{name}`" not in options_page]

if faults:
    sys.exit("\n".join(faults))
