#include <map>

#include "runtime/execution/builder.hpp"
#include "runtime/execution/operators/forecast.hpp"
#include "runtime/execution/operators/sql_join_table.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::execution {
namespace {

// The rows that have been read ahead, while all but the keys stays the same.
struct SqlJoin final : Object {
  SqlJoin(const ir::SqlStatements& prepared, std::vector<sql::TableRef> names)
      : statements(prepared), tables(std::move(names)), table(prepared) {}

  enum class Way : std::uint8_t { direct, batches, whole };

  const ir::SqlStatements& statements;
  std::vector<sql::TableRef> tables;
  SqlJoinTable table;
  Way way = Way::direct;
  std::size_t sent_directly = 0;
  std::optional<Forecast> forecast;
};

class DatabaseScan final : public TupleStage<DatabaseScan> {
 public:
  DatabaseScan(const ir::SqlScan& scan, Builder& builder)
      : scan_(scan),
        columns_(builder.slots_if_read(scan.columns)),
        row_(builder.slot_if_read(scan.row)),
        statement_(builder.build(scan.statement)),
        parameters_(builder.build(scan.parameters)),
        forecast_(builder.build(scan.forecast)),
        depends_on_(builder.read(ir::steady_inputs(scan))),
        memory_(builder.add_memory()) {
    for (const ir::SqlScan::Table& table : scan.tables) {
      tables_.emplace_back(builder.build(table.name), builder.build(table.alias));
    }
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    if (statement_) return run_own_statement(frame, consume);
    auto& memory = frame.run.memory<Memory>(memory_);
    if (!memory.snapshot.refresh(depends_on_, frame) || !memory.join) {
      memory.join = {};  // In case preparing fails.
      memory.join = start_join(memory, frame);
    }
    const Ref<SqlJoin> join = memory.join;
    const ir::SqlStatements& statements = join->statements;
    const std::vector<Item> parameters = evaluate_parameters(frame);
    if (statements.whole) {
      const auto key = join->table.key_of(
          [&](std::size_t i) -> const Item& { return parameters[statements.keys[i].parameter]; });
      if (!key) return Flow::more;
      // A table that a failure has left half filled must not be used again.
      memory.join = {};
      const bool is_at_hand =
          located(span(), [&] { return read_ahead(*join, *key, parameters, frame); });
      if (memory.snapshot.refresh(depends_on_, frame)) memory.join = join;
      if (is_at_hand) return give_rows(*join, *key, frame, consume);
    }
    return stream(*located(span(), [&] { return send(*statements.direct, parameters, frame); }),
                  frame, consume);
  }

 private:
  struct Memory {
    std::map<std::vector<std::string>, ir::SqlStatements> prepared;
    Snapshot snapshot;
    Ref<SqlJoin> join;
  };

  Ref<SqlJoin> start_join(Memory& memory, Frame& frame) const {
    std::vector<sql::TableRef> tables;
    std::vector<std::string> names;
    for (const auto& [name, alias] : tables_) {
      tables.push_back({name->span(), string_of(name->evaluate(frame).first()),
                        string_of(alias->evaluate(frame).first())});
      names.insert(names.end(), {tables.back().name, tables.back().alias});
    }
    auto found = memory.prepared.find(names);
    if (found == memory.prepared.end()) {
      Databases& databases = *frame.context.services().databases;
      auto statements =
          located(span(), [&] { return prepare_statements(scan_, tables, databases); });
      found = memory.prepared.emplace(std::move(names), std::move(statements)).first;
    }
    return make<SqlJoin>(found->second, std::move(tables));
  }

  std::unique_ptr<sql::Rows> send(sql::Statement& statement, std::span<const Item> parameters,
                                  Frame& frame) const {
    frame.run.count_request(origin());
    return statement.run(parameters, frame.context);
  }

  // Returns whether the table now has the key's rows.
  bool read_ahead(SqlJoin& join, const std::string& key, std::span<const Item> parameters,
                  Frame& frame) const {
    if (join.way == SqlJoin::Way::direct) {
      if (join.sent_directly++ < join.statements.direct_budget()) return false;
      choose_way(join, frame);
      if (join.way == SqlJoin::Way::whole)
        join.table.add(*send(*join.statements.whole, parameters, frame));
    }
    if (!join.forecast) return true;
    const std::optional<std::size_t> index = join.forecast->find(key);
    const auto batch =
        index ? join.forecast->take_batch(*index, join.statements.batch_size()) : std::nullopt;
    if (batch) send_batch(join, *join.forecast, *batch, parameters, frame);
    return index.has_value();
  }

  void choose_way(SqlJoin& join, Frame& frame) const {
    constexpr std::size_t more_than_batches_take = 100'000;
    join.way = SqlJoin::Way::whole;
    if (!forecast_ || join.statements.keys.empty() || join.statements.direct_budget() == 0) return;
    const auto name = [&](Forecast::Key key) {
      Item value;
      return join.table.key_of(
          [&](std::size_t i) -> const Item& { return value = parameter_value(key[i]); });
    };
    Forecast forecast(*forecast_, frame, name, more_than_batches_take);
    if (!join.statements.prefers_batches(forecast.size())) return;
    join.way = SqlJoin::Way::batches;
    join.forecast = std::move(forecast);
  }

  void send_batch(SqlJoin& join, const Forecast& forecast, std::pair<std::size_t, std::size_t> keys,
                  std::span<const Item> parameters, Frame& frame) const {
    std::vector<Item> values(parameters.begin(), parameters.end());
    for (std::size_t i = keys.first; i < keys.second; ++i) {
      for (const Sequence& part : forecast[i]) values.push_back(parameter_value(part));
    }
    const auto statement = prepare_batch(scan_, keys.second - keys.first, join.tables,
                                         *frame.context.services().databases);
    join.table.add(*send(*statement, values, frame));
  }

  Flow give_rows(const SqlJoin& join, const std::string& key, Frame& frame,
                 TupleConsumer consume) const {
    for (const std::size_t row : join.table.find(key)) {
      if (give(join.statements.direct->columns(), join.table.cells(row), frame, consume) ==
          Flow::stop)
        return Flow::stop;
    }
    return Flow::more;
  }

  static Item parameter_value(const Sequence& items) {
    const Item value = single_value(items, "a value in a SQL condition");
    return value.type() == Type::annotation ? atomize_item(value) : value;
  }

  std::vector<Item> evaluate_parameters(Frame& frame) const {
    std::vector<Item> values;
    values.reserve(parameters_.size());
    for (const EvaluatorPtr& parameter : parameters_) {
      const Sequence items = parameter->evaluate(frame);
      values.push_back(located(parameter->span(), [&] { return parameter_value(items); }));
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
  EvaluatorPtr forecast_;
  std::vector<std::pair<EvaluatorPtr, EvaluatorPtr>> tables_;
  std::vector<Slot> depends_on_;
  std::size_t memory_;
};

}  // namespace

StagePtr build_stage(const ir::SqlScan& scan, Builder& builder) {
  return std::make_unique<DatabaseScan>(scan, builder);
}

}  // namespace xsparql::execution
