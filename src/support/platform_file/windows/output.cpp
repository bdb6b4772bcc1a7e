#include "support/platform_file/windows/system.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <share.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "support/checked.hpp"

namespace spform::core {
namespace {

void write_all(const FileHandle& file, std::string_view bytes, const std::string& path) {
  constexpr int64_t kSmallPipe = 512;
  int64_t most = kLongestTransfer;
  while (!bytes.empty()) {
    const auto asked = static_cast<DWORD>(std::min<int64_t>(std::ssize(bytes), most));
    DWORD put = 0;
    if (!WriteFile(file.value, bytes.data(), asked, &put, nullptr)) fail_on_windows("write", path);
    bytes.remove_prefix(put);
    if (put > 0) continue;
    // A pipe that was told not to wait takes nothing unless it has room for all.
    most = std::max<int64_t>(asked / 2, kSmallPipe);
    Sleep(1);
  }
}

// Offers names in `folder` to `create` until it takes one, as claim_temporary does. They do not
// come again: a deleted file keeps its name for as long as a virus scanner has it open.
std::wstring claim_name_in(const std::wstring& folder, FunctionRef<bool(const wchar_t*)> create) {
  LARGE_INTEGER now{};
  QueryPerformanceCounter(&now);
  std::wstring path;
  const std::string name = claim_temporary("", now.QuadPart, [&](const char* offer) {
    path = system_path(folder + to_utf16(offer));
    return create(path.c_str());
  });
  return name.empty() ? std::wstring() : std::move(path);
}

// Standard output, a device or a pipe.
class StreamOutput final : public OutputFile {
 public:
  StreamOutput(const std::string& path, FileHandle& file) : path_(path) {
    std::swap(file_.value, file.value);
  }

  [[nodiscard]] bool is_terminal() const override { return is_console(file_.value); }

  void write(std::string_view bytes) override {
    if (path_ == "-") std::fflush(stdout);  // What the caller printed comes first.
    if (!is_terminal()) return write_all(file_, bytes, path_);
    if (!write_to_console(file_.value, bytes)) fail_on_windows("write", path_);
  }

  void commit() override {
    if (!file_.close()) fail_on_windows("write", path_);
  }

