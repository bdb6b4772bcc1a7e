// Every operation on every format, with an order that 31 or 32 bits cannot hold. The other side is
// short, and a small memory_limit shows that nothing grows with the long one.
#include <algorithm>
#include <cstdint>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

#include "support/calls.hpp"

namespace reference {
namespace {

constexpr int64_t kShort = 4;

spform_options frugal(spform_options options = {}) {
  options.memory_limit = 1 << 20;
  return options;
}

Entries nonzeros(const Outcome& outcome) {
  const Stored stored = arrays_of(outcome);
  EXPECT_EQ(check(stored).flag, 0) << stored.layout;
  const std::vector<Position> positions = stored_positions(stored);
  Entries entries;
  for (size_t k = 0; k < positions.size(); ++k) {
    const Complex value = stored.val.empty() ? 1 : stored.val[stored.val.size() == 1 ? 0 : k];
    if (value == 0.0 || positions[k] == kPadding) continue;
    entries[positions[k]] = value;
    if (stored.layout.one_triangle()) entries[{positions[k].second, positions[k].first}] = value;
  }
  return entries;
}

Entries moved(const Entries& entries, const std::function<Position(int64_t, int64_t)>& place) {
  Entries result;
  for (const auto& [at, value] : entries) result[place(at.first, at.second)] = value;
  result.erase(kPadding);
  return result;
}

Entries transposed(const Entries& entries) {
  return moved(entries, [](int64_t i, int64_t j) { return Position{j, i}; });
}

struct Case {
  Layout layout;
  int64_t m;
  int64_t n;
  Entries entries;

  [[nodiscard]] bool tall() const { return n == kShort; }
  [[nodiscard]] Outcome make(const spform_options& options = {}) const {
    return import(store_as_handle(entries, m, n, layout), nullptr, frugal(options));
  }
};

// Rows 5, 2^31 + 5 and 2^32 + 5 would be one row in fewer bits.
Entries tall_entries(const std::string& format, int64_t order) {
  if (format == "zero") return {};
  Entries entries;
  for (int64_t d = 0; d < kShort; ++d) entries[{d, d}] = format == "identity" ? 1 : 3;
  if (!has_indices(format)) return entries;
  for (int64_t i = 5; i < order; i += int64_t{1} << 31)
    entries[{i, 1}] = 10.0 + static_cast<double>(i >> 31);
  entries[{order - 1, 0}] = -7;
  return entries;
}

std::vector<Case> every_case() {
  std::vector<Case> cases;
  for (const int64_t order : {(int64_t{1} << 31) + 8, int64_t{1} << 33}) {
    const auto add = [&](const std::string& format, bool tall, int index_type = SPFORM_INDEX_64) {
      const Entries entries = tall_entries(format, order);
      cases.push_back({{.format = format, .index_type = index_type},
                       tall ? order : kShort,
                       tall ? kShort : order,
                       tall ? entries : transposed(entries)});
    };
    for (const bool tall : {true, false}) {
      for (const char* format : {"coordinate", "coordinate_by_rows", "compressed_matrix"})
        add(format, tall);
      add("compressed_matrix", tall, SPFORM_INDEX_LONG);
      for (const char* format : {"diagonal", "scaled_identity", "identity", "zero"})
        add(format, tall, SPFORM_INDEX_32);
    }
    for (const char* format : {"sparse_by_columns", "band(kl=1,ku=2)", "band_lu(kl=1,ku=0)"})
      add(format, true);
    for (const char* format : {"sparse_by_rows", "block_csr(r=2)", "block_csr_by_columns(r=1,c=4)"})
      add(format, false);
  }
  return cases;
}

void for_each_case(const std::function<void(const Case&, const spform_matrix*)>& test) {
  for (const Case& each : every_case()) {
    SCOPED_TRACE(testing::Message() << each.layout << ", " << each.m << " x " << each.n);
    const Outcome made = each.make();
    ASSERT_EQ(nonzeros(made), each.entries);
    test(each, made.matrix.get());
    if (testing::Test::HasFailure()) return;
  }
}

TEST(OrdersPast32Bits, Convert) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    spform_options options = frugal(option(&spform_options::index_type, SPFORM_INDEX_64));
    for (const char* to : {"coordinate", "coordinate_by_rows", "compressed_matrix",
                           each.tall() ? "csc" : "csr", each.tall() ? "csc" : "bsr(r=2)"}) {
      for (const int keep_map : {0, 1}) {
        options.keep_map = keep_map;
        EXPECT_EQ(nonzeros(convert(a, to, options)), each.entries) << to;
      }
    }
    for (const char* to : {"dense", "dense_by_columns", each.tall() ? "csr" : "csc"}) {
      EXPECT_EQ(convert(a, to, options).inform.flag, SPFORM_ERROR_MEMORY_LIMIT) << to;
    }
    options = frugal(option(&spform_options::part, SPFORM_PART_STRICT_LOWER));
    EXPECT_EQ(nonzeros(convert(a, has_indices(each.layout.format) ? nullptr : "coo", options)),
              moved(each.entries,
                    [](int64_t i, int64_t j) { return i > j ? Position{i, j} : kPadding; }));
  });
}

