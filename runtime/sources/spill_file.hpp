#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace xsparql {

// Room on disk, in TMPDIR or /tmp, for what does not fit in memory. The file has no name, so it
// vanishes however the process ends. Every failure is a FatalError. MemoryGauge tells when one is
// needed.
class SpillFile {
 public:
  // A range of bytes.
  struct Extent {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
  };

  SpillFile();
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;
  ~SpillFile();

  std::uint64_t size() const { return written_ + pending_.size(); }
  // Both are buffered. A record is read back whole, by a SpillReader.
  void append(std::string_view bytes);
  void append_record(std::string_view record);
  // Fills the buffer with bytes that have been appended.
  void read(std::uint64_t offset, std::span<char> buffer);
  // Gives the disk back the room of bytes that will not be read again.
  void discard(Extent extent) const;

 private:
  void write(std::string_view bytes);
  void flush();
  [[noreturn]] void fail(std::string_view action) const;

  std::string folder_;
  int descriptor_;
  std::uint64_t written_ = 0;
  std::string pending_;
};

// Reads records in order. Any number may read one file, while it grows, on the file's one thread.
class SpillReader {
 public:
  static constexpr std::size_t buffer_size = std::size_t{64} << 10U;

  SpillReader(SpillFile& file, SpillFile::Extent records) : file_(&file), unread_(records) {}

  // Nothing at the end. The view is good until the next call, or until the reader moves.
  std::optional<std::string_view> next();

 private:
  void hold(std::size_t size);

  SpillFile* file_;
  SpillFile::Extent unread_;
  std::string buffer_;
  std::size_t taken_ = 0;
};

// A number in as few bytes as it needs.
void append_varint(std::string& bytes, std::uint64_t number);
std::uint64_t take_varint(std::string_view& bytes);

}  // namespace xsparql
