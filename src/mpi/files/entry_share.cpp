#include "files/entry_share.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "files/line_share.hpp"

namespace spform::mpi {
namespace {

[[noreturn]] void fail_at_line(int flag, int64_t line, std::string_view message) {
  Fault fault = make_fault(flag, message);
  fault.inform.line = line;
  throw Failure(fault);
}

[[noreturn]] void refuse_surplus(int64_t line, int64_t declared) {
  fail_at_line(SPFORM_ERROR_SYNTAX, line,
               text("there are more entries than the ", declared,
                    " that the file declares: ", set_option("ignore_count"), " to read them all"));
}

}  // namespace

EntryShare::EntryShare(const Communicator& comm, const SharedInput& file, const FileHeader& header,
                       const spform_options& options, spform_inform& report)
    : file_(file),
      header_(header),
      options_(resources_of(options)),
      index_size_(std::max(header.m, header.n) < kMax32 ? sizeof(int32_t) : sizeof(int64_t)),
      reals_(reals_in_entry(header)) {
  options_.zero_based_file = options.zero_based_file;
  const RowSplit bytes = RowSplit::equal(file.size() - header.bytes, comm.size());
  begin_ = header.bytes + bytes.first(comm.rank());
  end_ = begin_ + bytes.count(comm.rank());
  parse();
  settle_count(comm, report);
}

void EntryShare::parse() {
  LineShare share(file_, begin_, end_);
  EntryLine entry;
  for (std::string_view line = share.next(); !line.empty(); line = share.next()) {
    ++lines_;
    if (!parse_plain_entry(line, header_, entry)) {
      if (is_blank_or_comment(line)) continue;
      if (!parse_with_libspform(line, entry)) {
        refused_offset_ = share.offset() - std::ssize(line);
        return;
      }
    }
    add(entry, share.offset() - begin_);
  }
}

bool EntryShare::parse_with_libspform(std::string_view line, EntryLine& entry) {
  spform_options options = options_;
  options.threads = 1;
  options.out_of_range = SPFORM_OUT_OF_RANGE_DROP;
  spform_inform inform;
  Handle matrix = read_serial(excerpt_as_file(line, header_, SPFORM_GENERAL, 1), options, inform);
  if (!matrix) {
    refusal_ = inform;
    return false;
  }
  const View view(matrix.get());
  only_integers_ = only_integers_ && view.info.integer_values != 0;
  entry = {};
  if (view.info.ne == 0) return true;  // The import will refuse it, or count it.
  const int file_base = options.zero_based_file != 0 ? 0 : 1;
  entry.row = view.row[0] + file_base;
  entry.col = view.col[0] + file_base;
  std::copy_n(static_cast<const double*>(view.arrays.val), reals_, entry.value.begin());
  int known = 0;
  for (const auto& [earlier, number] : warnings_) known |= earlier.flag;
  if ((inform.flag & ~known) != 0) warnings_.emplace_back(inform, lines_);
  return true;
}

void EntryShare::add(const EntryLine& entry, int64_t bytes_done) {
  if (count_ == capacity_) grow(bytes_done);
  with_integer_type(index_size_, [&]<class Index>(Index) {
    row_.as<Index>()[count_] = entry.row > header_.m ? -1 : static_cast<Index>(entry.row);
    col_.as<Index>()[count_] = entry.col > header_.n ? -1 : static_cast<Index>(entry.col);
  });
  for (int part = 0; part < reals_; ++part)
    val_.as<double>()[count_ * reals_ + part] = entry.value[part];
  ++count_;
}

// The first lines tell how many will follow, so the arrays seldom grow more than once.
void EntryShare::grow(int64_t bytes_done) {
  constexpr int64_t kSample = 1024;
  const double expected = static_cast<double>(count_) * static_cast<double>(end_ - begin_) /
                          static_cast<double>(bytes_done);
  const int64_t shortest_line = 2 * (2 + reals_);
  capacity_ = std::max(static_cast<int64_t>(1.1 * expected), count_ + count_ / 4) + kSample;
  capacity_ = std::min(capacity_, std::max((end_ - begin_) / shortest_line + 2, count_ + 1));
  for (const auto& [array, size] : {std::pair{&row_, index_size_}, std::pair{&col_, index_size_},
                                    std::pair{&val_, reals_ * sizeof(double)}}) {
    Buffer larger(capacity_, size, options_.memory_limit);
    if (count_ > 0) std::memcpy(larger.data(), array->data(), count_ * size);
    *array = std::move(larger);
  }
}

// What follows the last entry: another matrix or other text gives a warning.
spform_inform EntryShare::judge_rest() const {
  constexpr int64_t kEnoughToJudge = 64 << 10;
  spform_inform inform;
  read_serial(
      excerpt_as_file(file_.read_text(refused_offset_, kEnoughToJudge), header_, SPFORM_GENERAL, 0),
      options_, inform);
  if (inform.flag < 0) {
    refuse_surplus(lines_before_ + lines_ + std::max<int64_t>(inform.line - kLineInExcerpt, 0),
                   header_.ne);
  }
  return with_true_line(inform, kLineInExcerpt, lines_before_ + lines_);
}

void EntryShare::settle_count(const Communicator& comm, spform_inform& report) {
  // One process would not look beyond the first line that is no entry.
  const int64_t last_rank =
      comm.reduce(refused_offset_ >= 0 ? comm.rank() : comm.size() - 1, MPI_MIN);
  if (comm.rank() > last_rank) {
    count_ = 0;
    warnings_.clear();
    only_integers_ = true;
  }
  std::array before{count_, lines_};
  comm.sum_below(before);
  entries_before_ = before[0];
  lines_before_ = header_.lines + before[1];

  const int64_t through_here = entries_before_ + count_;
  if (entries_before_ <= header_.ne && through_here > header_.ne) {
    refuse_surplus(line_of(header_.ne - entries_before_).number, header_.ne);
  }
  spform_inform warnings = blank_inform();
  for (const auto& [inform, number] : warnings_) {
    add_warnings(warnings, with_true_line(inform, kLineInExcerpt, lines_before_ + number));
  }
  if (comm.rank() == last_rank && through_here < header_.ne) {
    // What libspform says of the declared count is true only of the excerpt.
    if (refused_offset_ >= 0 && std::strstr(refusal_.message, "declared") == nullptr) {
      check(with_true_line(refusal_, kLineInExcerpt, lines_before_ + lines_));
    }
    fail_at_line(SPFORM_ERROR_TRUNCATED, lines_before_ + lines_,
                 text("the entries end after ", through_here, " of the ", header_.ne,
                      " that the file declares: ", set_option("ignore_count"), " to read those"));
  }
  if (comm.rank() == last_rank && through_here == header_.ne && refused_offset_ >= 0) {
    add_warnings(warnings, judge_rest());
  }
  comm.collect_warnings(warnings, report);
  only_integers_ = !comm.any(!only_integers_);
}

Triplets EntryShare::borrow_triplets() const {
  Triplets triplets;
  triplets.row = {row_.data(), index_size_};
  triplets.col = {col_.data(), index_size_};
  triplets.count = count_;
  triplets.base = options_.zero_based_file != 0 ? 0 : 1;
  return triplets;
}

Entries EntryShare::take_entries() {
  Entries entries{borrow_triplets(), reals_ > 0 ? val_.data() : nullptr, nullptr, true};
  entries.triplets.own_rows = std::move(row_);
  entries.triplets.own_cols = std::move(col_);
  entries.own_values = std::move(val_);
  return entries;
}

FoundLine EntryShare::line_of(int64_t k) const {
  LineShare share(file_, begin_, end_);
  int64_t number = lines_before_;
  for (std::string_view line = share.next(); !line.empty(); line = share.next()) {
    ++number;
    if (!is_blank_or_comment(line) && k-- == 0) return {number, std::string(line)};
  }
  fail(SPFORM_ERROR_IO, "the file changed while it was read");
}

}  // namespace spform::mpi
