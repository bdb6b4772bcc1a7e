// What lies under every format: encodings, numbers, gzip, chunks and the memory rules.
#include <bit>
#include <cfenv>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "files.hpp"

namespace files {
namespace {

std::string replaced(std::string_view text, char old, std::string_view fresh) {
  std::string out;
  for (const char c : text) out += c == old ? fresh : std::string_view(&c, 1);
  return out;
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string out;
  for (const char16_t unit : text) {
    out += static_cast<char>(big_endian ? unit >> 8 : unit);
    out += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return out;
}

std::vector<double> read_numbers(const std::vector<std::string>& words, int flag) {
  std::string file = market("array real general\n" + std::to_string(words.size()) + " 1\n");
  for (const std::string& word : words) file += word + '\n';
  const Outcome outcome = read(file);
  EXPECT_EQ(outcome.inform.flag, flag) << outcome.inform.message;
  const double* val = nullptr;
  if (spform_view(outcome.matrix.get(), nullptr, nullptr, nullptr, &val, nullptr) != 0) return {};
  return {val, val + words.size()};
}

bool same_bits(const Handle& a, const Outcome& b) {
  return b.matrix &&
         reference::same_bits(reference::stored_in(a.get()), reference::stored_in(b.matrix.get()));
}

TEST(Text, IsReadAsEditorsAndShellsSaveIt) {
  const Dense expected = dense(2, 2, {1.5, 0, -2, 0.25});
  const Handle matrix = reference::make_handle(expected, {});
  for (const char* format : kFileFormats) {
    const std::string plain = write(matrix, format).file;
    const std::string windows = replaced(plain, '\n', "\r\n");
    const std::u16string wide(windows.begin(), windows.end());
    for (const std::string& variant :
         {windows, replaced(plain, '\n', "\r"), replaced(plain, '\n', "\r\r\n"),
          replaced(plain, '\n', " \t\n"), plain.substr(0, plain.size() - 1), "\xef\xbb\xbf" + plain,
          "\n\n" + plain + "\n\n", windows + '\x1a', utf16(u"\ufeff" + wide, false),
          utf16(u"\ufeff" + wide, true), utf16(wide, false), utf16(wide, true),
          gzipped(utf16(u"\ufeff" + wide, false))}) {
      EXPECT_TRUE(gives(read(variant), expected)) << variant;
    }
  }
}

TEST(Text, KeepsCharactersOutsideAscii) {
  std::u16string file =
      u"\ufeff%%MatrixMarket matrix array real general\n%\u00e9\u20ac\U0001F600?\n0 0\n";
  file[file.find(u'?')] = 0xD800;
  EXPECT_EQ(text_of(read(utf16(file, false)).matrix, SPFORM_TEXT_COMMENTS),
            "\u00e9\u20ac\U0001F600\ufffd");
  EXPECT_TRUE(says(read(utf16(file, false) + 'x'), SPFORM_ERROR_TRUNCATED, 0, "UTF-16"));

  // Saved again as UTF-8, a title of 72 characters takes more bytes.
  const std::string rest =
      boeing({1, 1, 0, 0}, "pua", {0, 0, 0, 0}, "(1I1)(1I1)").substr(75) + "1\n";
  const Outcome outcome = read("Caf\u00e9" + std::string(67, ' ') + "|12345678" + rest);
  EXPECT_EQ(text_of(outcome.matrix, SPFORM_TEXT_TITLE), "Caf\u00e9");
  EXPECT_EQ(text_of(outcome.matrix, SPFORM_TEXT_NAME), "12345678");
}

TEST(Text, NamesWhatItCannotRead) {
  using namespace std::string_literals;
  EXPECT_TRUE(says(read("\xff\xfe\0\0%\0\0\0"s), SPFORM_ERROR_FORMAT, 0, "UTF-32"));
  EXPECT_TRUE(says(read("%%MatrixMarket\u00a0matrix"), SPFORM_ERROR_FORMAT, 1, "no-break"));
  EXPECT_TRUE(says(read("PK\x03\x04"), SPFORM_ERROR_FORMAT, 0, "zip"));
  EXPECT_TRUE(
      says(read(gzipped(std::string(257, 'x') + "ustar\0"s)), SPFORM_ERROR_FORMAT, 0, "tar"));
  EXPECT_TRUE(says(read("\x1b[2J\x80 junk"), SPFORM_ERROR_FORMAT, 1, "'?[2J? junk'"));
  for (const auto& [word, cause] :
       std::vector<std::pair<std::string, std::string>>{{"\u22121", "typographic minus"},
                                                        {"1\u00a0234", "no-break space"},
                                                        {"1\0\0"s, "NUL"},
                                                        {"\uff11", "outside ASCII"},
                                                        {"-,5", "decimal comma"},
                                                        {"1.234,5", "decimal comma"},
                                                        {"--1", ""},
                                                        {"-+1", ""},
                                                        {"1e", ""},
                                                        {"1e+", ""},
                                                        {".", ""},
                                                        {"-", ""},
                                                        {"1.5.2", ""},
                                                        {"0x10", ""},
                                                        {"3-4", ""},
                                                        {"1.5f", ""},
                                                        {"infinite", ""},
                                                        {"e5", ""}}) {
    EXPECT_TRUE(says(read(market("array real general\n1 1\n" + word + '\n')), SPFORM_ERROR_SYNTAX,
                     3, cause))
        << word;
  }
}

TEST(Numbers, HaveManySpellings) {
  EXPECT_EQ(read_numbers({"+2.0", "1.", "-.1", "1e+000", "1.5D-03", "1.5d3", "2Q1", "0.1-119",
                          "-0.25+101", "007", "1e000000001", "0e999", "inf", "-Infinity", "1.#INF"},
                         0),
            (std::vector<double>{2, 1, -.1, 1, 1.5e-3, 1500, 20, 1e-120, -2.5e100, 7, 10, 0,
                                 INFINITY, -INFINITY, INFINITY}));
  for (const double value : read_numbers({"nan", "-NaN", "nan(ind)", "-1.#IND"}, 0))
    EXPECT_TRUE(std::isnan(value));
  EXPECT_TRUE(std::signbit(read_numbers({"-0.0"}, 0).at(0)));
  for (const char* word : {"1e-400", "1e309", "-1D99999999999999999999", "2e-324"}) {
    EXPECT_EQ(read_numbers({word}, SPFORM_WARNING_INEXACT).at(0),
              std::strtod(replaced(word, 'D', "e").c_str(), nullptr));
  }
}

// The C library is the judge: on random digits, and on numbers at or beside the ties of rounding.
TEST(Numbers, AreRoundedCorrectly) {
  std::vector<std::string> words{"9007199254740993",
                                 "9007199254740993." + std::string(900, '0') + "1",
                                 "1.7976931348623157e308",
                                 "4.9e-324",
                                 "2.2250738585072011e-308",
                                 "9999999999999999999",
                                 "18446744073709551616",
                                 "1e23",
                                 "+0." + std::string(5000, '0') + "1e5001",
                                 "1" + std::string(5000, '0') + "e-5000"};
  std::mt19937_64 random(1);
  std::array<char, 128> text{};
  for (int k = 0; k < 30000; ++k) {
    const int exponent = k % 2 == 0 ? static_cast<int>(random() % 2000) - 1060
                                    : static_cast<int>(random() % 80) - 70;
    const long double tie = std::ldexp(static_cast<long double>(random() >> 10U | 1U), exponent);
    std::snprintf(text.data(), text.size(), "%.*Lg", static_cast<int>(1 + random() % 24),
                  k % 3 == 0 ? -tie : tie);
    words.emplace_back(text.data());
    std::snprintf(text.data(), text.size(), "%.18Le", tie);
    words.emplace_back(text.data());
  }
  const std::vector<double> values = read_numbers(words, 0);
  ASSERT_EQ(values.size(), words.size());
  for (std::size_t k = 0; k < words.size(); ++k) {
    ASSERT_EQ(std::bit_cast<uint64_t>(values[k]),
              std::bit_cast<uint64_t>(std::strtod(words[k].c_str(), nullptr)))
        << words[k];
  }
}

TEST(Numbers, SurviveTheCallersFloatingPointModes) {
  const std::string file = market("array real general\n3 1\n0.3\n1e-310\n0.7\n");
  const std::string signed_file = market("array real general\n1 1\n+0.3\n");
  std::fenv_t earlier;
  std::fegetenv(&earlier);
#ifdef __x86_64__
  const unsigned earlier_sse = _mm_getcsr();  // MinGW's fesetenv does not set it.
#endif
  std::fesetround(FE_UPWARD);
#ifdef __x86_64__
  _mm_setcsr(_mm_getcsr() | 0x8040U);  // Flush to zero, as a program built for fast math does.
#endif
  const Outcome outcome = read(file);
  const Outcome signed_outcome = read(signed_file);
  const Written written = write(outcome.matrix, "mtx");
  const int direction = std::fegetround();
  std::fesetenv(&earlier);
#ifdef __x86_64__
  _mm_setcsr(earlier_sse);
#endif
  EXPECT_TRUE(gives(outcome, dense(3, 1, {0.3, 1e-310, 0.7})));
  EXPECT_TRUE(gives(signed_outcome, dense(1, 1, {0.3})));
  EXPECT_EQ(written.file, file);
  EXPECT_EQ(direction, FE_UPWARD);
}

TEST(Numbers, IntegersOfEveryLengthSurvive) {
  std::string entries;
  int count = 0;
  for (int64_t power = 10; power < INT64_MAX / 100; power *= 10) {
    for (const int64_t i : {power - 1, power, power + power / 7}) {
      entries +=
          std::to_string(i) + " 1 " +
          std::to_string(i < (int64_t{1} << 53) ? (++count % 2 == 0 ? i : -i) : ++count * 0) + '\n';
    }
  }
  const std::string file = market("coordinate integer general\n4000000000000000000 1 " +
                                  std::to_string(count) + '\n' + entries);
  const Outcome outcome = read(file);
  EXPECT_EQ(info_of(outcome.matrix).index_type, SPFORM_INDEX_64);
  EXPECT_EQ(write(outcome.matrix, "mtx").file, file);
}

TEST(Gzip, IsVerified) {
  const std::string head = market("array real general\n2 1\n1\n");
  const std::string file = gzipped(head + "2\n");
  EXPECT_TRUE(
      gives(read(gzipped(head) + gzipped("2\n") + std::string(9, '\0')), dense(2, 1, {1, 2})));
  EXPECT_TRUE(says(read(file.substr(0, file.size() - 3)), SPFORM_ERROR_TRUNCATED, 0, "gzip"));
  EXPECT_TRUE(says(read(file + "junk"), SPFORM_ERROR_SYNTAX, 0, "not gzip"));
  // The checksum lies far beyond the matrix that is read.
  std::string damaged = gzipped(head + "2\n" + head + std::string(500000, '\n'));
  damaged[damaged.size() - 6] ^= 1;
  EXPECT_TRUE(says(read(damaged), SPFORM_ERROR_SYNTAX, 0, "damaged"));
}

TEST(Chunks, GiveTheSameBitsForAnyNumberOfThreads) {
  const Handle matrix = large_matrix(40000);
  for (const char* format : {"mtx", "rb", "compressedmatrix"}) {
    const std::string file = write(matrix, format, with(&spform_options::threads, 1)).file;
    for (const int threads : {1, 2, 3, 8}) {
      const spform_options options = with(&spform_options::threads, threads);
      EXPECT_TRUE(write(matrix, format, options).file == file) << format << threads;
      EXPECT_TRUE(same_bits(matrix, read(file, options, "csc"))) << format << threads;
    }
    EXPECT_TRUE(same_bits(matrix, read(replaced(file, '\n', "\r"), {}, "csc"))) << format;
  }
  const std::string compressed = write(matrix, "mtx.gz", with(&spform_options::threads, 3)).file;
  EXPECT_TRUE(gunzipped(compressed) == write(matrix, "mtx").file);
  EXPECT_TRUE(same_bits(matrix, read(compressed, with(&spform_options::threads, 1), "csc")));
}

TEST(Chunks, ReportTheFirstFaultWithItsLine) {
  // Every entry takes two lines, and every thousandth a third.
  const auto file = [](const std::string& first_fault, const std::string& second_fault) {
    std::string made = market("coordinate real general\n60000 1 60000\n");
    for (int k = 1; k <= 60000; ++k) {
      made += k == 30500 ? first_fault : k == 50000 ? second_fault : std::to_string(k) + " 1 0.5";
      made += k % 1000 == 0 ? "\n\n% remark\n" : "\n\n";
    }
    return made;
  };
  const int64_t line = 2 + 2 * 30499 + 30 + 1;
  for (const int threads : {1, 3}) {
    const spform_options options = with(&spform_options::threads, threads);
    EXPECT_TRUE(says(read(file("1 1 x", "1 1 y"), options), SPFORM_ERROR_SYNTAX, line, "'x'"));
    EXPECT_TRUE(
        says(read(file("1 2 1", "1 3 1"), options), SPFORM_ERROR_OUT_OF_RANGE, line, "index 2"));
    EXPECT_TRUE(says(read(file("30500 1 1e999", "50000 1 1e999"), options), SPFORM_WARNING_INEXACT,
                     0, "line " + std::to_string(line)));
  }
}

TEST(Memory, FollowsTheBytesThatAreThere) {
  const std::string claim = market("coordinate real general\n9 9 900000000000\n1 1 1\n");
  EXPECT_TRUE(says(read(claim), SPFORM_ERROR_TRUNCATED, 3, "900000000000"));
  EXPECT_TRUE(says(read(gzipped(claim)), SPFORM_ERROR_TRUNCATED, 3, "900000000000"));
  EXPECT_TRUE(
      says(read(claim + std::string(100000, '\n')), SPFORM_ERROR_TRUNCATED, 100003, "after 1 of"));
  EXPECT_TRUE(says(read(market("array real general\n900000 1000000\n") + std::string(100000, '\n')),
                   SPFORM_ERROR_TRUNCATED, 2, "bytes follow"));
  EXPECT_TRUE(
      says(read("COMPLETEMATRIX\n900000 1000000\n1\n"), SPFORM_ERROR_TRUNCATED, 3, "after 1 of"));
  EXPECT_TRUE(says(
      read(boeing({3, 1, 1, 1}, "rua", {9, 900000000000, 1, 0}, "(9I2)(9I2)(9F2.0)") + " 1 2\n"),
      SPFORM_ERROR_TRUNCATED, 5, "pointers"));
}

TEST(Memory, LimitRefusesBeforeAllocatingAndStatesTheSize) {
  const spform_options limit = with(&spform_options::memory_limit, 200000);
  const auto needs = [&](const std::string& file, const std::string& words,
                         const char* to = nullptr) {
    return says(read(file, limit, to), SPFORM_ERROR_MEMORY_LIMIT, 0, words);
  };
  const std::string zeros =
      market("array real general\n1000 100\n") + replaced(std::string(100000, '0'), '0', "0\n");
  EXPECT_TRUE(needs(zeros, "800000 bytes"));
  EXPECT_TRUE(needs(gzipped(zeros), "800000 bytes"));
  EXPECT_TRUE(needs(gzipped(std::string(1000000, 'x')), "a long line"));
  EXPECT_TRUE(needs(market("coordinate real general\n1000 1000 0\n"), "8000000 bytes", "dense"));
  EXPECT_TRUE(needs("COMPLETEMATRIX\n1000 1000 CONTROLRECORD\nCONSTANT 1\n", "8000000 bytes"));
  EXPECT_TRUE(says(read("VECTOR\n900000000000\n900000000000*1\n", limit), SPFORM_ERROR_MEMORY_LIMIT,
                   3, "7200000000000 bytes"));
  EXPECT_TRUE(says(write(large_matrix(20000), "mtx", limit).inform, SPFORM_ERROR_MEMORY_LIMIT, 0,
                   "the file"));
}

TEST(Memory, BoundsLinesAndComments) {
  const std::string banner = market("array real general\n");
  EXPECT_TRUE(says(read(banner + std::string((64 << 20) + 1, '%')), SPFORM_ERROR_SYNTAX, 2,
                   "longer than the limit"));
  const Outcome outcome = read(banner + "%kept\n" + std::string(17 << 20, '%') + "\n0 0\n");
  EXPECT_TRUE(says(outcome, SPFORM_WARNING_SKIPPED, 0, "16 MiB"));
  EXPECT_EQ(text_of(outcome.matrix, SPFORM_TEXT_COMMENTS), "kept");
}

}  // namespace
}  // namespace files
