#include "adapters/store/store_file.hpp"

#include <cstring>

#include "../target.hpp"
#include "adapters/store/file/format.hpp"
#include "adapters/store/section.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/context.hpp"

// A store file. Its checksums are made right first, or no change would get past them.
namespace xsparql::fuzz {
namespace {

namespace format = store::format;

template <class T>
T raw_value(const std::string& bytes, std::size_t offset) {
  T value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

void put_number(std::string& bytes, std::size_t offset, std::uint64_t number) {
  if (offset + sizeof number <= bytes.size()) std::memcpy(&bytes[offset], &number, sizeof number);
}

void seal_section(std::string& bytes, const format::SectionEntry& entry, std::uint64_t seed) {
  if (entry.offset > bytes.size() || entry.size > bytes.size() - entry.offset) return;
  const std::string_view section = std::string_view(bytes).substr(entry.offset, entry.size);
  std::size_t checksum = entry.offset + format::aligned(entry.size);
  for (std::size_t at = 0; at < section.size(); at += store::Section::block_size) {
    const std::string_view block = section.substr(at, store::Section::block_size);
    put_number(bytes, checksum, store::hash_bytes(block, seed + entry.offset + at));
    checksum += sizeof(std::uint64_t);
  }
}

std::string sealed(std::string bytes) {
  if (bytes.size() < sizeof(format::Header)) return bytes;
  put_number(bytes, offsetof(format::Header, file_size), bytes.size());
  const auto header = raw_value<format::Header>(bytes, 0);
  const std::size_t end = sizeof header + header.section_count * sizeof(format::SectionEntry);
  if (end > bytes.size()) return bytes;
  for (std::size_t at = sizeof header; at < end; at += sizeof(format::SectionEntry))
    seal_section(bytes, raw_value<format::SectionEntry>(bytes, at), header.content_hash);
  put_number(bytes, end, store::hash_bytes(std::string_view(bytes).substr(0, end), 0));
  return bytes;
}

void read_matches(const Dataset& dataset, const Matches& matches) {
  for (std::size_t row = 0; row < matches.triples.size(); ++row) {
    for (const TermId id : matches.triples[row]) dataset.term(id).display();
    if (matches.annotations == nullptr) continue;
    const Item& annotation = dataset.annotation(matches.annotations[row]);
    if (!annotation.is_absent()) string_of(annotation);
  }
}

void read_graph(const Dataset& dataset, TermId name) {
  const TripleIndex* graph = dataset.graph(name);
  if (graph == nullptr) return;
  for (const auto& [s, p, o] : graph->match({}).triples) {
    dataset.find(dataset.term(o));
    for (const Triple& pattern : {Triple{s, p, o}, {s, 0, 0}, {0, p, 0}, {0, p, o}, {s, 0, o}})
      read_matches(dataset, graph->match(pattern));
    graph->distinct(subject_position, p);
  }
}

}  // namespace

void store_file(std::string_view bytes) {
  const std::string file = sealed(std::string(bytes));
  succeeds([&] {
    Context context({});
    MemoryInput input(file, {.name = "input.xstore"});
    const Ref<const Dataset> dataset = store::open_store_file(input, context);
    read_graph(*dataset, no_term);
    for (const TermId name : dataset->graph_names()) read_graph(*dataset, name);
    StringOutput copy;
    store::write_store_file(*dataset, copy);
  });
}

}  // namespace xsparql::fuzz
