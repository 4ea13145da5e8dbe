#include "compiler/mappings/term_maps.hpp"

#include <algorithm>

#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::mappings {
namespace {

std::string_view template_function(const Expression& pattern) {
  if (pattern.escapes_for == TermType::iri) return "op:iri-template";
  return pattern.escapes_for == TermType::uri ? "op:uri-template" : "op:template";
}

bool is_whole_iri(const Expression& expression) {
  return expression.kind == Expression::Kind::constant &&
         is_absolute_iri(view_of(expression.constant).text);
}

// Its values are escaped, so no data can spoil it.
bool is_safe_template(const Expression& expression) {
  if (expression.kind != Expression::Kind::pattern || expression.escapes_for > TermType::uri)
    return false;
  std::string constants;
  for (const Expression& part : expression.operands) constants += view_of(part.constant).text;
  return is_whole_iri(expression.operands.front()) && is_absolute_iri(constants);
}

// What starts a constant or a template as if it were a scheme, but is more likely a prefix.
std::string_view stray_prefix(const Expression& expression) {
  const bool is_template = expression.kind == Expression::Kind::pattern;
  const std::string_view text =
      view_of((is_template ? expression.operands.front() : expression).constant).text;
  if (!has_scheme(text)) return "";
  const std::string_view start = text.substr(0, text.find(':'));
  // Both a scheme and a common prefix. A geo URI goes on with a latitude, which the data may give.
  if (ascii_lower(start) == "geo") {
    const std::string_view rest = text.substr(start.size() + 1);
    return rest.empty() || rest.find_first_of("0123456789+-") == 0 ? "" : start;
  }
  const std::vector<std::string_view> schemes =
      split_at_space("ark data did doi file info mailto news ni sip sms tag tel urn");
  const bool is_scheme = text.substr(start.size()).starts_with(":/") ||
                         std::count(schemes.begin(), schemes.end(), ascii_lower(start)) != 0;
  return is_scheme ? "" : start;
}

}  // namespace

ir::Expr TermLowerer::terms(const TermMap& map) {
  if (map.type == TermType::literal) return literals(map);
  if (map.type != TermType::blank) return iris(map.value);
  return lowerer_.call("op:blanks", span_, values(map.value), lowering::text(span_, "v"));
}

ir::Expr TermLowerer::values(const Expression& expression) {
  switch (expression.kind) {
    case Expression::Kind::constant: return lowering::constant(span_, expression.constant);
    case Expression::Kind::pattern: return pattern(expression, template_function(expression));
    case Expression::Kind::call: return call(expression);
    case Expression::Kind::reference:
      if (!expression.reads_parent) return own_.field(expression.text);
      if (parent_ == nullptr) throw Error("", "only a join's condition can read from a parent");
      return parent_->field(expression.text);
    case Expression::Kind::own_blank: break;
  }
  const auto number = &map_ - own_.unit().mapping.maps.data();
  return lowerer_.call("op:blanks", span_, own_.position(),
                       lowering::text(span_, fmt::format("r{}-", number)));
}

// An equality is the IR's own, so that the optimizer can join by it.
ir::Expr TermLowerer::condition(const Expression& expression) {
  if (!is_equality(expression)) return lowerer_.call("op:is-true", span_, values(expression));
  return {span_, ir::Compare{.kind = ir::Compare::Kind::general,
                             .left = strings(expression.operands[0]),
                             .right = strings(expression.operands[1]),
                             .statics = lowerer_.here().statics}};
}

ir::Expr TermLowerer::strings(const Expression& expression) {
  // A field of CSV is a plain literal, which compares as its text does.
  if (expression.kind == Expression::Kind::reference) {
    const Scan* scan = expression.reads_parent ? parent_ : &own_;
    if (scan != nullptr && scan->map().source.kind == LogicalSource::Kind::csv)
      return values(expression);
  }
  return lowerer_.call("op:strings", span_, values(expression));
}

ir::Expr TermLowerer::iris(const Expression& expression) {
  if (const std::string_view prefix = stray_prefix(expression); !prefix.empty()) {
    lowerer_.warn_once(
        Error("", "{} makes IRIs that start with {}:", rule_name(map_), prefix)
            .at(span_)
            .hint("if that is a prefix, declare it; in a Turtle string, write the whole IRI"));
  }
  if (is_whole_iri(expression))
    return lowering::constant(span_, iri_item(view_of(expression.constant).text));
  if (!is_safe_template(expression)) own_.expect_faults();
  if (is_safe_template(expression) && expression.escapes_for == TermType::iri)
    return pattern(expression, "op:template-iris");
  return checking_call("op:iris", lowering::list_of(values(expression)));
}

ir::Expr TermLowerer::literals(const TermMap& map) {
  ir::Expr texts = values(map.value);
  if (map.language || map.datatype) own_.expect_faults();
  if (map.language)
    return checking_call("op:tagged-literals",
                         lowering::list_of(std::move(texts), values(*map.language)));
  if (map.datatype) {
    ir::Expr datatypes = iris(*map.datatype);
    if (auto* known = datatypes.as<ir::Constant>())
      known->value = term_item(TermView::literal("", known->value.first().text()));
    return checking_call("op:typed-literals",
                         lowering::list_of(std::move(texts), std::move(datatypes)));
  }
  const bool is_literal = (map.value.kind == Expression::Kind::reference &&
                           map_.source.kind != LogicalSource::Kind::xml) ||
                          view_of(map.value.constant).kind == TermKind::literal;
  return is_literal ? texts : lowerer_.call("op:literals", span_, std::move(texts));
}

ir::Expr TermLowerer::pattern(const Expression& expression, std::string_view function) {
  std::vector<ir::Expr> parts;
  for (const Expression& part : expression.operands) {
    parts.push_back(part.kind == Expression::Kind::constant
                        ? lowering::text(span_, view_of(part.constant).text)
                        : values(part));
  }
  return lowerer_.call(function, span_, std::move(parts));
}

ir::Expr TermLowerer::checking_call(std::string_view name, std::vector<ir::Expr> arguments) {
  arguments.push_back(lowering::text(span_, rule_name(map_)));
  arguments.push_back(
      lowering::constant(span_, Item::boolean(map_.standard != Standard::legacy_rml)));
  return lowerer_.call(name, span_, std::move(arguments));
}

}  // namespace xsparql::mappings
