#include "notation.hpp"

#include <algorithm>

#include "runtime/model/axis_names.hpp"

namespace xsparql::syntax {
namespace {

using Words = std::initializer_list<const char*>;

template <class Enum>
std::string word(Enum value, Words words) {
  return *(words.begin() + static_cast<std::size_t>(value));
}

std::string flag(bool set, const char* name) { return set ? name : ""; }
std::string in_quotes(const std::string& text) { return '"' + text + '"'; }

std::string spaced(const std::vector<std::string>& parts) {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() || part.empty() ? "" : " ") + part;
  return text;
}

// A class, so that its overloads can call one another in any order.
struct Notation {
  using S = std::string;

  template <class... Parts>
  static S form(const Parts&... parts) {
    return "(" + spaced({show(parts)...}) + ")";
  }
  template <class Part>
  static S labelled(const char* label, const Part& part) {
    const S shown = show(part);
    return shown.empty() ? "" : label + shown;
  }
  template <class T>
  static S each(const std::vector<T>& parts) {
    std::vector<S> shown;
    shown.reserve(parts.size());
    for (const T& part : parts) shown.push_back(show(part));
    std::replace(shown.begin(), shown.end(), S(), S("_"));
    return spaced(shown);
  }

  static S show(const char* text) { return text; }
  static S show(const S& text) { return text; }
  static S show(std::uint64_t number) { return std::to_string(number); }
  static S show(std::monostate) { return ""; }
  template <class T>
  static S show(const std::optional<T>& part) {
    return part ? show(*part) : "";
  }
  template <class T>
  static S show(const std::vector<T>& parts) {
    return parts.empty() ? "" : "[" + each(parts) + "]";
  }
  template <class T>
  static S show(const std::pair<T, T>& pair) {
    return form(pair.first, pair.second);
  }
  template <class... Ts>
  static S show(const std::variant<Ts...>& part) {
    return std::visit([](const auto& alternative) { return show(alternative); }, part);
  }
  template <class Node>
  static S show(const ast::Tree<Node>& tree) {
    return show(tree.identity()->form);
  }
  static S show(const ast::Text& text) {
    return text.index() == 0 ? in_quotes(std::get<0>(text)) : bare(text);
  }
  static S bare(const ast::Text& text) {
    return text.index() == 0 ? std::get<0>(text) : "{" + show(std::get<1>(text)) + "}";
  }
  static S variable(const std::optional<ast::Name>& name) { return labelled("$", name); }

  // Names and types
  static S show(const ast::Name& n) {
    if (n.uri) return "Q{" + *n.uri + "}" + n.local;
    return n.prefix.empty() ? n.local : n.prefix + ":" + n.local;
  }
  static S show(const ast::NameTest& t) {
    if (t.any_namespace) return t.any_local ? "*" : "*:" + t.name.local;
    return show(t.name) + flag(t.any_local, "*");
  }
  static S show(NodeKind k) {
    return word(k, {"document", "element", "text", "comment", "pi", "attribute", "namespace"});
  }
  static S show(const ast::SequenceType& t) {
    return show(t.item) + word(t.occurrence, {"empty", "", "?", "*", "+"});
  }
  static S show(const ast::Modifier& m) { return "%" + show(m.name) + show(m.arguments); }
  static S show(ast::AnyItem) { return "item"; }
  static S show(const ast::AtomicType& t) { return show(t.name); }
  static S show(const ast::KindTest& t) {
    return form("node", flag(t.from_schema, "schema"), t.kind, t.name, t.type_name, t.root_element);
  }
  static S show(const ast::FunctionTest& t) {
    return form("function", t.modifiers, t.parameters, t.result);
  }
  static S show(const ast::MapTest& t) { return form("map", t.key, t.value); }
  static S show(const ast::ArrayTest& t) { return form("array", t.member); }
  static S show(const ast::Binding& b) { return variable(b.name) + labelled(" as ", b.type); }

