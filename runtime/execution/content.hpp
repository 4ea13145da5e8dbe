#pragma once

#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include <string>

#include "runtime/execution/evaluator.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/xml_handler.hpp"

namespace xsparql::execution {

// Applies XQuery's rules for the content of elements and documents, and sends what results to a
// handler as well-formed events: it spaces atomic values, copies nodes, binds the prefixes that
// names use, and refuses attributes that come late or twice.
class Content final : public Receiver, public XmlHandler {
 public:
  explicit Content(XmlHandler& handler) : handler_(handler) {}

  // Whether an element or a document has been started and not ended.
  bool is_open() const { return !open_.empty(); }
  // No space goes between the values of two enclosed expressions.
  void end_expression() { follows_value_ = false; }

  Flow item(const Item& item) override;
  Content* content() override { return this; }
  // Copies with a `declare copy-namespaces` other than the default.
  void copy(const Sequence& items, const StaticContext& rules);

  void start_document() override;
  void end_document() override;
  void start_element(Name name) override;
  void end_element() override;
  void namespace_binding(std::string_view prefix, std::string_view uri) override;
  void attribute(Name name, std::string_view value) override;
  void text(std::string_view text) override;
  void comment(std::string_view text) override;
  void processing_instruction(Name target, std::string_view text) override;

  // A computed namespace node, which unlike a declaration may clash with the element's names.
  void namespace_node(std::string_view prefix, std::string_view uri);

 private:
  struct Open {
    NodeKind kind;
    std::size_t first_binding;
  };
  struct Binding {
    std::string prefix;
    std::string uri;
  };

  void start_child();
  void undeclare_withheld();
  void require_start_tag(std::string_view what) const;
  const Binding* find_binding(std::string_view prefix) const;
  bool is_own(const Binding* binding) const;
  bool has_attribute_with(std::string_view prefix) const;
  void bind(std::string_view prefix, std::string_view uri);
  Name with_bound_prefix(Name attribute);
  bool is_new_attribute(Name name);

  XmlHandler& handler_;
  absl::InlinedVector<Open, 8> open_;
  std::vector<Binding> bindings_;
  // Of the element whose start tag is still open.
  Name element_;
  absl::InlinedVector<Name, 8> attributes_;
  absl::flat_hash_set<Name> many_attributes_;
  // Undeclared when the tag ends, unless one of its names has bound them by then.
  std::vector<std::string> withheld_prefixes_;
  bool in_start_tag_ = false;
  bool follows_value_ = false;
};

}  // namespace xsparql::execution
