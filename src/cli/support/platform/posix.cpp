// The command's calls on POSIX. Each has a fallback in standard C++.
#include "support/platform.hpp"

#ifndef _WIN32
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <limits>
#include <system_error>

#include "support/text.hpp"

#ifdef SPFORM_POSIX
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>
#endif

namespace spform::cli {

namespace fs = std::filesystem;

void prepare_process() {
#ifdef SPFORM_POSIX
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#endif
}

bool is_terminal([[maybe_unused]] std::FILE* stream) {
#ifdef SPFORM_POSIX
  return isatty(fileno(stream)) != 0;
#else
  return false;
#endif
}

bool writes_to_terminal(const std::string& path) {
  if (path == "-") return is_terminal(stdout);
#ifdef SPFORM_POSIX
  std::error_code absent;
  if (!fs::is_character_file(path, absent)) return false;
  const int device = open(path.c_str(), O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (device < 0) return false;
  const bool terminal = isatty(device) != 0;
  close(device);
  return terminal;
#else
  return false;
#endif
}

bool standard_output_has_lost_its_reader() {
#ifdef SPFORM_POSIX
  pollfd output{STDOUT_FILENO, POLLOUT, 0};
  return poll(&output, 1, 0) > 0 && (output.revents & POLLERR) != 0;
#else
  return false;
#endif
}

Screen screen_size() {
#ifdef SPFORM_POSIX
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0) {
    return {size.ws_col, size.ws_row};
  }
#endif
  return {};
}

bool wants_utf8() { return locale_asks_for_utf8(); }

int64_t physical_memory() {
#ifdef _SC_PHYS_PAGES
  if (const int64_t pages = sysconf(_SC_PHYS_PAGES); pages > 0)
    return pages * sysconf(_SC_PAGESIZE);
#endif
  return std::numeric_limits<int64_t>::max();
}

bool is_stream(const std::string& path) {
  std::error_code absent;
  return path == "-" || fs::is_other(path, absent);
}

File open_to_read(const std::string& path) { return File(std::fopen(path.c_str(), "rb")); }

int write_text(std::FILE* stream, std::string_view text) noexcept {
  const bool written = std::fwrite(text.data(), 1, text.size(), stream) == text.size();
  return written && std::fflush(stream) == 0 ? 0 : errno;
}

}  // namespace spform::cli
#endif
