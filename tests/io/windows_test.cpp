// What differs on Windows: names, modes of streams, devices, and files that are open elsewhere.
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <thread>

#include "paths.hpp"

namespace files {
namespace {

std::wstring wide(const Folder& folder, const std::wstring& name) {
  return std::filesystem::path(folder / "").make_preferred().wstring() + name;
}

bool exists(const std::wstring& path) {
  return GetFileAttributesW(path.c_str()) != INVALID_FILE_ATTRIBUTES;
}

void expect_round_trip(const std::string& path) {
  const spform_inform inform = write_path(small_matrix(), path, "mtx");
  EXPECT_EQ(inform.flag, 0) << inform.message;
  EXPECT_TRUE(gives(read_path(path), dense(1, 2, {0.1, -2})));
}

TEST(WindowsNames, AreUtf8) {
  const Folder folder;
  for (int time = 0; time < 2; ++time) expect_round_trip(folder / "Größe 行列 😀.mtx");
  EXPECT_TRUE(exists(wide(folder, L"Größe 行列 😀.mtx")));
  EXPECT_TRUE(says(read_path(folder / "行.mtx"), SPFORM_ERROR_IO, 0, "行.mtx': No such file"));
}

TEST(WindowsNames, ThatAreNotUtf8AreInTheCodePage) {
  if (GetACP() != 1252) GTEST_SKIP() << "the code page is not Western European";
  const Folder folder;
  expect_round_trip(folder / "caf\xE9.mtx");
  EXPECT_TRUE(exists(wide(folder, L"café.mtx")));
}

TEST(WindowsNames, MayBeLongerThanMaxPath) {
  const Folder folder;
  const std::wstring inner = LR"(\\?\)" + wide(folder, std::wstring(200, L'd'));
  ASSERT_TRUE(CreateDirectoryW(inner.c_str(), nullptr));
  expect_round_trip(folder / (std::string(200, 'd') + "/./" + std::string(200, 'f')));
  EXPECT_TRUE(DeleteFileW((inner + L'\\' + std::wstring(200, L'f')).c_str()));
}

TEST(WindowsNames, ThatAreNotAllowedSaySo) {
  const Folder folder;
  for (const char* name : {"a?.mtx", "at 12:30.mtx"}) {
    EXPECT_TRUE(says(write_path(small_matrix(), folder / name), SPFORM_ERROR_IO, 0,
                     "Windows does not allow this name"));
  }
  EXPECT_EQ(write_path(small_matrix(), "", "mtx").flag, SPFORM_ERROR_IO);
  EXPECT_EQ(folder.names(), Names{});
}

TEST(WindowsNames, LeadFromAControlRecordToItsFile) {
  const Folder folder;
  save(folder / "values", "7\n");
  const std::string path = std::filesystem::path(folder / "a.txt").make_preferred().string();
  for (const std::string& name : {std::string(R"(.\values)"), folder / "values"}) {
    save(path, "COMPLETEMATRIX\n1 1 CONTROLRECORD\nOPEN/CLOSE '" + name + "' 1.0 (FREE) 0\n");
    EXPECT_TRUE(
        gives(read_path(path, with(&spform_options::follow_open_close, 1)), dense(1, 1, {7})));
  }
}

TEST(WindowsDevices, NulTakesABinaryFormat) {
  EXPECT_GE(write_path(small_matrix(), "NUL", "petsc").flag, 0);
}

TEST(WindowsDevices, ANamedPipeCarriesAFile) {
  const std::string name = R"(\\.\pipe\spform-)" + std::to_string(GetCurrentProcessId());
  const HANDLE pipe = CreateNamedPipeA(name.c_str(), PIPE_ACCESS_OUTBOUND, PIPE_TYPE_BYTE, 1, 4096,
                                       4096, 0, nullptr);
  ASSERT_NE(pipe, INVALID_HANDLE_VALUE);
  std::thread writer([&] {
    ConnectNamedPipe(pipe, nullptr);
    DWORD put = 0;
    for (const char byte : kSmallFile) {
      WriteFile(pipe, "", 0, &put, nullptr);
      WriteFile(pipe, &byte, 1, &put, nullptr);
    }
    FlushFileBuffers(pipe);
    CloseHandle(pipe);
  });
  EXPECT_TRUE(gives(read_path(name), dense(1, 2, {0.1, -2})));
  writer.join();
}

// Such a pipe is empty, or too small, again and again.
TEST(WindowsStreams, WaitForAPipeThatDoesNot) {
  const Handle matrix = large_matrix(40);
  const std::string expected = write(matrix, "mtx").file;
  for (const int stream : {0, 1}) {
    std::array<int, 2> ends{};
    ASSERT_EQ(_pipe(ends.data(), 4096, _O_BINARY), 0);
    DWORD mode = PIPE_NOWAIT;
    ASSERT_TRUE(SetNamedPipeHandleState(reinterpret_cast<HANDLE>(_get_osfhandle(ends[stream])),
                                        &mode, nullptr, nullptr));
    std::string carried;
    std::thread other([&] {
      Sleep(50);
      if (stream == 0) _write(ends[1], expected.data(), static_cast<unsigned>(expected.size()));
      for (char byte = 0; stream == 1 && _read(ends[0], &byte, 1) == 1;) carried += byte;
      _close(ends[1 - stream]);
    });
    const int flag = redirected(stream, ends[stream], [&] {
      if (stream == 1) return write_path(matrix, "-", "mtx").flag;
      const Outcome outcome = read_path("-");
      carried = write(outcome.matrix, "mtx").file;
      return outcome.inform.flag;
    });
    other.join();
    EXPECT_EQ(flag, 0);
    EXPECT_EQ(carried, expected);
  }
}

// In text mode a byte 10 would gain a 13, and a byte 26 would end the input.
TEST(WindowsStreams, AreBinaryAndKeepTheirMode) {
  const Folder folder;
  const Dense expected = dense(26, 10, std::vector<Complex>(260, 1));
  const Handle matrix = reference::make_handle(expected, {});
  const std::string path = folder / "a";
  redirected(1, _open(path.c_str(), _O_WRONLY | _O_CREAT | _O_TEXT, 0600), [&] {
    const int flag = write_path(matrix, "-", "petsc").flag;
    std::fputs("\n", stdout);
    std::fflush(stdout);
    return flag;
  });
  const std::string bytes = write(matrix, "petsc").file;
  ASSERT_EQ(load(path), bytes + "\r\n");
  save(path, bytes);
  EXPECT_TRUE(
      gives(redirected(0, _open(path.c_str(), _O_RDONLY | _O_TEXT), [] { return read_path("-"); }),
            expected));
}

TEST(WindowsStreams, TellOfAClosedPipe) {
  const auto to_closed_pipe = [](auto call) {
    std::array<int, 2> ends{};
    EXPECT_EQ(_pipe(ends.data(), 4096, _O_BINARY), 0);
    _close(ends[0]);
    return redirected(1, ends[1], call).system_error;
  };
  EXPECT_EQ(to_closed_pipe([] { return write_path(small_matrix(), "-", "mtx"); }), EPIPE);
  EXPECT_EQ(to_closed_pipe([] {
              spform_inform inform;
              spform_print(small_matrix().get(), 0, &inform);
              std::clearerr(stdout);
              return inform;
            }),
            EPIPE);
}

TEST_F(EarlierFile, SurvivesWhileAProgramHasLockedIt) {
  const HANDLE other =
      CreateFileA(path_.c_str(), GENERIC_READ, 0, nullptr, OPEN_EXISTING, 0, nullptr);
  EXPECT_TRUE(says(write_path(large_matrix(80), path_), SPFORM_ERROR_IO, 0, "another program"));
  EXPECT_EQ(read_path(path_).inform.system_error, EBUSY);
  CloseHandle(other);
}

TEST_F(EarlierFile, SurvivesWhileAProgramReadsIt) {
  const std::ifstream other(path_);
  EXPECT_TRUE(says(write_path(large_matrix(80), path_), SPFORM_ERROR_IO, 0, "has it open"));
}

TEST_F(EarlierFile, IsReplacedOnceAShortReadHasEnded) {
  save(path_, "old");
  std::ifstream other(path_);
  std::thread scanner([&] {
    Sleep(50);
    other.close();
  });
  EXPECT_EQ(write_path(small_matrix(), path_).flag, 0);
  scanner.join();
}

TEST_F(EarlierFile, SurvivesIfItIsReadOnly) {
  ASSERT_TRUE(SetFileAttributesA(path_.c_str(), FILE_ATTRIBUTE_READONLY));
  EXPECT_EQ(write_path(large_matrix(80), path_).system_error, EACCES);
  SetFileAttributesA(path_.c_str(), FILE_ATTRIBUTE_NORMAL);
}

}  // namespace
}  // namespace files
#endif
