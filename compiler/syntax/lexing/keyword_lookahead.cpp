#include "compiler/syntax/lexing/keyword_lookahead.hpp"

#include "compiler/syntax/lexing/triple_lookahead.hpp"

namespace xsparql::syntax {
namespace {

bool at_xquery_name(const Cursor& cursor) {
  return cursor.is(Tokens::NAME, Tokens::QNAME, Tokens::URI_NAME);
}

// Whether XQuery could go on like this after an operand. `cursor` reads XQuery.
bool follows_operand(const Cursor& cursor) {
  constexpr auto phrases = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"instance", "of"},
      {"treat cast castable", "as"},
      {"order group", "by"},
      {"stable", "order"},
      {"count let", "$"},
      {"empty", "greatest least"},
      {"only", "end"},
      {"start end", "$ at previous next when"},
      {"default", "$ return"},
      {"construct", "{"},
  });
  if (cursor.at("or and eq ne lt le gt ge is to div idiv mod union intersect except "
                "return else satisfies case where for ascending descending")) {
    return true;
  }
  if (cursor.at("collation")) return cursor.next().is(Tokens::STRING);
  return std::any_of(phrases.begin(), phrases.end(), [&](const auto& phrase) {
    return cursor.at(phrase.first) && cursor.next().at(phrase.second);
  });
}

// A name that XQuery could not have after an operand.
bool at_stray_name(const Cursor& cursor) {
  const Cursor xquery = cursor.in(Region::xquery);
  return at_xquery_name(xquery) && !follows_operand(xquery);
}

bool at_where_pattern(const Cursor& cursor) { return cursor.at("where") && cursor.next().at("{"); }

bool at_resource(const Cursor& cursor) {
  return cursor.is(Tokens::VARIABLE, Tokens::IRI, Tokens::PREFIXED_NAME);
}

// Passes `(e as $v)`, which no XQuery argument list looks like.
bool skip_aliased(Cursor& cursor) {
  if (!cursor.at("(")) return false;
  std::size_t depth = 0;
  bool aliased = false;
  do {
    if (cursor.at("(")) ++depth;
    if (cursor.at(")")) --depth;
    if (depth == 1 && cursor.at("as") && cursor.next().is(Tokens::VARIABLE)) aliased = true;
    cursor.advance();
  } while (depth != 0 && !cursor.is(end_of_text));
  return aliased;
}

// After a selection that could be SPARQL's or SQL's.
bool at_graph_sources(Cursor cursor) {
  while (cursor.take("from")) {
    if (cursor.at("named") && at_resource(cursor.next())) return true;
    if (!cursor.is(Tokens::VARIABLE)) return at_resource(cursor);
    cursor.advance();
  }
  return at_where_pattern(cursor) || (cursor.at("endpoint") && at_resource(cursor.next()));
}

bool at_tables(const Cursor& cursor) {
  if (!cursor.at("from")) return false;
  const Cursor table = cursor.in(Region::sql).next();
  return table.is(Tokens::VARIABLE) || table.text().starts_with('"') || at_stray_name(table) ||
         (table.is(Tokens::SQL_NAME) && at_stray_name(table.next()));
}

// Whether `distinct` was a column's name.
bool ends_column(const Cursor& cursor) {
  return cursor.at(", )") || (cursor.at("as") && cursor.next().is(Tokens::VARIABLE)) ||
         (cursor.at("from") && !cursor.next().at("from , as"));
}

bool confirms_for(const Cursor& next) {
  if (next.text().starts_with('$') || next.at("tumbling sliding")) return true;
  if (!next.program().is_xsparql()) return false;
  Cursor cursor = next.in(Region::sparql);
  if (cursor.is(Tokens::VARIABLE) || cursor.text().starts_with('"')) return true;
  if (cursor.at("(")) return skip_aliased(cursor);
  if (cursor.take("*")) return at_graph_sources(cursor) || at_tables(cursor);
  if (at_stray_name(cursor)) return true;
  // A column whose name is an XQuery keyword.
  if (!cursor.is(Tokens::WORD) || cursor.at("ascending descending")) return false;
  cursor.advance();
  return cursor.at(",") || (cursor.at("as") && cursor.next().is(Tokens::VARIABLE)) ||
         at_tables(cursor);
}

bool confirms_select(Cursor cursor) {
  if (cursor.at("distinct reduced") || cursor.is(Tokens::VARIABLE)) return true;
  if (cursor.take("*")) return cursor.at("{") || at_graph_sources(cursor);
  return skip_aliased(cursor);
}

