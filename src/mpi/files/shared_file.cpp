#include "files/shared_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <system_error>
#include <utility>

#include "files/file_system.hpp"

namespace spform::mpi {
namespace {

static_assert(sizeof(off_t) == sizeof(int64_t), "a share may start beyond 2 GiB");

constexpr int64_t kLongestTransfer = 1 << 30;  // macOS refuses 2 GiB in one call.
constexpr int kMostLinks = 40;                 // As many as Linux follows.
constexpr int kMostNamesTried = 1000;          // Far more than there are writers in one folder.

[[noreturn]] void fail_to(std::string_view verb, const std::string& path, int code = errno,
                          std::string_view advice = {}) {
  constexpr std::size_t kLongestPath = 120;  // Leaves room in the message for the cause.
  std::string name =
      path.size() > kLongestPath ? text("...", path.substr(path.size() - kLongestPath)) : path;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return static_cast<unsigned char>(c) < 0x20; }, '?');
  Fault fault = make_fault(
      SPFORM_ERROR_IO,
      text("cannot ", verb, " '", name, "': ", std::generic_category().message(code), advice));
  fault.inform.system_error = code;
  throw Failure(fault);
}

constexpr std::string_view kMustBeShared = "; every rank must see the same folder";

int open_file(const std::string& path, int flags, mode_t mode = 0) {
  return uninterrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC, mode); });
}

// Such a name means another file in each process.
bool names_a_descriptor(const std::string& path) {
  return path == "-" || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
}

// Where a chain of symbolic links ends, whether or not a file is there.
std::string end_of_links(std::string path) {
  std::string link(4096, '\0');
  for (int depth = 0; depth < kMostLinks && !names_a_descriptor(path); ++depth) {
    const ssize_t length = ::readlink(path.c_str(), link.data(), link.size());
    if (length <= 0) break;
    path = (link[0] == '/' ? "" : folder_of(path)) + link.substr(0, length);
  }
  return path;
}

// A write beyond the limit on file sizes then fails, and does not end the process.
class SizeSignalHeld {
 public:
  SizeSignalHeld() : was_pending_(is_pending()) {
    sigemptyset(&signal_);
    sigaddset(&signal_, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signal_, &earlier_mask_);
  }
  SizeSignalHeld(const SizeSignalHeld&) = delete;
  SizeSignalHeld& operator=(const SizeSignalHeld&) = delete;
  ~SizeSignalHeld() {
    int taken = 0;
    if (!was_pending_ && is_pending()) sigwait(&signal_, &taken);
    pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
  }

 private:
  static bool is_pending() {
    sigset_t pending;
    sigpending(&pending);
    return sigismember(&pending, SIGXFSZ) == 1;
  }

  bool was_pending_;
  sigset_t signal_{};
  sigset_t earlier_mask_{};
};

}  // namespace

Descriptor::~Descriptor() {
  if (number >= 0) ::close(number);
}

bool can_share_for_reading(const char* path) {
  struct stat status{};
  return !names_a_descriptor(end_of_links(path)) && ::stat(path, &status) == 0 &&
         S_ISREG(status.st_mode) && status.st_size > 0;
}

bool can_share_for_writing(const char* path) {
  struct stat status{};
  const std::string end = end_of_links(path);
  if (end.empty() || names_a_descriptor(end)) return false;
  if (::stat(path, &status) != 0) return errno == ENOENT;
  return S_ISREG(status.st_mode) && !is_mounted(end);
}

SharedInput::SharedInput(std::string path) : path_(std::move(path)) {
  file_.number = open_file(path_, O_RDONLY);
  struct stat status{};
  if (file_.number < 0 || ::fstat(file_.number, &status) != 0) {
    fail_to("open", path_, errno, errno == ENOENT ? kMustBeShared : "");
  }
  size_ = status.st_size;
}

