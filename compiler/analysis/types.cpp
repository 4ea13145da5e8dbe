#include "compiler/analysis/types.hpp"

#include "compiler/analysis/names.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::analysis {
namespace {

Error unknown_type(std::string_view code, Name name, SourceSpan span) {
  std::vector<std::string> known;
  for (auto type = static_cast<int>(Type::untyped_atomic); is_atomic(static_cast<Type>(type));
       ++type) {
    known.emplace_back(type_name(static_cast<Type>(type)));
  }
  return Error(code, "unknown type {}", name.display())
      .at(span)
      .hint(suggest(fmt::format("xs:{}", name.local()), known));
}

Type resolve_atomic_type(const ast::Name& written, const StaticContext& statics) {
  const Name name = resolve_element_name(written, statics);
  const Type type = is_schema_name(name) ? find_atomic_type(name.local()) : Type::none;
  if (type == Type::none) throw unknown_type("XPST0051", name, written.span);
  return type;
}

// Whether a node that no schema has validated has this type.
bool is_untyped(const ast::Name& written, NodeKind kind, const StaticContext& statics) {
  const Name name = resolve_element_name(written, statics);
  const std::string_view local = name.local();
  const bool is_known = local == "anyType" || local == "untyped" || local == "anySimpleType" ||
                        find_atomic_type(local) != Type::none || find_cast_target(local);
  if (!is_schema_name(name) || !is_known) throw unknown_type("XPST0008", name, written.span);
  if (kind == NodeKind::element) return local == "anyType" || local == "untyped";
  return local == "anyType" || local == "anySimpleType" || local == "anyAtomicType" ||
         local == "untypedAtomic";
}

class TypeResolver {
 public:
  TypeResolver(const StaticContext& statics, SourceSpan span) : statics_(statics), span_(span) {}

  ItemType operator()(const ast::AnyItem&) const { return {}; }
  ItemType operator()(const ast::AtomicType& type) const {
    return {.type = resolve_atomic_type(type.name, statics_)};
  }
  ItemType operator()(const ast::KindTest& test) const {
    NodeTest node{.kind = test.kind};
    if (test.root_element) {
      node = resolve_type(*test.root_element, statics_).node;
      node.kind = NodeKind::document;
      node.tests_root_element = true;
    }
    if (test.name && test.kind)
      node = NodeTest::named(*test.kind, node_name(*test.name, *test.kind));
    if (test.type_name && test.kind)
      node.needs_schema = !is_untyped(*test.type_name, *test.kind, statics_);
    if (test.from_schema)
      throw Error("XPST0008", "no schema declares {}", node.name.display()).at(span_);
    return {.type = Type::node, .node = node};
  }
  ItemType operator()(const ast::FunctionTest& test) const {
    // No assertion restricts a function's type here, and they may contradict each other.
    for (const ast::Modifier& modifier : test.modifiers) read_modifiers({modifier}, statics_, "");
    if (!test.result) return {.type = Type::function};
    std::vector<SequenceType> parameters;
    parameters.reserve(test.parameters.size());
    for (const ast::SequenceType& parameter : test.parameters) {
      parameters.push_back(resolve_type(parameter, statics_));
    }
    return with_signature(Type::function, std::move(parameters), *test.result);
  }
  ItemType operator()(const ast::MapTest& test) const {
    if (!test.key || !test.value) return {.type = Type::map};
    return with_signature(Type::map, {SequenceType::of(resolve_atomic_type(*test.key, statics_))},
                          *test.value);
  }
  ItemType operator()(const ast::ArrayTest& test) const {
    return test.member ? with_signature(Type::array, {}, *test.member)
                       : ItemType{.type = Type::array};
  }

 private:
  Name node_name(const ast::Name& name, NodeKind kind) const {
    if (kind == NodeKind::element) return resolve_element_name(name, statics_);
    if (kind == NodeKind::attribute) return resolve_name(name, statics_);
    const std::string_view target = trim_space(name.local);
    if (!is_ncname(target)) {
      throw Error("XPTY0004", "{} cannot be the target of a processing instruction",
                  excerpt(target))
          .at(name.span);
    }
    return {{}, target};
  }

  ItemType with_signature(Type type, std::vector<SequenceType> parameters,
                          const ast::SequenceType& result) const {
    return {.type = type,
            .signature = std::make_shared<const Signature>(
                Signature{std::move(parameters), resolve_type(result, statics_)})};
  }

  const StaticContext& statics_;
  SourceSpan span_;
};

}  // namespace

ItemType resolve_type(const ast::ItemType& type, const StaticContext& statics) {
  return type.visit(TypeResolver(statics, type.span()));
}

SequenceType resolve_type(const ast::SequenceType& type, const StaticContext& statics) {
  if (!type.item) return {.occurrence = Occurrence::none};
  return {resolve_type(*type.item, statics), type.occurrence};
}

SequenceType resolve_type(const std::optional<ast::SequenceType>& type,
                          const StaticContext& statics) {
  return type ? resolve_type(*type, statics) : SequenceType();
}

std::shared_ptr<const Signature> resolve_signature(const ast::FunctionExpr& function,
                                                   const StaticContext& statics) {
  auto signature = std::make_shared<Signature>();
  for (const ast::Binding& parameter : function.parameters) {
    signature->parameters.push_back(resolve_type(parameter.type, statics));
  }
  signature->result = resolve_type(function.result, statics);
  return signature;
}

CastTarget resolve_cast_target(const ast::Name& name, const StaticContext& statics) {
  const Name resolved = resolve_element_name(name, statics);
  if (is_schema_name(resolved)) {
    const std::string_view local = resolved.local();
    if (const std::optional<CastTarget> target = find_cast_target(local)) return *target;
    if (local == "NOTATION" || local == "anyAtomicType" || local == "anySimpleType") {
      throw Error("XPST0080", "nothing can be cast to the abstract type xs:{}", local)
          .at(name.span);
    }
  }
  throw unknown_type("XQST0052", resolved, name.span);
}

}  // namespace xsparql::analysis
