// What a write in shares does to the file that it replaces. These need Linux.
#ifdef __linux__
#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <functional>
#include <set>
#include <string>

#include "ranks.hpp"

namespace {

// What the library's calls are to do. A function gives an errno, or 0.
std::function<int(int descriptor)> on_fsync;
std::function<int(const char* from)> on_rename;
bool refuses_owners = false;
bool is_nfs = false;
bool is_mount = false;

int with_errno(int code) {
  errno = code;
  return code == 0 ? 0 : -1;
}

}  // namespace

// These stand in for the C library's, since no test can cut the power or mount what it likes.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {
int fsync(int descriptor) {
  return on_fsync ? with_errno(on_fsync(descriptor)) : fdatasync(descriptor);
}

int rename(const char* from, const char* to) noexcept {
  if (on_rename && with_errno(on_rename(from)) != 0) return -1;
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int fchown(int descriptor, uid_t user, gid_t group) noexcept {
  return refuses_owners ? with_errno(EPERM) : fchownat(descriptor, "", user, group, AT_EMPTY_PATH);
}

int statfs(const char* path, struct statfs* facts) noexcept {
  const int descriptor = open(path, O_PATH);
  if (descriptor < 0) return -1;
  const int result = fstatfs(descriptor, facts);
  close(descriptor);
  if (is_nfs) facts->f_type = 0x6969;
  return result;
}

#ifdef STATX_ATTR_MOUNT_ROOT
int statx(int folder, const char* path, int flags, unsigned mask, struct statx* facts) noexcept {
  if (!is_mount) return static_cast<int>(syscall(SYS_statx, folder, path, flags, mask, facts));
  facts->stx_attributes = facts->stx_attributes_mask = STATX_ATTR_MOUNT_ROOT;
  return 0;
}
#endif
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace ranks {
namespace {

namespace fs = std::filesystem;

constexpr const char* kAcl = "system.posix_acl_access";

class Replacing : public testing::Test {
 protected:
  Replacing() {
    if (rank() == 0) fs::create_directory(folder);
    put_file(path, "old");
  }

  ~Replacing() override {
    on_fsync = nullptr;
    on_rename = nullptr;
    refuses_owners = is_nfs = is_mount = false;
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank() == 0) fs::remove_all(folder);
  }

  int write() {
    spform_mpi_write(matrix_.get(), path.c_str(), nullptr, nullptr, &inform);
    return inform.flag;
  }

  // Collective. False if the file system has no such attributes.
  static bool set(const std::string& file, const char* name, const std::string& value) {
    int result = rank() == 0 ? setxattr(file.c_str(), name, value.data(), value.size(), 0) : 0;
    MPI_Bcast(&result, 1, MPI_INT, 0, MPI_COMM_WORLD);
    return result == 0;
  }

  [[nodiscard]] std::string attribute(const char* name) const {
    std::array<char, 256> value{};
    const ssize_t length = getxattr(path.c_str(), name, value.data(), value.size());
    return {value.data(), static_cast<std::size_t>(std::max<ssize_t>(length, 0))};
  }

  const std::string folder = scratch("replacing");
  std::string path = folder + "/a.mtx";
  spform_inform inform{};

 private:
  const Parallel matrix_ = share_of(random_triplets(9, 9, 40)).import(SPFORM_GENERAL, 9, 9);
};

// The owner and user 4242 may read and write; the group and others may not.
std::string access_list() {
  std::string list;
  for (const int word : {2, 0x60001, -1, 0x60002, 4242, 4, -1, 0x60010, -1, 0x20, -1}) {
    for (int shift = 0; shift < 32; shift += 8) list += static_cast<char>(word >> shift);
  }
  return list;
}

TEST_F(Replacing, KeepsTheAccessList) {
  if (!set(path, kAcl, access_list())) GTEST_SKIP() << "this file system has no access lists";
  EXPECT_EQ(write(), 0);
  EXPECT_EQ(attribute(kAcl), access_list());
}

TEST_F(Replacing, AddsNoAccessList) {
  if (!set(folder, "system.posix_acl_default", access_list())) {
    GTEST_SKIP() << "this file system has no access lists";
  }
  EXPECT_EQ(write(), 0);
  EXPECT_EQ(attribute(kAcl), "");
}

TEST_F(Replacing, KeepsUserAttributes) {
  if (!set(path, "user.origin", "mesh")) GTEST_SKIP() << "this file system has no attributes";
  EXPECT_EQ(write(), 0);
  EXPECT_EQ(attribute("user.origin"), "mesh");
}

TEST_F(Replacing, GivesAnotherGroupNoMoreThanEverybodyHad) {
  if (rank() == 0) fs::permissions(path, fs::perms{0664});
  refuses_owners = true;
  EXPECT_EQ(write(), 0);
  EXPECT_EQ(fs::status(path).permissions(), fs::perms{0644});
}

TEST_F(Replacing, ForcesEveryShareToDiskWhileTheOldFileIsThere) {
  std::set<std::string> seen;
  on_fsync = [&](int) {
    seen.insert(bytes_of(path));
    return rank() == last() ? EIO : 0;
  };
  write();
  expect_failure(inform, SPFORM_ERROR_IO, last(), "cannot write");
  EXPECT_EQ(seen, std::set<std::string>{"old"});
  EXPECT_EQ(bytes_of(path), "old");
  path = folder + "/new.mtx";
  EXPECT_EQ(write(), 0);
}

#ifdef STATX_ATTR_MOUNT_ROOT
TEST_F(Replacing, OverwritesAMountedFile) {
  is_mount = true;
  on_rename = [](const char*) { return EBUSY; };
  EXPECT_EQ(write(), 0) << inform.message;
  EXPECT_TRUE(bytes_of(path).starts_with("%%MatrixMarket"));
}
#endif

TEST_F(Replacing, WritesSynchronouslyOnlyOnNfs) {
  for (const bool nfs : {false, true}) {
    is_nfs = nfs;
    bool is_synchronous = !nfs;
    on_fsync = [&](int descriptor) {
      is_synchronous = (fcntl(descriptor, F_GETFL) & O_DSYNC) != 0;
      return 0;
    };
    EXPECT_EQ(write(), 0);
    struct statfs facts{};
    statfs(folder.c_str(), &facts);
    EXPECT_EQ(is_synchronous, facts.f_type == 0x6969);
  }
}

TEST_F(Replacing, UsesNoTemporaryNameTwice) {
  std::set<std::string> names;
  on_rename = [&](const char* from) {
    names.insert(from);
    return 0;
  };
  EXPECT_EQ(write(), 0);
  EXPECT_EQ(write(), 0);
  EXPECT_EQ(std::ssize(names), rank() == 0 ? 2 : 0);
}

TEST_F(Replacing, QuotesNoControlCharacters) {
  path = folder + "/\x1b\n/a.mtx";
  write();
  expect_failure(inform, SPFORM_ERROR_IO, 0, "?/a.mtx");
}

}  // namespace
}  // namespace ranks
#endif
