/**
 * @file columns.hpp
 * @brief The vectors and dense matrices that Matrix::multiply() takes.
 */
#ifndef SPFORM_COLUMNS_HPP
#define SPFORM_COLUMNS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "call.hpp"
#include "types.hpp"

namespace spform {

/** A view of a dense matrix that is stored by columns, as in BLAS. */
template <class T>
class Columns {
 public:
  /** Column j starts at `data + j * leading_dimension`. 0 means that there is no padding. */
  Columns(T* data, std::int64_t rows, std::int64_t cols, std::int64_t leading_dimension = 0)
      : data_(data),
        rows_(rows),
        cols_(cols),
        stride_(leading_dimension == 0 ? rows : leading_dimension) {
    if (rows < 0 || cols < 0 || stride_ < rows) {
      throw Error(ErrorCode::kShape, "Columns needs 0 <= rows <= leading_dimension, and cols >= 0");
    }
  }

  /** @cond */
  // The names are Eigen's, so that both are read in the same way.
  [[nodiscard]] T* data() const noexcept { return data_; }
  [[nodiscard]] std::int64_t rows() const noexcept { return rows_; }
  [[nodiscard]] std::int64_t cols() const noexcept { return cols_; }
  [[nodiscard]] std::int64_t rowStride() const noexcept { return 1; }
  [[nodiscard]] std::int64_t colStride() const noexcept { return stride_; }
  /** @endcond */

 private:
  T* data_;
  std::int64_t rows_, cols_, stride_;
};

/** @cond */
namespace detail {

template <class C, class = void>
inline constexpr bool kHasShape = false;
template <class C>
inline constexpr bool
    kHasShape<C, std::void_t<decltype(std::declval<C&>().rows() + std::declval<C&>().cols())>> =
        true;

template <class C, class = void>
inline constexpr bool kHasStrides = false;
template <class C>
inline constexpr bool kHasStrides<C, std::void_t<decltype(std::declval<C&>().colStride())>> = true;

// Element (i, j) is at data[i * row_stride + j * col_stride].
template <class T>
struct Dense {
  [[nodiscard]] T& at(std::int64_t i, std::int64_t j) const {
    return data[i * row_stride + j * col_stride];
  }
  [[nodiscard]] std::string shape() const {
    return std::to_string(rows) + " x " + std::to_string(cols);
  }
  [[nodiscard]] std::pair<const T*, const T*> first_and_last() const {
    const auto corners = {&at(0, 0), &at(rows - 1, 0), &at(0, cols - 1), &at(rows - 1, cols - 1)};
    return std::minmax(corners, std::less<>());
  }

  T* data;
  std::int64_t rows, cols, row_stride, col_stride;
  bool order_is_known = true;
};

template <class T, class Container>
Dense<T> dense_of(Container& c) {
  static_assert(std::is_convertible_v<decltype(std::data(c)), T*>,
                "spform: this container is written to, so it must not be const");
  if constexpr (kHasStrides<Container>) {
    return {std::data(c), c.rows(), c.cols(), c.rowStride(), c.colStride()};
  } else {
    const std::int64_t length = values_of(c).length;
    if constexpr (kHasShape<Container>) {
      const auto rows = static_cast<std::int64_t>(c.rows());
      const auto cols = static_cast<std::int64_t>(c.cols());
      if (cols > 1 && rows * cols == length) return {std::data(c), rows, cols, 1, rows, false};
    }
    return {std::data(c), length, 1, 1, length};
  }
}

// Makes one column of a row, or of a grid that has exactly `length` elements and no gaps.
template <class T>
bool make_vector(Dense<T>& dense, std::int64_t length) {
  if (dense.cols == 1) return true;
  const bool no_gaps = (dense.row_stride == 1 && dense.col_stride == dense.rows) ||
                       (dense.col_stride == 1 && dense.row_stride == dense.cols);
  if (dense.rows == 1 && length != 1) {
    dense = {dense.data, dense.cols, 1, dense.col_stride, 0};
  } else if (dense.rows * dense.cols == length && no_gaps) {
    dense = {dense.data, length, 1, 1, 0};
  }
  return dense.cols == 1;
}

// Leaves x and y with the same number of columns. A single column may be longer than is needed.
template <class T>
void match_shapes(Dense<const T>& x, std::int64_t x_rows, Dense<T>& y, std::int64_t y_rows) {
  const bool fit = x.rows == x_rows && y.rows == y_rows && x.cols == y.cols;
  if (fit && x.order_is_known && y.order_is_known) return;
  if (fit) {
    throw Error(ErrorCode::kArgument, "x or y does not tell its storage order: pass a Columns");
  }
  Dense<const T> x_vector = x;
  Dense<T> y_vector = y;
  if (!make_vector(x_vector, x_rows) || !make_vector(y_vector, y_rows)) {
    throw Error(ErrorCode::kShape, "x is " + x.shape() + " and y is " + y.shape() +
                                       ", but they need " + std::to_string(x_rows) + " and " +
                                       std::to_string(y_rows) +
                                       " rows, and the same number of columns");
  }
  x = x_vector;
  y = y_vector;
}

template <class T>
bool may_overlap(const Dense<const T>& x, const Dense<T>& y) {
  if (x.rows == 0 || y.rows == 0 || x.cols == 0) return false;
  const auto [x_first, x_last] = x.first_and_last();
  const auto [y_first, y_last] = y.first_and_last();
  return !std::less<>()(x_last, y_first) && !std::less<>()(y_last, x_first);
}

template <class From, class To>
void copy_column(const Dense<From>& from, std::int64_t j, const Dense<To>& to, std::int64_t k) {
  for (std::int64_t i = 0; i < from.rows; ++i) to.at(i, k) = from.at(i, j);
}

template <class T>
Dense<T> allocate_dense(std::vector<T>& storage, std::int64_t rows, std::int64_t cols) {
  storage.resize(checked_size(rows * cols));
  return {storage.data(), rows, cols, 1, rows};
}

// Calls `product(x_column, y_column)` for each column. One that has gaps goes through a copy.
template <class T, class Product>
void for_each_column(const Dense<const T>& x, const Dense<T>& y, Product product) {
  const bool copy_all_x = x.cols > 1 && may_overlap(x, y);  // A column of y would change x.
  const bool copy_x = x.row_stride != 1 && !copy_all_x;
  const bool copy_y = y.row_stride != 1;
  std::vector<T> x_storage;
  std::vector<T> y_storage;
  const Dense<T> x_copy = allocate_dense(x_storage, x.rows, copy_all_x ? x.cols : copy_x ? 1 : 0);
  const Dense<T> y_copy = allocate_dense(y_storage, y.rows, copy_y ? 1 : 0);
  for (std::int64_t j = 0; j < x.cols && copy_all_x; ++j) copy_column(x, j, x_copy, j);

  for (std::int64_t j = 0; j < x.cols; ++j) {
    if (copy_x) copy_column(x, j, x_copy, 0);
    if (copy_y) copy_column(y, j, y_copy, 0);
    const T* in = x.rows == 0  ? nullptr
                  : copy_all_x ? &x_copy.at(0, j)
                  : copy_x     ? x_copy.data
                               : &x.at(0, j);
    T* out = y.rows == 0 ? nullptr : copy_y ? y_copy.data : &y.at(0, j);
    product(Span(in, static_cast<std::size_t>(x.rows)),
            Span(out, static_cast<std::size_t>(y.rows)));
    if (copy_y) copy_column(y_copy, 0, y, j);
  }
}

}  // namespace detail
/** @endcond */

}  // namespace spform

#endif
