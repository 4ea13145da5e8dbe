#include "runtime/functions/sql/row_element.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/tree_builder.hpp"

namespace xsparql {
namespace {

struct RowNames {
  Name row{"", "result"};
  Name cell{"", "SQLbinding"};
  Name type{"", "type"};
  Name name{"", "name"};
};

const RowNames& row_names() {
  static const RowNames names;
  return names;
}

bool is_in_double_quotes(std::string_view name) {
  return name.size() >= 2 && name.front() == '"' && name.back() == '"';
}

// Quotes inside the name stay doubled.
std::string_view without_outer_quotes(std::string_view name) {
  return is_in_double_quotes(name) ? name.substr(1, name.size() - 2) : name;
}

// Nothing unless the node is a cell.
std::optional<std::string_view> column_of_cell(Node node) {
  if (node.name() != row_names().cell || node.kind() != NodeKind::element) return std::nullopt;
  const std::optional<Node> name = node.attribute(row_names().name);
  if (!name) return std::nullopt;
  return without_outer_quotes(name->string_value());
}

}  // namespace

Name row_element_name() { return row_names().row; }
Name cell_element_name() { return row_names().cell; }

Item row_element(std::span<const sql::ResultColumn> columns, std::span<const Item> cells) {
  const RowNames& names = row_names();
  TreeBuilder builder;
  builder.start_element(names.row);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    builder.start_element(names.cell);
    builder.attribute(names.type, columns[i].type_name);
    builder.attribute(names.name, sql::quoted_name(columns[i].name));
    if (!cells[i].is_absent()) builder.text(string_item(cells[i]).text());
    builder.end_element();
  }
  builder.end_element();
  return builder.finish();
}

std::optional<Node> find_cell(Node row, std::string_view column) {
  const std::string quoted =
      is_in_double_quotes(column) ? std::string(column) : sql::quoted_name(column);
  const std::string_view wanted = without_outer_quotes(quoted);
  std::optional<Node> found;
  walk(row, Axis::child, [&](Node child) {
    const std::optional<std::string_view> name = column_of_cell(child);
    if (!name) return Flow::more;
    const bool is_exact = *name == wanted;
    if (is_exact || (!found && sql::is_same_name(*name, wanted))) found = child;
    return is_exact ? Flow::stop : Flow::more;
  });
  return found;
}

bool is_cell_named(Node node, Name name) {
  const std::optional<std::string_view> column = column_of_cell(node);
  if (!column || !name.uri().empty() || !sql::is_same_name(*column, name.local())) return false;
  if (!node.has_parent() || node.parent().name() != row_names().row) return false;
  return *column == name.local() || find_cell(node.parent(), name.local()) == node;
}

}  // namespace xsparql
