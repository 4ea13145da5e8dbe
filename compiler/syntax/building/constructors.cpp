// Constructors of nodes, maps, arrays and strings.

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

NodeKind constructed_kind(std::size_t keyword) {
  switch (keyword) {
    case Tokens::Document: return NodeKind::document;
    case Tokens::Element: return NodeKind::element;
    case Tokens::Attribute: return NodeKind::attribute;
    case Tokens::Text: return NodeKind::text;
    case Tokens::Comment: return NodeKind::comment;
    case Tokens::Namespace: return NodeKind::namespace_binding;
    default: return NodeKind::processing_instruction;
  }
}

// The text at the end of the list, to which more can be added.
template <class Text, class Part>
Text& trailing_text(std::vector<Part>& parts, Text empty) {
  if (parts.empty() || !std::holds_alternative<Text>(parts.back())) {
    parts.emplace_back(std::move(empty));
  }
  return std::get<Text>(parts.back());
}

class ConstructorBuilder : public TreeReader {
 public:
  explicit ConstructorBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::Expr constructor(Rules::ConstructorContext* rule) const {
    if (auto* part = rule->directNode()) return direct_node(part);
    if (auto* part = rule->computedNode()) return computed_node(part);
    if (auto* part = rule->mapConstructor()) return map(part);
    if (auto* part = rule->arrayConstructor()) return array(part);
    return string(rule->stringConstructor());
  }

 private:
  ast::Expr computed_node(Rules::ComputedNodeContext* rule) const {
    decltype(ast::NodeConstructor::name) name;
    if (auto* part = rule->name()) name = build_name(*this, part);
    if (auto* part = rule->NAME()) name = decode_xquery_name(text(), source(part));
    if (auto* part = rule->computedName()) {
      if (part->enclosedExpr()->expr() == nullptr && first_token(rule) != Tokens::Namespace) {
        throw error(part, "expected an expression for the name between these braces");
      }
      name = build_enclosed(*this, part->enclosedExpr());
    }
    return {span(rule), ast::NodeConstructor{constructed_kind(first_token(rule)), std::move(name),
                                             build_enclosed(*this, rule->body)}};
  }

  ast::Expr map(Rules::MapConstructorContext* rule) const {
    const auto entry = [&](Rules::MapEntryContext* part) {
      return std::pair{build_expression(*this, part->exprSingle(0)),
                       build_expression(*this, part->exprSingle(1))};
    };
    return {span(rule), ast::MapExpr{build_each(rule->mapEntry(), entry)}};
  }

  ast::Expr array(Rules::ArrayConstructorContext* rule) const {
    if (auto* body = rule->enclosedExpr()) {
      return {span(rule), ast::ArrayExpr{.curly = true, .members = {build_enclosed(*this, body)}}};
    }
    const auto member = [&](auto* part) { return build_expression(*this, part); };
    return {span(rule), ast::ArrayExpr{.members = build_each(rule->exprSingle(), member)}};
  }

  ast::Expr string(Rules::StringConstructorContext* rule) const {
    std::vector<ast::Text> parts;
    for (auto* child : rule->children) {
      if (auto* hole = rule_as<Rules::StringHoleContext>(child)) {
        parts.emplace_back(build_enclosed(*this, hole));
      } else if (leaf_type(child) == Tokens::STRING_TEXT) {
        trailing_text(parts, std::string()) += verbatim(leaf_token(child), "");
      }
    }
    return {span(rule), ast::StringConstructor{std::move(parts)}};
  }

  ast::Expr direct_node(Rules::DirectNodeContext* rule) const {
    if (auto* part = rule->directElement()) return {span(part), element(part)};
    if (auto* part = rule->directComment()) return comment(part);
    return instruction(rule->directInstruction());
  }

  ast::DirectElement element(Rules::DirectElementContext* rule) const {
    ast::DirectElement element{
        .name = decode_xquery_name(text(), source(rule->TAG_NAME(0))),
        .attributes = build_each(rule->directAttribute(), [&](auto* a) { return attribute(a); })};
    if (auto* content = rule->elementContent()) {
      for (auto* child : content->children) add_content(element, child);
    }
    return element;
  }