  // XQuery expressions
  static S show(const ast::Literal& l) {
    if (l.kind == ast::Literal::Kind::string) return in_quotes(l.text);
    return word(l.kind, {"", "", "decimal:", "double:"}) + l.text;
  }
  static S show(const ast::VariableRef& e) { return variable(e.name); }
  static S show(ast::ContextItem) { return "."; }
  static S show(ast::RootExpr) { return "root"; }
  static S show(const ast::SequenceExpr& e) { return form("seq", each(e.items)); }
  static S show(const ast::BinaryExpr& e) {
    const Words words = {"or",     "and", "||", "to", "union", "intersect",
                         "except", "is",  "<<", ">>", "!",     "/"};
    return form(word(e.connective, words), e.left, e.right);
  }
  static S show(Comparator c) { return word(c, {"=", "!=", "<", "<=", ">", ">="}); }
  static S show(const ast::ComparisonExpr& e) {
    return form(flag(!e.general, "value") + show(e.comparator), e.left, e.right);
  }
  static S show(const ast::ArithmeticExpr& e) {
    return form(word(e.operation, {"+", "-", "*", "div", "idiv", "mod"}), e.left, e.right);
  }
  static S show(const ast::UnaryExpr& e) { return form(e.negate ? "-" : "+", e.operand); }
  static S show(const ast::TypeExpr& e) {
    return form(word(e.operation, {"instance", "treat", "castable", "cast"}), e.operand, e.type);
  }
  static S show(const ast::StepExpr& e) {
    return axis_prefix(e.axis) + show(e.test) + show(e.predicates);
  }
  static S show(const ast::FilterExpr& e) { return form("filter", e.input, e.predicate); }
  static S show(const ast::LookupExpr& e) { return form("?", e.input, e.key); }
  static S show(const ast::CallExpr& e) { return show(e.function) + form(each(e.arguments)); }
  static S show(const ast::DynamicCallExpr& e) { return form("apply", e.function, e.arguments); }
  static S show(const ast::FunctionRef& e) { return show(e.function) + "#" + show(e.arity); }
  static S show(const ast::FunctionExpr& e) {
    return form("function", e.modifiers, e.parameters, e.result, e.body);
  }
  static S show(const ast::IfExpr& e) { return form("if", e.condition, e.then, e.otherwise); }
  static S show(const ast::FlworExpr& e) { return form("flwor", each(e.clauses), e.result); }
  static S show(const ast::QuantifiedExpr& e) {
    return form(e.every ? "every" : "some", each(e.bindings), e.condition);
  }
  static S show(const ast::SwitchCase& c) { return form(c.values, c.result); }
  static S show(const ast::SwitchExpr& e) {
    return form("switch", e.operand, each(e.cases), e.otherwise);
  }
  static S show(const ast::TypeswitchCase& c) {
    return form(variable(c.variable), c.types, c.result);
  }
  static S show(const ast::TypeswitchExpr& e) {
    return form("typeswitch", e.operand, each(e.cases));
  }
  static S show(const ast::CatchClause& c) { return form(c.codes, c.result); }
  static S show(const ast::TryExpr& e) { return form("try", e.body, each(e.catches)); }
  static S show(const ast::MapExpr& e) { return form("map", each(e.entries)); }
  static S show(const ast::ArrayExpr& e) {
    return form(e.curly ? "array{}" : "array", each(e.members));
  }
  static S show(const ast::StringConstructor& e) { return form("string", each(e.parts)); }
  static S show(const ast::DirectAttribute& a) { return form("@" + show(a.name), each(a.value)); }
  static S show(const ast::DirectText& t) {
    return t.is_boundary_space ? "space" : "'" + t.text + "'";
  }
  static S show(const ast::DirectElement& e) {
    return "<" + spaced({show(e.name), each(e.attributes), each(e.content)}) + ">";
  }
  static S show(const ast::NodeConstructor& e) { return form("new", e.kind, e.name, e.content); }
  static S show(const ast::ExtensionExpr& e) { return form("pragma", e.pragmas, e.body); }
  static S show(const ast::ValidateExpr& e) { return form("validate", e.operand); }

  // Clauses
  static S show(const ast::Clause& c) { return show(c.form); }
  static S show(const ast::ForClause& c) {
    return form("for", c.variable, flag(c.allowing_empty, "empty"), variable(c.position), c.input);
  }
  static S show(const ast::LetClause& c) { return form("let", c.variable, c.value); }
  static S show(const ast::WindowCondition& c) {
    return form(c.current, labelled("at:", c.position), labelled("previous:", c.previous),
                labelled("next:", c.next), c.when);
  }
  static S show(const ast::WindowClause& c) {
    return form(c.sliding ? "sliding" : "tumbling", c.variable, c.input, c.start,
                flag(c.only_end, "only"), c.end);
  }
  static S show(const ast::WhereClause& c) { return form("where", c.condition); }
  static S show(const ast::GroupingKey& k) { return form(k.variable, k.value, k.collation); }
  static S show(const ast::GroupByClause& c) { return form("group", each(c.keys)); }
  static S show(Direction d) { return flag(d == Direction::descending, "desc"); }
  static S show(const ast::OrderKey& k) {
    const S empty = k.empty_greatest ? word(*k.empty_greatest, {"least", "greatest"}) : "";
    return form(k.value, k.direction, empty, k.collation);
  }
  static S show(const ast::OrderByClause& c) { return form("order", each(c.keys)); }
  static S show(const ast::CountClause& c) { return form("count", variable(c.variable)); }

