// What is written, and how it reaches a file.
#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <thread>

#include "paths.hpp"

namespace files {
namespace {

constexpr int kNotKept = SPFORM_WARNING_NOT_KEPT;

void expect_round_trips(const reference::Layout& layout, std::mt19937_64& random) {
  const bool general = layout.symmetry == SPFORM_GENERAL;
  const bool square = !general || layout.format.ends_with("identity");
  const Dense expected = reference::random_matrix(random, 12, square ? 12 : 11, layout);
  const Handle matrix = reference::make_handle(expected, layout);
  const bool complex = reference::is_complex(layout.value_type);
  for (const std::string format : kFileFormats) {
    SCOPED_TRACE(testing::Message() << layout << " as " << format);
    const bool records_traits = format.size() <= 3;
    const Written written = write(matrix, format.c_str());
    if (!records_traits &&
        std::ranges::any_of(expected.cells, [](Complex z) { return z.imag() != 0; })) {
      EXPECT_TRUE(says(written.inform, SPFORM_ERROR_CANNOT_HOLD, 0, "only real values"));
      continue;
    }
    EXPECT_EQ(written.inform.flag, records_traits || (general && !complex) ? 0 : kNotKept);
    const Outcome outcome = read(written.file);
    ASSERT_TRUE(gives(outcome, expected)) << written.file;
    if (!records_traits) continue;
    const spform_info info = info_of(outcome.matrix);
    EXPECT_EQ(info.symmetry,
              layout.symmetry == SPFORM_HERMITIAN && !complex ? SPFORM_SYMMETRIC : layout.symmetry);
    EXPECT_EQ(reference::is_complex(info.value_type), complex);
  }
}

TEST(Write, TakesEveryHandle) {
  std::mt19937_64 random(1);
  for (const std::string format : reference::kFormats) {
    for (const int symmetry : reference::kSymmetries) {
      if (symmetry == SPFORM_SKEW && format == "identity") continue;
      for (const int triangle : reference::kTriangles) {
        for (const int value_type : reference::kValueTypes) {
          const int base = static_cast<int>(random() % 2);
          expect_round_trips(
              {format, symmetry, triangle, base, reference::kIndexTypes[random() % 3], value_type},
              random);
        }
      }
    }
  }
}

TEST(Write, GivesBackEveryValueAndEmptyShapes) {
  const Dense extremes = dense(1, 8,
                               {-2.2250738585072014e-308, 1.7976931348623157e308, 5e-324, 0.1 + 0.2,
                                1e22, -5, INFINITY, -INFINITY});
  reference::Layout single;
  single.value_type = SPFORM_VALUE_FLOAT;
  for (const char* format : kFileFormats) {
    const auto again = [&](const Dense& given, const reference::Layout& layout = {}) {
      return read(write(reference::make_handle(given, layout), format).file);
    };
    for (const Dense& given : {extremes, Dense(0, 0), Dense(3, 0), Dense(0, 3), Dense(2, 2)})
      EXPECT_TRUE(gives(again(given), given)) << format;
    EXPECT_TRUE(gives(again(dense(1, 1, {0.1F}), single), dense(1, 1, {0.1F}))) << format;
    EXPECT_TRUE(
        std::isnan(reference::to_dense(again(dense(1, 1, {NAN})).matrix.get())(0, 0).real()))
        << format;
  }
}

TEST(Write, LaysOutABoeingFile) {
  const Handle matrix = read(market("coordinate real symmetric\n% title: Two by two\n% name: K\n2 "
                                    "2 3\n1 1 4\n2 1 -0.125\n2 2 1e-300\n"))
                            .matrix;
  EXPECT_EQ(write(matrix, "HB ").file,
            "Two by two" + std::string(62, ' ') +
                "K       \n"
                "             3             1             1             1             0\n"
                "RSA                        2             2             3             0\n"
                "(40I2)          (40I2)          (3E25.16)                               \n"
                " 1 3 4\n 1 2 2\n"
                "                  4.0E+00                -1.25E-01                 1.0E-300\n");
}

TEST(Write, KeepsPatternsAndIntegersOrSaysSo) {
  const Handle integers =
      read(market("coordinate integer general\n2 1 2\n1 1 -100000\n2 1 3\n")).matrix;
  const Handle pattern = read(market("coordinate pattern symmetric\n2 2 1\n2 1\n")).matrix;
  for (const std::string format : kFileFormats) {
    const bool has_integers = format == "mtx" || format == "rb";
    const bool has_patterns = has_integers || format == "hb";
    const Written exact = write(integers, format.c_str());
    EXPECT_EQ(exact.inform.flag, has_integers ? 0 : kNotKept) << format;
    EXPECT_TRUE(gives(read(exact.file), dense(2, 1, {-100000, 3})));
    EXPECT_EQ(info_of(read(exact.file).matrix).integer_values != 0, has_integers) << format;
    const Written bare = write(pattern, format.c_str());
    EXPECT_EQ(bare.inform.flag, has_patterns ? 0 : kNotKept) << format;
    EXPECT_TRUE(gives(read(bare.file), dense(2, 2, {0, 1, 1, 0})));
    EXPECT_EQ(info_of(read(bare.file).matrix).value_type == SPFORM_VALUE_PATTERN, has_patterns)
        << format;
  }
  EXPECT_TRUE(
      says(write(read(market("array integer general\n1 1\n18446744073709551616\n")).matrix, "mtx")
               .inform,
           kNotKept, 0, "as real"));
}

TEST(Write, KeepsASkewPatternOrItsSigns) {
  const std::string start = market("coordinate pattern skew-symmetric\n2 2 ");
  const Handle plain = read(start + "1\n2 1\n").matrix;
  const Handle with_diagonal = read(start + "2\n1 1\n2 1\n").matrix;
  EXPECT_EQ(write(with_diagonal, "mtx").file, start + "2\n1 1\n2 1\n");
  for (const char* format : {"compressedmatrix", "completematrix"}) {
    EXPECT_TRUE(gives(read(write(plain, format).file), dense(2, 2, {0, -1, 1, 0})));
    EXPECT_TRUE(says(write(with_diagonal, format).inform, SPFORM_ERROR_CANNOT_HOLD, 0, "(0, 0)"));
  }
}

TEST(Write, RefusesSizesThatAFormatCannotState) {
  const Handle huge = read(market("coordinate real general\n90000000000000 9000000 0\n")).matrix;
  EXPECT_TRUE(says(write(huge, "compressedmatrix").inform, SPFORM_ERROR_CANNOT_HOLD, 0, "64 bits"));
  EXPECT_TRUE(says(write(huge, "rb").inform, SPFORM_ERROR_CANNOT_HOLD, 0, "90000000000000"));
}

TEST(Texts, TravelWhereTheFormatsHaveThem) {
  const Handle matrix = small_matrix();
  const auto set = [&](int which, const char* text) {
    EXPECT_EQ(spform_set_text(matrix.get(), which, text, nullptr), 0);
  };
  const auto texts = [&](const char* format, int flag = 0) {
    const Written written = write(matrix, format);
    EXPECT_EQ(written.inform.flag, flag);
    const Outcome outcome = read(written.file);
    EXPECT_TRUE(gives(outcome, dense(1, 2, {0.1, -2}))) << written.file;
    return Names{text_of(outcome.matrix, 0), text_of(outcome.matrix, 1),
                 text_of(outcome.matrix, 2)};
  };
  set(SPFORM_TEXT_TITLE, "Two\nlines\r1 1 1");
  set(SPFORM_TEXT_NAME, "'A' b");
  set(SPFORM_TEXT_COMMENTS, " one\r\n\r%two");
  EXPECT_EQ(texts("mtx"), (Names{"Two lines 1 1 1", "'A' b", " one\n\n%two"}));
  EXPECT_EQ(texts("rb"), (Names{"Two lines 1 1 1", "'A' b", ""}));
  EXPECT_EQ(texts("compressedmatrix"), (Names{"", "'A' b", " one\n\n%two"}));

  set(SPFORM_TEXT_NAME, "Bob's");
  EXPECT_EQ(texts("compressedmatrix", kNotKept)[1], "Bob_s");
  EXPECT_EQ(read("COMPRESSEDMATRIX \"Bob's\"\n0 1 1\n").inform.flag, 0);

  set(SPFORM_TEXT_NAME, nullptr);
  for (const char* title :
       {"%%MatrixMarket matrix array real general", "COMPRESSEDMATRIX", "\xff\xfe", "BZh91AY&SY"}) {
    set(SPFORM_TEXT_TITLE, title);
    EXPECT_EQ(texts("hb"), (Names{title, "", ""}));
  }
  set(SPFORM_TEXT_TITLE, (std::string(71, 'x') + "\u00e9").c_str());
  EXPECT_EQ(texts("rb", kNotKept)[0], std::string(71, 'x'));
  EXPECT_EQ(spform_set_text(matrix.get(), 5, "", nullptr), SPFORM_ERROR_ARGUMENT);

  // However many comments come before a keyword, the format is still told.
  set(SPFORM_TEXT_COMMENTS, std::string(10000, '\n').c_str());
  EXPECT_EQ(texts("completematrix")[2].size(), 10000U);
}

TEST(Write, PrintsPositionsOfEveryLength) {
  reference::Stored stored{
      {.format = "compressed_matrix", .base = 1, .index_type = SPFORM_INDEX_LONG},
      2'000'000'000,
      2'000'000'000,
      0,
      {},
      {},
      {},
      {}};
  std::string lines;
  for (int64_t power = 10, digits = 1; digits < 18; power *= 10, ++digits) {
    for (const int64_t position : {power - 1, power, power + 1, 3 * power + 7}) {
      stored.ptr.push_back(position);
      lines += std::to_string(position) + " 1\n";
    }
  }
  stored.ne = std::ssize(stored.ptr);
  stored.val.assign(stored.ne, 1);
  EXPECT_TRUE(write(reference::import(stored).matrix, "compressedmatrix").file.ends_with(lines));
}

TEST(Write, TakesTheFormatFromTheName) {
  const Folder folder;
  for (const auto& [name, format] :
       std::vector<std::pair<std::string, std::string>>{{"a.cm", "compressedmatrix"},
                                                        {"a._WT", "compressedmatrix"},
                                                        {"a._wtpri.gz", "compressedmatrix"},
                                                        {"a.MTX", "mtx"},
                                                        {"a.mm.gz", "mtx"},
                                                        {"a.rb", "rb"},
                                                        {"a.hb", "hb"},
                                                        {"a.rua", "hb"}}) {
    EXPECT_EQ(write_path(small_matrix(), folder / name).flag, 0);
    spform_file_info info;
    EXPECT_EQ(spform_peek((folder / name).c_str(), &info, nullptr, nullptr), 0);
    EXPECT_EQ(info.file_format, format);
    EXPECT_EQ(info.gzip != 0, name.ends_with(".gz"));
  }
  EXPECT_TRUE(says(write_path(small_matrix(), folder / "a.txt"), SPFORM_ERROR_FORMAT, 0,
                   "set file_format"));
  EXPECT_TRUE(
      says(write_path(small_matrix(), folder / "a.mtx", "xls"), SPFORM_ERROR_FORMAT, 0, "'xls'"));
  EXPECT_EQ(gunzipped(write(small_matrix(), "mtx", with(&spform_options::gzip, 1)).file),
            kSmallFile);
}

TEST(Write, PutsSeveralMatricesAfterACountLine) {
  const Folder folder;
  const Handle matrix = small_matrix();
  std::array<const spform_matrix*, 2> both{matrix.get(), matrix.get()};
  const auto written = [&](const std::string& name, int count_line) {
    const spform_options options = with(&spform_options::count_line, count_line);
    EXPECT_EQ(
        spform_write_many(both.data(), 2, (folder / name).c_str(), nullptr, &options, nullptr), 0);
    return load(folder / name);
  };
  const std::string one = "COMPRESSEDMATRIX\n2 1 2\n1 0.1\n2 -2\n";
  EXPECT_EQ(written("a._wt", SPFORM_COUNT_LINE_BY_NAME), "    2\n" + one + one);
  EXPECT_EQ(written("a._wt", SPFORM_COUNT_LINE_NEVER), one + one);
  EXPECT_EQ(written("a.cm", SPFORM_COUNT_LINE_BY_NAME), one + one);
  EXPECT_EQ(written("a.cm", SPFORM_COUNT_LINE_ALWAYS), "    2\n" + one + one);
  int64_t count = 0;
  EXPECT_EQ(spform_count_matrices((folder / "a.cm").c_str(), &count, nullptr, nullptr), 0);
  EXPECT_EQ(count, 2);

  char* data = nullptr;
  EXPECT_EQ(spform_write_many_memory(both.data(), 2, &data, &count, "mtx", nullptr, nullptr),
            SPFORM_ERROR_CANNOT_HOLD);
  EXPECT_EQ(spform_write_many_memory(both.data(), 0, &data, &count, "mtx", nullptr, nullptr),
            SPFORM_ERROR_ARGUMENT);
  both[1] = nullptr;
  spform_inform inform;
  spform_write_many_memory(both.data(), 2, &data, &count, "compressedmatrix", nullptr, &inform);
  EXPECT_TRUE(says(inform, SPFORM_ERROR_ARGUMENT, 0, "matrices[1]"));
  EXPECT_EQ(data, nullptr);
}

TEST(Paths, ThatCannotBeUsedAreNamed) {
  const Folder folder;
  const Outcome missing = read_path(folder / "none.mtx");
  EXPECT_TRUE(says(missing, SPFORM_ERROR_IO, 0, "none.mtx': No such file"));
  EXPECT_EQ(missing.inform.system_error, ENOENT);
  EXPECT_EQ(read_path(folder / ".").inform.system_error, EISDIR);
  EXPECT_TRUE(says(read_path(folder / std::string(250, 'x')), SPFORM_ERROR_IO, 0, "No such file"));
  EXPECT_EQ(write_path(small_matrix(), folder / "no/a.mtx").system_error, ENOENT);
  EXPECT_EQ(write_path(small_matrix(), folder / ".", "mtx").system_error, EISDIR);
  spform_matrix* matrix = nullptr;
  EXPECT_EQ(spform_read_memory("", -1, nullptr, &matrix, nullptr, nullptr), SPFORM_ERROR_ARGUMENT);
}

TEST_F(EarlierFile, SurvivesAMatrixThatIsRefused) {
  const Handle matrix = read(market("array complex general\n1 1\n1 2\n")).matrix;
  EXPECT_EQ(write_path(matrix, path_, "compressedmatrix").flag, SPFORM_ERROR_CANNOT_HOLD);
}

TEST_F(EarlierFile, SurvivesCancelling) {
  spform_options options{};
  options.progress = [](int64_t done, int64_t, void*) { return done > 0 ? 1 : 0; };
  EXPECT_EQ(write_path(large_matrix(50000), path_, nullptr, options).flag, SPFORM_ERROR_CANCELLED);
  EXPECT_EQ(read_path(path_, options).inform.flag, SPFORM_ERROR_CANCELLED);
}

TEST(Progress, RisesToItsTotalOnTheCallingThread) {
  struct Heard {
    std::thread::id caller = std::this_thread::get_id();
    std::vector<int64_t> done;
    int64_t total = 0;
  } heard;
  spform_options options = with(&spform_options::threads, 2);
  options.progress_data = &heard;
  options.progress = [](int64_t done, int64_t total, void* data) {
    auto& all = *static_cast<Heard*>(data);
    EXPECT_EQ(std::this_thread::get_id(), all.caller);
    all.done.push_back(done);
    all.total = total;
    return 0;
  };
  const auto expect_heard = [&](int64_t total) {
    ASSERT_GT(heard.done.size(), 2U);
    EXPECT_TRUE(std::ranges::is_sorted(heard.done));
    EXPECT_EQ(heard.done.back(), total);
    EXPECT_EQ(heard.total, total);
    heard = {};
  };
  const Handle matrix = large_matrix(100000);
  const std::string file = write(matrix, "mtx", options).file;
  expect_heard(3 * info_of(matrix).ne);
  EXPECT_EQ(read(file, options).inform.flag, 0);
  expect_heard(std::ssize(file));
}

// NOLINTBEGIN(concurrency-mt-unsafe): no other thread is at work
TEST(Locale, WithADecimalCommaChangesNothing) {
  const Handle matrix = large_matrix(80);
  Names plain;
  for (const char* format : kFileFormats) plain.push_back(write(matrix, format).file);
#ifdef _WIN32
  const bool found = std::setlocale(LC_NUMERIC, "German") != nullptr;
#else
  setenv("LOCPATH", SPFORM_LOCALE_FOLDER, 1);
  const bool found = std::setlocale(LC_NUMERIC, "comma") != nullptr;
  unsetenv("LOCPATH");
#endif
  if (!found && std::setlocale(LC_NUMERIC, "de_DE.UTF-8") == nullptr)
    GTEST_SKIP() << "no locale has a decimal comma";
  EXPECT_EQ(std::to_string(0.5), "0,500000");
  for (std::size_t k = 0; k < plain.size(); ++k) {
    EXPECT_EQ(write(matrix, kFileFormats[k]).file, plain[k]);
    EXPECT_TRUE(gives(read(plain[k]), reference::to_dense(matrix.get())));
  }
  EXPECT_TRUE(gives(read("VECTOR\n1\n+1.5d0\n"), dense(1, 1, {1.5})));
  std::setlocale(LC_NUMERIC, "C");
}
// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace files
