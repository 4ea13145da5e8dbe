#include "adapters/store/file/section_reader.hpp"

#include <cstring>

#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::store {
namespace {

// The bytes must be there.
template <class T>
T read_raw(std::string_view bytes, std::size_t offset) {
  T value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

bool lies_inside(const format::SectionEntry& entry, std::uint64_t file_size) {
  if (entry.offset % 8 != 0 || entry.offset > file_size || entry.size > file_size) return false;
  const std::uint64_t checksums = Section::count_blocks(entry.size) * sizeof(std::uint64_t);
  return entry.offset + format::aligned(entry.size) + checksums <= file_size;
}

}  // namespace

SectionReader::SectionReader(Input& input) : name_(input.origin().name), bytes_(input) {
  read_header();
  read_section_table();
}

void SectionReader::read_header() {
  const std::string_view bytes = bytes_.view();
  if (!format::magic.starts_with(bytes.substr(0, format::magic.size()))) {
    throw FatalError(Error("", "this is not a store file: it lacks the magic number")
                         .at(Place{.file = name_})
                         .hint("if it is RDF text, give it another extension than .xstore"));
  }
  if (bytes.size() < sizeof header_) fail("it is truncated inside its header");
  header_ = read_raw<format::Header>(bytes, 0);
  if (header_.format_version > format::version) {
    fail_as_newer(fmt::format("it has format version {}, and this program reads up to {}",
                              header_.format_version, format::version));
  }
  if (header_.format_version == 0) fail("it has no format version");
}

void SectionReader::read_section_table() {
  const std::string_view bytes = bytes_.view();
  const std::size_t end = sizeof header_ + header_.section_count * sizeof(format::SectionEntry);
  if (bytes.size() < end + sizeof(std::uint64_t)) fail("it is truncated inside its header");
  if (hash_bytes(bytes.substr(0, end), 0) != read_raw<std::uint64_t>(bytes, end)) {
    fail("its header does not match its checksum");
  }
  if (bytes.size() != header_.file_size) {
    fail(fmt::format("it is {}, with {} bytes where there should be {}",
                     bytes.size() < header_.file_size ? "truncated" : "too long", bytes.size(),
                     header_.file_size));
  }
  for (std::size_t at = sizeof header_; at < end; at += sizeof(format::SectionEntry)) {
    const auto entry = read_raw<format::SectionEntry>(bytes, at);
    if (!lies_inside(entry, bytes.size())) fail("a section lies outside it");
    if (!untaken_.emplace(entry.kind, entry).second) fail("a section is there twice");
  }
}

const Section& SectionReader::take_section(std::uint32_t kind,
                                           std::optional<Section::IdRange> ids) {
  Section::Layout layout;
  if (const auto found = untaken_.extract(kind)) {
    const format::SectionEntry& entry = found.mapped();
    const char* start = bytes_.view().data() + entry.offset;
    layout = {{start, entry.size},
              reinterpret_cast<const std::uint64_t*>(start + format::aligned(entry.size)),
              header_.content_hash + entry.offset};
  }
  return taken_.emplace_back(name_, layout, ids);
}

std::vector<std::string_view> SectionReader::take_strings(std::uint32_t kind) {
  const Column<char> column = take<char>(kind);
  std::string_view rest(column.all().data(), column.size());
  std::vector<std::string_view> strings;
  while (!rest.empty()) {
    if (rest.size() < sizeof(std::uint32_t)) fail("a section ends inside a value");
    const auto size = read_raw<std::uint32_t>(rest, 0);
    rest.remove_prefix(sizeof size);
    if (rest.size() < size) fail("a section ends inside a value");
    strings.push_back(rest.substr(0, size));
    if (utf8::first_invalid(strings.back()) != std::string_view::npos) fail("a name is not UTF-8");
    rest.remove_prefix(size);
  }
  return strings;
}

void SectionReader::check_all_taken() const {
  for (const auto& [kind, entry] : untaken_) {
    if ((entry.flags & format::required_flag) == 0) continue;
    fail_as_newer(fmt::format("it needs a section of kind {}, unknown to this program", kind));
  }
}

void SectionReader::fail_as_newer(std::string_view reason) const {
  throw FatalError(Error("", "the store file is from a newer xsparql: {}", reason)
                       .at(Place{.file = name_})
                       .hint("update xsparql, or have the data converted to N-Quads or TriG"));
}

}  // namespace xsparql::store
