#include "support/platform_file/windows/system.hpp"

#ifdef _WIN32
#include <io.h>

#include <algorithm>

#include "support/text.hpp"

namespace spform::core {

HANDLE handle_of(std::FILE* stream) {
  // A program without a console has streams with no descriptor, or descriptors with no handle.
  const int descriptor = _fileno(stream);
  const std::intptr_t handle = descriptor < 0 ? -1 : _get_osfhandle(descriptor);
  return handle == -2 || handle == 0 ? INVALID_HANDLE_VALUE : reinterpret_cast<HANDLE>(handle);
}

HANDLE duplicate_handle_of(std::FILE* stream) {
  const HANDLE process = GetCurrentProcess();
  const HANDLE original = handle_of(stream);
  HANDLE copy = nullptr;
  SetLastError(ERROR_INVALID_HANDLE);
  // To DuplicateHandle, INVALID_HANDLE_VALUE means this process.
  const bool made =
      original != INVALID_HANDLE_VALUE &&
      DuplicateHandle(process, original, process, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
  return made ? copy : INVALID_HANDLE_VALUE;
}

std::wstring to_utf16(std::string_view text) {
  std::wstring wide(text.size(), L'\0');  // No code page makes more characters than bytes.
  const auto size = static_cast<int>(text.size());
  int length =
      MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text.data(), size, wide.data(), size);
  if (length == 0) length = MultiByteToWideChar(CP_ACP, 0, text.data(), size, wide.data(), size);
  wide.resize(length);
  return wide;
}

std::wstring system_path(std::wstring_view path) {
  constexpr std::size_t kLongestPath = 32768;
  if (path.starts_with(LR"(\\?\)")) return std::wstring(path);
  std::wstring full(kLongestPath, L'\0');
  const DWORD length =
      GetFullPathNameW(std::wstring(path).c_str(), kLongestPath, full.data(), nullptr);
  if (length >= kLongestPath) return {};
  full = full.substr(0, length);
  if (length < MAX_PATH) return full;
  if (full.starts_with(LR"(\\.\)")) full[2] = L'?';
  if (full.starts_with(LR"(\\?\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

int errno_of(DWORD error) {
  constexpr DWORD kDiskQuotaExceeded = 1295;  // MinGW's headers lack its name.
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_BAD_PATHNAME:
      return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_NETWORK_ACCESS_DENIED:
      return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
    case ERROR_PIPE_BUSY:
      return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
    case kDiskQuotaExceeded:
      return ENOSPC;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
      return EPIPE;
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_PARAMETER:
      return EINVAL;
    case ERROR_OPERATION_ABORTED:
      return EINTR;
    case ERROR_WRITE_PROTECT:
      return EROFS;
    case ERROR_DIRECTORY:
      return ENOTDIR;
    case ERROR_FILENAME_EXCED_RANGE:
      return ENAMETOOLONG;
    case ERROR_FILE_TOO_LARGE:
      return EFBIG;
    case ERROR_TOO_MANY_OPEN_FILES:
      return EMFILE;
    case ERROR_INVALID_HANDLE:
      return EBADF;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
      return ENOMEM;
    default:
      return EIO;
  }
}

// Windows has its own texts, but only in the user's language.
void fail_on_windows(std::string_view verb, const std::string& path, DWORD error) {
  const int code = errno_of(error);
  if (code == EBUSY) fail_to(verb, path, code, "another program is using it");
  if (error == ERROR_INVALID_NAME) fail_to(verb, path, code, "Windows does not allow this name");
  if (code == EIO) fail_to(verb, path, code, text("Windows error ", std::int64_t{error}));
  if (code == EACCES && path != "-") {
    const DWORD attributes = GetFileAttributesW(system_path(path).c_str());
    if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
      fail_to(verb, path, EISDIR);
    }
  }
  fail_to(verb, path, code);
}

bool is_console(HANDLE handle) {
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) != 0;
}

bool write_to_console(HANDLE console, std::string_view text) {
  constexpr std::size_t kMostBytes = 8192;  // Older consoles refuse a long text.
  while (!text.empty()) {
    std::size_t length = std::min(text.size(), kMostBytes);
    // A character of UTF-8 is not cut in two.
    for (int k = 0; k < 3 && length < text.size() && (text[length] & 0xC0) == 0x80; ++k) --length;
    const std::wstring wide = to_utf16(text.substr(0, length));
    for (std::wstring_view rest = wide; !rest.empty();) {
      DWORD put = 0;
      if (!WriteConsoleW(console, rest.data(), static_cast<DWORD>(rest.size()), &put, nullptr)) {
        return false;
      }
      rest.remove_prefix(put);
    }
    text.remove_prefix(length);
  }
  return true;
}

}  // namespace spform::core
#endif