bool confirms_describe(Cursor cursor) {
  if (!cursor.take("*")) return at_resource(cursor);
  return cursor.is(end_of_text) || cursor.at("{") || at_graph_sources(cursor) ||
         (cursor.at("limit offset") && cursor.next().is(Tokens::RDF_INTEGER));
}

bool confirms_constructor(const Cursor& next) {
  if (next.at("{")) return true;
  if (!at_xquery_name(next) || !next.next().at("{")) return false;
  // `for $e in //element construct { $e :p :o }` constructs no element.
  return !(next.program().is_xsparql() && next.at("construct") &&
           at_triple(next.next().next().in(Region::graph_template)));
}

// What must follow each of the keywords that one lexeme settles.
std::string_view required_follower(std::size_t keyword) {
  using T = Tokens;
  switch (keyword) {
    case T::If:
    case T::Switch:
    case T::Typeswitch:
    case T::Function:
    case T::Item:
    case T::Node:
    case T::EmptySequence:
    case T::DocumentNode:
    case T::NamespaceNode:
    case T::SchemaElement:
    case T::SchemaAttribute:
    case T::ARRAY_TEST:
    case T::ATTRIBUTE_TEST:
    case T::COMMENT_TEST:
    case T::ELEMENT_TEST:
    case T::INSTRUCTION_TEST:
    case T::MAP_TEST:
    case T::TEXT_TEST:
    case T::SQLQUERY: return "(";
    case T::Try:
    case T::Ordered:
    case T::Unordered:
    case T::Document:
    case T::Text:
    case T::Comment:
    case T::Map:
    case T::Array: return "{";
    case T::Order:
    case T::Group: return "by";
    case T::Stable: return "order";
    case T::Validate: return "{ lax strict type";
    case T::Xquery: return "version encoding";
    case T::Module: return "namespace";
    case T::Import: return "schema module";
    default: return {};
  }
}

}  // namespace

bool confirms_keyword(std::size_t keyword, const Cursor& next) {
  using T = Tokens;
  const bool in_sql = next.region() == Region::sql;
  switch (keyword) {
    case T::For: return next.region() != Region::xquery || confirms_for(next);
    case T::Let:
    case T::Some:
    case T::Every:
    case T::Count:
    case T::ROW: return next.text().starts_with('$');
    case T::Element:
    case T::Attribute:
    case T::Namespace:
    case T::ProcessingInstruction: return confirms_constructor(next);
    case T::Declare: return next.at("% default") || at_stray_name(next);
    case T::PREFIX: return next.at(":") || at_stray_name(next) || next.next().at(":");
    case T::BASE: return next.in(Region::sparql).is(T::IRI);
    case T::SELECT: return confirms_select(next.in(Region::sparql));
    case T::DESCRIBE: return confirms_describe(next.in(Region::sparql));
    case T::ASK: return next.at("{ from endpoint") || at_where_pattern(next);
    case T::CONSTRUCT:
      return next.at("{") || (!in_sql && (next.at("from") || at_where_pattern(next)));
    case T::DISTINCT: return !in_sql || !ends_column(next);
    case T::NOT:
      return !in_sql || !(next.at("= ! < >") || (next.at("is") && next.next().at("null not")));
    default: break;
  }
  const std::string_view follower = required_follower(keyword);
  return follower.empty() || next.at(follower);
}

bool confirms_arity(const Cursor& digits) {
  if (!digits.is(Tokens::INTEGER) || digits.gap().find('#') != std::string_view::npos) return false;
  const Cursor next = digits.next();
  return next.starts_line() || !at_stray_name(next);
}

bool at_source_call(const Cursor& name) {
  return name.is(Tokens::PREFIXED_NAME) && name.next().at("(");
}

ForKind kind_of_for(Cursor next) {
  if (next.take("$")) {
    return next.next().at("$ ? ( , from where endpoint") ? ForKind::sparql : ForKind::xquery;
  }
  if (next.at("tumbling sliding") && next.next().at("window")) return ForKind::xquery;
  Cursor cursor = next.in(Region::sparql);
  if (cursor.at("distinct reduced") && !ends_column(cursor.next())) cursor.advance();
  const bool has_star = cursor.take("*");
  const bool has_expression = cursor.at("(");
  while (!has_star && skip_aliased(cursor)) cursor.take(",");
  if (cursor.is(Tokens::VARIABLE)) return ForKind::sparql;
  return (has_star || has_expression) && at_graph_sources(cursor) ? ForKind::sparql : ForKind::sql;
}

}  // namespace xsparql::syntax
