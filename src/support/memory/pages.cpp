#include "support/memory/pages.hpp"

#include "support/checked.hpp"

#if defined(_WIN32)
#include <windows.h>
#elif __has_include(<unistd.h>)
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace spform::core {

int64_t physical_memory() {
#if defined(_WIN32)
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof(status);
  return GlobalMemoryStatusEx(&status) ? static_cast<int64_t>(status.ullTotalPhys) : kMax64;
#elif defined(_SC_PHYS_PAGES)
  const int64_t pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? saturating_multiply(pages, sysconf(_SC_PAGESIZE)) : kMax64;
#else
  return kMax64;
#endif
}

void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) noexcept {
#if defined(MADV_HUGEPAGE)
  madvise(start, bytes, MADV_HUGEPAGE);  // Only advice: a refusal changes nothing but speed.
#endif
}

bool release_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) noexcept {
#if defined(__linux__)
  return madvise(start, bytes, MADV_DONTNEED) == 0;
#else
  return false;
#endif
}

}  // namespace spform::core