  // SQL
  static S show(const ast::SqlColumn& c) { return "column" + show(c.path); }
  static S show(const ast::SqlValue& v) { return show(v.value); }
  static S show(const ast::SqlCall& c) {
    return c.function + form(flag(c.distinct, "distinct"), flag(c.star, "*"), each(c.arguments));
  }
  static S show(const ast::SqlComparison& c) { return form(c.comparator, c.left, c.right); }
  static S show(const ast::SqlNullTest& t) {
    return form(t.negated ? "not-null" : "null", t.operand);
  }
  static S show(const ast::SqlLogical& l) {
    return form(word(l.connective, {"and", "or", "not"}), each(l.operands));
  }
  static S show(const ast::SqlSelection& s) { return form(s.value, variable(s.variable)); }
  static S show(const ast::SqlTable& t) { return form("table", t.path, t.alias); }
  static S show(const ast::SqlClause& c) {
    return form("sql", flag(c.distinct, "distinct"), each(c.columns), labelled("row:", c.row),
                each(c.tables), c.statement, c.condition);
  }

  // Terms and triples
  static S show(const ast::IriRef& t) {
    const S iri = bare(t.iri);
    const S local = iri.substr(iri.find('#') + 1);
    if (iri == "http://www.w3.org/1999/02/22-rdf-syntax-ns#" + local) return "rdf:" + local;
    if (iri == "http://www.w3.org/2001/XMLSchema#" + local) return "xsd:" + local;
    return "<" + iri + ">";
  }
  static S show(const ast::PrefixedName& t) { return bare(t.prefix) + ":" + bare(t.local); }
  static S show(const ast::BlankNode& t) { return "_:" + t.label + (t.key ? bare(*t.key) : ""); }
  static S show(ast::AnonymousNode t) { return "_" + std::to_string(t.number); }
  static S show(const ast::TermVariable& t) { return "?" + show(t.name); }
  static S show(const ast::RdfLiteral& t) {
    return show(t.lexical) + (t.language ? "@" + bare(*t.language) : "") +
           labelled("^^", t.datatype);
  }
  static S show(const ast::ComputedTerm& t) { return bare(t.value); }
  static S show(const ast::Annotation& a) {
    S text;
    for (const auto& part : a.parts)
      text += part.index() == 0 ? show(part) : "`" + show(part) + "`";
    return "note:" + text;
  }
  static S show(const ast::PathLink& p) { return show(p.predicate); }
  static S show(const ast::PathInverse& p) { return form("^", p.path); }
  static S show(const ast::PathSequence& p) { return form("/", each(p.steps)); }
  static S show(const ast::PathAlternative& p) { return form("|", each(p.choices)); }
  static S show(const ast::PathRepeat& p) { return form(word(p.times, {"?", "*", "+"}), p.path); }
  static S show(const ast::PathNegation& p) {
    return form("!", p.forward, labelled("^", p.inverse));
  }
  static S show(const ast::Triple& t) { return form(t.subject, t.predicate, t.object, t.graph); }
  static S show(const ast::Statement& s) {
    return spaced({each(s.triples), show(s.annotation), "."});
  }
  static S show(const ast::Template& t) { return t.parts.empty() ? "" : "{" + each(t.parts) + "}"; }

