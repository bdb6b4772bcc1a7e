// From the entries that each rank gives to clean rows on their owners.
#pragma once

#include <cstdint>

#include "import/distributed.hpp"
#include "import/row_split.hpp"

namespace spform::mpi {

// One rank's entries.
struct Entries {
  Triplets triplets;
  const void* val = nullptr;
  Handle listing = nullptr;  // As for InputValues.
  // False for a pattern, and for an import with keep_map whose values follow.
  bool has_values = true;
  Buffer own_values = {};  // What val points into, if it may be freed once it has been sent.
};

// Runs `convert`, which checks this rank's values. One process looks for a value that is not finite
// before it looks for one that does not fit, so the second fault yields to those of all ranks.
template <class Convert>
auto with_misfits_last(const Communicator& comm, Convert convert) {
  try {
    return convert();
  } catch (Failure& failure) {
    if (failure.fault.inform.flag == SPFORM_ERROR_CANNOT_HOLD) {
      failure.fault.order = {comm.size(), comm.rank()};
    }
    throw;
  }
}

// All are collective. Each adds its warnings and counts to `report`.

Distributed import_entries(const Communicator& comm, const Plan& plan, const RowSplit& split,
                           Entries entries, spform_inform& report);

// Of the caller's arrays.
Distributed import_arrays(const Communicator& comm, const Source& source, int64_t local_rows,
                          const spform_options& options, spform_inform& report);

void set_values(const Communicator& comm, Distributed& matrix, int value_type, const void* val,
                int64_t length, spform_inform& report);

}  // namespace spform::mpi
