#include "adapters/io/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <exception>

#include "adapters/io/addresses.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::io {
namespace {

class ArchiveReader {
 public:
  explicit ArchiveReader(std::unique_ptr<Input> packed) : packed_(std::move(packed)) {
    archive_read_support_filter_xz(archive_.get());
    archive_read_support_format_zip_streamable(archive_.get());
    archive_read_support_format_tar(archive_.get());
    archive_read_support_format_raw(archive_.get());
    check(archive_read_open(archive_.get(), this, nullptr, &ArchiveReader::feed, nullptr));
  }

  const Input::Origin& origin() const { return packed_->origin(); }

  // Its name, or nothing at the end. What macOS adds for its own use does not count.
  std::optional<std::string> next_file() {
    archive_entry* entry = nullptr;
    while (check(archive_read_next_header(archive_.get(), &entry)) != ARCHIVE_EOF) {
      const char* given = archive_entry_pathname(entry);
      std::string name = given == nullptr ? "" : given;
      const bool is_metadata = name.starts_with("._") || name.find("/._") != std::string::npos;
      if (archive_entry_filetype(entry) == AE_IFREG && !is_metadata) return name;
    }
    return std::nullopt;
  }

  std::size_t read(std::span<char> buffer) {
    const la_ssize_t count = archive_read_data(archive_.get(), buffer.data(), buffer.size());
    return static_cast<std::size_t>(check(count < 0 ? ARCHIVE_FATAL : count));
  }

 private:
  // No exception may pass through the library.
  static la_ssize_t feed(archive* /*archive*/, void* self, const void** bytes) {
    auto& reader = *static_cast<ArchiveReader*>(self);
    try {
      *bytes = reader.chunk_.data();
      return static_cast<la_ssize_t>(reader.packed_->read(reader.chunk_));
    } catch (...) {
      reader.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  // A warning is only about an entry's name or attributes.
  la_ssize_t check(la_ssize_t status) const {
    if (failure_) std::rethrow_exception(failure_);
    if (status >= 0 || status == ARCHIVE_WARN) return status;
    const char* reason = archive_error_string(archive_.get());
    throw Error("", "cannot read the archive {}: {}", origin().name,
                reason == nullptr ? "it is damaged" : reason);
  }

  std::unique_ptr<Input> packed_;
  std::vector<char> chunk_ = std::vector<char>(std::size_t{64} * 1024);
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
};

class ArchivedFile final : public Input {
 public:
  ArchivedFile(Origin origin, std::unique_ptr<ArchiveReader> reader)
      : Input(std::move(origin)), reader_(std::move(reader)) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    if (!reader_) return 0;
    if (const std::size_t count = reader_->read(buffer); count != 0) return count;
    if (std::exchange(reader_, nullptr)->next_file()) {
      throw Error("", "the archive {} holds more than one file", origin().name)
          .hint("unpack it, and name the file that you want");
    }
    return 0;
  }

  std::unique_ptr<ArchiveReader> reader_;
};

bool is_archive(Input& input) {
  constexpr std::string_view tar_mark("ustar\0", 6);
  constexpr std::string_view gnu_tar_mark("ustar  \0", 8);
  constexpr std::size_t mark_offset = 257;
  const std::string_view start = input.peek(mark_offset + gnu_tar_mark.size());
  const std::string_view mark = start.substr(std::min(mark_offset, start.size()));
  return start.starts_with("PK\x03\x04") || start.starts_with("\xFD\x37zXZ") ||
         mark.starts_with(tar_mark) || mark == gnu_tar_mark;
}

// By its start too, since some programs export text under such a name.
bool is_workbook(Input& input) {
  const std::string& extension = input.origin().extension;
  if (!extension.starts_with("xls") && extension != "ods") return false;
  const std::string_view start = input.peek(4);
  return start == "PK\x03\x04" || start == "\xD0\xCF\x11\xE0";
}

}  // namespace

std::unique_ptr<Input> open_archive(std::unique_ptr<Input> input) {
  if (is_workbook(*input)) {
    throw Error("", "cannot read {}: it is a spreadsheet's workbook", input->origin().name)
        .hint("save the sheet as CSV");
  }
  if (!is_archive(*input)) return input;
  auto reader = std::make_unique<ArchiveReader>(std::move(input));
  Input::Origin origin = reader->origin();
  const std::optional<std::string> file = reader->next_file();
  if (!file) throw Error("", "the archive {} holds no file", origin.name);
  origin.path.clear();
  origin.media_type.clear();
  origin.extension = extension_of_name(*file);
  // What xz alone has compressed has no name of its own.
  if (origin.extension.empty())
    origin.extension = extension_of(origin.uri.substr(0, origin.uri.rfind('.')));
  return std::make_unique<ArchivedFile>(std::move(origin), std::move(reader));
}

}  // namespace xsparql::io
