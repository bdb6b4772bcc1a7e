// Chooses between a write in shares and one by rank 0 alone.
#include <string>

#include "files/files.hpp"
#include "files/matrix_market.hpp"
#include "files/petsc.hpp"
#include "layout/redistribute.hpp"
#include "support/arithmetic.hpp"

namespace spform::mpi {
namespace {

FileKind kind_to_write(const Distributed& matrix, const char* path, const char* file_format,
                       const spform_options& options) {
  // libspform writes every position of the formats without indices.
  if (matrix.format.starts_with("dense") || matrix.format == "diagonal") return FileKind::kOther;
  const std::string name = lower_case(path);
  if (options.gzip != 0 || name.ends_with(".gz") || !can_share_for_writing(path)) {
    return FileKind::kOther;
  }
  std::string format = lower_case(file_format != nullptr ? file_format : "");
  format.erase(format.find_last_not_of(' ') + 1);
  const bool by_name = file_format == nullptr;
  if (by_name ? name.ends_with(".mtx") || name.ends_with(".mm") : format == "mtx") {
    return FileKind::kMatrixMarket;
  }
  // The rows of a skew pattern do not tell which of its entries are -1.
  const bool is_skew_pattern = matrix.symmetry == SPFORM_SKEW &&
                               View(matrix.rows.get()).info.value_type == SPFORM_VALUE_PATTERN;
  const bool is_petsc = by_name ? name.ends_with(".petsc") : format == "petsc";
  return is_petsc && !is_skew_pattern ? FileKind::kPetsc : FileKind::kOther;
}

void write_on_one_rank(const Communicator& comm, const Distributed& matrix, const char* path,
                       const char* file_format, spform_options options, spform_inform& report) {
  spform_options gathering = resources_of(options);
  if (matrix.written_by_columns) gathering.triangle_out = SPFORM_BOTH;
  const Handle full = gather(comm, matrix, 0, nullptr, gathering, report);
  if (comm.rank() == 0) {
    options.strict = 1;
    options.array_base = 0;
    spform_write(full.get(), path, file_format, &options, &report);
    check(report);
  }
  comm.broadcast(report, 0);
}

// Lets libspform refuse the options that the file format has no use for.
void require_usable(spform_options options, const char* file_format) {
  options.strict = 1;
  options.array_base = 0;
  [[maybe_unused]] const FileBytes bytes(import_serial({}, nullptr, {}).get(), file_format,
                                         options);
}

}  // namespace

void write(const Communicator& comm, const Distributed& matrix, const char* path,
           const char* file_format, const spform_options& options, spform_inform& report) {
  const DefaultArithmetic arithmetic;
  if (path == nullptr) fail(SPFORM_ERROR_ARGUMENT, "path is NULL");
  comm.require_same_text("path", path);
  comm.require_same_text("file_format", file_format);
  FileKind kind = FileKind::kOther;
  if (comm.rank() == 0) kind = kind_to_write(matrix, path, file_format, options);
  comm.broadcast(kind, 0);
  if (kind == FileKind::kMatrixMarket) {
    require_usable(options, "mtx");
    write_matrix_market(comm, matrix, path, options, report);
  } else if (kind == FileKind::kPetsc) {
    require_usable(options, "petsc");
    write_petsc(comm, matrix, path, options, report);
  } else {
    write_on_one_rank(comm, matrix, path, file_format, options, report);
  }
}

}  // namespace spform::mpi
