#include "import/value_rules.hpp"

#include <algorithm>

#include "import/symmetrize.hpp"
#include "support/fault.hpp"

namespace spform::mpi {
namespace {

enum class Rule { kNone, kFinite, kSkewDiagonal, kRealDiagonal, kPositive, kHalves, kPair };

// A broken rule in words, so that the sentences need not be made once for each value type.
struct Finding {
  Rule rule = Rule::kNone;
  Position at;
  int symmetry = SPFORM_GENERAL;  // The one that the halves break.
  bool halves_are_close = false;
  std::string value;
  std::string opposite;
};

int64_t value_behind(const Position& at) { return at.own != kAbsent ? at.own : at.opposite; }

template <class Value>
class Checker {
 public:
  explicit Checker(const MergedRows& merged)
      : merged_(merged),
        plan_(merged.plan),
        options_(plan_.options),
        is_pattern_(plan_.sum_type == SPFORM_VALUE_PATTERN) {}

  [[nodiscard]] Rule broken_at(const Position& at) const {
    if (plan_.refuses_pairs) {
      return at.own != kAbsent && at.opposite != kAbsent ? Rule::kPair : Rule::kNone;
    }
    const std::optional<Value> value = value_at(at);
    if (!value) return Rule::kNone;
    if (is_pattern_ && at.i == at.j) {
      const bool is_zero = plan_.names_symmetry(SPFORM_SKEW);
      return is_zero && options_.require_positive_diagonal != 0 ? Rule::kPositive : Rule::kNone;
    }
    if (options_.require_finite != 0 && !is_finite(*value)) return Rule::kFinite;
    if (at.i == at.j) return broken_on_diagonal(*value);
    return symmetry_broken_at(at) != SPFORM_GENERAL ? Rule::kHalves : Rule::kNone;
  }

  [[nodiscard]] Finding describe(const Position& at) const {
    const auto in_words = [&](Value value) { return is_pattern_ ? "present" : text(value); };
    const Value value = *value_at(at);
    Finding finding{broken_at(at), at, symmetry_broken_at(at), false, in_words(value), "absent"};
    if (is_pattern_ && finding.rule == Rule::kPositive) {
      finding.value = "zero in a skew-symmetric pattern";
    }
    if (plan_.copies != Copies::kInterleaved || at.opposite != kAbsent) {
      spform_options rounding{};
      rounding.relative_tolerance = 1e-3;  // Also in a file that keeps only five digits.
      finding.halves_are_close = agree(mirror(value, finding.symmetry), opposite_of(at), rounding);
      finding.opposite = in_words(opposite_of(at));
    }
    return finding;
  }

 private:
  [[nodiscard]] bool symmetrizes() const { return options_.symmetrize != SPFORM_SYMMETRIZE_NONE; }

  // Nothing if the position is judged elsewhere, or is not kept.
  [[nodiscard]] std::optional<Value> value_at(const Position& at) const {
    if (symmetrizes()) {
      const bool is_image = plan_.copies != Copies::kOneTriangle &&
                            !is_in_triangle(plan_.symmetrized_triangle, at.i, at.j);
      return is_image ? std::nullopt : symmetrized<Value>(merged_, at);
    }
    if (!merged_.is_primary(at)) return std::nullopt;
    return merged_.value<Value>(value_behind(at));
  }

  [[nodiscard]] Value opposite_of(const Position& at) const {
    if (plan_.copies == Copies::kInterleaved) return merged_.value<Value>(at.opposite);
    return mirror(merged_.value<Value>(value_behind(at)), plan_.shape.symmetry);
  }

  [[nodiscard]] Rule broken_on_diagonal(Value value) const {
    for (const int symmetry : {SPFORM_SKEW, SPFORM_HERMITIAN}) {
      if (symmetrizes() || !plan_.names_symmetry(symmetry)) continue;
      const Value kept = diagonal_part(value, symmetry);
      if (symmetry == SPFORM_HERMITIAN && std::imag(value) == 0) continue;
      // The diagonal of a skew pattern is zero, though its other entries are given ones.
      const bool is_skew_pattern =
          plan_.shape.value_type == SPFORM_VALUE_PATTERN && plan_.shape.symmetry == SPFORM_SKEW;
      if (!is_skew_pattern && (!is_finite(value) || !agree(value, kept, options_))) {
        return symmetry == SPFORM_SKEW ? Rule::kSkewDiagonal : Rule::kRealDiagonal;
      }
      value = kept;
    }
    const bool is_positive = std::real(value) > 0 && std::imag(value) == 0;
    return options_.require_positive_diagonal != 0 && !is_positive ? Rule::kPositive : Rule::kNone;
  }

