#include "support/buffer.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <new>

#include "support/memory/pages.hpp"

namespace spform::core {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
// From half a huge page on, one fault for it costs far less than hundreds for small pages.
constexpr std::size_t kLarge = kHugePage / 2;
// No object may be larger, also after rounding up and aligning.
constexpr uint64_t kImpossible = std::min<uint64_t>(uint64_t{1} << 62, PTRDIFF_MAX - 2 * kHugePage);

std::size_t whole_pages(std::size_t bytes) { return (bytes + kHugePage - 1) & ~(kHugePage - 1); }

}  // namespace

Buffer::Buffer(int64_t count, std::size_t element_size) {
  const auto bytes =
      static_cast<uint64_t>(saturating_multiply(count, static_cast<int64_t>(element_size)));
  if (bytes > kImpossible) throw std::bad_alloc();
  bytes_ = static_cast<std::size_t>(bytes);
  if (bytes_ < kLarge) {
    data_ = ::operator new(bytes_);
    return;
  }
  bytes_ = whole_pages(bytes_);
  // Aligned here, since glibc's aligned allocation cannot reuse what it has freed, and so lets the
  // heap grow with every call. The address of the allocation is kept just before the data.
  void* allocation = ::operator new(bytes_ + kHugePage);
  const std::size_t skipped = kHugePage - reinterpret_cast<std::uintptr_t>(allocation) % kHugePage;
  data_ = static_cast<char*>(allocation) + skipped;
  as<void*>()[-1] = allocation;
  advise_huge_pages(data_, bytes_);
}

void Buffer::release() noexcept { ::operator delete(bytes_ < kLarge ? data_ : as<void*>()[-1]); }

void Buffer::shrink(int64_t count, std::size_t element_size) {
  const std::size_t kept = static_cast<std::size_t>(count) * element_size;
  if (kept >= bytes_ - bytes_ / 8) return;
  const std::size_t kept_pages = whole_pages(kept);
  if (kept >= kLarge && release_pages(as<char>() + kept_pages, bytes_ - kept_pages)) return;
  Buffer smaller(count, element_size);
  std::memcpy(smaller.data_, data_, kept);
  swap(smaller);
}

}  // namespace spform::core
