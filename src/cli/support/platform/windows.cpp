// The command's calls on Windows. Names and texts are UTF-8 here, and UTF-16 there.
#include "support/platform.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <limits>

#include "support/text.hpp"

namespace spform::cli {
namespace {

// INVALID_HANDLE_VALUE or null if the process has no such stream.
HANDLE handle_of(std::FILE* stream) {
  return GetStdHandle(stream == stderr ? STD_ERROR_HANDLE : STD_OUTPUT_HANDLE);
}

// `wide` needs room for as many characters as `text` has bytes. Returns those that it used.
int to_utf16(std::string_view text, wchar_t* wide) {
  const auto size = static_cast<int>(text.size());
  return MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide, size);
}

// The absolute path. That of a device, such as NUL or CON, starts with \\.\ .
std::wstring full_path(const std::string& path) {
  constexpr DWORD kLongestPath = 32768;
  std::wstring given(path.size(), L'\0');
  given.resize(to_utf16(path, given.data()));
  std::wstring full(kLongestPath, L'\0');
  const DWORD length = GetFullPathNameW(given.c_str(), kLongestPath, full.data(), nullptr);
  return full.substr(0, length < kLongestPath ? length : 0);
}

// Writes some of the text, and returns its length; 0 on failure. It allocates nothing.
std::size_t write_some(HANDLE handle, bool is_console, std::string_view text) {
  constexpr std::size_t kMostBytes = 8192;  // Older consoles refuse a long text.
  std::size_t length = std::min(text.size(), kMostBytes);
  DWORD put = 0;
  if (!is_console) {
    // A pipe that was told not to wait takes nothing unless it has room for all.
    while (WriteFile(handle, text.data(), static_cast<DWORD>(length), &put, nullptr) && put == 0) {
      length = (length + 1) / 2;
      Sleep(1);
    }
    return put;
  }
  // A character of UTF-8 is not cut in two.
  for (int k = 0; k < 3 && length < text.size() && (text[length] & 0xC0) == 0x80; ++k) --length;
  std::array<wchar_t, kMostBytes> wide{};
  const int count = to_utf16(text.substr(0, length), wide.data());
  return WriteConsoleW(handle, wide.data(), count, &put, nullptr) ? length : 0;
}

}  // namespace

void prepare_process() {
  for (std::FILE* stream : {stdin, stdout, stderr}) {
    if (_fileno(stream) >= 0) _setmode(_fileno(stream), _O_BINARY);
  }
}

// _isatty says yes to every device, NUL too.
bool is_terminal(std::FILE* stream) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(stream), &mode) != 0;
}

bool writes_to_terminal(const std::string& path) {
  if (path == "-") return is_terminal(stdout);
  const std::string name = lower_case(to_utf8(full_path(path)));
  return name == R"(\\.\con)" || name == R"(\\.\conout$)";
}

// Windows tells that only to a write.
bool standard_output_has_lost_its_reader() { return false; }

Screen screen_size() {
  CONSOLE_SCREEN_BUFFER_INFO console{};
  if (!GetConsoleScreenBufferInfo(handle_of(stdout), &console)) return {};
  const SMALL_RECT& window = console.srWindow;
  return {window.Right - window.Left + 1, window.Bottom - window.Top + 1};
}

// Windows Terminal sets this variable. The fonts of the older console have no braille.
bool wants_utf8() {
  const bool in_windows_terminal = GetEnvironmentVariableW(L"WT_SESSION", nullptr, 0) != 0;
  return locale_asks_for_utf8() || (in_windows_terminal && is_terminal(stdout));
}

int64_t physical_memory() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof(status);
  return GlobalMemoryStatusEx(&status) ? static_cast<int64_t>(status.ullTotalPhys)
                                       : std::numeric_limits<int64_t>::max();
}

// By its name alone: to open a pipe would use up its connection.
bool is_stream(const std::string& path) {
  if (path == "-") return true;
  const std::string name = lower_case(to_utf8(full_path(path)));
  if (!name.starts_with(R"(\\)")) return false;
  const std::size_t after_host = name.find('\\', 2);
  if (after_host == std::string::npos) return false;
  const std::string_view rest = std::string_view(name).substr(after_host + 1);
  return rest.starts_with(R"(pipe\)") ||
         (name.starts_with(R"(\\.\)") && rest.find('\\') == std::string_view::npos);
}

File open_to_read(const std::string& path) {
  std::wstring name = full_path(path);
  // Only with this prefix may a path be longer than MAX_PATH.
  if (name.size() >= MAX_PATH && !name.starts_with(LR"(\\?\)")) {
    name = name.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + name.substr(1) : LR"(\\?\)" + name;
  }
  return File(_wfopen(name.c_str(), L"rb"));
}

int write_text(std::FILE* stream, std::string_view text) noexcept {
  std::fflush(stream);
  const bool is_console = is_terminal(stream);
  while (!text.empty()) {
    const std::size_t length = write_some(handle_of(stream), is_console, text);
    if (length == 0) {
      const DWORD error = GetLastError();
      if (error == ERROR_DISK_FULL || error == ERROR_HANDLE_DISK_FULL) return ENOSPC;
      const bool is_unread =
          error == ERROR_NO_DATA || error == ERROR_BROKEN_PIPE || error == ERROR_PIPE_NOT_CONNECTED;
      return is_unread ? EPIPE : EIO;
    }
    text.remove_prefix(length);
  }
  return 0;
}

std::string to_utf8(std::wstring_view text) {
  constexpr std::size_t kMostBytesEach = 3;
  std::string narrow(kMostBytesEach * text.size(), '\0');
  narrow.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                    narrow.data(), static_cast<int>(narrow.size()), nullptr,
                                    nullptr));
  return narrow;
}

}  // namespace spform::cli
#endif
