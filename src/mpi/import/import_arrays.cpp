// The caller's arrays: the ranks settle their types, and each lists its entries.
#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "import/import.hpp"

namespace spform::mpi {
namespace {

// Collective. The choice of the ranks that have one, or `fallback`. A rank without passes -1.
template <class Describe>
int64_t common_choice(const Communicator& comm, int64_t own, int64_t fallback, Describe describe) {
  // The lowest rank with a choice leads, and its choice is in the low bits.
  constexpr int64_t kChoices = 8;
  const int64_t leader = comm.reduce(own < 0 ? kMax64 : comm.rank() * kChoices + own, MPI_MIN);
  if (leader == kMax64) return fallback;
  if (own >= 0 && own != leader % kChoices) {
    fail(SPFORM_ERROR_ARGUMENT, "this rank gives ", describe(own), ", but rank ", leader / kChoices,
         " gives ", describe(leader % kChoices), ": all must give the same");
  }
  return leader % kChoices;
}

void check_tags(const spform_arrays& arrays) {
  // The C++ and Fortran bindings pass this for arrays that no tag describes.
  if (arrays.index_type == -1) {
    fail(SPFORM_ERROR_ARGUMENT,
         "index_type = -1 is no spform_index_type: row and col must have one type, and ptr one "
         "that is no narrower");
  }
  Source empty;
  empty.arrays.index_type = arrays.index_type;
  empty.arrays.value_type = arrays.value_type;
  std::copy(std::begin(arrays.reserved), std::end(arrays.reserved), empty.arrays.reserved);
  import_serial(empty, nullptr, {});
}

// Lists the entries of a format without indices. Its zeros are no entries, unless a map is kept.
Handle list_entries(Source source, const spform_options& given, spform_inform& warnings) {
  spform_options options = resources_of(given, given.array_base);
  options.index_type = SPFORM_INDEX_64;
  options.keep_map = given.keep_map;
  options.require_finite = given.require_finite;
  if (given.value_type != SPFORM_VALUE_PATTERN) options.value_type = given.value_type;
  // Only the sums over all ranks must have the symmetry, so libspform is not told of it.
  if (source.symmetry == SPFORM_GENERAL || given.triangle_in == SPFORM_BOTH) {
    source.symmetry = SPFORM_GENERAL;
  } else {
    source.symmetry = SPFORM_SYMMETRIC;
    options.triangle_in = given.triangle_in;
    options.triangle_out = given.triangle_in == SPFORM_UPPER ? SPFORM_UPPER : SPFORM_LOWER;
  }
  return import_serial(source, "coordinate", options, &warnings);
}

// Collective. A rank without entries need not tell the type of its values.
void settle_values(const Communicator& comm, const Source& source, const spform_options& options,
                   Entries& entries, Shape& shape) {
  const spform_arrays& arrays = source.arrays;
  const bool needs_val = entries.listing ? false : entries.triplets.count > 0;
  int64_t type = arrays.value_type;
  if (type == SPFORM_VALUE_DEFAULT) {
    const bool is_pattern = arrays.val == nullptr && !entries.listing;
    type = entries.triplets.count == 0 ? -1
           : is_pattern                ? SPFORM_VALUE_PATTERN
                                       : SPFORM_VALUE_DOUBLE;
  } else if (type != SPFORM_VALUE_PATTERN && needs_val && arrays.val == nullptr &&
             options.keep_map == 0) {
    fail(SPFORM_ERROR_ARGUMENT, "val is NULL");
  }
  const bool any_val = comm.any(arrays.val != nullptr);
  shape.value_type = static_cast<int>(common_choice(
      comm, type, any_val ? SPFORM_VALUE_DOUBLE : SPFORM_VALUE_PATTERN, [](int64_t choice) {
        return choice == SPFORM_VALUE_PATTERN
                   ? std::string("no values")
                   : text(value_type_name(static_cast<int>(choice)), " values");
      }));
  entries.val = shape.value_type != SPFORM_VALUE_PATTERN ? arrays.val : nullptr;

  const bool has_choice = needs_val || (entries.listing && entries.triplets.count > 0);
  const bool gives_values = entries.val != nullptr ||
                            (entries.listing && View(entries.listing.get()).info.map_length <= 0);
  entries.has_values =
      common_choice(comm, has_choice ? int64_t{gives_values} : -1,
                    any_val && shape.value_type != SPFORM_VALUE_PATTERN ? 1 : 0,
                    [](int64_t choice) { return choice != 0 ? "values" : "no values"; }) != 0;
  if (options.keep_map != 0 && shape.value_type == SPFORM_VALUE_PATTERN) {
    const bool typed = options.value_type != SPFORM_VALUE_DEFAULT;
    shape.value_type = typed ? options.value_type : SPFORM_VALUE_DOUBLE;
  }
}

}  // namespace

Distributed import_arrays(const Communicator& comm, const Source& source, int64_t local_rows,
                          const spform_options& options, spform_inform& report) {
  check_tags(source.arrays);
  Shape shape{.m = source.m, .n = source.n, .symmetry = source.symmetry};
  comm.require_same(
      std::array<Argument, 3>{{{"m", source.m}, {"n", source.n}, {"symmetry", source.symmetry}}});
  [[maybe_unused]] const Plan sizes_are_valid(shape, options);
  const RowSplit split = RowSplit::chosen(comm, source.m, local_rows);

  Entries entries;
  spform_inform warnings = blank_inform();
  int index_type = std::max<int>(source.arrays.index_type, SPFORM_INDEX_32);
  if (const spform_info format = format_named(source, options.triangle_in); has_indices(format)) {
    entries.triplets = triplets_of(source, format, options);
  } else {
    entries.listing =
        with_misfits_last(comm, [&] { return list_entries(source, options, warnings); });
    entries.triplets = triplets_of_coordinates(entries.listing.get());
    if (source.n > kMax32) index_type = SPFORM_INDEX_64;
  }
  comm.collect_warnings(warnings, report);
  shape.index_type = static_cast<int>(comm.reduce(index_type, MPI_MAX));
  settle_values(comm, source, options, entries, shape);
  return import_entries(comm, Plan(shape, options), split, std::move(entries), report);
}

}  // namespace spform::mpi
