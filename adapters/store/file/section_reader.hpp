#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "adapters/store/column.hpp"
#include "adapters/store/file/file_bytes.hpp"
#include "adapters/store/file/format.hpp"

namespace xsparql::store {

// An open store file, whose header and section table are sound. It must outlive its columns.
class SectionReader {
 public:
  explicit SectionReader(Input& input);

  // Each section is taken once. One that the file lacks is empty.
  template <class T>
  Column<T> take(std::uint32_t kind, std::optional<Section::IdRange> ids = {}) {
    const Section& section = take_section(kind, ids);
    if (section.bytes().size() % sizeof(T) != 0) fail("a section ends inside a value");
    return Column<T>(section);
  }
  // As SectionWriter::add_strings() packs them.
  std::vector<std::string_view> take_strings(std::uint32_t kind);
  // Throws if the file cannot be understood without a section that nobody has taken.
  void check_all_taken() const;

  const std::string& name() const { return name_; }
  [[noreturn]] void fail(std::string_view fault) const { throw_damaged(name_, fault); }

 private:
  void read_header();
  void read_section_table();
  const Section& take_section(std::uint32_t kind, std::optional<Section::IdRange> ids);
  [[noreturn]] void fail_as_newer(std::string_view reason) const;

  std::string name_;
  FileBytes bytes_;
  format::Header header_{};
  std::map<std::uint32_t, format::SectionEntry> untaken_;
  std::deque<Section> taken_;
};

}  // namespace xsparql::store
