// What a shared write must know of the file that it replaces, and of its file system.
#pragma once

#include <cerrno>
#include <string>

namespace spform::mpi {

// A signal handler of the caller's can interrupt any call on a network file system.
template <class Call>
auto uninterrupted(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

// With its last slash; empty for a bare name.
inline std::string folder_of(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

// Whether the file is mounted on its name, which no other file can then take.
bool is_mounted(const std::string& path);

// The flags of open() with which several machines can write neighbouring bytes of the file.
int flags_for_shared_writes(const std::string& path);

// Gives an open file the owner, mode, access list and attributes of the file at `path`, if there is
// one. What cannot be kept leaves nobody with more access than before.
void copy_access(const std::string& path, int descriptor);

}  // namespace spform::mpi
