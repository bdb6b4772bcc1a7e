#include "support/platform_file/windows/system.hpp"

#ifdef _WIN32
#include <algorithm>

#include "support/checked.hpp"

namespace spform::core {
namespace {

class SystemInput final : public InputFile {
 public:
  explicit SystemInput(const std::string& path) : path_(path) {
    const std::wstring name = system_path(path);
    file_.value = path == "-" ? duplicate_handle_of(stdin)
                              : CreateFileW(name.c_str(), GENERIC_READ, kShareAll, nullptr,
                                            OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr);
    if (!file_.is_open()) fail_on_windows("open", path_);
    LARGE_INTEGER size{};
    if (path != "-" && GetFileType(file_.value) == FILE_TYPE_DISK &&
        GetFileSizeEx(file_.value, &size) && size.QuadPart > 0) {
      size_ = size.QuadPart;
    }
  }

  [[nodiscard]] int64_t size() const override { return size_; }

  int64_t read(int64_t offset, char* to, int64_t count) override {
    int64_t done = 0;
    while (done < count) {
      OVERLAPPED place{};
      place.Offset = static_cast<DWORD>(offset + done);
      place.OffsetHigh = static_cast<DWORD>((offset + done) >> 32);
      const auto asked = static_cast<DWORD>(std::min(count - done, kLongestTransfer));
      DWORD got = 0;
      SetLastError(ERROR_SUCCESS);
      const bool is_read =
          ReadFile(file_.value, to + done, asked, &got, size_ < 0 ? nullptr : &place);
      const DWORD error = GetLastError();
      // A read from a console that Ctrl-C has ended counts as a success.
      if (got == 0 && error == ERROR_OPERATION_ABORTED) fail_on_windows("read", path_, error);
      if (is_read) {
        // From a pipe that is still open, no bytes mean only that its writer wrote none.
        if (got == 0 && !PeekNamedPipe(file_.value, nullptr, 0, nullptr, nullptr, nullptr)) break;
      } else if (error == ERROR_NO_DATA) {
        Sleep(1);  // An empty pipe that was told not to wait.
      } else if (error != ERROR_MORE_DATA) {
        if (error == ERROR_HANDLE_EOF || errno_of(error) == EPIPE) break;
        fail_on_windows("read", path_, error);
      }
      done += got;
    }
    return done;
  }

 private:
  std::string path_;
  FileHandle file_;
  int64_t size_ = -1;
};

}  // namespace

std::unique_ptr<InputFile> open_input(const std::string& path) {
  return std::make_unique<SystemInput>(path);
}

bool file_exists(const std::string& path) {
  return GetFileAttributesW(system_path(path).c_str()) != INVALID_FILE_ATTRIBUTES;
}

}  // namespace spform::core
#endif
