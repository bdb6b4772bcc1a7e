// What the command asks of the operating system.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#if __has_include(<sys/ioctl.h>) && __has_include(<unistd.h>)
#define SPFORM_POSIX 1
#endif

namespace spform::cli {

// Makes a closed pipe and a file-size limit errors and not signals, and the standard streams
// binary.
void prepare_process();

bool is_terminal(std::FILE* stream);

// For the path of an output, or "-".
bool writes_to_terminal(const std::string& path);

bool standard_output_has_lost_its_reader();

struct Screen {
  int columns = 80;
  int rows = 24;
};

// That of standard output, if it is a terminal.
Screen screen_size();

// Whether the user's locale or terminal asks for UTF-8.
bool wants_utf8();

// In bytes; the largest int64_t where it cannot be found.
int64_t physical_memory();

// Standard input or output, a pipe or a device: it cannot be read twice, or replaced.
bool is_stream(const std::string& path);

struct CloseFile {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

// In binary mode. On failure it is null, with errno set.
File open_to_read(const std::string& path);

// Writes UTF-8 to stdout or stderr, and flushes it. Returns 0, or the errno of a failure.
int write_text(std::FILE* stream, std::string_view text) noexcept;

#ifdef _WIN32
std::string to_utf8(std::wstring_view text);
#endif

// While it lives, a signal that would end the process is only noted. It takes effect afterwards.
class DeferredSignals {
 public:
  // If `open_input` names a stream that is being read, a signal also ends that stream: a read from
  // it could wait for ever.
  explicit DeferredSignals(const std::string& open_input = {});
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();

  static bool pending();
};

}  // namespace spform::cli
