#include <map>

#include "runtime/execution/builder.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::execution {
namespace {

// The rows of a statement without its join conditions, by the values that those compare.
class SqlJoinTable final : public Object {
 public:
  SqlJoinTable(const ir::SqlStatements& statements, sql::Rows& rows)
      : statements_(statements), width_(statements.direct->columns().size()) {
    for (std::size_t row = 0; rows.next();) {
      const std::span<Item> cells = rows.cells();
      const auto key = key_of([&](const auto& each) -> const Item& { return cells[each.column]; });
      if (!key) continue;
      rows_[*key].push_back(row++);
      std::move(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(width_),
                std::back_inserter(cells_));
    }
  }

  std::span<const std::size_t> find(std::span<const Item> parameters) const {
    const auto key =
        key_of([&](const auto& each) -> const Item& { return parameters[each.parameter]; });
    const auto found = key ? rows_.find(*key) : rows_.end();
    return found == rows_.end() ? std::span<const std::size_t>() : found->second;
  }
  std::span<const Item> cells(std::size_t row) const {
    return std::span(cells_).subspan(row * width_, width_);
  }

 private:
  // Nothing if no row can match.
  template <class ValueOf>
  std::optional<std::string> key_of(ValueOf value_of) const {
    std::string key;
    for (const ir::SqlStatements::JoinKey& each : statements_.keys) {
      const Item part = statements_.whole->join_key(each.column, value_of(each));
      if (part.is_absent()) return std::nullopt;
      if (&each != &statements_.keys.back()) key += fmt::format("{}:", part.text().size());
      key += part.text();
    }
    return key;
  }

  const ir::SqlStatements& statements_;
  std::size_t width_;
  std::vector<Item> cells_;
  absl::flat_hash_map<std::string, absl::InlinedVector<std::size_t, 2>> rows_;
};

class DatabaseScan final : public TupleStage<DatabaseScan> {
 public:
  DatabaseScan(const ir::SqlScan& scan, Builder& builder)
      : scan_(scan),
        columns_(builder.slots_if_read(scan.columns)),
        row_(builder.slot_if_read(scan.row)),
        statement_(builder.build(scan.statement)),
        parameters_(builder.build(scan.parameters)),
        depends_on_(builder.read(steady_inputs(scan))),
        memory_(builder.add_memory()) {
    for (const ir::SqlScan::Table& table : scan.tables) {
      tables_.emplace_back(builder.build(table.name), builder.build(table.alias));
    }
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    if (statement_) return run_own_statement(frame, consume);
    auto& memory = frame.run.memory<Memory>(memory_);
    if (!memory.snapshot.refresh(depends_on_, frame) || memory.statements == nullptr) {
      memory.statements = nullptr;  // In case preparing fails.
      memory.statements = &prepare(memory, frame);
      memory.table = {};
      memory.sent = 0;
    }
    const ir::SqlStatements& statements = *memory.statements;
    const std::vector<Item> parameters = evaluate_parameters(frame);
    const auto send = [&](sql::Statement& statement) {
      frame.run.count_request(origin());
      return statement.run(parameters, frame.context);
    };

    located(span(), [&] {
      if (statements.whole && !memory.table && memory.sent++ >= statements.direct_budget()) {
        memory.table = make<SqlJoinTable>(statements, *send(*statements.whole));
      }
    });
    const Ref<SqlJoinTable> table = memory.table;
    if (!table)
      return stream(*located(span(), [&] { return send(*statements.direct); }), frame, consume);
    for (const std::size_t row : table->find(parameters)) {
      if (give(statements.direct->columns(), table->cells(row), frame, consume) == Flow::stop) {
        return Flow::stop;
      }
    }
    return Flow::more;
  }

 private:
  struct Memory {
    std::map<std::vector<std::string>, ir::SqlStatements> prepared;
    Snapshot snapshot;
    const ir::SqlStatements* statements = nullptr;
    Ref<SqlJoinTable> table;
    std::size_t sent = 0;
  };

  // The variables that decide the tables, and the rows of a statement without its join conditions.
  static ir::Variables steady_inputs(const ir::SqlScan& scan) {
    ir::Variables inputs;
    for (const ir::SqlScan::Table& table : scan.tables) {
      inputs.merge(ir::free_variables(table.name));
      inputs.merge(ir::free_variables(table.alias));
    }
    if (!scan.join_conditions) return inputs;
    std::vector<bool> is_key(scan.parameters.size());
    for (const std::size_t condition : *scan.join_conditions) {
      if (const auto key = ir::as_key_condition(scan.select.conditions[condition]))
        is_key[key->second] = true;
    }
    for (std::size_t i = 0; i < is_key.size(); ++i) {
      if (!is_key[i]) inputs.merge(ir::free_variables(scan.parameters[i]));
    }
    return inputs;
  }

  const ir::SqlStatements& prepare(Memory& memory, Frame& frame) const {
    std::vector<sql::TableRef> tables;
    std::vector<std::string> names;
    for (const auto& [name, alias] : tables_) {
      tables.push_back({name->span(), string_of(name->evaluate(frame).first()),
                        string_of(alias->evaluate(frame).first())});
      names.insert(names.end(), {tables.back().name, tables.back().alias});
    }
    if (const auto found = memory.prepared.find(names); found != memory.prepared.end()) {
      return found->second;
    }
    Databases& databases = *frame.context.services().databases;
    auto statements = located(span(), [&] { return prepare_statements(scan_, tables, databases); });
    return memory.prepared.emplace(std::move(names), std::move(statements)).first->second;
  }

  std::vector<Item> evaluate_parameters(Frame& frame) const {
    std::vector<Item> values;
    values.reserve(parameters_.size());
    for (const EvaluatorPtr& parameter : parameters_) {
      const Sequence items = parameter->evaluate(frame);
      Item value = located(parameter->span(),
                           [&] { return single_value(items, "a value in a SQL condition"); });
      values.push_back(value.type() == Type::annotation ? atomize_item(value) : std::move(value));
    }
    return values;
  }

  Flow run_own_statement(Frame& frame, TupleConsumer consume) const {
    const std::string text = string_of(statement_->evaluate(frame).first());
    frame.run.count_request(origin());
    Databases& databases = *frame.context.services().databases;
    return stream(*located(span(), [&] { return databases.query(text, frame.context); }), frame,
                  consume);
  }

  Flow stream(sql::Rows& rows, Frame& frame, TupleConsumer consume) const {
    while (located(span(), [&] { return rows.next(); })) {
      if (give(rows.columns(), rows.cells(), frame, consume) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  Flow give(std::span<const sql::ResultColumn> columns, std::span<const Item> cells, Frame& frame,
            TupleConsumer consume) const {
    frame.context.check_interrupt();
    if (row_) frame[*row_] = row_element(columns, cells);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (!columns_[i]) continue;
      Item cell = cells[i];
      if (cell.type() == Type::literal) cell.set_column();
      assign(frame, columns_[i], std::move(cell));
    }
    return consume();
  }

  const ir::SqlScan& scan_;
  std::vector<OptionalSlot> columns_;
  OptionalSlot row_;
  EvaluatorPtr statement_;
  Evaluators parameters_;
  std::vector<std::pair<EvaluatorPtr, EvaluatorPtr>> tables_;
  std::vector<Slot> depends_on_;
  std::size_t memory_;
};

}  // namespace

StagePtr build_stage(const ir::SqlScan& scan, Builder& builder) {
  return std::make_unique<DatabaseScan>(scan, builder);
}

}  // namespace xsparql::execution
