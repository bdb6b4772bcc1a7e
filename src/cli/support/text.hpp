// Numbers and untrusted bytes as text, whatever the locale.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "spform.h"

namespace spform::cli {

std::string number(int64_t value);

// The shortest digits that round-trip.
std::string number(double value);

// "1 entry", "2 entries".
std::string counted(int64_t count, std::string_view one, std::string_view many);

// Valid UTF-8 without control characters. Bytes that are not UTF-8 are taken as Latin-1.
std::string printable(std::string_view bytes);

// The same, but line feeds stay.
std::string printable_lines(std::string_view bytes);

// A quoted JSON string, from bytes taken the same way.
std::string json_string(std::string_view bytes);

std::string lower_case(std::string text);

// The pieces between separators. An empty text has none.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string joined(const std::vector<std::string>& words, std::string_view between);

// "3 x 4".
std::string shape_of(const spform_info& info);

// In the words of Matrix Market: "skew-symmetric", "integer".
std::string symmetry_of(const spform_info& info);
std::string values_of(const spform_info& info);

// "3 x 3 real symmetric, 5 stored entries".
std::string summary_of(const spform_info& info);

// By LC_ALL, LC_CTYPE and LANG.
bool locale_asks_for_utf8();

}  // namespace spform::cli
