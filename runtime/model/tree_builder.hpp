#pragma once

#include "runtime/model/xml_handler.hpp"

namespace xsparql {

// Builds one tree at a time from events.
class TreeBuilder final : public XmlHandler {
 public:
  void start_document() override { open(NodeKind::document, {}); }
  void end_document() override { close(); }
  void start_element(Name name) override { open(NodeKind::element, name); }
  void end_element() override { close(); }
  void namespace_binding(std::string_view prefix, std::string_view uri) override;
  void attribute(Name name, std::string_view value) override;
  void text(std::string_view text) override;
  void comment(std::string_view text) override;
  void processing_instruction(Name target, std::string_view text) override;

  // Before the first event: about how long the tree is as XML. A large one is then built faster.
  void expect(std::uint64_t source_size);

  // Applies to the attribute just added.
  void set_role(AttributeRole role) { tree_->records_.back().role = role; }

  // In place of end_element(): takes the element out again. No text may follow text that precedes
  // it.
  void drop_element();
  // Ends the tree here, as finish() would, and goes on in a new one that starts with copies of the
  // open elements and their attributes.
  Item split(const Item& base_uri, const Item& document_uri);
  // The size of the tree, but for such copies.
  std::size_t new_bytes() const { return std::max(bytes(), copied_bytes_) - copied_bytes_; }

  // Whether a root has been added and closed.
  bool is_complete() const { return tree_ && open_ == Tree::no_parent; }
  // Returns the root, and is ready for another tree. Each URI is an xs:anyURI, or absent.
  Item finish(Item base_uri = {}, Item document_uri = {});

  // A tree as bytes that only this process can read, and back. The copy takes the original's place
  // in document order, so the original must be gone by then.
  static void save(const Tree& tree, std::string& bytes);
  static Ref<const Tree> restore(std::string_view bytes, Item base_uri, Item document_uri);

 private:
  Tree& tree();
  std::size_t bytes() const;
  void add(NodeKind kind, Name name, std::uint64_t offset);
  void add_value(NodeKind kind, Name name, std::string_view value);
  void open(NodeKind kind, Name name);
  void close();

  Ref<Tree> tree_;
  std::uint32_t open_ = Tree::no_parent;
  std::size_t copied_bytes_ = 0;
};

}  // namespace xsparql
