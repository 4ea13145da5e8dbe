#pragma once

#include "adapters/xml/reading/path_matcher.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql::xml {

// Builds as much of a document as is wanted, whole or part by part.
class TreeLoader final : public XmlHandler {
 public:
  TreeLoader(const XmlSyntax::Wanted& wanted, Item base_uri, XmlSyntax::PartConsumer consume);

  void expect(std::uint64_t source_size);
  // A sender can save itself the work of making what would be dropped.
  bool wants_leaves() const {
    return inside_ == Inside::all || (inside_ == Inside::some && top().keeps_leaves);
  }
  bool wants_attribute(Name name) const;
  // Applies to the attribute just added.
  void set_role(AttributeRole role) { builder_.set_role(role); }

  void start_document() override;
  void end_document() override;
  void start_element(Name name) override;
  void end_element() override;
  void namespace_binding(std::string_view prefix, std::string_view uri) override;
  void attribute(Name name, std::string_view value) override;
  void text(std::string_view text) override;
  void comment(std::string_view text) override;
  void processing_instruction(Name target, std::string_view text) override;

 private:
  // How much is kept of the current element.
  enum class Inside : std::uint8_t { some, all, nothing };
  struct Open {
    PathMatcher::State* state;
    bool is_kept;
  };

  const PathMatcher::State& top() const { return *open_.back().state; }
  void close_matched();

  Item base_uri_;
  Item document_uri_;
  XmlSyntax::PartConsumer consume_;
  bool gives_parts_;
  std::optional<PathMatcher> matcher_;
  TreeBuilder builder_;

  // The document, and the elements that have been matched against the paths.
  std::vector<Open> open_;
  Inside inside_ = Inside::all;
  // How many elements are open that have not, since they lie where all or nothing is kept.
  std::uint32_t unmatched_depth_ = 0;
  std::uint32_t open_records_ = 0;
};

}  // namespace xsparql::xml
