// Files are read and written in the default floating-point environment, as libspform does.
#pragma once

#include <cfenv>

namespace spform::mpi {

// While it lives, this thread rounds to nearest and keeps subnormal numbers.
class DefaultArithmetic {
 public:
  DefaultArithmetic() {
    std::fegetenv(&earlier_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;
  ~DefaultArithmetic() { std::fesetenv(&earlier_); }

 private:
  std::fenv_t earlier_{};
};

}  // namespace spform::mpi
