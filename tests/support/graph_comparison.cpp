#include "tests/support/graph_comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <span>

#include "runtime/annotations/annotation.hpp"
#include "runtime/model/characters.hpp"
#include "tests/support/isomorphism.hpp"

namespace xsparql::testing {
namespace {

using TextRows = std::vector<TextRow>;

std::string cell_of(const Item& item) {
  const Item term = to_term(item);
  TermView view = view_of(term);
  const std::string language = ascii_lower(view.language);
  view.language = language;
  return view.kind == TermKind::none ? "" : view.display();
}

const annotations::Domain* common_domain_of(const QuadCollector& a, const QuadCollector& b) {
  const annotations::Domain* domain = nullptr;
  for (const QuadCollector* quads : {&a, &b}) {
    for (const QuadCollector::Statement& statement : quads->statements()) {
      if (statement.annotation.is_absent()) continue;
      domain = annotations::common_domain(domain, &annotations::domain_of(statement.annotation));
    }
  }
  return domain;
}

TextRows rows_of(const QuadCollector& quads, const annotations::Domain* domain) {
  std::map<TextRow, Item> merged;
  for (const auto& [subject, predicate, object, graph, annotation] : quads.statements()) {
    if (annotations::is_bottom(annotation)) continue;
    const auto [entry, is_new] = merged.try_emplace(
        {cell_of(subject), cell_of(predicate), cell_of(object), cell_of(graph)}, annotation);
    if (!is_new) entry->second = annotations::oplus(entry->second, annotation);
  }
  TextRows rows;
  for (const auto& [terms, annotation] : merged) {
    TextRow& row = rows.emplace_back(terms);
    if (annotations::is_top(annotation)) continue;
    row.push_back(". " + annotations::widen(annotation, *domain).object<Printable>().text());
  }
  return rows;
}

TextRows rows_of(const SolutionTable& table, std::span<const std::string> variables,
                 RowOrder order) {
  TextRows rows(table.rows);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (order == RowOrder::same) rows[row].push_back(fmt::format("row {}:", row + 1));
    for (const std::string& variable : variables) {
      const auto column = std::find(table.variables.begin(), table.variables.end(), variable) -
                          table.variables.begin();
      std::string cell = cell_of(table.cells[row * variables.size() + column]);
      rows[row].push_back(cell.empty() ? "" : fmt::format("?{} =", variable));
      rows[row].push_back(std::move(cell));
    }
  }
  return rows;
}

std::string joined(const TextRow& row) {
  std::string line;
  for (const std::string& cell : row) {
    if (!cell.empty()) line.append(line.empty() ? "" : " ").append(cell);
  }
  return line;
}

enum class Labels : std::uint8_t { shown, hidden };

std::vector<std::string> sorted_lines(TextRows rows, Labels labels) {
  std::vector<std::string> lines;
  for (TextRow& row : rows) {
    if (labels == Labels::hidden) std::replace_if(row.begin(), row.end(), is_blank_cell, "[]");
    lines.push_back(joined(row));
  }
  std::sort(lines.begin(), lines.end());
  return lines;
}

// The first few lines of `these` that `those` lacks.
std::string only_in(const std::vector<std::string>& these, const std::vector<std::string>& those,
                    std::string_view heading) {
  constexpr std::size_t most_shown = 12;
  std::vector<std::string> lines;
  std::set_difference(these.begin(), these.end(), those.begin(), those.end(),
                      std::back_inserter(lines));
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most_shown); ++i) {
    text += fmt::format("  {}: {}\n", heading, lines[i]);
  }
  if (lines.size() > most_shown) text += fmt::format("  and {} more\n", lines.size() - most_shown);
  return text;
}

std::string row_difference(const TextRows& expected, const TextRows& actual) {
  if (are_isomorphic(expected, actual)) return "";
  const auto lines_that_differ = [&](Labels labels) {
    const std::vector<std::string> wanted = sorted_lines(expected, labels);
    const std::vector<std::string> found = sorted_lines(actual, labels);
    return only_in(wanted, found, "missing") + only_in(found, wanted, "unexpected");
  };
  const std::string lines = lines_that_differ(Labels::hidden);
  if (lines.empty()) {
    return "the blank nodes are linked differently:\n" + lines_that_differ(Labels::shown);
  }
  return fmt::format("expected {} and got {}:\n{}", expected.size(), actual.size(), lines);
}

}  // namespace

void QuadCollector::add(const Quad& quad) {
  statements_.push_back({term_item(quad.subject), term_item(quad.predicate), term_item(quad.object),
                         term_item(quad.graph), quad.annotation});
}

void QuadCollector::replay(QuadSink& sink) const {
  for (const auto& [prefix, iri] : prefixes_.bindings()) sink.prefix(prefix, iri);
  for (const auto& [subject, predicate, object, graph, annotation] : statements_) {
    sink.add({view_of(subject), view_of(predicate), view_of(object), view_of(graph), annotation});
  }
}

std::string dataset_difference(const QuadCollector& expected, const QuadCollector& actual) {
  const annotations::Domain* domain = common_domain_of(expected, actual);
  return row_difference(rows_of(expected, domain), rows_of(actual, domain));
}

std::string solution_difference(const SolutionTable& expected, const SolutionTable& actual,
                                RowOrder order) {
  const TextRow& variables = expected.variables;
  if (!std::is_permutation(variables.begin(), variables.end(), actual.variables.begin(),
                           actual.variables.end())) {
    return fmt::format("expected the variables ({}) and got ({})\n", joined(variables),
                       joined(actual.variables));
  }
  return row_difference(rows_of(expected, variables, order), rows_of(actual, variables, order));
}

}  // namespace xsparql::testing
