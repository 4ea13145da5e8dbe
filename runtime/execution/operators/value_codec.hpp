#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>

#include "runtime/model/sequence.hpp"
#include "runtime/model/tree.hpp"

namespace xsparql::execution {

// Turns values into bytes for a spill file, and back, so that no program can tell: nodes keep their
// identity and their order. What has no bytes, such as a function, stays in memory here, and so
// does a large value that many tuples share.
class ValueCodec {
 public:
  // The values of one batch must all live until it ends, as their addresses tell what is shared.
  void write(const Sequence& value, std::string& bytes) { write(value, bytes, 0); }
  // Call it once the values have been dropped.
  void end_batch();

  // Takes one value off the front.
  Sequence read(std::string_view& bytes);

 private:
  enum class Form : std::uint8_t;
  // A slice of a list or a text has the address of the whole, so the size counts too.
  using Address = std::pair<const void*, std::size_t>;

  void write(const Sequence& value, std::string& bytes, int depth);
  void write_content(const Sequence& value, std::string& bytes, int depth);
  void write_object(const Item& item, std::string& bytes, int depth);
  void write_tree(const Tree& tree, std::string& bytes);
  void write_kept(const Sequence& value, Address address, std::string& bytes);

  Item read_payload(Form form, Type type, std::string_view& bytes);
  std::vector<Sequence> read_members(std::string_view& bytes);
  Item read_map(std::string_view& bytes);
  Item read_node(std::string_view& bytes);
  void forget_unused_trees();

  absl::flat_hash_map<Address, std::size_t> written_;  // Bytes in this batch, of large values.
  absl::flat_hash_map<Address, std::size_t> kept_numbers_;
  std::vector<Sequence> kept_;
  // By serial number, those that something else may still point into.
  absl::flat_hash_map<std::uint64_t, Ref<const Tree>> trees_;
  std::size_t restored_bytes_ = 0;  // Since the unused ones were forgotten.
};

}  // namespace xsparql::execution
