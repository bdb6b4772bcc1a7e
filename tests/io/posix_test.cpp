// How a matrix reaches a link, a pipe or a device on POSIX, and what a failed write leaves.
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <thread>

#include "paths.hpp"

namespace files {
namespace {

TEST(Paths, ThatLoopAreRefused) {
  const Folder folder;
  ASSERT_EQ(symlink("loop.mtx", (folder / "loop.mtx").c_str()), 0);
  EXPECT_EQ(write_path(small_matrix(), folder / "loop.mtx").system_error, ELOOP);
}

TEST(Paths, KeepTheirLinksAndModes) {
  const Folder folder;
  ASSERT_EQ(symlink("real", (folder / "link.mtx").c_str()), 0);
  EXPECT_EQ(write_path(small_matrix(), folder / "link.mtx").flag, 0);
  ASSERT_EQ(chmod((folder / "real").c_str(), 0640), 0);
  // Onto itself.
  EXPECT_EQ(write_path(read_path(folder / "link.mtx").matrix, folder / "link.mtx").flag, 0);
  struct stat status{};
  EXPECT_TRUE(lstat((folder / "link.mtx").c_str(), &status) == 0 && S_ISLNK(status.st_mode));
  EXPECT_TRUE(stat((folder / "real").c_str(), &status) == 0 && (status.st_mode & 0777) == 0640);
  EXPECT_EQ(load(folder / "real"), kSmallFile);
  EXPECT_EQ(folder.names(), (Names{"link.mtx", "real"}));
}

TEST(Pipes, CarryAFileAndItsFaults) {
  const Folder folder;
  const std::string pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const Handle matrix = large_matrix(20000);
  std::thread writer([&] { EXPECT_EQ(write_path(matrix, pipe, "rb").flag, 0); });
  const Outcome outcome = read_path(pipe);
  writer.join();
  ASSERT_TRUE(outcome.matrix);
  EXPECT_TRUE(reference::same_bits(reference::stored_in(matrix.get()),
                                   reference::stored_in(outcome.matrix.get())));

  writer = std::thread([&] { save(pipe, market("coordinate real general\n1 1 1\n\n2 1 1\n")); });
  EXPECT_TRUE(says(read_path(pipe), SPFORM_ERROR_OUT_OF_RANGE, 4, "row index 2"));
  writer.join();
}

TEST(Pipes, IncludeTheStandardStreams) {
  const Folder folder;
  save(folder / "log", "% log\n");
  const auto print = [&](const char* path) {
    return redirected(STDOUT_FILENO, open((folder / "log").c_str(), O_WRONLY | O_APPEND),
                      [&] { return write_path(small_matrix(), path, "mtx").flag; });
  };
  EXPECT_EQ(print("-"), 0);
  EXPECT_EQ(print("/dev/stdout"), 0);
  EXPECT_EQ(load(folder / "log"), "% log\n" + kSmallFile + kSmallFile);

  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  std::thread writer([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    EXPECT_EQ(::write(ends[1], kSmallFile.data(), kSmallFile.size()), std::ssize(kSmallFile));
    close(ends[1]);
  });
  EXPECT_TRUE(gives(redirected(STDIN_FILENO, ends[0], [] { return read_path("-"); }),
                    dense(1, 2, {0.1, -2})));
  writer.join();
}

TEST(FailedWrite, ToAClosedPipeRaisesNoSignal) {
  const auto earlier = std::signal(SIGPIPE, SIG_DFL);
  for (const int count : {8, 50000}) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    close(ends[0]);
    const spform_inform inform = redirected(
        STDOUT_FILENO, ends[1], [&] { return write_path(large_matrix(count), "-", "mtx"); });
    EXPECT_TRUE(says(inform, SPFORM_ERROR_IO, 0, "standard output"));
    EXPECT_EQ(inform.system_error, EPIPE);
  }
  std::signal(SIGPIPE, earlier);
}

TEST(FailedWrite, ToAFullDeviceIsAnError) {
  if (access("/dev/full", W_OK) != 0) GTEST_SKIP() << "there is no /dev/full";
  EXPECT_EQ(write_path(small_matrix(), "/dev/full", "mtx").system_error, ENOSPC);
}

TEST_F(EarlierFile, SurvivesAFileSizeLimit) {
  const Handle matrix = large_matrix(20000);
  rlimit earlier{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &earlier), 0);
  const rlimit tight{100000, earlier.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tight), 0);
  const spform_inform inform = write_path(matrix, path_);
  setrlimit(RLIMIT_FSIZE, &earlier);
  EXPECT_EQ(inform.system_error, EFBIG);
}

TEST_F(EarlierFile, SurvivesAKilledProcess) {
  const Handle matrix = large_matrix(50000);
  spform_options options = with(&spform_options::threads, 1);  // Threads do not survive a fork.
  options.progress = [](int64_t done, int64_t, void*) {
    return done > 0 ? std::raise(SIGKILL) : 0;
  };
  const pid_t child = fork();
  if (child == 0) _exit(write_path(matrix, path_, nullptr, options).flag);
  int status = 0;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);

  // Only a file without a name goes with its process.
  bool has_unnamed_files = false;
#ifdef O_TMPFILE
  has_unnamed_files = close(open((folder_ / ".").c_str(), O_TMPFILE | O_WRONLY, 0600)) == 0;
#endif
  if (!has_unnamed_files) unlink((folder_ / folder_.names().front()).c_str());
}

}  // namespace
}  // namespace files
