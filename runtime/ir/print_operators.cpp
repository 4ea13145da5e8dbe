#include "runtime/ir/printing.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::ir {
namespace {

class OperatorPrinter {
 public:
  explicit OperatorPrinter(Printer& printer) : printer_(printer) {}

  std::string operator()(const For& scan) const {
    const std::string input = text(scan.input);
    const std::string item = text(scan.item);
    return hanging(fmt::format("for {}{}{} in", item, scan.allowing_empty ? " allowing empty" : "",
                               scan.position ? " at " + text(*scan.position) : ""),
                   input);
  }
  std::string operator()(const Window& window) const {
    std::vector<std::string> lines{hanging("in", text(window.input)),
                                   hanging("start when", text(window.start.when))};
    if (window.end) lines.push_back(hanging("end when", text(window.end->when)));
    return block(
        fmt::format("{} window {}", window.sliding ? "sliding" : "tumbling", text(window.items)),
        lines);
  }
  std::string operator()(const Values& values) const {
    return fmt::format("values {} ({} rows)", joined(printer_.texts(values.variables)),
                       values.rows.size());
  }
  std::string operator()(const Match& match) const {
    std::vector<std::string> lines;
    for (const Match::Pattern& pattern : match.patterns) {
      std::vector<std::string> terms;
      for (const std::size_t column : pattern.columns) terms.push_back(term(match.columns[column]));
      if (pattern.annotation) terms.push_back(". " + text(*pattern.annotation));
      lines.push_back(joined(terms, " "));
    }
    std::vector<std::string> keys;
    for (const TermColumn& column : match.columns) add_key(column, keys);
    return block(pattern_heading("match", match.dataset, keys), lines);
  }
  std::string operator()(const Reach& reach) const {
    std::vector<std::string> keys;
    add_key(reach.subject, keys);
    add_key(reach.object, keys);
    const std::string subject = term(reach.subject);
    const std::string what = fmt::format("path closure from {} to {}", subject, term(reach.object));
    return block(pattern_heading(what, reach.dataset, keys), {printer_.text(reach.forward.plan)});
  }
  std::string operator()(const SqlScan& scan) const {
    std::vector<std::string> bound = printer_.texts(scan.columns);
    if (scan.row) bound.push_back(text(*scan.row));
    std::vector<std::string> lines;
    const bool joins = describe_statements(scan, lines);
    for (std::size_t i = 0; i < scan.parameters.size(); ++i) {
      lines.push_back(hanging(fmt::format("parameter {}:", i + 1), text(scan.parameters[i])));
    }
    return block(fmt::format("{} {}", joins ? sql_join_heading(scan) : "sql scan", joined(bound)),
                 lines);
  }
  std::string operator()(const RemoteScan& scan) const {
    const std::string endpoint = text(scan.endpoint);
    const std::string heading =
        fmt::format("service {} for {}", endpoint, joined(printer_.texts(scan.variables)));
    if (!scan.batch || !scan.batch->forecast) return block(heading, {text(scan.query)});
    if (scan.batch->is_union)
      return block(heading, {text(scan.query), "with many such queries in one union"});
    return block(heading, {text(scan.batch->query), "with batches of VALUES for " +
                                                        joined(printer_.texts(scan.batch->keys))});
  }
  std::string operator()(const Join& join) const {
    return block(join.kind == Join::Kind::left ? "left join" : "dependent join",
                 {printer_.text(join.right)});
  }
  std::string operator()(const HashJoin& join) const {
    const std::string build = printer_.text(join.build);
    std::vector<std::string> keys;
    for (const HashJoin::Key& key : join.keys) {
      keys.push_back(
          joined({text(key.build), std::string(sign_of(key.comparator)), text(key.probe)}, " "));
    }
    const std::string heading = fmt::format(
        "{} on {}", HashJoin::is_sorted(join.keys.front()) ? "sorted join" : "hash join",
        joined(keys, " and "));
    return block(join.tally ? fmt::format("count {} by binary search in {}",
                                          text(join.tally->count), heading)
                            : heading,
                 {build});
  }
  std::string operator()(const Union& all) const {
    std::vector<std::string> lines;
    for (const Union::Branch& branch : all.branches) {
      const std::string plan = printer_.text(branch.plan);
      lines.push_back(block(hanging("branch", joined(printer_.texts(branch.values))), {plan}));
    }
    return block("union " + joined(printer_.texts(all.variables)), lines);
  }
  std::string operator()(const Let& let) const {
    const std::string value = text(let.value);
    return hanging(fmt::format("let {} :=", text(let.variable)), value);
  }
  std::string operator()(const Select& select) const {
    return hanging("where", text(select.condition));
  }
  std::string operator()(const Ordinal& ordinal) const { return "count " + text(ordinal.variable); }
  std::string operator()(const Slice& slice) const {
    return fmt::format("slice offset {}{}", slice.offset,
                       slice.limit ? fmt::format(" limit {}", *slice.limit) : "");
  }
  std::string operator()(const Sort& sort) const {
    std::vector<std::string> keys;
    for (const Sort::Key& key : sort.keys) {
      keys.push_back(text(key.value) +
                     (key.direction == Direction::descending ? " descending" : ""));
    }
    return hanging(sort.limit ? fmt::format("sort top {} by", *sort.limit) : "sort by",
                   joined(keys));
  }
  std::string operator()(const Distinct& distinct) const {
    return hanging("distinct", joined(printer_.texts(distinct.keys)));
  }
  std::string operator()(const Group& group) const {
    std::vector<std::string> keys;
    for (const Group::Key& key : group.keys)
      keys.push_back(assignment(key.variable, text(key.value)));
    std::vector<std::string> lines;
    for (const Group::Aggregate& each : group.aggregates) {
      const std::string_view name = each.function == nullptr ? "all" : each.function->name;
      lines.push_back(assignment(
          each.variable, fmt::format("{}({}{})", name, each.distinct.empty() ? "" : "distinct ",
                                     text(each.value))));
    }
    return block(keys.empty() ? "group all" : "group by " + joined(keys), lines);
  }

