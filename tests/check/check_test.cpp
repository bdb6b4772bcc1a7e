// spform_check on faults in ptr and in order. Its verdicts in general are in the property tests.
#include "support/expect.hpp"

namespace reference {
namespace {

TEST(Check, TellsCanonicalFromUnsortedFromInvalid) {
  EXPECT_EQ(check(columns(3, 2, {0, 2, 3}, {0, 2, 1}, {1, 2, 3})).flag, 0);
  EXPECT_TRUE(says(check(columns(3, 2, {0, 2, 3}, {2, 0, 1}, {1, 2, 3})), SPFORM_WARNING_UNSORTED,
                   "entry 1 at (0, 0)"));
  EXPECT_TRUE(says(check(columns(3, 1, {0, 3}, {2, 0, 2}, {1, 2, 3})), SPFORM_ERROR_DUPLICATE,
                   "entry 2 at (2, 0) is a duplicate of entry 0"));
}

TEST(Check, IgnoresOptionsThatWouldFix) {
  const spform_options drop = option(&spform_options::out_of_range, SPFORM_OUT_OF_RANGE_DROP);
  EXPECT_EQ(check(triplets(2, 2, {5}, {0}, {1}), drop).flag, SPFORM_ERROR_OUT_OF_RANGE);
}

// The arrays have their exact lengths, so the sanitizers see any read beyond them.
TEST(Check, StaysInsideTheArraysWhateverPtrHolds) {
  constexpr std::array<int64_t, 8> kWild{INT32_MIN, -1, 0, 1, 2, 3, 4, INT32_MAX};
  int valid = 0;
  for (int code = 0; code < 8 * 8 * 8 * 8; ++code) {
    const Indices ptr{kWild[code % 8], kWild[code / 8 % 8], kWild[code / 64 % 8],
                      kWild[code / 512]};
    const bool well_formed = ptr[0] == 0 && ptr[3] == 3 && std::is_sorted(ptr.begin(), ptr.end());
    ASSERT_EQ(check(columns(3, 3, ptr, {0, 1, 2}, {1, 2, 3})).flag,
              well_formed ? 0 : SPFORM_ERROR_PTR);
    valid += well_formed ? 1 : 0;
  }
  EXPECT_EQ(valid, 10);
}

TEST(Check, NamesThePointerThatDecreases) {
  const spform_inform inform =
      check(columns(3, 3, {1, 3, 2, 4}, {1, 2, 3}, {1, 2, 3}, {.base = 1}));
  EXPECT_TRUE(says(inform, SPFORM_ERROR_PTR, "ptr[3] = 2 is below ptr[2] = 3"));
  EXPECT_EQ(inform.entry, 3);
}

TEST(Check, FindsANegativeIndexInAMatrixWiderThanItsType) {
  EXPECT_EQ(check(columns(int64_t{1} << 40, 1, {0, 1}, {-2}, {1})).flag, SPFORM_ERROR_OUT_OF_RANGE);
}

TEST(Check, AcceptsAHugeIdentityAtOnce) {
  const int64_t order = int64_t{1} << 60;
  const spform_options positive = option(&spform_options::require_positive_diagonal, 1);
  EXPECT_EQ(check(implied(order, order, {}, {"identity"}), positive).flag, 0);
  EXPECT_EQ(check(implied(order, order, {}, {"zero"}), positive).flag, SPFORM_ERROR_NOT_POSITIVE);
}

TEST(Check, SaysWhyASkewPatternHasNoPositiveDiagonal) {
  const Stored pattern =
      triplets(1, 1, {0}, {0}, {}, {.symmetry = SPFORM_SKEW, .value_type = SPFORM_VALUE_PATTERN});
  EXPECT_TRUE(says(check(pattern, option(&spform_options::require_positive_diagonal, 1)),
                   SPFORM_ERROR_NOT_POSITIVE, "a(0, 0) is zero in a skew"));
}

}  // namespace
}  // namespace reference