  ast::Expr nested_node(Rules::DirectNodeContext* rule) const {
    if (rule->directElement() == nullptr) return direct_node(rule);
    ast::DirectElement nested = element(rule->directElement());
    nested.is_nested = true;
    return {span(rule), std::move(nested)};
  }

  void add_content(ast::DirectElement& element, antlr4::tree::ParseTree* child) const {
    const auto add_text = [&](std::string_view characters, bool is_boundary_space) {
      auto& run = trailing_text(element.content, ast::DirectText{.is_boundary_space = true});
      run.text += characters;
      run.is_boundary_space = run.is_boundary_space && is_boundary_space;
    };
    if (auto* enclosed = rule_as<Rules::EnclosedExprContext>(child)) {
      element.content.emplace_back(build_enclosed(*this, enclosed));
    } else if (auto* node = rule_as<Rules::DirectNodeContext>(child)) {
      element.content.emplace_back(nested_node(node));
    } else if (auto* section = rule_as<Rules::CdataSectionContext>(child)) {
      add_text(verbatim(section->stop, "]]>"), false);
    } else if (leaf_type(child) == Tokens::CONTENT_TEXT) {
      const std::string_view written = source(leaf_token(child));
      add_text(decode_element_text(text(), written), trim_space(written).empty());
    }
  }

  ast::DirectAttribute attribute(Rules::DirectAttributeContext* rule) const {
    ast::DirectAttribute attribute{.name = decode_xquery_name(text(), source(rule->start))};
    if (auto* unquoted = rule->embeddedExpr()) {
      attribute.value.emplace_back(build_enclosed(*this, unquoted));
      return attribute;
    }
    const char quote = source(rule->stop).front();
    for (auto* child : rule->children.back()->children) {
      const std::size_t token = leaf_type(child);
      if (auto* enclosed = rule_as<Rules::EnclosedExprContext>(child)) {
        attribute.value.emplace_back(build_enclosed(*this, enclosed));
      } else if (token == Tokens::QUOTE_TEXT || token == Tokens::APOSTROPHE_TEXT) {
        attribute.value.emplace_back(
            decode_attribute_text(text(), source(leaf_token(child)), quote));
      }
    }
    return attribute;
  }

  ast::Expr comment(Rules::DirectCommentContext* rule) const {
    const std::string_view content = verbatim(rule->stop, "-->");
    const std::string_view rest = source(rule->stop);
    if (const std::size_t dashes = rest.find("--"); dashes < content.size()) {
      throw text().error(rest.substr(dashes, 2),
                         "an XML comment cannot hold \"--\" or end in \"-\"");
    }
    return {span(rule),
            ast::NodeConstructor{.kind = NodeKind::comment, .content = string_literal(content)}};
  }

  ast::Expr instruction(Rules::DirectInstructionContext* rule) const {
    constexpr std::string_view spaces = " \t\n\r";
    std::string_view content = verbatim(rule->stop, "?>");
    const std::string_view target = content.substr(0, content.find_first_of(spaces));
    if (!is_ncname(target)) {
      throw error(rule, "a processing instruction starts with a name that has no colon");
    }
    if (equal_ignoring_ascii_case(target, "xml")) {
      throw text()
          .error(target, "a processing instruction cannot be called \"{}\"", target)
          .hint("the XML declaration is written by the serializer; leave it out");
    }
    content.remove_prefix(
        std::min(content.find_first_not_of(spaces, target.size()), content.size()));
    return {span(rule), ast::NodeConstructor{.kind = NodeKind::processing_instruction,
                                             .name = decode_xquery_name(text(), target),
                                             .content = string_literal(content)}};
  }

  // A token in which nothing is an escape, without the delimiter that ends it.
  std::string_view verbatim(antlr4::Token* token, std::string_view delimiter) const {
    std::string_view content = source(token);
    content.remove_suffix(delimiter.size());
    check_xml_characters(text(), content);
    return content;
  }

  ast::Expr string_literal(std::string_view part) const {
    return {text().span(part), ast::Literal{ast::Literal::Kind::string, std::string(part)}};
  }
};

}  // namespace

ast::Expr build_constructor(TreeReader reader, Rules::ConstructorContext* rule) {
  return ConstructorBuilder(reader).constructor(rule);
}

}  // namespace xsparql::syntax
