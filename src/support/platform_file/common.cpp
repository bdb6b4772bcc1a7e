#include "support/platform_file/common.hpp"

#include <algorithm>
#include <cstdio>
#include <system_error>
#include <utility>

#include "support/checked.hpp"
#include "support/error.hpp"

namespace spform::core {

void fail_to(std::string_view verb, const std::string& path, int code, std::string cause) {
  constexpr std::size_t kLongestPath = 160;  // Leaves room in a message for the cause.
  std::string name = path.size() > kLongestPath
                         ? text("'...", path.substr(path.size() - kLongestPath), '\'')
                         : text('\'', path, '\'');
  std::replace_if(
      name.begin(), name.end(), [](char c) { return static_cast<unsigned char>(c) < 0x20; }, '?');
  if (path == "-") name = verb == "write" ? "standard output" : "standard input";
  if (cause.empty()) cause = std::generic_category().message(code);
  Error error(SPFORM_ERROR_IO, text("cannot ", verb, ' ', name, ": ", cause));
  error.system_error = code;
  throw std::move(error);
}

std::string claim_temporary(const std::string& target, int64_t process,
                            FunctionRef<bool(const char*)> create) {
  constexpr int kMostNamesTried = 1000;  // Far more than there are writers in one folder at once.
  for (int attempt = 0; attempt <= kMostNamesTried; ++attempt) {
    std::string name = text(folder_of(target), ".spform-", process, '-', attempt, ".tmp");
    if (create(name.c_str())) return name;
    if (errno != EEXIST) break;
  }
  return {};
}

#ifndef _WIN32
std::FILE* open_scratch() { return std::tmpfile(); }

int print_text(std::string_view text) {
  const bool written = std::fwrite(text.data(), 1, text.size(), stdout) == text.size();
  return written && std::fflush(stdout) == 0 ? 0 : errno;
}
#endif

ScratchFile::ScratchFile() : file_(open_scratch()) {
  if (file_ == nullptr) fail_to("make", "a temporary file");
}

ScratchFile::~ScratchFile() { std::fclose(file_); }

void ScratchFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size())
    fail_to("write", "a temporary file");
}

void ScratchFile::commit() {
  if (std::fseek(file_, 0, SEEK_SET) != 0) fail_to("write", "a temporary file");
}

int64_t ScratchFile::read(char* to, int64_t count) {
  const std::size_t got = std::fread(to, 1, static_cast<std::size_t>(count), file_);
  if (std::ferror(file_) != 0) fail_to("read", "a temporary file");
  return static_cast<int64_t>(got);
}

std::string folder_of(const std::string& path) {
#ifdef _WIN32
  return path.substr(0, path.find_last_of("/\\:") + 1);
#else
  return path.substr(0, path.rfind('/') + 1);
#endif
}

}  // namespace spform::core
