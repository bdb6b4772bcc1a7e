#include "support/buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <new>

#include "support/fault.hpp"

namespace spform::mpi {
namespace {

// One page fault for a huge page costs far less than hundreds for small ones.
constexpr std::size_t kHugePage = std::size_t{2} << 20;

int64_t physical_memory() {
  static const int64_t bytes = int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE);
  return bytes > 0 ? bytes : kMax64 / 2;
}

}  // namespace

Buffer::Buffer(int64_t count, std::size_t element_size, int64_t memory_limit) {
  const int64_t limit = memory_limit > 0 ? memory_limit : physical_memory();
  if (element_size > 0 && count > limit / static_cast<int64_t>(element_size)) {
    fail(SPFORM_ERROR_MEMORY_LIMIT, "an array of ", count, " elements of ", element_size,
         " bytes is needed, but ", option("memory_limit"), " allows ", limit,
         " bytes: raise it, or use more ranks");
  }
  // On a 32-bit machine the limit may pass what a size_t can count.
  constexpr int64_t kMostBytes = std::numeric_limits<std::ptrdiff_t>::max();
  if (count * static_cast<int64_t>(element_size) > kMostBytes) throw std::bad_alloc();
  const std::size_t bytes = static_cast<std::size_t>(count) * element_size;
  const std::size_t alignment = bytes < kHugePage ? alignof(std::max_align_t) : kHugePage;
  data_ = {static_cast<char*>(::operator new(bytes, std::align_val_t{alignment})), {alignment}};
#ifdef MADV_HUGEPAGE
  if (bytes >= kHugePage) madvise(data_.get(), bytes, MADV_HUGEPAGE);
#endif
}

void Buffer::Release::operator()(char* data) const {
  ::operator delete(data, std::align_val_t{alignment});
}

}  // namespace spform::mpi