TEST(OrdersPast32Bits, Transpose) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    const Format format(each.layout.format);
    const Outcome outcome = transpose(a, frugal());
    if (format.name.starts_with("sparse") || format.is_blocked() || format.is_band()) {
      EXPECT_EQ(outcome.inform.flag, SPFORM_ERROR_MEMORY_LIMIT);
    } else {
      EXPECT_EQ(nonzeros(outcome), transposed(each.entries));
    }
  });
}

TEST(OrdersPast32Bits, PermuteAndScaleOnTheShortSide) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    const spform_options options = frugal();
    const bool tall = each.tall();
    const std::array<int, kShort> order{3, 2, 1, 0};
    const Outcome permuted = outcome_of([&](spform_matrix** result, spform_inform* inform) {
      spform_permute(a, tall ? nullptr : order.data(), tall ? order.data() : nullptr, result,
                     &options, inform);
    });
    EXPECT_EQ(nonzeros(permuted), moved(each.entries, [&](int64_t i, int64_t j) {
                return tall ? Position{i, 3 - j} : Position{3 - i, j};
              }));

    const std::array<double, kShort> scale{1, 2, 3, 4};
    Entries due = each.entries;
    for (auto& [at, value] : due) value *= scale[tall ? at.second : at.first];
    const Outcome scaled = outcome_of([&](spform_matrix** result, spform_inform* inform) {
      spform_scale(a, tall ? nullptr : scale.data(), tall ? scale.data() : nullptr, result,
                   &options, inform);
    });
    EXPECT_EQ(nonzeros(scaled), due);
  });
}

TEST(OrdersPast32Bits, GiveSubmatrices) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    const int64_t order = std::max(each.m, each.n);
    const auto cut = [&](const spform_indices& along) {
      const spform_indices across = range(0, kShort);
      const Entries found = nonzeros(each.tall() ? submatrix(a, along, across, frugal())
                                                 : submatrix(a, across, along, frugal()));
      return each.tall() ? found : transposed(found);
    };
    const Entries tall = each.tall() ? each.entries : transposed(each.entries);
    EXPECT_EQ(cut(range(4, order - 4)), moved(tall, [](int64_t i, int64_t j) {
                return i < 4 ? kPadding : Position{i - 4, j};
              }));
    const Indices picked{order - 1, 5, order - 3, 1};
    EXPECT_EQ(cut(list(picked)), moved(tall, [&](int64_t i, int64_t j) {
                const auto found = std::ranges::find(picked, i);
                return found == picked.end() ? kPadding : Position{found - picked.begin(), j};
              }));
  });
}

TEST(OrdersPast32Bits, ServeAsBlocks) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    spform_block block{};
    block.matrix = a;
    block.operation = SPFORM_OP_TRANSPOSE;
    block.row_offset = 1;
    const spform_options options = frugal();
    const Outcome outcome = outcome_of([&](spform_matrix** result, spform_inform* inform) {
      spform_import_blocks(SPFORM_GENERAL, each.n + 1, each.m, 1, &block, nullptr, nullptr, result,
                           &options, inform);
    });
    EXPECT_EQ(nonzeros(outcome),
              moved(each.entries, [](int64_t i, int64_t j) { return Position{j + 1, i}; }));
  });
}

