// A regular file that all ranks can open, and of which each reads or writes its own bytes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/communicator.hpp"

namespace spform::mpi {

class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  int number = -1;
};

// Whether ranks can go to their own places in it. Pipes, devices and "-" have none.
bool can_share_for_reading(const char* path);
// Also whether a new file can take its name.
bool can_share_for_writing(const char* path);

class SharedInput {
 public:
  explicit SharedInput(std::string path);

  [[nodiscard]] int64_t size() const { return size_; }
  void read(int64_t offset, void* to, int64_t count) const;
  // At most `count` bytes.
  [[nodiscard]] std::string read_text(int64_t offset, int64_t count) const;

 private:
  std::string path_;
  Descriptor file_;
  int64_t size_ = 0;
};

// A temporary file beside the target. It takes the target's name once every rank has written.
class SharedOutput {
 public:
  // Collective.
  SharedOutput(const Communicator& comm, std::string path);

  void write(int64_t offset, std::string_view bytes);
  // Collective. It must be the last thing in a call that can fail.
  void commit();

 private:
  // Rank 0 removes the file, unless it has been renamed.
  struct Temporary {
    Temporary() = default;
    Temporary(const Temporary&) = delete;
    Temporary& operator=(const Temporary&) = delete;
    ~Temporary();

    std::string name;
    bool is_ours = false;
  };

  void create();
  void force_to_disk() const;
  void close();

  const Communicator& comm_;
  std::string path_;
  std::string target_;  // Where the links of the path lead.
  bool replaces_ = false;
  Temporary temporary_;
  Descriptor file_;
};

}  // namespace spform::mpi
