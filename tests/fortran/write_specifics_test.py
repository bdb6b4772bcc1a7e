"""write_specifics_test.py: writes specifics_test.f90.

The module repeats its procedures for each kind of index and value, each rank and each type of
handle. That program calls the copies, also those that only programs built against 1.0.0 reach.
"""
from itertools import product
from pathlib import Path

VALUE_TYPES = ["real(real64)", "real(real32)", "complex(real64)", "complex(real32)"]
# The matrix [1 0 0; 2 0 3]: its format, index type, values, and the bits of each index array.
POSITIONS, PTR, ROW = "[1, 2, 6]", "[1, 3, 3, 4]", "[1, 2, 2]"
LAYOUTS = [
    ("dense_by_columns", "32", "[1, 2, 0, 0, 0, 3]", []),
    ("compressed_matrix", "32", "[1, 2, 3]", [(32, POSITIONS)]),
    ("compressed_matrix", "64", "[1, 2, 3]", [(64, POSITIONS)]),
    ("csc", "32", "[1, 2, 3]", [(32, PTR), (32, ROW)]),
    ("csc", "LONG", "[1, 2, 3]", [(64, PTR), (32, ROW)]),
    ("csc", "64", "[1, 2, 3]", [(64, PTR), (64, ROW)]),
]


def arrays_case(layout, value_type):
    """Import, check, view and export. Without a value type, the matrix is a pattern."""
    name, index_type, values, indices = layout
    arrays = [(f"integer(int{bits})", content) for bits, content in indices]
    arrays += [(value_type, values)] if value_type else []
    numbers = range(len(arrays))
    given, viewed, copied = (", ".join(f"{word}{k}" for k in numbers)
                             for word in ["given", "viewed", "copied"])
    what = f"'{name} {index_type} {value_type}'"
    shape = f"'{name}', SPFORM_GENERAL, 2, 3, {given}"
    options = f"options=spform_options(index_type=SPFORM_INDEX_{index_type})"

    def call(text, flag="SPFORM_SUCCESS"):
        return [f"call {text}", f"call expect_flag(inform, {flag}, {what})"]

    def same(word):
        return [f"call expect(all({word}{k} == given{k}), {what})" for k in numbers]

    lines = []
    for k, (kind, content) in enumerate(arrays):
        lines += [f"{kind}, parameter :: given{k}(*) = {content}",
                  f"{kind}, pointer :: viewed{k}(:)", f"{kind}, allocatable :: copied{k}(:)"]
    lines += ["type(spform_owned_matrix) :: owned", "type(spform_matrix) :: plain"]
    lines += call(f"spform_check({shape}, inform)")
    lines += call(f"spform_check('{name}', 0_int64, 2, 3, {given}, inform)")
    for matrix, importer in [("plain", "spform_abi_1_0"), ("owned", "spform_import")]:
        lines += call(f"spform_export({matrix}, {copied}, inform)", "SPFORM_ERROR_ARGUMENT")
        lines += [f"call expect(.not. allocated(copied0), {what})"]
        lines += call(f"{importer}({shape}, {matrix}, inform, &\n  {options})")
        lines += call(f"spform_view({matrix}, {viewed}, inform)") + same("viewed")
        lines += call(f"spform_export({matrix}, {copied}, inform)") + same("copied")
        lines += [f"copied{k}(:) = 0" for k in numbers]
        lines += call(f"spform_export_to({matrix}, {copied}, inform)") + same("copied")
        lines += [f"call spform_free({matrix})"]
    return lines


def operations_case(value_type):
    return f"""\
{value_type}, parameter :: full(2, 3) = reshape([1, 2, 0, 0, 0, 3], [2, 3])
{value_type}, parameter :: rows(2) = [2, -1], cols(3) = [4, 5, 6], two = 2
{value_type} :: y(3), value, diagonal(2)
{value_type}, allocatable :: found(:, :)
type(spform_matrix) :: a, b
type(spform_owned_matrix) :: owned
call spform_abi_1_0(full, a, inform)
y = cols
call spform_abi_1_0(a, rows, y, inform, SPFORM_OP_TRANSPOSE, two, -two)
call expect(all(y == 2 * matmul(rows, full) - 2 * cols), 'multiply of 1.0.0')
call spform_abi_1_0(a, b, inform, row_scale=rows, col_scale=cols)
call spform_export(b, found, inform)
call expect(all(found == full * spread(rows, 2, 3) * spread(cols, 1, 2)), 'scale of 1.0.0')
call spform_abi_1_0(a, b, inform, col_scale=cols)
call spform_export(b, found, inform)
call expect(all(found == full * spread(cols, 1, 2)), 'scale of columns of 1.0.0')
call spform_free(a)
call spform_free(b)
call spform_import(full, owned, inform)
call spform_get_entry(owned, 2, 3, value, inform)
call spform_get_diagonal(owned, diagonal, inform)
call expect(value == 3 .and. all(diagonal == [1, 0]), 'entries of an owned matrix')
call spform_export(owned, found, inform)
call expect(all(found == full), 'rank 2 of an owned matrix')
call spform_free(owned)""".splitlines()


def rank_case(rank):
    """Each element of an array gets a matrix of its own."""
    last = "2" + ", 1" * (rank - 1)
    return f"""\
type(spform_owned_matrix) :: one, many({last}), copies({last})
type(spform_matrix) :: plain({last})
type(spform_info) :: info
call spform_import(reshape([7d0], [1, 1]), one, inform)
many = one
copies = many
call spform_free(one)
call spform_free(many)
call expect_matrix(copies({last}), inform, [7], 'a copy in rank {rank}')
call spform_query(many({last}), info, inform)
call expect_flag(inform, SPFORM_ERROR_ARGUMENT, 'freed in rank {rank}')
call spform_import(reshape([7d0], [1, 1]), plain({last}), inform)
call spform_free(plain)
call spform_query(plain({last}), info, inform)
call expect_flag(inform, SPFORM_ERROR_ARGUMENT, 'plain, freed in rank {rank}')""".splitlines()


cases = [arrays_case(layout, value_type)
         for layout, value_type in product(LAYOUTS, [*VALUE_TYPES, None])
         if value_type or layout[3]]
cases += [*map(operations_case, VALUE_TYPES), *map(rank_case, range(1, 8))]

calls = "".join(f"  call case_{k}()\n" for k in range(len(cases)))
procedures = "".join(
    f"  subroutine case_{k}()\n" + "".join(f"    {line}\n" for line in lines) + "  end subroutine\n"
    for k, lines in enumerate(cases))
Path("specifics_test.f90").write_text(f"""program specifics_test
  use, intrinsic :: iso_fortran_env
  use checks
  use spform
  implicit none
  type(spform_inform) :: inform

{calls}  call conclude()
contains
{procedures}end program specifics_test
""")
