// The rounding direction, traps and flushing to zero, which each thread has for itself.
#pragma once

#include <cfenv>

// MinGW's fesetenv sets the x87 unit alone, but doubles are computed by the SSE unit.
#if defined(__MINGW32__) && defined(__SSE2__)
#define SPFORM_OWN_SSE_STATE
#include <xmmintrin.h>
#endif

namespace spform::core {

// The environment that this thread had when the object was made.
class FloatingPointState {
 public:
  FloatingPointState() noexcept { std::fegetenv(&environment_); }

  void apply() const noexcept {
    std::fesetenv(&environment_);
#ifdef SPFORM_OWN_SSE_STATE
    _mm_setcsr(sse_);
#endif
  }

  static void apply_default() noexcept {
    std::fesetenv(FE_DFL_ENV);
#ifdef SPFORM_OWN_SSE_STATE
    _mm_setcsr(_MM_MASK_MASK);
#endif
  }

 private:
  std::fenv_t environment_{};
#ifdef SPFORM_OWN_SSE_STATE
  unsigned sse_ = _mm_getcsr();
#endif
};

// Gives this thread the default environment, or that of another thread, for a while.
class FloatingPointScope {
 public:
  FloatingPointScope() noexcept { FloatingPointState::apply_default(); }
  explicit FloatingPointScope(const FloatingPointState& other) noexcept { other.apply(); }
  FloatingPointScope(const FloatingPointScope&) = delete;
  FloatingPointScope& operator=(const FloatingPointScope&) = delete;
  ~FloatingPointScope() { earlier_.apply(); }

 private:
  FloatingPointState earlier_;
};

}  // namespace spform::core
