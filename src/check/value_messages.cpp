// The errors of the value rules, in words.
#include "check/entry_checker.hpp"
#include "storage/entries.hpp"
#include "support/error.hpp"

namespace spform::core {
namespace {

// Differences up to these may be rounding, also in a file that keeps only five digits.
constexpr Tolerance kRelativeRounding{.relative = 1e-3};
constexpr Tolerance kAbsoluteRounding{.absolute = 1e-6, .relative = 1e-3};

std::string what_it_holds(const ValueRules& rules) {
  if (!rules.diagonal_format) {
    return ", which is outside the band: give larger bandwidths, or none to have them found";
  }
  const Format format = *rules.diagonal_format;
  const FormatTraits& traits = traits_of(format);
  std::string_view held = "nothing off the diagonal";
  if (traits.values == Values::kOne) held = "only one repeated value on the diagonal";
  if (traits.values == Values::kNone) {
    const bool ones = traits.implied_entries({.m = 1, .n = 1}) > 0;
    held = ones ? "only ones on the diagonal" : "only zeros";
  }
  return text(", but the ", traits.name, " format holds ", held, ": choose another format");
}

[[noreturn]] void fail_missing_diagonal(const MatrixView& matrix, const ValueRules& rules,
                                        int base) {
  int64_t d = 0;
  while (find_entry(matrix, d, d) != kAbsent) ++d;
  const std::string missing = text("there is no entry at (", d + base, ", ", d + base, ')');
  if (rules.positive_diagonal) {
    fail(SPFORM_ERROR_NOT_POSITIVE, missing, ", but ", option("require_positive_diagonal"),
         " is set");
  }
  fail(SPFORM_ERROR_CANNOT_HOLD, missing, what_it_holds(rules));
}

// A faulty entry in words, so that the sentences need not be made once for each value type.
struct Diagnosis {
  Fault fault = Fault::kNone;
  std::string value;
  std::string opposite;
  Symmetry broken = Symmetry::kGeneral;
};

template <class Value>
Diagnosis diagnose(const MatrixView& matrix, const ValueRules& rules, int64_t k, Position at) {
  const EntryChecker<Value> checker(matrix, rules);
  const auto in_words = [&](Value value) {
    return matrix.value_type == ValueType::kPattern ? std::string("present") : text(value);
  };
  const Value value = checker.value_of(k);
  const Fault fault = checker.fault_at(at.i, at.j, value);
  if (fault == Fault::kNotPositive && matrix.value_type == ValueType::kPattern) {
    return {fault, "zero in a skew-symmetric pattern", {}, {}};
  }
  if (fault != Fault::kNone) return {fault, in_words(value), {}, {}};
  const int64_t partner = checker.partner_of(k, at.i, at.j);
  return {Fault::kHalves, in_words(value),
          partner == kAbsent ? "absent" : in_words(checker.opposite_value(partner)),
          checker.broken_by(k, partner)};
}

// Names a tolerance only if a small one would let the full matrix pass.
std::string symmetry_advice(const MatrixView& matrix, const ValueRules& given,
                            const Context& context) {
  ValueRules rules;
  rules.declared = given.declared;
  rules.wanted = given.wanted;
  for (const bool absolute : {false, true}) {
    rules.tolerance = absolute ? kAbsoluteRounding : kRelativeRounding;
    if (find_value_faults(matrix, rules, kSamePosition, context).faulty()) continue;
    return text("; if that is rounding, ",
                set_option(absolute ? "absolute_tolerance" : "relative_tolerance"), ", or ",
                set_option("symmetrize", "SPFORM_SYMMETRIZE_AVERAGE"));
  }
  return text("; to make it so, ", set_option("symmetrize"));
}

}  // namespace

void fail_value_rule(const MatrixView& matrix, const ValueRules& rules,
                     const ValueFindings& findings, InputPosition input_position, int base,
                     const Context& context) {
  const int64_t k = findings.first_fault;
  if (k == kMax64) fail_missing_diagonal(matrix, rules, base);
  const Position at = position_of(matrix, k);
  const Diagnosis diagnosis = with_value_type(
      matrix.value_type, [&]<class Value>(Value) { return diagnose<Value>(matrix, rules, k, at); });
  const int64_t entry = input_position(k) + base;
  const std::string is = text("a(", at.i + base, ", ", at.j + base, ") is ", diagnosis.value);
  switch (diagnosis.fault) {
    case Fault::kNotFinite:
      fail_at_entry(SPFORM_ERROR_NOT_FINITE, entry, is, ", but ", option("require_finite"),
                    " is set");
    case Fault::kSkewDiagonal:
      fail_at_entry(SPFORM_ERROR_DIAGONAL, entry, is,
                    ", but the diagonal of a skew-symmetric matrix is zero",
                    symmetry_advice(matrix, rules, context));
    case Fault::kComplexDiagonal:
      fail_at_entry(SPFORM_ERROR_DIAGONAL, entry, is,
                    ", but the diagonal of a Hermitian matrix is real",
                    symmetry_advice(matrix, rules, context));
    case Fault::kNotPositive:
      fail_at_entry(SPFORM_ERROR_NOT_POSITIVE, entry, is, ", but ",
                    option("require_positive_diagonal"), " is set");
    case Fault::kNotHeld:
      fail_at_entry(SPFORM_ERROR_CANNOT_HOLD, entry, is, what_it_holds(rules));
    default:
      fail_at_entry(SPFORM_ERROR_NOT_SYMMETRIC, entry, is, " and a(", at.j + base, ", ",
                    at.i + base, ") is ", diagnosis.opposite, ", so the matrix is not ",
                    name_of(diagnosis.broken), symmetry_advice(matrix, rules, context));
  }
}

}  // namespace spform::core
