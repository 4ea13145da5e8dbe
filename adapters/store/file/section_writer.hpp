#pragma once

#include <list>
#include <string>
#include <vector>

#include "adapters/store/column.hpp"
#include "adapters/store/file/format.hpp"
#include "runtime/sources/output.hpp"

namespace xsparql::store {

// Collects the sections of a store file, and writes it from front to back.
class SectionWriter {
 public:
  // The column must last until write().
  template <class T>
  void add(std::uint32_t kind, const Column<T>& column,
           std::uint32_t flags = format::required_flag) {
    const std::span<const T> values = column.all();
    add_bytes(kind, {reinterpret_cast<const char*>(values.data()), values.size_bytes()}, flags);
  }
  // Each string comes after its size, of 32 bits.
  void add_strings(std::uint32_t kind, std::span<const std::string> strings,
                   std::uint32_t flags = format::required_flag);

  void write(Output& output) const;

 private:
  struct Pending {
    std::uint32_t kind;
    std::uint32_t flags;
    std::string_view bytes;
  };

  void add_bytes(std::uint32_t kind, std::string_view bytes, std::uint32_t flags);

  std::vector<Pending> sections_;
  std::list<std::string> packed_;
};

}  // namespace xsparql::store
