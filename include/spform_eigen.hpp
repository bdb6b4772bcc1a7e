/**
 * @file spform_eigen.hpp
 * @brief From a spform::Matrix to Eigen's sparse matrices, and back. It needs Eigen 3.4 or later.
 */
#ifndef SPFORM_EIGEN_HPP
#define SPFORM_EIGEN_HPP

#include <Eigen/SparseCore>
#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>

#include "spform.hpp"

namespace spform {

/** @cond */
namespace detail {

template <class Sparse>
constexpr const char* eigen_format() {
  return Sparse::IsRowMajor ? "sparse_by_rows" : "sparse_by_columns";
}

template <class Sparse>
Matrix import_compressed(const Sparse& sparse, Symmetry symmetry, const std::string& to,
                         const Options& options, Inform* inform) {
  const auto ne = static_cast<std::size_t>(sparse.nonZeros());
  const Span inner(sparse.innerIndexPtr(), ne);
  Arrays arrays;
  arrays.ptr(Span(sparse.outerIndexPtr(), static_cast<std::size_t>(sparse.outerSize()) + 1));
  arrays.val(Span(sparse.valuePtr(), ne));
  if (Sparse::IsRowMajor) {
    arrays.col(inner);
  } else {
    arrays.row(inner);
  }
  return {
      eigen_format<Sparse>(), symmetry, sparse.rows(), sparse.cols(), arrays, to, options, inform};
}

// Whether the values of a sparse matrix or block are just the first nonZeros() of its valuePtr().
template <class Sparse>
bool values_are_packed(const Sparse& sparse) {
  const auto* outer = sparse.outerIndexPtr();
  if (outer == nullptr) return true;  // A sparse vector.
  if (sparse.isCompressed()) return outer[0] == 0 || sparse.nonZeros() == 0;
  Eigen::Index before = 0;
  for (Eigen::Index k = 0; k < sparse.outerSize(); ++k) {
    if (sparse.innerNonZeroPtr()[k] > 0 && outer[k] != before) return false;
    before += sparse.innerNonZeroPtr()[k];
  }
  return true;
}

struct EigenImport {
  static void refuse_values_at(const void* values, Matrix& matrix) {
    matrix.values_with_gaps_ = values;
  }
};

}  // namespace detail
/** @endcond */

/**
 * An Eigen view of a matrix's own arrays, without a copy. The matrix must be 0-based, with the
 * storage order and types of `Sparse`. The map is valid while the matrix lives, and sees
 * set_values(). It has only the stored entries: for one triangle, take its `selfadjointView`.
 */
template <class Sparse = Eigen::SparseMatrix<double>>
[[nodiscard]] Eigen::Map<const Sparse> view_as_eigen(const Matrix& matrix) {
  using Index = typename Sparse::StorageIndex;
  const Info info = matrix.query();
  const std::string format = detail::eigen_format<Sparse>();
  if (info.format != format || info.array_base != 0) {
    throw Error(ErrorCode::kType, "Eigen needs " + format + " in base 0, not " + info.format +
                                      " in base " + std::to_string(info.array_base) +
                                      ": convert the matrix, or copy it with to_eigen()");
  }
  const Span<const Index> inner = Sparse::IsRowMajor ? matrix.col<Index>() : matrix.row<Index>();
  const auto size = detail::checked_size<Eigen::Index>;
  return {size(info.m),  size(info.n),
          size(info.ne), matrix.ptr<Index>().data(),
          inner.data(),  matrix.val<typename Sparse::Scalar>().data()};
}

/** @cond */
template <class Sparse = Eigen::SparseMatrix<double>>
void view_as_eigen(const Matrix&&) = delete;  // The map would dangle.
/** @endcond */

/** Copies the full matrix, with both triangles, into a `Sparse`. */
template <class Sparse = Eigen::SparseMatrix<double>>
[[nodiscard]] Sparse to_eigen(const Matrix& matrix, const Options& options = {},
                              Inform* inform = nullptr) {
  Options wanted = options;
  wanted.array_base = 0;
  wanted.switch_base = false;
  const bool general =
      matrix.query().symmetry == Symmetry::kGeneral && options.symmetrize == Symmetrize::kNone;
  wanted.symmetry_out = general ? SymmetryOut::kKeep : SymmetryOut::kGeneral;
  wanted.index_type = static_cast<IndexType>(detail::index_tag<typename Sparse::StorageIndex>());
  wanted.value_type = static_cast<ValueType>(detail::value_tag<typename Sparse::Scalar>());
  const Matrix full = matrix.convert(detail::eigen_format<Sparse>(), wanted, inform);
  return view_as_eigen<Sparse>(full);
}

/**
 * Imports an Eigen sparse matrix or expression. Compressed storage is read in place. If the
 * symmetry is not general, `options.triangle_in` says what `sparse` holds.
 *
 * With keep_map, set_values() takes the values in the order of compressed storage. It refuses the
 * `valuePtr()` of `sparse` if that has gaps.
 */
template <class Derived>
[[nodiscard]] Matrix from_eigen(const Eigen::SparseMatrixBase<Derived>& sparse,
                                Symmetry symmetry = Symmetry::kGeneral, const std::string& to = {},
                                const Options& options = {}, Inform* inform = nullptr) {
  if (options.array_base != 0) {
    throw Error(ErrorCode::kOptions,
                "Eigen's indices start at 0: import with array_base = 0, then convert");
  }
  if constexpr (std::is_base_of_v<Eigen::SparseCompressedBase<Derived>, Derived>) {
    const Derived& stored = sparse.derived();
    // A sparse vector has no pointers, and those of a block do not start at 0.
    if (stored.isCompressed() && stored.outerIndexPtr() && stored.outerIndexPtr()[0] == 0) {
      return detail::import_compressed(stored, symmetry, to, options, inform);
    }
  }
  constexpr int kOrder = Derived::IsRowMajor ? Eigen::RowMajor : Eigen::ColMajor;
  Eigen::SparseMatrix<typename Derived::Scalar, kOrder, typename Derived::StorageIndex> copy(
      sparse);
  copy.makeCompressed();
  Matrix matrix = detail::import_compressed(copy, symmetry, to, options, inform);
  if constexpr (std::is_base_of_v<Eigen::SparseCompressedBase<Derived>, Derived>) {
    if (options.keep_map && !detail::values_are_packed(sparse.derived())) {
      detail::EigenImport::refuse_values_at(sparse.derived().valuePtr(), matrix);
    }
  }
  return matrix;
}

/**
 * from_eigen() for a matrix that is not const. With keep_map, one that has gaps is compressed
 * first, so that set_values() can take its `valuePtr()`.
 */
template <class Scalar, int kOrder, class Index>
[[nodiscard]] Matrix from_eigen(Eigen::SparseMatrix<Scalar, kOrder, Index>& sparse,
                                Symmetry symmetry = Symmetry::kGeneral, const std::string& to = {},
                                const Options& options = {}, Inform* inform = nullptr) {
  if (options.keep_map && !detail::values_are_packed(sparse)) sparse.makeCompressed();
  return from_eigen(std::as_const(sparse), symmetry, to, options, inform);
}

/** from_eigen() for a temporary. */
template <class Scalar, int kOrder, class Index>
[[nodiscard]] Matrix from_eigen(Eigen::SparseMatrix<Scalar, kOrder, Index>&& sparse,
                                Symmetry symmetry = Symmetry::kGeneral, const std::string& to = {},
                                const Options& options = {}, Inform* inform = nullptr) {
  return from_eigen(sparse, symmetry, to, options, inform);
}

}  // namespace spform

#endif
