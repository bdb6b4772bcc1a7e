#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>

#include "support/platform.hpp"

#ifdef SPFORM_POSIX
#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

namespace spform::cli {
namespace {

#ifdef SPFORM_POSIX
constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP};
#elif defined(_WIN32)
constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGBREAK};
#else
constexpr std::array kEndingSignals{SIGINT, SIGTERM};
#endif

// A handler can reach nothing but a global.
std::atomic<int> pending_signal = 0;

#ifdef SPFORM_POSIX
// The descriptor of an input that may block, or -1, and the thread that reads it.
std::atomic<int> blocking_input = -1;
pthread_t reading_thread;

// The descriptor by which this process has opened a path, or -1.
int descriptor_of(const std::string& path) {
  constexpr int kMostDescriptors = 256;  // The command opens only a few.
  struct stat wanted{};
  if ((path == "-" ? fstat(STDIN_FILENO, &wanted) : stat(path.c_str(), &wanted)) != 0) return -1;
  // From the top: the library reads standard input through a later descriptor of its own.
  for (int descriptor = kMostDescriptors; descriptor >= 0; --descriptor) {
    struct stat held{};
    if (fstat(descriptor, &held) != 0) continue;
    if (held.st_dev == wanted.st_dev && held.st_ino == wanted.st_ino) return descriptor;
  }
  return -1;
}

// Puts an empty file in the place of the input. A read that waits starts again, and then ends.
void end_blocking_input(int signal) {
  const int input = blocking_input.exchange(-1);
  if (input < 0) return;
  const int saved = errno;
  if (const int empty = open("/dev/null", O_RDONLY | O_CLOEXEC); empty >= 0) dup2(empty, input);
  pthread_kill(reading_thread, signal);  // The signal may have gone to another thread.
  errno = saved;
}
#elif defined(_WIN32)
// The thread that reads an input that may block, or 0. The handler runs in a thread of its own.
std::atomic<DWORD> reading_thread = 0;

void end_blocking_input(int /*signal*/) {
  const HANDLE thread = OpenThread(THREAD_TERMINATE, FALSE, reading_thread.exchange(0));
  if (thread == nullptr) return;
  CancelSynchronousIo(thread);
  CloseHandle(thread);
}
#else
void end_blocking_input(int /*signal*/) {}
#endif

extern "C" void note_signal(int signal) {
  pending_signal = signal;
  end_blocking_input(signal);
}

// Leaves alone the signals that are ignored, as under nohup.
void handle_ending_signals(void (*handler)(int)) {
  for (const int signal : kEndingSignals) {
    if (std::signal(signal, handler) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace

DeferredSignals::DeferredSignals([[maybe_unused]] const std::string& open_input) {
#ifdef SPFORM_POSIX
  reading_thread = pthread_self();
  blocking_input = is_stream(open_input) ? descriptor_of(open_input) : -1;
#elif defined(_WIN32)
  reading_thread = is_stream(open_input) ? GetCurrentThreadId() : 0;
#endif
  handle_ending_signals(note_signal);
}

DeferredSignals::~DeferredSignals() {
  handle_ending_signals(SIG_DFL);
  if (pending()) std::raise(pending_signal);
}

bool DeferredSignals::pending() { return pending_signal != 0; }

}  // namespace spform::cli
