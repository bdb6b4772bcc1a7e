// Vector code chosen at run time. Most loops are plain C++, compiled once for every processor (with
// SSE2 or NEON) and once for AVX2. A few in src/sort also have a version for AVX-512.
#pragma once

#include <cstdint>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(SPFORM_WITHOUT_AVX)
#define SPFORM_HAS_AVX2_PATH 1
#define SPFORM_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define SPFORM_TARGET_AVX512 \
  __attribute__((target("avx512f,avx512vl,avx512bw,avx512dq,avx2,bmi,bmi2,popcnt")))
#endif

namespace spform::core {

enum class VectorLevel { kPortable, kAvx2, kAvx512 };

// The best that the processor has. SPFORM_VECTOR=avx2 or =portable in the environment caps it.
VectorLevel find_vector_level() noexcept;

inline VectorLevel vector_level() noexcept {
  static const VectorLevel level = find_vector_level();
  return level;
}

inline bool use_avx2() noexcept { return vector_level() >= VectorLevel::kAvx2; }
inline bool use_avx512() noexcept { return vector_level() == VectorLevel::kAvx512; }

#ifdef SPFORM_HAS_AVX2_PATH
// Without FMA, so that both paths round alike.
template <class Loop>
SPFORM_TARGET_AVX2 __attribute__((flatten)) auto run_with_avx2(Loop loop) {
  return loop();
}
#endif

// Runs loop() with the best instructions at hand. Capture by value: the compiler cannot keep a
// variable in a register if a store might change it.
template <class Loop>
auto vectorised(Loop loop) {
#ifdef SPFORM_HAS_AVX2_PATH
  if (use_avx2()) return run_with_avx2(loop);
#endif
  return loop();
}

// Calls body(0) to body(count - 1), for a body so short that counting would slow it.
template <class Body>
void unrolled(std::int64_t count, Body body) {
  constexpr std::int64_t kStep = 4;
  std::int64_t k = 0;
  for (; k + kStep <= count; k += kStep) {
    for (std::int64_t step = 0; step < kStep; ++step) body(k + step);
  }
  for (; k < count; ++k) body(k);
}

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

// The same for an address some bytes further on, which may lie outside the array.
inline void prefetch_ahead(const void* address, std::uintptr_t bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave its array
  prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(address) + bytes));
}

inline constexpr std::uintptr_t kCacheLine = 64;
// How far ahead to ask for an array that is read in order: the processor's own prefetching stops at
// each page.
inline constexpr std::uintptr_t kInputLead = 4096;
// The same for one that is written nearly in order.
inline constexpr std::uintptr_t kOutputLead = 4 * kCacheLine;

// For writing to more streams than the processor can follow by itself.
template <class Element>
void store_and_prefetch(Element* place, Element element, std::uintptr_t lead) {
  *place = element;
  prefetch_ahead(place, lead);
}

}  // namespace spform::core