 private:
  std::string path_;
  FileHandle file_;
};

// What a new file takes over from the one that it replaces.
struct Inheritance {
  DWORD attributes = FILE_ATTRIBUTE_NORMAL;
  std::vector<char> access_list;  // A security descriptor. FAT has none.
};

Inheritance inheritance_from(const FileHandle& file) {
  constexpr DWORD kKept = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_ENCRYPTED |
                          FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
  Inheritance found;
  BY_HANDLE_FILE_INFORMATION facts{};
  if (GetFileInformationByHandle(file.value, &facts) && (facts.dwFileAttributes & kKept) != 0) {
    found.attributes = facts.dwFileAttributes & kKept;
  }
  DWORD size = 0;
  GetKernelObjectSecurity(file.value, DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  found.access_list.resize(size);
  if (!GetKernelObjectSecurity(file.value, DACL_SECURITY_INFORMATION, found.access_list.data(),
                               size, &size)) {
    found.access_list.clear();
  }
  return found;
}

// The path of an open file, after any symbolic links.
std::wstring final_path(const FileHandle& file, const std::string& path) {
  std::wstring name(GetFinalPathNameByHandleW(file.value, nullptr, 0, 0) + 1, L'\0');
  const DWORD length =
      GetFinalPathNameByHandleW(file.value, name.data(), static_cast<DWORD>(name.size()), 0);
  if (length == 0 || length >= name.size()) fail_on_windows("write", path);
  name.resize(length);
  return name;
}

// A plain file. The bytes go to a temporary one, which then takes its name. ReplaceFile would keep
// more of the old file's properties, but it can fail after it has removed that file.
class ReplacingOutput final : public OutputFile {
 public:
  ReplacingOutput(std::string path, std::wstring target, Inheritance inherited)
      : path_(std::move(path)), target_(std::move(target)) {
    SECURITY_ATTRIBUTES security{sizeof(security), nullptr, FALSE};
    void* const access_list =
        inherited.access_list.empty() ? nullptr : inherited.access_list.data();
    security.lpSecurityDescriptor = access_list;
    const auto create = [&](const wchar_t* name, DWORD rights) {
      file_.value = CreateFileW(name, GENERIC_WRITE | rights, 0, &security, CREATE_NEW,
                                inherited.attributes, nullptr);
      return file_.is_open();
    };
    DWORD error = 0;
    temporary_ =
        claim_name_in(target_.substr(0, target_.rfind(L'\\') + 1), [&](const wchar_t* name) {
          // Many network drives give nobody the right to change an access list.
          if ((access_list != nullptr && create(name, WRITE_DAC)) || create(name, 0)) return true;
          error = GetLastError();
          errno = errno_of(error);
          return false;
        });
    if (temporary_.empty()) fail_on_windows("write", path_, error);
    // CreateFileW has added the entries of the folder, which may let more users in.
    if (access_list != nullptr) {
      SetKernelObjectSecurity(file_.value, DACL_SECURITY_INFORMATION, access_list);
    }
  }

  ~ReplacingOutput() override {
    file_.close();
    if (!temporary_.empty()) DeleteFileW(temporary_.c_str());
  }

  void write(std::string_view bytes) override { write_all(file_, bytes, path_); }

  void commit() override {
    // Without this, a power cut after the rename could leave neither the old content nor the new.
    const bool replaces = GetFileAttributesW(target_.c_str()) != INVALID_FILE_ATTRIBUTES;
    if (replaces && !FlushFileBuffers(file_.value)) {
      const DWORD error = GetLastError();
      const bool has_no_such_call = error == ERROR_INVALID_FUNCTION || error == ERROR_NOT_SUPPORTED;
      if (!has_no_such_call) fail_on_windows("write", path_, error);
    }
    if (!file_.close()) fail_on_windows("write", path_);
    rename();
    temporary_.clear();
  }

 private:
  // A file that is open anywhere cannot be replaced, and a virus scanner opens each for a moment.
  void rename() const {
    constexpr DWORD kLongestWait = 512;  // Milliseconds. All the waits take a second.
    for (DWORD wait = 1;
         !MoveFileExW(temporary_.c_str(), target_.c_str(), MOVEFILE_REPLACE_EXISTING); wait *= 2) {
      const DWORD error = GetLastError();
      if (error != ERROR_ACCESS_DENIED && errno_of(error) != EBUSY) {
        fail_on_windows("write", path_, error);
      }
      if (wait > kLongestWait) {
        fail_to("write", path_, errno_of(error),
                "a program has it open, or it may not be replaced");
      }
      Sleep(wait);
    }
  }

  std::string path_;
  std::wstring target_;
  std::wstring temporary_;
  FileHandle file_;
};

bool names_the_console(const std::wstring& name) {
  const auto is = [&](const wchar_t* other) {
    return CompareStringOrdinal(name.c_str(), -1, other, -1, TRUE) == CSTR_EQUAL;
  };
  return is(LR"(\\.\CON)") || is(LR"(\\.\CONOUT$)");
}

}  // namespace

std::unique_ptr<OutputFile> open_output(const std::string& path) {
  std::wstring target = system_path(path);
  FileHandle file;
  // Only a handle that may also read can tell that it is a console.
  if (path == "-" || names_the_console(target)) {
    file.value = path == "-" ? duplicate_handle_of(stdout)
                             : CreateFileW(L"CONOUT$", GENERIC_READ | GENERIC_WRITE, kShareAll,
                                           nullptr, OPEN_EXISTING, 0, nullptr);
    if (!file.is_open()) fail_on_windows("write", path);
    return std::make_unique<StreamOutput>(path, file);
  }
  // This changes nothing, but refuses a folder, a read-only file and a locked one.
  file.value = CreateFileW(target.c_str(), GENERIC_WRITE | FILE_READ_ATTRIBUTES, kShareAll, nullptr,
                           OPEN_EXISTING, 0, nullptr);
  const DWORD error = GetLastError();
  if (file.is_open() && GetFileType(file.value) != FILE_TYPE_DISK) {
    return std::make_unique<StreamOutput>(path, file);
  }
  // After a colon comes the name of a stream inside a file, which no rename can replace.
  if (target.find(L':', target.rfind(L'\\')) != std::wstring::npos) {
    fail_on_windows("write", path, ERROR_INVALID_NAME);
  }
  DWORD attributes = GetFileAttributesW(target.c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) attributes = 0;
  const bool is_link = (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0;
  if (!file.is_open()) {
    if (error != ERROR_FILE_NOT_FOUND || is_link) fail_on_windows("write", path, error);
    return std::make_unique<ReplacingOutput>(path, std::move(target), Inheritance());
  }
  // Under Wine, the superuser can open a read-only file too.
  if ((attributes & FILE_ATTRIBUTE_READONLY) != 0) fail_to("write", path, EACCES);
  if (is_link) target = final_path(file, path);
  return std::make_unique<ReplacingOutput>(path, std::move(target), inheritance_from(file));
}

// The C library's tmpfile uses the root of the drive, where few users may write.
std::FILE* open_scratch() {
  std::wstring folder(MAX_PATH + 2, L'\0');
  const DWORD length = GetTempPathW(MAX_PATH + 1, folder.data());
  if (length == 0 || length > MAX_PATH) fail_to("make", "a temporary file", ENOENT);
  folder.resize(length);
  int descriptor = -1;
  claim_name_in(folder, [&](const wchar_t* name) {
    constexpr int kFlags = _O_CREAT | _O_EXCL | _O_RDWR | _O_BINARY | _O_NOINHERIT | _O_TEMPORARY;
    return _wsopen_s(&descriptor, name, kFlags, _SH_DENYRW, _S_IREAD | _S_IWRITE) == 0;
  });
  if (descriptor < 0) return nullptr;
  std::FILE* file = _fdopen(descriptor, "w+b");
  if (file == nullptr) _close(descriptor);
  return file;
}

int print_text(std::string_view text) {
  const HANDLE handle = handle_of(stdout);
  _doserrno = 0;
  if (is_console(handle)) {
    std::fflush(stdout);
    return write_to_console(handle, text) ? 0 : errno_of(GetLastError());
  }
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return 0;
  }
  return _doserrno != 0 ? errno_of(_doserrno) : errno;  // To errno, a closed pipe is EINVAL.
}

}  // namespace spform::core
#endif
