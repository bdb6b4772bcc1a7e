#include "import/import.hpp"

#include <array>
#include <optional>
#include <utility>

#include "import/cleaning.hpp"
#include "import/diagnosis.hpp"
#include "import/merge.hpp"
#include "import/value_rules.hpp"

namespace spform::mpi {
namespace {

struct Census {
  int64_t positions = 0;  // Of the input, each counted on one rank.
  int64_t unpaired = 0;
};

Census take_census(const MergedRows& merged) {
  const Copies copies = merged.plan.copies;
  if (copies == Copies::kAsGiven || copies == Copies::kOneTriangle) return {merged.view.info.ne};
  Census census;
  merged.for_each([&](const Position& at) {
    census.positions += merged.is_primary(at) ? 1 : 0;
    census.unpaired += at.i != at.j && at.opposite == kAbsent ? 1 : 0;
  });
  return census;
}

void report_merging(const Plan& plan, int64_t duplicates, int64_t excluded, spform_inform& report) {
  report.duplicates += duplicates;
  report.out_of_range += excluded;
  if (duplicates > 0) {
    const bool sums = plan.options.duplicates == SPFORM_DUPLICATES_SUM;
    const char* fate = sums ? " summed" : " merged, keeping the last value";
    warn(report, SPFORM_WARNING_DUPLICATES,
         text(counted(duplicates, "duplicate entry was", "duplicate entries were"),
              plan.shape.value_type == SPFORM_VALUE_PATTERN ? " merged" : fate));
  }
  if (excluded > 0) {
    const char* area = plan.triangle_in == SPFORM_LOWER   ? "lower triangle"
                       : plan.triangle_in == SPFORM_UPPER ? "upper triangle"
                                                          : "matrix";
    warn(report, SPFORM_WARNING_OUT_OF_RANGE,
         text(counted(excluded, "entry was", "entries were"), " dropped as outside the ", area));
  }
}

// The error for the first triplet that is outside the matrix or in the wrong triangle.
Failure refusal_of(const Triplets& triplets, int64_t k) {
  try {
    triplets.refuse(k);
  } catch (...) {
    return current_failure();
  }
  return Failure(make_fault(SPFORM_ERROR_INTERNAL, "an entry was refused without a reason"));
}

// Collective. `mapped` gives the merged copies as a handle with a map.
template <class Mapped>
void enforce_rules(const Communicator& comm, ValueMap& map, const MergedRows& merged,
                   Mapped mapped) {
  if (!comm.any(find_violation(merged, nullptr).has_value())) return;
  const Diagnosis diagnosis(comm, map.routes, map.plan, mapped(), map.values_per_entry);
  if (const std::optional<Violation> found = find_violation(merged, diagnosis.first_arrivals())) {
    // A missing entry is nobody's: its row's owner reports it, after all other faults.
    Fault fault = make_fault(found->flag, found->message);
    fault.order = {comm.size(), comm.rank()};
    if (found->value != kAbsent) {
      const int64_t* first = diagnosis.first_arrivals();
      fault = diagnosis.blame(first[found->blamed], found->flag, found->message);
      fault.order = diagnosis.blame(first[found->value], 0, "").order;
    }
    throw Failure(fault);
  }
  comm.checkpoint();
}

class Import {
 public:
  Import(const Communicator& comm, const Plan& plan, const RowSplit& split, spform_inform& report)
      : comm_(comm), plan_(plan), split_(split), report_(report) {}

