#include "adapters/store/file/section_writer.hpp"

namespace xsparql::store {
namespace {

template <class T>
void append_raw(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void write_section(std::string_view bytes, std::uint64_t seed, Output& output) {
  std::string trailer(format::aligned(bytes.size()) - bytes.size(), '\0');
  for (std::size_t offset = 0; offset < bytes.size(); offset += Section::block_size) {
    const std::string_view block = bytes.substr(offset, Section::block_size);
    append_raw(trailer, hash_bytes(block, seed + offset));
    output.write(block);
  }
  output.write(trailer);
}

}  // namespace

void SectionWriter::add_bytes(std::uint32_t kind, std::string_view bytes, std::uint32_t flags) {
  if (!bytes.empty()) sections_.push_back({kind, flags, bytes});
}

void SectionWriter::add_strings(std::uint32_t kind, std::span<const std::string> strings,
                                std::uint32_t flags) {
  std::string& bytes = packed_.emplace_back();
  for (const std::string& text : strings) {
    append_raw(bytes, static_cast<std::uint32_t>(text.size()));
    bytes += text;
  }
  add_bytes(kind, bytes, flags);
}

void SectionWriter::write(Output& output) const {
  format::Header header{.format_version = format::version,
                        .section_count = static_cast<std::uint32_t>(sections_.size())};
  format::magic.copy(header.signature.data(), header.signature.size());
  header.file_size =
      sizeof header + sections_.size() * sizeof(format::SectionEntry) + sizeof(std::uint64_t);
  std::vector<format::SectionEntry> table;
  for (const auto& [kind, flags, bytes] : sections_) {
    table.push_back({kind, flags, header.file_size, bytes.size()});
    header.file_size +=
        format::aligned(bytes.size()) + Section::count_blocks(bytes.size()) * sizeof(std::uint64_t);
    header.content_hash = hash_bytes(bytes, header.content_hash);
  }

  std::string front;
  append_raw(front, header);
  for (const format::SectionEntry& entry : table) append_raw(front, entry);
  append_raw(front, hash_bytes(front, 0));
  output.write(front);
  for (std::size_t i = 0; i < table.size(); ++i) {
    write_section(sections_[i].bytes, header.content_hash + table[i].offset, output);
  }
}

}  // namespace xsparql::store
