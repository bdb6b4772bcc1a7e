// What the tests of paths, pipes and devices share.
#pragma once

#include <unistd.h>

#include <cstdio>

#include "files.hpp"

namespace files {

using Names = std::vector<std::string>;

inline Handle small_matrix() { return reference::make_handle(dense(1, 2, {0.1, -2}), {}); }
inline const std::string kSmallFile = market("coordinate real general\n1 2 2\n1 1 0.1\n1 2 -2\n");

inline spform_inform write_path(const Handle& matrix, const std::string& path,
                                const char* format = nullptr, const spform_options& options = {}) {
  spform_inform inform;
  spform_write(matrix.get(), path.c_str(), format, &options, &inform);
  return inform;
}

// Runs a call with one of the standard streams on another descriptor, which it closes.
template <class Call>
auto redirected(int standard, int other, Call call) {
  std::fflush(stdout);
  const int saved = dup(standard);
  dup2(other, standard);
  close(other);
  auto result = call();
  dup2(saved, standard);
  close(saved);
  return result;
}

// At the end the folder holds just the small file.
class EarlierFile : public testing::Test {
 protected:
  void SetUp() override { save(path_, kSmallFile); }
  void TearDown() override {
    EXPECT_EQ(load(path_), kSmallFile);
    EXPECT_EQ(folder_.names(), Names{"a.mtx"});
  }

  Folder folder_;
  std::string path_ = folder_ / "a.mtx";
};

}  // namespace files