  Distributed run(Entries entries) {
    has_values_ = plan_.sum_type != SPFORM_VALUE_PATTERN && (entries.has_values || !keeps_map());
    // With keep_map, libspform reports the faults of positions before those of single values.
    const bool values_follow =
        has_values_ && keeps_map() &&
        (plan_.shape.value_type != plan_.sum_type || plan_.options.require_finite != 0);
    const bool merges_values = has_values_ && !values_follow;
    const void* const val = entries.val;
    const void* const sent = send(std::move(entries), merges_values);
    merged_ = merge(*map_, arrived_, local_rows(), sent, keeps_map());
    if (!keeps_map()) map_->travelling = {};
    const MergedRows merged(plan_, merged_.get(), split_.first(comm_.rank()));
    count_duplicates(merged);
    if (values_follow) send_and_merge(comm_, *map_, prepare(map_->input, val), merged_.get());

    Distributed matrix;
    matrix.m = plan_.shape.m;
    matrix.n = plan_.shape.n;
    matrix.symmetry = plan_.symmetry;
    matrix.triangle = plan_.triangle;
    matrix.written_by_columns =
        plan_.symmetry != SPFORM_GENERAL && plan_.options.triangle_out != SPFORM_LOWER;
    matrix.resources = resources_of(plan_.options);
    matrix.rows_before = merged.rows_before;
    matrix.rows = plan_.needs_cleaning() ? clean(merged) : std::move(merged_);
    std::array totals{View(matrix.rows.get()).info.ne, counts_.dropped, counts_.inserted};
    comm_.reduce(totals, MPI_SUM);
    matrix.ne = totals[0];
    report_.zeros_dropped += totals[1];
    report_.diagonal_inserted += totals[2];
    if (keeps_map()) {
      map_->merged = std::move(merged_);
      matrix.map = std::move(map_);
    }
    return matrix;
  }

 private:
  [[nodiscard]] bool keeps_map() const { return plan_.options.keep_map != 0; }
  [[nodiscard]] int64_t local_rows() const { return split_.count(comm_.rank()); }
  [[nodiscard]] bool rejects_duplicates() const {
    return plan_.options.duplicates == SPFORM_DUPLICATES_REJECT;
  }

  const void* prepare(InputValues& input, const void* val) {
    spform_inform warnings = blank_inform();
    const void* const ready =
        with_misfits_last(comm_, [&] { return input.prepare_first(val, warnings); });
    if (plan_.shape.value_type != plan_.sum_type) comm_.collect_warnings(warnings, report_);
    comm_.checkpoint();
    return ready;
  }

  // Returns the values that were sent, if any. With keep_map they outlive this call.
  const void* send(Entries entries, bool with_values) {
    const Triplets& triplets = entries.triplets;
    InputValues input(plan_, triplets, std::move(entries.listing));
    const void* val = with_values ? prepare(input, entries.val) : nullptr;

    found_ = survey(triplets, plan_, split_, comm_.size());
    if (found_.excluded > 0 && plan_.options.out_of_range == SPFORM_OUT_OF_RANGE_REJECT) {
      refusal_ = refusal_of(triplets, found_.first_excluded);
      // A duplicate may come before it, and the first fault is the one to report.
      if (!rejects_duplicates()) throw Failure(*refusal_);
    }
    Routes routes(comm_, triplets, plan_, split_, found_, arrived_);
    Buffer travelling = routes.make_array(value_size(plan_.sum_type), plan_.options.memory_limit);
    const Run in_place = run_to_leave_in_place(plan_, routes);
    if (with_values) routes.send(comm_, val, value_size(plan_.sum_type), travelling, in_place);
    map_ = std::make_unique<ValueMap>(ValueMap{plan_, std::move(input), std::move(routes),
                                               triplets.values_per_entry, std::move(travelling),
                                               nullptr, Buffer(), in_place, true});
    return with_values && val == nullptr ? map_->travelling.data() : val;
  }

  const spform_matrix* mapped() {
    if (keeps_map()) return merged_.get();
    mapped_ = merge(*map_, arrived_, local_rows(), nullptr, true);
    return mapped_.get();
  }