  // One triangle has its own symmetry by construction, but must be shown to have another.
  [[nodiscard]] int symmetry_broken_at(const Position& at) const {
    if (symmetrizes() || at.i == at.j) return SPFORM_GENERAL;
    const bool has_both = plan_.copies == Copies::kInterleaved;
    for (const int symmetry : {plan_.shape.symmetry, plan_.mirroring}) {
      if (symmetry == SPFORM_GENERAL || (!has_both && symmetry == plan_.shape.symmetry)) continue;
      const Value image = mirror(merged_.value<Value>(value_behind(at)), symmetry);
      const bool agrees = is_pattern_ ? !has_both || at.opposite != kAbsent
                                      : agree(image, opposite_of(at), options_);
      if (!agrees) return symmetry;
    }
    return SPFORM_GENERAL;
  }

  const MergedRows& merged_;
  const Plan& plan_;
  const spform_options& options_;
  bool is_pattern_;
};

Violation in_words(const Plan& plan, const Finding& finding) {
  const Position& at = finding.at;
  const bool is_own = at.own != kAbsent || plan.options.symmetrize != SPFORM_SYMMETRIZE_NONE;
  const std::string here = is_own ? plan.position_name(at.i, at.j) : plan.position_name(at.j, at.i);
  const std::string there =
      is_own ? plan.position_name(at.j, at.i) : plan.position_name(at.i, at.j);
  const auto violation = [&](int flag, const auto&... rest) {
    return Violation{flag, text('a', here, " is ", finding.value, rest...), value_behind(at),
                     value_behind(at)};
  };
  switch (finding.rule) {
    case Rule::kFinite:
      return violation(SPFORM_ERROR_NOT_FINITE, ", but ", option("require_finite"), " is set");
    case Rule::kSkewDiagonal:
      return violation(SPFORM_ERROR_DIAGONAL,
                       ", but the diagonal of a skew-symmetric matrix is zero");
    case Rule::kRealDiagonal:
      return violation(SPFORM_ERROR_DIAGONAL, ", but the diagonal of a Hermitian matrix is real");
    case Rule::kPositive:
      return violation(SPFORM_ERROR_NOT_POSITIVE, ", but ", option("require_positive_diagonal"),
                       " is set");
    case Rule::kPair:
      return {SPFORM_ERROR_TRIANGLE,
              text("this file stores both ", there, " and ", here, ": ",
                   set_option("triangle_in", "SPFORM_BOTH"), " if it holds the full matrix, or ",
                   set_option("triangle_in", "SPFORM_EITHER"), " to add them"),
              at.own, at.opposite};
    default:
      return violation(SPFORM_ERROR_NOT_SYMMETRIC, " and a", there, " is ", finding.opposite,
                       ", so the matrix is not ", symmetry_name(finding.symmetry),
                       finding.halves_are_close
                           ? text("; if that is rounding, ", set_option("relative_tolerance"))
                           : "",
                       "; to make it so, ", set_option("symmetrize"));
  }
}

std::optional<Violation> find_missing_diagonal(const MergedRows& merged) {
  const int64_t rows = std::min(merged.rows(), merged.plan.shape.n - merged.rows_before);
  for (int64_t row = 0; row < rows; ++row) {
    bool found = false;
    merged.for_each_in_row(row, [&](const Position& at) { found = found || at.i == at.j; });
    if (found) continue;
    const int64_t i = merged.rows_before + row;
    return Violation{SPFORM_ERROR_NOT_POSITIVE,
                     text("there is no entry at ", merged.plan.position_name(i, i), ", but ",
                          option("require_positive_diagonal"), " is set")};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Violation> find_violation(const MergedRows& merged, const int64_t* first_arrivals) {
  std::optional<Finding> finding;
  with_value_type(merged.plan.sum_type, [&]<class Value>(Value) {
    const Checker<Value> checker(merged);
    Position first;
    int64_t earliest = kMax64;
    merged.for_each([&](const Position& at) {
      if (checker.broken_at(at) == Rule::kNone) return;
      const int64_t arrival = first_arrivals != nullptr ? first_arrivals[value_behind(at)] : 0;
      if (arrival >= earliest) return;
      earliest = arrival;
      first = at;
    });
    if (earliest != kMax64) finding = checker.describe(first);
  });
  if (finding) return in_words(merged.plan, *finding);
  if (merged.plan.options.require_positive_diagonal == 0) return std::nullopt;
  return find_missing_diagonal(merged);
}

}  // namespace spform::mpi