  // SPARQL
  static S show(const ast::BuiltinCall& c) { return form(c.name, each(c.arguments)); }
  static S show(const ast::IriCall& c) {
    return show(c.function) + form(flag(c.distinct, "distinct"), each(c.arguments));
  }
  static S show(const ast::Aggregate& a) {
    return form("aggregate", a.name, flag(a.distinct, "distinct"), a.argument, a.separator);
  }
  static S show(const ast::Exists& e) {
    return form(e.negated ? "not-exists" : "exists", e.pattern);
  }
  static S show(const ast::Projection& p) {
    return p.alias ? form(p.value, "as", *p.alias) : show(p.value);
  }
  static S show(const ast::OrderCondition& c) { return spaced({show(c.key), show(c.direction)}); }
  static S show(const ast::InlineData& d) { return form("values", d.variables, each(d.rows)); }
  static S show(const ast::Select& s) {
    const ast::SolutionModifiers& m = s.modifiers;
    return spaced({flag(s.distinct, "distinct"), flag(s.reduced, "reduced"), show(s.projection),
                   show(s.where), labelled("group", m.group_by), labelled("having", m.having),
                   labelled("order", m.order_by), labelled("limit:", m.limit),
                   m.offset == 0 ? "" : labelled("offset:", m.offset), show(m.values)});
  }
  static S show(const ast::Group& p) { return "{" + each(p.elements) + "}"; }
  static S show(const ast::BasicPattern& p) { return each(p.statements); }
  static S show(const ast::OptionalPattern& p) { return form("optional", p.pattern); }
  static S show(const ast::MinusPattern& p) { return form("minus", p.pattern); }
  static S show(const ast::UnionPattern& p) { return form("union", each(p.branches)); }
  static S show(const ast::GraphPattern& p) { return form("graph", p.graph, p.pattern); }
  static S show(const ast::ServicePattern& p) {
    return form("service", flag(p.silent, "silent"), p.endpoint, p.pattern);
  }
  static S show(const ast::FilterPattern& p) { return form("filter", p.condition); }
  static S show(const ast::BindPattern& p) {
    return form(p.may_rebind ? "assign" : "bind", p.value, p.variable);
  }
  static S show(const ast::GroupByPattern& p) {
    return form("groupby", p.keys, each(p.aggregates));
  }
  static S show(const ast::OrderByPattern& p) { return form("orderby", each(p.conditions)); }
  static S show(const ast::LimitPattern& p) { return form("limit", p.limit); }
  static S show(const ast::DatasetClause& d) {
    return (d.named ? "named:" : "from:") + show(d.source);
  }
  static S show(const ast::SparqlClause& c) {
    return form("sparql", each(c.dataset), labelled("endpoint:", c.endpoint), c.select);
  }
  static S show(const ast::Query& q) {
    return form(word(q.form, {"select", "ask", "construct", "describe"}), q.construct, q.described,
                q.clause);
  }

  // Updates
  static S show(const ast::GraphTarget& t) {
    return word(t.kind, {"default", "", "named", "all"}) + show(t.graph);
  }
  static S show(const ast::Modify& m) {
    return form("modify", labelled("with:", m.with), labelled("-", m.removed),
                labelled("+", m.inserted), each(m.dataset), m.where);
  }
  static S show(const ast::Load& l) { return form("load", l.source, l.into); }
  static S show(const ast::ManageGraph& m) {
    return form(word(m.action, {"clear", "drop", "create"}), m.target);
  }
  static S show(const ast::TransferGraph& t) {
    return form(word(t.action, {"add", "move", "copy"}), t.from, t.to);
  }
  static S show(const ast::UpdateOperation& o) { return flag(o.silent, "silent") + show(o.form); }

  // Declarations
  static S show(const ast::Declaration& d) { return show(d.form); }
  static S show(const ast::NamespaceDeclaration& d) {
    return form(d.sparql_style ? "prefix" : "namespace", d.prefix, d.uri);
  }
  static S show(const ast::Setting& s) {
    const Words properties = {
        "boundary-space",  "construction", "ordering",          "empty-order",
        "copy-namespaces", "collation",    "element-namespace", "function-namespace",
        "base-uri",        "base"};
    return form(word(s.property, properties), s.value);
  }
  static S show(const ast::DecimalFormatDeclaration& d) {
    return form("decimal-format", d.name, each(d.properties));
  }
  static S show(const ast::Import& d) {
    return form("import", flag(d.is_schema, "schema"), d.prefix, d.uri, d.locations);
  }
  static S show(const ast::VariableDeclaration& d) {
    return form("variable", d.modifiers, d.variable, flag(d.external, "external"), d.value);
  }
  static S show(const ast::ContextItemDeclaration& d) {
    return form("context", d.type, flag(d.external, "external"), d.value);
  }
  static S show(const ast::FunctionDeclaration& d) { return form("declare", d.name, d.function); }
  static S show(const ast::OptionDeclaration& d) { return form("option", d.name, d.value); }
  static S show(const ast::ModuleHeader& h) { return form("module", h.prefix, h.uri); }
};

}  // namespace

std::string notation(const ast::Module& module) {
  return spaced({Notation::show(module.library), Notation::each(module.declarations),
                 Notation::show(module.body)});
}

}  // namespace xsparql::syntax
