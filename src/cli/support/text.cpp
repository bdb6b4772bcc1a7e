#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

namespace spform::cli {
namespace {

// The length of the well-formed UTF-8 sequence that starts the bytes, or 0.
std::size_t utf8_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  // The range of the second byte rules out overlong forms, surrogates and all past U+10FFFF.
  const int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (std::size_t k = 1; k < length; ++k) {
    const auto byte = static_cast<unsigned char>(bytes[k]);
    if (byte < (k == 1 ? least : 0x80) || byte > (k == 1 ? most : 0xBF)) return 0;
  }
  return length;
}

// Removes the first character from the bytes, and returns it in UTF-8.
std::string take_character(std::string_view& bytes) {
  const std::size_t length = utf8_length(bytes);
  const auto lead = static_cast<unsigned char>(bytes.front());
  std::string character(bytes.substr(0, length));
  if (length == 0) {
    character = {static_cast<char>(0xC0 | lead >> 6), static_cast<char>(0x80 | (lead & 0x3F))};
  }
  bytes.remove_prefix(length == 0 ? 1 : length);
  return character;
}

// The last byte of a control character is its code.
bool is_control(const std::string& character) {
  return character < " " || (character >= "\x7F" && character < "\xC2\xA0");
}

}  // namespace

std::string number(int64_t value) { return std::to_string(value); }

std::string number(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string counted(int64_t count, std::string_view one, std::string_view many) {
  return (number(count) + ' ').append(count == 1 ? one : many);
}

std::string printable(std::string_view bytes) {
  std::string out;
  while (!bytes.empty()) {
    const std::string character = take_character(bytes);
    out += character == "\t" ? " " : is_control(character) ? "?" : character;
  }
  return out;
}

std::string printable_lines(std::string_view bytes) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(bytes, '\n')) lines.push_back(printable(line));
  return joined(lines, "\n");
}

std::string json_string(std::string_view bytes) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::string out = "\"";
  while (!bytes.empty()) {
    const std::string character = take_character(bytes);
    if (is_control(character)) {
      const auto code = static_cast<unsigned char>(character.back());
      out += {'\\', 'u', '0', '0', kHexDigits[code / 16], kHexDigits[code % 16]};
    } else {
      if (character == "\"" || character == "\\") out += '\\';
      out += character;
    }
  }
  return out + '"';
}

std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t begin = 0; !text.empty() && begin <= text.size();) {
    const std::size_t end = std::min(text.find(separator, begin), text.size());
    pieces.push_back(text.substr(begin, end - begin));
    begin = end + 1;
  }
  return pieces;
}

std::string joined(const std::vector<std::string>& words, std::string_view between) {
  std::string out;
  for (const std::string& word : words) out.append(&word == words.data() ? "" : between) += word;
  return out;
}

std::string shape_of(const spform_info& info) { return number(info.m) + " x " + number(info.n); }

std::string symmetry_of(const spform_info& info) {
  constexpr std::array kNames{"general", "symmetric", "skew-symmetric", "hermitian"};
  return kNames.at(static_cast<std::size_t>(info.symmetry));
}

std::string values_of(const spform_info& info) {
  if (info.value_type == SPFORM_VALUE_PATTERN) return "pattern";
  if (info.value_type == SPFORM_VALUE_COMPLEX_DOUBLE ||
      info.value_type == SPFORM_VALUE_COMPLEX_FLOAT) {
    return "complex";
  }
  return info.integer_values != 0 ? "integer" : "real";
}

std::string summary_of(const spform_info& info) {
  return shape_of(info) + ' ' + values_of(info) + ' ' + symmetry_of(info) + ", " +
         counted(info.ne, "stored entry", "stored entries");
}

bool locale_asks_for_utf8() {
  for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const char* value = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): nothing sets any
    if (value == nullptr || *value == '\0') continue;
    const std::string locale = lower_case(value);
    return locale.find("utf-8") != std::string::npos || locale.find("utf8") != std::string::npos;
  }
  return false;
}

}  // namespace spform::cli