  void count_duplicates(const MergedRows& merged) {
    const Census census = take_census(merged);
    std::array totals{found_.accepted - census.positions, found_.excluded, census.unpaired};
    comm_.reduce(totals, MPI_SUM);
    const auto [duplicates, excluded, unpaired] = totals;
    if (duplicates > 0 && rejects_duplicates()) {
      try {
        Diagnosis(comm_, map_->routes, plan_, mapped(), map_->values_per_entry)
            .refuse_duplicates(merged);
      } catch (const Failure& duplicate) {
        const bool is_later =
            refusal_ && duplicate.fault.order >
                            std::array<int64_t, 2>{comm_.rank(), refusal_->fault.inform.entry};
        if (duplicate.agreed || !is_later) throw;
      }
    }
    if (refusal_) throw Failure(*refusal_);
    if (rejects_duplicates()) comm_.checkpoint();  // These faults come before those of values.
    map_->halves_paired = unpaired == 0;
    report_merging(plan_, duplicates, excluded, report_);
  }

  Handle clean(const MergedRows& merged) {
    if (has_values_ || !keeps_map()) enforce_rules(comm_, *map_, merged, [&] { return mapped(); });
    arrived_ = {};
    CleanRows rows = clean_rows(merged, map_->halves_paired);
    counts_ = rows.counts;

    Source source{.format = "sparse_by_rows", .m = local_rows(), .n = plan_.shape.n, .ne = -1};
    source.arrays.ptr = rows.ptr.data();
    source.arrays.col = rows.col.data();
    source.arrays.val = has_values_ ? rows.val.data() : nullptr;
    source.arrays.index_type = merged.view.info.index_type;
    source.arrays.value_type = plan_.sum_type;
    spform_options options = resources_of(plan_.options, plan_.base);
    options.index_type = plan_.index_type;
    options.value_type = plan_.value_type;
    options.keep_map = plan_.options.keep_map;
    Handle result = import_serial(source, nullptr, options);
    map_->cleaned = std::move(rows.val);
    return result;
  }

  const Communicator& comm_;
  const Plan& plan_;
  const RowSplit& split_;
  spform_inform& report_;
  bool has_values_ = false;
  Survey found_;
  std::optional<Failure> refusal_;
  ArrivedPositions arrived_;
  std::unique_ptr<ValueMap> map_;
  Handle merged_;
  Handle mapped_;
  CleaningCounts counts_;
};

}  // namespace

Distributed import_entries(const Communicator& comm, const Plan& plan, const RowSplit& split,
                           Entries entries, spform_inform& report) {
  return Import(comm, plan, split, report).run(std::move(entries));
}

void set_values(const Communicator& comm, Distributed& matrix, int value_type, const void* val,
                int64_t length, spform_inform& report) {
  if (!matrix.map) {
    fail(SPFORM_ERROR_NO_MAP, "this matrix has no map for values: when you make it, ",
         set_option("keep_map"));
  }
  ValueMap& map = *matrix.map;
  const int type = map.plan.sum_type;
  spform_inform warnings = blank_inform();
  const void* ready =
      with_misfits_last(comm, [&] { return map.input.prepare(val, value_type, length, warnings); });
  if (map.plan.shape.value_type != type) comm.collect_warnings(warnings, report);

  // Every rank is past its last chance to fail before any changes its rows.
  spform_matrix* merged_copies = map.merged ? map.merged.get() : matrix.rows.get();
  send_and_merge(comm, map, ready, merged_copies);
  const View rows(matrix.rows.get());
  if (map.merged) {
    const MergedRows merged(map.plan, merged_copies, matrix.rows_before);
    enforce_rules(comm, map, merged, [&] { return merged_copies; });
    clean_values(merged, map.halves_paired, map.cleaned.data());
    set_values_serial(matrix.rows.get(), type, map.cleaned.data(), rows.info.ne);
  }
  if (matrix.blocks) {
    for (const Handle* block : {&matrix.blocks->diagonal, &matrix.blocks->off_diagonal}) {
      set_values_serial(block->get(), type, rows.arrays.val, rows.info.ne);
    }
  }
  matrix.integer_values = false;
}

}  // namespace spform::mpi