TEST(OrdersPast32Bits, AreInspected) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    const spform_options options = frugal();
    Position bandwidths{0, 0};
    std::map<int64_t, double> row_sums{{0, 0}};
    for (const auto& [at, due] : each.entries) {
      double value = 0;
      EXPECT_EQ(spform_get_entry(a, at.first, at.second, &value, nullptr), 0);
      EXPECT_EQ(value, due);
      bandwidths = {std::max(bandwidths.first, at.first - at.second),
                    std::max(bandwidths.second, at.second - at.first)};
      row_sums[at.first] += std::abs(due);
    }
    std::array<double, kShort> diagonal{};
    EXPECT_EQ(spform_get_diagonal(a, diagonal.data(), &options, nullptr), 0);
    EXPECT_EQ(diagonal[3], each.entries.empty() ? 0 : each.entries.at({3, 3}));

    spform_statistics statistics;
    ASSERT_EQ(spform_get_statistics(a, &statistics, &options, nullptr), 0);
    EXPECT_EQ(statistics.entries - statistics.explicit_zeros, std::ssize(each.entries));
    EXPECT_EQ(statistics.norm_infinity, std::ranges::max_element(row_sums, {}, [](const auto& sum) {
                                          return sum.second;
                                        })->second);
    if (statistics.explicit_zeros == 0) {
      EXPECT_EQ(Position(statistics.lower_bandwidth, statistics.upper_bandwidth), bandwidths);
    }

    Case other{{.index_type = SPFORM_INDEX_64}, each.m, each.n, each.entries};
    other.entries[{each.m - 2, each.n - 1}] = 99;
    spform_difference difference;
    ASSERT_EQ(spform_compare(a, other.make().matrix.get(), &difference, &options, nullptr), 0);
    EXPECT_EQ((Indices{difference.count, difference.row, difference.col}),
              (Indices{1, each.m - 2, each.n - 1}));

    std::array<char, 4000> text{};
    ASSERT_EQ(spform_print_to_buffer(a, 0, text.data(), text.size(), nullptr, nullptr), 0);
    const int64_t shown = std::max(each.m, each.n) - (has_indices(each.layout.format) ? 1 : 0);
    EXPECT_NE(std::string_view(text.data()).find(std::to_string(shown)), std::string_view::npos);
  });
}

TEST(OrdersPast32Bits, GoThroughAFile) {
  for_each_case([](const Case& each, const spform_matrix* a) {
    const spform_options options = frugal();
    char* data = nullptr;
    int64_t size = 0;
    spform_inform written;
    ASSERT_GE(spform_write_memory(a, &data, &size, "mtx", &options, &written), 0)
        << written.message;
    const Outcome outcome = outcome_of([&](spform_matrix** result, spform_inform* inform) {
      spform_read_memory(data, size, "coordinate", result, &options, inform);
    });
    spform_free_memory(&data);
    EXPECT_EQ(nonzeros(outcome), each.entries);
  });
}

#if defined(MAP_NORESERVE) && SIZE_MAX > UINT32_MAX
// Only the pages of x that hold a one take memory.
TEST(OrdersPast32Bits, Multiply) {
  constexpr size_t kBytes = sizeof(double) << 33;
  void* pages = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (pages == MAP_FAILED) GTEST_SKIP() << "there is no room for the addresses of x";
  auto* x = static_cast<double*>(pages);
  for_each_case([x](const Case& each, const spform_matrix* a) {
    std::array<double, kShort> due{};
    for (const auto& [at, value] : each.tall() ? each.entries : transposed(each.entries)) {
      x[at.first] = static_cast<double>(at.first % 1000 + 1);
      due[at.second] += value.real() * x[at.first];
    }
    std::array<double, kShort> y{};
    EXPECT_EQ(spform_multiply(a, each.tall() ? SPFORM_OP_TRANSPOSE : SPFORM_OP_NONE, 1, x, 0,
                              y.data(), nullptr, nullptr),
              0);
    EXPECT_EQ(y, due);
  });
  munmap(pages, kBytes);
}
#endif

TEST(OrdersPast32Bits, KeepASymmetry) {
  constexpr int64_t kFar = int64_t{1} << 32;
  const Stored lower = triplets(2 * kFar, 2 * kFar, {kFar + 5, 5, kFar + 5}, {kFar + 1, 1, 1},
                                {1, 2, 3}, {.index_type = SPFORM_INDEX_64});
  Entries due = nonzeros(import(lower));
  due.merge(transposed(due));
  for (const char* to : {"coordinate", "coordinate_by_rows"}) {
    for (int choice = 0; choice < 6; ++choice) {
      spform_options options = frugal(option(&spform_options::symmetrize, SPFORM_SYMMETRIZE_SUM));
      options.triangle_out = choice % 3;
      options.keep_map = choice / 3;
      const Outcome symmetric = import(lower, to, options);
      EXPECT_EQ(nonzeros(symmetric), due);
      EXPECT_EQ(nonzeros(transpose(symmetric.matrix.get(), frugal())), due);
    }
  }
}

TEST(AddressSpace, Of32BitsHoldsAnArrayOfOverOneGibibyte) {
  if (sizeof(size_t) > 4) GTEST_SKIP() << "the address space is larger";
  constexpr int kOrder = 11'600;
  const int last = kOrder - 1;
  const double value = 7;
  spform_matrix* matrix = nullptr;
  EXPECT_EQ(spform_import("coordinate", SPFORM_GENERAL, kOrder, kOrder, 1, &last, &last, nullptr,
                          &value, "dense", &matrix, nullptr, nullptr),
            0);
  spform_free(&matrix);
}

}  // namespace
}  // namespace reference
