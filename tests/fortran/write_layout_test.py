"""write_layout_test.py HEADER MODULE: writes layout.c and layout_test.f90.

The C half measures every constant, struct and field of the header; the Fortran half measures its
namesake, and compares. What the module lacks, a function too, stops that half from compiling.
"""
import re
import sys
from pathlib import Path

header = re.sub(r"/\*.*?\*/", "", Path(sys.argv[1]).read_text(), flags=re.S)
header = re.sub(r"#if defined\(__GNUC__\) && !defined.*?#(else|endif)|#endif", "", header,
                flags=re.S)
header = re.sub(r"\[[^]]*\]", "[1]", header)  # The C half measures each extent.
module = Path(sys.argv[2]).read_text()

# The module keeps these to itself, so the test compiles its own copy of their declaration.
PRIVATE_TYPES = "".join(re.findall(
    r"  integer, parameter :: option_words.*?\n|  type, bind\(c\) ::.*?end type \w+\n",
    module, re.S))
FORTRAN_TYPES = {"spform_buffers": "spform_arrays", "spform_block": "c_spform_block",
                 "spform_indices": "c_spform_indices"}
# The public options hold their strings themselves. So these fields are measured in the form for C.
C_FORM_FIELDS = {"progress", "progress_data", "file_format", "selection", "reserved"}
# Fortran gets allocatable strings instead.
NEEDLESS_FUNCTIONS = {"spform_free_memory"}
# Inquiries that compile only for a real, an integer and a string.
TYPE_CHECKS = {"double": "precision({}) == 15", "int64_t": "bit_size({}) == 64",
               "char": "len({}) > 1"}

constants = re.findall(r"(SPFORM_\w+) = ", header) + re.findall(r"#define (SPFORM_\w+) \d", header)
structs = re.findall(r"struct (\w+) \{(.*?)\};", header, re.S)
functions = {re.sub("_(any|long)$", "", name)
             for name in re.findall(r"SPFORM_API [^;(#]*?(spform_\w+)\(", header)}
assert len(constants) > 70 and len(structs) >= 8 and len(functions) > 30

procedures = re.findall(r"^  (?!end)(\w[^!\n]*?)?(?:subroutine|function) (\w+)\(", module, re.M)
assert len(procedures) > 500
assert [name for prefix, name in procedures if "recursive" not in prefix] == []

facts = [(name, name) for name in constants]  # (in C, in Fortran)
facts.append(("sizeof(struct spform_options)", "storage_size(c_options) / 8"))
# The size in 1.0.0, also on a 32-bit processor, for which there is no ABI baseline.
facts.append(("sizeof(struct spform_options)", "240 + bit_size(0_c_intptr_t) / 4"))
declarations = ["type(c_spform_options), target :: c_options"]
type_checks = ["storage_size(c_options) <= 64 * option_words"]
for struct, body in structs:
    variable = struct.removeprefix("spform_")
    declarations.append(f"type({FORTRAN_TYPES.get(struct, struct)}), target :: {variable}")
    facts.append((f"sizeof(struct {struct})", f"storage_size({variable}) / 8"))
    past_shared_words = False
    for declaration in body.split(";")[:-1]:
        c_type, field, extent = re.match(r"\s*(.*) \*?(\w+)(\[\d+\])?", declaration).groups()
        owner = "c_options" if variable == "options" and field in C_FORM_FIELDS else variable
        part = f"{owner}%{field}"
        elements = f" * size({part})" if extent and c_type != "char" else ""
        first = f"{part}(1:1)" if c_type == "char" else part
        offset = f"offset(c_loc({first}), c_loc({owner}))"
        if variable == "options" and past_shared_words:  # These are copied one by one.
            offset = f"offset(c_loc(c_options%{field}), c_loc(c_options))"
        facts.append((f"offsetof(struct {struct}, {field})", offset))
        facts.append((f"sizeof(((struct {struct} *)0)->{field})",
                      f"storage_size({part}) / 8{elements}"))
        past_shared_words = past_shared_words or field == "progress"
        if c_type in TYPE_CHECKS:
            type_checks.append(TYPE_CHECKS[c_type].format(part))


def lines(texts):
    return "".join(f"  {text}\n" for text in texts)


Path("layout.c").write_text(f"""#include <spform.h>
#include <stddef.h>
int in_c(int k) {{
  static const int facts[] = {{
{lines(f"(int){c}," for c, _ in facts)}  }};
  return facts[k];
}}
""")

uses = (f"use spform, only: {name}" for name in sorted(functions - NEEDLESS_FUNCTIONS))
comparisons = (f"call expect(in_c({k}) == &\n    {fortran}, &\n    '{c}')"
               for k, (c, fortran) in enumerate(facts))
Path("layout_test.f90").write_text(f"""program layout_test
  use, intrinsic :: iso_c_binding
  use checks
  use spform
{lines(uses)}  implicit none
{PRIVATE_TYPES}  interface
    integer(c_int) function in_c(k) bind(c)
      import
      integer(c_int), value :: k
    end function in_c
  end interface
{lines(declarations)}
{lines(comparisons)}{lines(f"call expect({check}, '{check}')" for check in type_checks)}
  call conclude()
contains
  integer function offset(part, struct)
    type(c_ptr), intent(in) :: part, struct
    offset = int(transfer(part, 0_c_intptr_t) - transfer(struct, 0_c_intptr_t))
  end function offset
end program layout_test
""")