 private:
  std::string text(const Expr& expr) const { return printer_.text(expr); }
  std::string text(Variable variable) const { return printer_.text(variable); }
  std::string assignment(Variable variable, std::string_view value) const {
    return fmt::format("{} := {}", text(variable), value);
  }
  static std::string block(std::string heading, const std::vector<std::string>& lines) {
    const std::string body = joined(lines, "\n");
    return body.empty() ? heading : heading.append("\n").append(indented(body));
  }

  std::string term(const TermColumn& column) const {
    return column.required && column.required->is<Constant>() ? text(*column.required)
                                                              : text(column.variable);
  }
  void add_key(const TermColumn& column, std::vector<std::string>& keys) const {
    if (column.required && !column.required->is<Constant>()) {
      keys.push_back(joined({text(column.variable), text(*column.required)}, " = "));
    }
  }
  std::string pattern_heading(std::string_view what, const Expr& dataset,
                              const std::vector<std::string>& keys) const {
    const std::string heading = fmt::format("{} in {}", what, text(dataset));
    return keys.empty() ? heading
                        : fmt::format("{} by index join on {}", heading, joined(keys, " and "));
  }

  std::string sql_join_heading(const SqlScan& scan) const {
    std::vector<std::string> keys;
    bool has_equality = false;
    for (const JoinCondition& each : join_conditions_of(scan)) {
      has_equality = has_equality || each.is_equality();
      keys.push_back(fmt::format("{} {} {}", joined(each.column->path, "."),
                                 sign_of(each.comparator), text(scan.parameters[each.parameter])));
    }
    return keys.empty() ? "sql scan, remembered,"
                        : fmt::format("{} join on {} with sql scan",
                                      has_equality ? "hash" : "sorted", joined(keys, " and "));
  }

  // Returns whether the table may be read once for all tuples.
  bool describe_statements(const SqlScan& scan, std::vector<std::string>& lines) const {
    if (scan.statement) lines.push_back(text(*scan.statement));
    const auto tables = constant_tables(scan);
    Databases* databases = printer_.options().databases;
    if (scan.statement || !tables || databases == nullptr) {
      for (const SqlScan::Table& table : scan.tables)
        lines.push_back(hanging("from", text(table.name)));
      return scan.join_conditions.has_value();
    }
    const SqlStatements statements = prepare_statements(scan, *tables, *databases);
    lines.push_back((statements.whole ? statements.whole : statements.direct)->text());
    if (statements.is_join() && statements.direct_budget() != 0) {
      lines.push_back(fmt::format("but for the first {} keys: {}", statements.direct_budget(),
                                  statements.direct->text()));
      if (scan.forecast)
        lines.emplace_back("and the rest in batches, if they are few for a table of this size");
    }
    if (!statements.obstacle.empty())
      lines.push_back(fmt::format("asked for each tuple{}, as {}",
                                  scan.forecast ? ", many in one statement" : "",
                                  statements.obstacle));
    return statements.whole != nullptr;
  }

  Printer& printer_;
};

}  // namespace

std::string Printer::text(const Operator& op) { return op.visit(OperatorPrinter(*this)); }

std::vector<std::string> Printer::costs(const Plan& plan) const {
  if (options_.profile == nullptr) return std::vector<std::string>(plan.size());
  std::vector<std::string> costs;
  std::chrono::steady_clock::duration before{};
  for (const Operator& op : plan) {
    const auto found = options_.profile->find(&op);
    const OperatorCost cost = found == options_.profile->end() ? OperatorCost() : found->second;
    const std::chrono::duration<double, std::milli> own =
        cost.time - std::exchange(before, cost.time);
    const std::string requests = cost.requests == 0 ? ""
                                                    : fmt::format(", {} request{}", cost.requests,
                                                                  cost.requests == 1 ? "" : "s");
    costs.push_back(fmt::format("  [{} row{}, {:.1f} ms{}]", cost.rows, cost.rows == 1 ? "" : "s",
                                std::max(own.count(), 0.0), requests));
  }
  return costs;
}

std::string Printer::text(const Plan& plan) {
  std::vector<std::string> lines;
  for (const std::string& cost : costs(plan)) {
    std::string& line = lines.emplace_back(text(plan[lines.size()]));
    line.insert(std::min(line.find('\n'), line.size()), cost);
  }
  return joined(lines, "\n");
}

}  // namespace xsparql::ir