void SharedInput::read(int64_t offset, void* to, int64_t count) const {
  for (int64_t done = 0; done < count;) {
    const ssize_t got = ::pread(file_.number, static_cast<char*>(to) + done,
                                std::min(count - done, kLongestTransfer), offset + done);
    if (got == 0) fail(SPFORM_ERROR_TRUNCATED, "the file became shorter while it was read");
    if (got < 0 && errno != EINTR) fail_to("read", path_);
    done += std::max<int64_t>(got, 0);
  }
}

std::string SharedInput::read_text(int64_t offset, int64_t count) const {
  std::string bytes(std::clamp<int64_t>(size_ - offset, 0, count), '\0');
  read(offset, bytes.data(), std::ssize(bytes));
  return bytes;
}

SharedOutput::Temporary::~Temporary() {
  if (is_ours) ::unlink(name.c_str());
}

SharedOutput::SharedOutput(const Communicator& comm, std::string path)
    : comm_(comm), path_(std::move(path)) {
  if (comm.rank() == 0) create();
  comm.broadcast(temporary_.name, 0);
  comm.broadcast(replaces_, 0);
  if (comm.rank() == 0) return;
  file_.number = open_file(temporary_.name, flags_for_shared_writes(temporary_.name) | O_NOFOLLOW);
  if (file_.number < 0) fail_to("write", path_, errno, errno == ENOENT ? kMustBeShared : "");
}

void SharedOutput::create() {
  target_ = end_of_links(path_);
  replaces_ = ::access(target_.c_str(), F_OK) == 0;
  if (replaces_ && ::faccessat(AT_FDCWD, target_.c_str(), W_OK, AT_EACCESS) != 0) {
    fail_to("write", path_);
  }
  // The time makes the name new. Another machine may have an old one cached, for an earlier file.
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  const int flags = flags_for_shared_writes(target_) | O_CREAT | O_EXCL;
  for (int attempt = 0; file_.number < 0; ++attempt) {
    temporary_.name = text(folder_of(target_), ".spform-", ::getpid(), '-', now + attempt, ".tmp");
    file_.number = open_file(temporary_.name, flags, replaces_ ? 0600 : 0666);
    if (file_.number < 0 && (errno != EEXIST || attempt == kMostNamesTried)) {
      fail_to("write", path_);
    }
  }
  temporary_.is_ours = true;
}

void SharedOutput::write(int64_t offset, std::string_view bytes) {
  const SizeSignalHeld held;
  while (!bytes.empty()) {
    const ssize_t put = ::pwrite(file_.number, bytes.data(),
                                 std::min<std::size_t>(bytes.size(), kLongestTransfer), offset);
    if (put < 0 && errno != EINTR) fail_to("write", path_);
    bytes.remove_prefix(std::max<ssize_t>(put, 0));
    offset += std::max<ssize_t>(put, 0);
  }
}

// Without this, a power cut after the rename could leave neither the old content nor the new.
void SharedOutput::force_to_disk() const {
  if (!replaces_) return;
#ifdef F_FULLFSYNC
  if (::fcntl(file_.number, F_FULLFSYNC) == 0) return;  // On macOS, fsync leaves data in the drive.
#endif
  if (uninterrupted([&] { return ::fsync(file_.number); }) == 0) return;
  // Some file systems have no such call, which is no reason to fail.
  if (errno != EINVAL && errno != ENOTSUP && errno != ENOSYS) fail_to("write", path_);
}

// A network file system may tell of a full disk only now.
void SharedOutput::close() {
  if (::close(std::exchange(file_.number, -1)) != 0 && errno != EINTR) fail_to("write", path_);
}

void SharedOutput::commit() {
  force_to_disk();
  if (comm_.rank() != 0) close();
  comm_.checkpoint();  // No other rank needs the file any more, so its owner and mode may change.
  if (comm_.rank() != 0) return;
  copy_access(target_, file_.number);
  close();
  if (std::rename(temporary_.name.c_str(), target_.c_str()) != 0) fail_to("write", path_);
  temporary_.is_ours = false;
}

}  // namespace spform::mpi
