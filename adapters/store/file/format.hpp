#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

// The container of a store file. Files that exist fix all of this: add, but never change.
namespace xsparql::store::format {

static_assert(std::endian::native == std::endian::little, "arrays are mapped as they are stored");

constexpr std::string_view magic = "\x89XSTORE\n";
constexpr std::uint32_t version = 1;

// The section table follows it, and then the checksum of the two.
struct Header {
  std::array<char, magic.size()> signature;
  std::uint32_t format_version;
  std::uint32_t section_count;
  std::uint64_t file_size;
  // Seeds the blocks' checksums, so that a block of another file does not pass.
  std::uint64_t content_hash;
};

// A section starts at a multiple of 8, and its blocks' checksums at the first one after it.
struct SectionEntry {
  std::uint32_t kind;
  std::uint32_t flags;
  std::uint64_t offset;
  std::uint64_t size;
};

static_assert(sizeof(Header) == 32 && sizeof(SectionEntry) == 24);

// A reader that does not know the kind must refuse the file. Without the flag it skips the section.
constexpr std::uint32_t required_flag = 1;

constexpr std::uint64_t aligned(std::uint64_t offset) { return (offset + 7) / 8 * 8; }

// The kinds of section. One that is empty is left out.
constexpr std::uint32_t term_classes = 1;
constexpr std::uint32_t term_entries = 2;
constexpr std::uint32_t term_text = 3;
constexpr std::uint32_t term_slots = 4;
constexpr std::uint32_t graph_names = 5;
constexpr std::uint32_t domain_name = 6;
constexpr std::uint32_t annotation_starts = 7;
constexpr std::uint32_t annotation_text = 8;
constexpr std::uint32_t prefixes = 9;

// Those of triples are the sum of a table and what follows.
constexpr std::uint32_t default_table = 0x100;
constexpr std::uint32_t named_table = 0x200;
constexpr std::uint32_t graph_starts = 1;
constexpr std::uint32_t statistics = 2;
constexpr std::uint32_t triples_in(std::uint32_t order) { return 0x10 * (order + 1); }
constexpr std::uint32_t annotations_in(std::uint32_t order) { return triples_in(order) + 1; }
constexpr std::uint32_t starts_in(std::uint32_t order) { return triples_in(order) + 2; }

// What the name of a term class starts with.
constexpr char datatype_mark = '^';
constexpr char language_mark = '@';

}  // namespace xsparql::store::format
