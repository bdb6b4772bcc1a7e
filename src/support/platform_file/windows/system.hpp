// What reading and writing on Windows share: handles, names and errors.
#pragma once

#include "support/platform_file/common.hpp"

#ifdef _WIN32
#include <windows.h>

#include <utility>

namespace spform::core {

// Far below the limit of one ReadFile or WriteFile, also on a network drive.
inline constexpr std::int64_t kLongestTransfer = 1 << 24;
// Others may then read, write and delete a file that we have open. To replace it, they must wait.
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

struct FileHandle {
  FileHandle() = default;
  FileHandle(const FileHandle&) = delete;
  FileHandle& operator=(const FileHandle&) = delete;
  ~FileHandle() { close(); }

  [[nodiscard]] bool is_open() const { return value != INVALID_HANDLE_VALUE; }
  bool close() { return !is_open() || CloseHandle(std::exchange(value, INVALID_HANDLE_VALUE)); }

  HANDLE value = INVALID_HANDLE_VALUE;
};

// The handle behind a stream of the C library. Bytes pass through it whatever the stream's mode.
HANDLE handle_of(std::FILE* stream);
// A handle of our own for the same, or INVALID_HANDLE_VALUE.
HANDLE duplicate_handle_of(std::FILE* stream);

// Takes UTF-8. Other bytes are taken in the system's code page, which older programs use.
std::wstring to_utf16(std::string_view text);

// The absolute path, in a form that may be longer than MAX_PATH. Empty if there is none.
std::wstring system_path(std::wstring_view path);
inline std::wstring system_path(std::string_view path) { return system_path(to_utf16(path)); }

int errno_of(DWORD error);
[[noreturn]] void fail_on_windows(std::string_view verb, const std::string& path,
                                  DWORD error = GetLastError());

bool is_console(HANDLE handle);
// A console takes characters, not bytes. On failure GetLastError has the cause.
bool write_to_console(HANDLE console, std::string_view text);

}  // namespace spform::core
#endif
