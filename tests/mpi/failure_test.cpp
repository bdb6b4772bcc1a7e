// One rank goes wrong. All must return the same fault, and leave what existed as it was.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <new>
#include <utility>

#include "ranks.hpp"

namespace {

int64_t allocations_left = -1;  // Negative: none fails.

void* allocate(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  if ((allocations_left >= 0 && allocations_left-- == 0) ||
      posix_memalign(&memory, alignment, bytes + 1) != 0) {
    throw std::bad_alloc();
  }
  return memory;
}

}  // namespace

void* operator new(std::size_t bytes) { return allocate(bytes, alignof(std::max_align_t)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return allocate(bytes, std::max(static_cast<std::size_t>(alignment), sizeof(void*)));
}
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return std::malloc(bytes + 1);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}

namespace ranks {
namespace {

// The arguments of a sound import, for one rank to change.
struct Arguments {
  Triplets own{{0, 1, 2}, {0, 1, 2}, {1, 2, 3}};
  spform_arrays arrays = own.arrays();
  const char* from = "coordinate";
  int symmetry = SPFORM_GENERAL;
  int64_t m = 3;
  int64_t local_rows = -1;
  spform_options options{};
};

void expect_refusal(int flag, const std::string& words,
                    const std::function<void(Arguments&)>& change) {
  SCOPED_TRACE(words);
  Arguments a;
  if (rank() == last()) change(a);
  const Parallel parallel =
      call<spform_distributed>(a.options, spform_mpi_import, MPI_COMM_WORLD, a.from, a.symmetry,
                               a.m, 3, 3, &a.arrays, a.local_rows);
  expect_failure(parallel.inform, flag, last(), words);
  EXPECT_EQ(parallel.get(), nullptr);
}

void expect_no_temporary_file() {
  for (const auto& file : std::filesystem::directory_iterator(scratch(""))) {
    EXPECT_NE(file.path().extension(), ".tmp");
  }
}

TEST(Failure, BadInputOnOneRank) {
  expect_refusal(SPFORM_ERROR_OUT_OF_RANGE, "entry 1: col[1] = 7",
                 [](Arguments& a) { a.own.col[1] = 7; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "row is NULL",
                 [](Arguments& a) { a.arrays.row = nullptr; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "from is NULL", [](Arguments& a) { a.from = nullptr; });
  expect_refusal(SPFORM_ERROR_FORMAT, "cooo", [](Arguments& a) { a.from = "cooo"; });
  expect_refusal(SPFORM_ERROR_SHAPE, "has 0 elements",
                 [](Arguments& a) { a.arrays.check_lengths = 1; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "index_type",
                 [](Arguments& a) { a.arrays.index_type = 9; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "reserved",
                 [](Arguments& a) { a.options.reserved[7] = 1; });
  expect_refusal(SPFORM_ERROR_OPTIONS, "gzip has no effect",
                 [](Arguments& a) { a.options.gzip = 1; });
  expect_refusal(SPFORM_ERROR_MEMORY_LIMIT, "memory_limit",
                 [](Arguments& a) { a.options.memory_limit = 8; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "local_rows", [](Arguments& a) { a.local_rows = 4; });
  expect_refusal(SPFORM_ERROR_PTR, "must not decrease", [](Arguments& a) {
    static const int ptr[] = {0, 2, 1, 3};
    a.from = "csr";
    a.arrays.ptr = ptr;
  });
}

TEST(Failure, ArgumentsThatDisagree) {
  if (size() == 1) return;
  expect_refusal(SPFORM_ERROR_ARGUMENT, "m is 4, but 3 on rank 0", [](Arguments& a) { a.m = 4; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "symmetry",
                 [](Arguments& a) { a.symmetry = SPFORM_SYMMETRIC; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "on every rank", [](Arguments& a) { a.local_rows = 1; });
  expect_refusal(SPFORM_ERROR_OPTIONS, "keep_map is 1",
                 [](Arguments& a) { a.options.keep_map = 1; });
  expect_refusal(SPFORM_ERROR_OPTIONS, "is 0.5, but 0",
                 [](Arguments& a) { a.options.drop_below = 0.5; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "float values",
                 [](Arguments& a) { a.arrays.value_type = SPFORM_VALUE_FLOAT; });
  expect_refusal(SPFORM_ERROR_ARGUMENT, "no values", [](Arguments& a) { a.arrays.val = nullptr; });
  expect_failure(Triplets().import(SPFORM_GENERAL, 99, 1, {}, 2).inform, SPFORM_ERROR_ARGUMENT,
                 last(), "must add up to 99");

  const Parallel parallel = share_of(random_triplets(4, 4, 9)).import(SPFORM_GENERAL, 4, 4);
  const bool odd = rank() == last();
  expect_failure(
      call<spform_matrix>({}, spform_mpi_gather, parallel.get(), odd ? 1 : 0, nullptr).inform,
      SPFORM_ERROR_ARGUMENT, last(), "root");
  expect_failure(
      call<spform_distributed>({}, spform_mpi_redistribute, parallel.get(), odd ? -2 : -1).inform,
      SPFORM_ERROR_ARGUMENT, last(), "local_rows");
  const std::string path = scratch(odd ? "b.mtx" : "a.mtx");
  spform_inform inform;
  spform_mpi_write(parallel.get(), path.c_str(), nullptr, nullptr, &inform);
  expect_failure(inform, SPFORM_ERROR_ARGUMENT, last(), "path");
  EXPECT_FALSE(std::filesystem::exists(path));
}

TEST(Failure, NoCommunicatorOrHandle) {
  const spform_arrays arrays{};
  spform_inform inform;
  spform_distributed* matrix = nullptr;
  EXPECT_EQ(
      spform_mpi_import(MPI_COMM_NULL, "coo", 0, 1, 1, 0, &arrays, -1, &matrix, nullptr, nullptr),
      SPFORM_ERROR_ARGUMENT);
  spform_mpi_import(MPI_COMM_WORLD, "coo", 0, 1, 1, 0, &arrays, -1,
                    rank() == last() ? nullptr : &matrix, nullptr, &inform);
  expect_failure(inform, SPFORM_ERROR_ARGUMENT, last(), "matrix is NULL");
  EXPECT_EQ(spform_mpi_set_values(nullptr, 0, nullptr, 0, nullptr), SPFORM_ERROR_ARGUMENT);
  EXPECT_EQ(spform_mpi_redistribute(nullptr, -1, &matrix, nullptr, nullptr), SPFORM_ERROR_ARGUMENT);
  expect_failure(
      call<spform_distributed>({}, spform_mpi_scatter, MPI_COMM_WORLD, last(), nullptr, -1).inform,
      SPFORM_ERROR_ARGUMENT, last(), "source is NULL");
  spform_mpi_free(&matrix);
  spform_mpi_free(nullptr);
}

TEST(Failure, AnIntercommunicator) {
  if (size() == 1) return;
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm joined = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank() % 2, rank(), &half);
  MPI_Intercomm_create(half, 0, MPI_COMM_WORLD, 1 - rank() % 2, 0, &joined);
  const Parallel parallel = call<spform_distributed>({}, spform_mpi_read, joined, "a.mtx", -1);
  EXPECT_EQ(parallel.inform.flag, SPFORM_ERROR_ARGUMENT);
  MPI_Comm_free(&joined);
  MPI_Comm_free(&half);
}

TEST(Failure, RefusedValuesLeaveTheOldOnes) {
  Arguments a;
  a.options.keep_map = a.options.require_positive_diagonal = 1;
  const Parallel parallel = a.own.import(SPFORM_GENERAL, 3, 3, a.options);
  const std::string before = rows_in_words(rows_of(parallel));
  const auto expect_refused = [&](int flag, int culprit, int type, std::vector<double> val) {
    if (rank() != last()) val = {9, 9, 9};
    spform_inform inform;
    spform_mpi_set_values(parallel.get(), rank() == last() ? type : SPFORM_VALUE_DOUBLE, val.data(),
                          std::ssize(val), &inform);
    expect_failure(inform, flag, culprit);
    EXPECT_EQ(rows_in_words(rows_of(parallel)), before);
  };
  expect_refused(SPFORM_ERROR_SHAPE, last(), SPFORM_VALUE_DOUBLE, {9, 9});
  expect_refused(SPFORM_ERROR_TYPE, last(), SPFORM_VALUE_FLOAT, {9, 9, 9});
  // The sum is at fault, and its first entry stands for it.
  expect_refused(SPFORM_ERROR_NOT_POSITIVE, 0, SPFORM_VALUE_DOUBLE, {9, 9, -999});

  spform_inform inform;
  spform_mpi_set_values(a.own.import(SPFORM_GENERAL, 3, 3).get(), 0, a.own.val.data(), 3, &inform);
  expect_failure(inform, SPFORM_ERROR_NO_MAP, 0, "keep_map");
}

TEST(Failure, AWriteThatFailsOnOneRankLeavesTheFile) {
  const Parallel parallel = share_of(random_triplets(40, 40, 900)).import(SPFORM_GENERAL, 40, 40);
  for (const char* name : {"kept.mtx", "kept.petsc", "kept.rb"}) {
    const std::string path = scratch(name);
    const int writer = path.ends_with(".rb") ? 0 : last();
    put_file(path, "old");
    rlimit earlier{};
    getrlimit(RLIMIT_FSIZE, &earlier);
    const rlimit small{100, earlier.rlim_max};
    if (rank() == writer) setrlimit(RLIMIT_FSIZE, &small);
    spform_inform inform;
    spform_mpi_write(parallel.get(), path.c_str(), nullptr, nullptr, &inform);
    setrlimit(RLIMIT_FSIZE, &earlier);
    expect_failure(inform, SPFORM_ERROR_IO, writer, "cannot write");
    EXPECT_EQ(inform.system_error, EFBIG);
    EXPECT_EQ(bytes_of(path), "old");
    expect_no_temporary_file();
  }
}

TEST(Failure, AFileThatOnlyRank0Sees) {
  namespace fs = std::filesystem;
  expect_failure(
      call<spform_distributed>({}, spform_mpi_read, MPI_COMM_WORLD, scratch("none").c_str(), -1)
          .inform,
      SPFORM_ERROR_IO, 0, "cannot open");
  if (size() == 1) return;
  const std::string file = "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1\n";
  put_file(scratch("here.mtx"), file);
  const Parallel parallel = Triplets().import(SPFORM_GENERAL, 1, 1);
  const fs::path earlier = fs::current_path();
  fs::create_directories(scratch("elsewhere"));
  fs::current_path(scratch(rank() == last() ? "elsewhere" : ""));
  spform_inform inform;
  spform_mpi_write(parallel.get(), "here.mtx", nullptr, nullptr, &inform);
  expect_failure(inform, SPFORM_ERROR_IO, last(), "same folder");
  expect_failure(
      call<spform_distributed>({}, spform_mpi_read, MPI_COMM_WORLD, "here.mtx", -1).inform,
      SPFORM_ERROR_IO, last(), "same folder");
  fs::current_path(earlier);
  EXPECT_EQ(bytes_of(scratch("here.mtx")), file);
  expect_no_temporary_file();
}

// Fails each allocation of one rank in turn, until the call needs no more and gives `final_flag`.
void fail_each_allocation(
    int victim, int final_flag, const std::function<spform_inform()>& attempt,
    const std::function<void()>& after_failure = [] {}) {
  for (int64_t allowed = 0;; ++allowed) {
    allocations_left = rank() == victim ? allowed : -1;
    const spform_inform inform = attempt();
    int unused = allocations_left >= 0 ? 1 : 0;
    allocations_left = -1;
    MPI_Bcast(&unused, 1, MPI_INT, victim, MPI_COMM_WORLD);
    if (unused != 0) {
      EXPECT_EQ(inform.flag, final_flag) << inform.message;
      EXPECT_GT(allowed, 0);
      return;
    }
    // Another rank's fault may be reported first.
    if (final_flag >= 0 || inform.flag != final_flag)
      expect_failure(inform, SPFORM_ERROR_MEMORY, victim);
    after_failure();
  }
}

TEST(Allocation, FailsInImportsAndMoves) {
  const Triplets own = share_of(random_triplets(6, 6, 40, true));
  spform_options options{};
  options.keep_map = options.insert_diagonal = options.require_finite = 1;
  const auto import = [&] { return own.import(SPFORM_SYMMETRIC, 6, 6, options).inform; };
  fail_each_allocation(last(), SPFORM_WARNING_DUPLICATES, import);
  options.duplicates = SPFORM_DUPLICATES_REJECT;
  fail_each_allocation(0, SPFORM_ERROR_DUPLICATE, import);

  const Parallel parallel = own.import(SPFORM_SYMMETRIC, 6, 6);
  fail_each_allocation(last(), 0, [&] {
    return call<spform_distributed>({}, spform_mpi_redistribute, parallel.get(),
                                    SPFORM_MPI_EQUAL_ENTRIES)
        .inform;
  });
  fail_each_allocation(last(), 0, [&] {
    spform_mpi_blocks blocks;
    spform_inform inform;
    spform_mpi_split(parallel.get(), -1, &blocks, &inform);
    return inform;
  });
}

TEST(Allocation, IsNotNeededForNewValues) {
  const Triplets own = share_of(random_triplets(6, 6, 40, true));
  spform_options options{};
  options.keep_map = options.require_finite = 1;
  options.value_type = SPFORM_VALUE_FLOAT;
  const Parallel parallel = own.import(SPFORM_SYMMETRIC, 6, 6, options);
  spform_mpi_blocks blocks;
  spform_mpi_split(parallel.get(), -1, &blocks, nullptr);
  allocations_left = 0;
  const int flag = spform_mpi_set_values(parallel.get(), SPFORM_VALUE_DOUBLE, own.val.data(),
                                         std::ssize(own.val), nullptr);
  EXPECT_EQ(std::exchange(allocations_left, -1), 0);
  EXPECT_EQ(flag, 0);
}

TEST(Allocation, FailsInFiles) {
  const std::string source = scratch("source.mtx");
  put_file(source, "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 1\n3 2 2\n2 3 inf\n");
  const auto read = [](const std::string& path) {
    return call<spform_distributed>({}, spform_mpi_read, MPI_COMM_WORLD, path.c_str(), -1);
  };
  const Parallel parallel = read(source);
  for (const auto& [name, victim] :
       {std::pair{"new.mtx", last()}, {"new.petsc", 0}, {"new.rb", 0}}) {
    SCOPED_TRACE(name);
    const std::string path = scratch(name);
    put_file(path, "old");
    const auto write = [&] {
      spform_inform inform;
      spform_mpi_write(parallel.get(), path.c_str(), nullptr, nullptr, &inform);
      return inform;
    };
    fail_each_allocation(victim, 0, write, [&] {
      EXPECT_EQ(bytes_of(path), "old");
      expect_no_temporary_file();
      MPI_Barrier(MPI_COMM_WORLD);
    });
    fail_each_allocation(victim, 0, [&] { return read(path).inform; });
  }
}

}  // namespace
}  // namespace ranks
