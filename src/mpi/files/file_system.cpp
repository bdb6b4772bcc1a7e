#include "files/file_system.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/vfs.h>
#include <sys/xattr.h>
#endif

#include <cstring>
#include <string_view>

namespace spform::mpi {
namespace {

#ifdef __linux__

constexpr const char* kAcl = "system.posix_acl_access";
constexpr std::size_t kLongestAttribute = 64 << 10;  // Linux's limit, also for the list of names.

bool lacks_attribute() { return errno == ENODATA || errno == ENOTSUP; }

bool copy_attribute(const std::string& path, const char* name, int descriptor) {
  std::string value(kLongestAttribute, '\0');
  const ssize_t length =
      uninterrupted([&] { return ::getxattr(path.c_str(), name, value.data(), value.size()); });
  return length >= 0 &&
         uninterrupted([&] { return ::fsetxattr(descriptor, name, value.data(), length, 0); }) == 0;
}

// Others, such as capabilities and signatures, belong to the old content.
void copy_labels(const std::string& path, int descriptor) {
  std::string names(kLongestAttribute, '\0');
  const ssize_t length =
      uninterrupted([&] { return ::listxattr(path.c_str(), names.data(), names.size()); });
  for (const char* at = names.c_str(); at - names.c_str() < length; at += std::strlen(at) + 1) {
    const std::string_view name = at;
    if (name.starts_with("user.") || name == "security.selinux" || name == "system.nfs4_acl") {
      copy_attribute(path, at, descriptor);
    }
  }
}

// Whether neither file has an access list now. The new one may have had the folder's default.
bool drop_acl(const std::string& path, int descriptor) {
  const bool had_none =
      uninterrupted([&] { return ::getxattr(path.c_str(), kAcl, nullptr, 0); }) < 0 &&
      lacks_attribute();
  const bool has_none =
      uninterrupted([&] { return ::fremovexattr(descriptor, kAcl); }) == 0 || lacks_attribute();
  return had_none && has_none;
}

#endif

bool find_file(const std::string& path, struct stat& status) {
  return uninterrupted([&] { return ::stat(path.c_str(), &status); }) == 0;
}

}  // namespace

bool is_mounted(const std::string& path) {
#if defined(__linux__) && defined(STATX_ATTR_MOUNT_ROOT)
  if (struct statx facts{}; ::statx(AT_FDCWD, path.c_str(), 0, 0, &facts) == 0 &&
                            (facts.stx_attributes_mask & STATX_ATTR_MOUNT_ROOT) != 0) {
    return (facts.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
  }
#endif
  struct stat file{};
  struct stat folder{};
  return find_file(path, file) && find_file(folder_of(path) + '.', folder) &&
         file.st_dev != folder.st_dev;
}

// Linux's NFS client widens a write to whole pages unless it is synchronous. It would then put
// zeros or stale bytes over the end of another machine's share.
int flags_for_shared_writes([[maybe_unused]] const std::string& path) {
#ifdef __linux__
  constexpr int kNfs = 0x6969;
  const std::string folder = folder_of(path) + '.';
  struct statfs facts{};
  if (uninterrupted([&] { return ::statfs(folder.c_str(), &facts); }) == 0 &&
      facts.f_type == kNfs) {
    return O_WRONLY | O_DSYNC;
  }
#endif
  return O_WRONLY;
}

void copy_access(const std::string& path, int descriptor) {
  struct stat earlier{};
  if (!find_file(path, earlier)) return;
  const auto give_to = [&](uid_t user) {
    return uninterrupted([&] { return ::fchown(descriptor, user, earlier.st_gid); }) == 0;
  };
  const bool keeps_group = give_to(earlier.st_uid) || give_to(static_cast<uid_t>(-1));
  mode_t mode = earlier.st_mode & 0777U;
  // Another group gets no more than everybody had.
  if (!keeps_group) mode &= 0707U | (mode & 0007U) << 3U;
#ifdef __linux__
  copy_labels(path, descriptor);
  if (keeps_group && copy_attribute(path, kAcl, descriptor)) return;  // The list sets the mode.
  // Under a list, the group's bits were only a limit on its entries.
  if (!drop_acl(path, descriptor)) mode &= 0707U;
#endif
  uninterrupted([&] { return ::fchmod(descriptor, mode); });
}

}  // namespace spform::mpi
