// Names, types and signatures.

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

Occurrence occurrence_of(Rules::OccurrenceContext* rule) {
  if (rule == nullptr) return Occurrence::one;
  switch (first_token(rule)) {
    case Tokens::ZERO_OR_MORE: return Occurrence::any;
    case Tokens::ONE_OR_MORE: return Occurrence::some;
    default: return Occurrence::optional;
  }
}

class TypeBuilder : public TreeReader {
 public:
  explicit TypeBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::SequenceType sequence_type(Rules::SequenceTypeContext* rule) const {
    if (auto* item = rule->itemType()) {
      return {span(rule), item_type(item), occurrence_of(rule->occurrence())};
    }
    if (auto* test = rule->functionTest()) {
      return {span(rule), function_test(test), occurrence_of(test->occurrence())};
    }
    return {span(rule), std::nullopt, Occurrence::none};
  }

  ast::ItemType kind_test(Rules::KindTestContext* rule) const {
    if (auto* test = rule->attributeTest()) return named_test(test, NodeKind::attribute);
    auto* element = rule->elementTest();
    ast::KindTest test;
    switch (first_token(rule)) {
      case Tokens::Node: break;
      case Tokens::TEXT_TEST: test.kind = NodeKind::text; break;
      case Tokens::COMMENT_TEST: test.kind = NodeKind::comment; break;
      case Tokens::NamespaceNode: test.kind = NodeKind::namespace_binding; break;
      case Tokens::INSTRUCTION_TEST:
        test = {.kind = NodeKind::processing_instruction, .name = target(rule)};
        break;
      case Tokens::DocumentNode:
        test.kind = NodeKind::document;
        if (element != nullptr) test.root_element = named_test(element, NodeKind::element);
        break;
      default: return named_test(element, NodeKind::element);
    }
    return {span(rule), std::move(test)};
  }

 private:
  ast::ItemType item_type(Rules::ItemTypeContext* rule) const {
    auto* inner = rule->sequenceType();
    switch (first_token(rule)) {
      case Tokens::Item: return {span(rule), ast::AnyItem{}};
      case Tokens::LeftParen: return build_item_type(*this, inner);
      case Tokens::MAP_TEST:
        return {span(rule), ast::MapTest{name_if(rule->name()), type_if(inner)}};
      case Tokens::ARRAY_TEST: return {span(rule), ast::ArrayTest{type_if(inner)}};
      default: break;
    }
    if (auto* test = rule->kindTest()) return kind_test(test);
    return {span(rule), ast::AtomicType{build_name(*this, rule->name())}};
  }

  ast::ItemType function_test(Rules::FunctionTestContext* rule) const {
    return {span(rule),
            ast::FunctionTest{.modifiers = build_modifiers(*this, rule->modifier()),
                              .parameters = build_each(rule->parameters,
                                                       [&](auto* t) { return sequence_type(t); }),
                              .result = type_if(rule->result)}};
  }

  template <class Test>
  ast::ItemType named_test(Test* rule, NodeKind kind) const {
    return {span(rule), ast::KindTest{.kind = kind,
                                      .name = name_if(rule->nodeName),
                                      .type_name = name_if(rule->typeName),
                                      .from_schema = source(rule->start).starts_with("schema-")}};
  }

  std::optional<ast::Name> target(Rules::KindTestContext* rule) const {
    if (auto* name = rule->NAME()) return decode_xquery_name(text(), source(name));
    auto* string = rule->STRING();
    if (string == nullptr) return std::nullopt;
    return ast::Name{.span = span(string),
                     .local = collapse_space(decode_xquery_string(text(), source(string)))};
  }

  std::optional<ast::Name> name_if(Rules::NameContext* rule) const {
    return build_if(rule, [&](auto* name) { return build_name(*this, name); });
  }
  std::optional<ast::SequenceType> type_if(Rules::SequenceTypeContext* rule) const {
    return build_if(rule, [&](auto* type) { return sequence_type(type); });
  }
};

}  // namespace

ast::Name build_name(TreeReader reader, Rules::NameContext* rule) {
  return decode_xquery_name(reader.text(), reader.source(rule));
}

ast::Name build_variable(TreeReader reader, Rules::VariableContext* rule) {
  ast::Name name = build_name(reader, rule->name());
  name.span = reader.span(rule);
  return name;
}

ast::NameTest build_name_test(TreeReader reader, Rules::NameTestContext* rule) {
  ast::NameTest test{.name = decode_xquery_name(reader.text(), reader.source(rule))};
  test.any_local = test.name.local == "*";
  test.any_namespace = reader.source(rule).starts_with('*');
  if (test.any_local) test.name.local.clear();
  if (test.any_namespace) test.name.prefix.clear();
  return test;
}

std::string build_uri(TreeReader reader, antlr4::tree::TerminalNode* literal) {
  return collapse_space(decode_xquery_string(reader.text(), reader.source(literal)));
}

ast::Binding build_binding(TreeReader reader, Rules::BindingContext* rule) {
  return {.name = build_variable(reader, rule->variable()),
          .type = build_if(rule->sequenceType(), [&](auto* t) { return build_type(reader, t); })};
}

ast::SequenceType build_type(TreeReader reader, Rules::SequenceTypeContext* rule) {
  return TypeBuilder(reader).sequence_type(rule);
}

ast::SequenceType build_type(TreeReader reader, Rules::SingleTypeContext* rule) {
  return {.span = reader.span(rule),
          .item = ast::ItemType(reader.span(rule->name()),
                                ast::AtomicType{build_name(reader, rule->name())}),
          .occurrence = has(rule, Tokens::Question) ? Occurrence::optional : Occurrence::one};
}

ast::ItemType build_item_type(TreeReader reader, Rules::SequenceTypeContext* rule) {
  ast::SequenceType type = build_type(reader, rule);
  if (!type.item || type.occurrence != Occurrence::one) {
    throw reader.error(rule, "expected the type of one item, but found that of a sequence");
  }
  return *std::move(type.item);
}

ast::ItemType build_kind_test(TreeReader reader, Rules::KindTestContext* rule) {
  return TypeBuilder(reader).kind_test(rule);
}

std::vector<ast::Modifier> build_modifiers(TreeReader reader,
                                           const std::vector<Rules::ModifierContext*>& rules) {
  return build_each(rules, [&](Rules::ModifierContext* rule) {
    return ast::Modifier{.name = build_name(reader, rule->name()),
                         .arguments = build_each(
                             rule->literal(), [&](auto* l) { return build_literal(reader, l); })};
  });
}

ast::FunctionExpr build_signature(TreeReader reader, Rules::SignatureContext* rule) {
  return {
      .parameters = build_each(rule->binding(), [&](auto* b) { return build_binding(reader, b); }),
      .result = build_if(rule->sequenceType(), [&](auto* t) { return build_type(reader, t); })};
}

}  // namespace xsparql::syntax
