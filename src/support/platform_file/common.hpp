// What the versions of the file calls share.
#pragma once

#include <cerrno>
#include <cstdint>
#include <string>
#include <string_view>

#include "support/function_ref.hpp"
#include "support/platform_file.hpp"

#if !defined(_WIN32) && !defined(SPFORM_PORTABLE_FILES) && __has_include(<unistd.h>)
#define SPFORM_POSIX_FILES 1
#endif

namespace spform::core {

inline constexpr int kMostLinks = 40;  // As many as Linux follows.

// Without a cause, the message has the usual text of the code.
[[noreturn]] void fail_to(std::string_view verb, const std::string& path, int code = errno,
                          std::string cause = {});

// A file without a name, to write and then read. On failure it is null, with errno set.
std::FILE* open_scratch();

// Offers names beside `target` to `create` until it takes one. Returns that name, or an empty one
// with errno set.
std::string claim_temporary(const std::string& target, std::int64_t process,
                            FunctionRef<bool(const char*)> create);

}  // namespace spform::core
