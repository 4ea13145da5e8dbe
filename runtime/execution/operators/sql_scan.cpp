#include <map>

#include "runtime/execution/operand.hpp"
#include "runtime/execution/operators/sql_reader.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::execution {
namespace {

class DatabaseScan final : public TupleStage<DatabaseScan> {
 public:
  DatabaseScan(const ir::SqlScan& scan, Builder& builder)
      : scan_(scan),
        columns_(builder.slots_if_read(scan.columns)),
        row_(builder.slot_if_read(scan.row)),
        statement_(builder.build(scan.statement)),
        parameters_(operands_of(scan.parameters, builder)),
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
    if (!memory.snapshot.refresh(depends_on_, frame) || !memory.reader) {
      memory.reader = {};  // In case preparing fails.
      memory.reader = start_reader(memory, frame);
    }
    // Recursion may come through here, and replace it.
    const Ref<SqlReader> reader = memory.reader;
    return reader->read(evaluate_parameters(frame), frame, [&](auto columns, auto cells) {
      return give(columns, cells, frame, consume);
    });
  }

 private:
  struct Memory {
    std::map<std::vector<std::string>, ir::SqlStatements> prepared;
    Snapshot snapshot;
    Ref<SqlReader> reader;
  };

  Ref<SqlReader> start_reader(Memory& memory, Frame& frame) const {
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
    return make<SqlReader>(
        SqlReader::Scan{origin(), found->second, std::move(tables), forecast_.get()});
  }

  absl::InlinedVector<Item, 2> evaluate_parameters(Frame& frame) const {
    absl::InlinedVector<Item, 2> values;
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const Lent items = parameters_[i].evaluate(frame);
      values.push_back(located(scan_.parameters[i].span(), [&] { return sql_parameter(*items); }));
    }
    return values;
  }

  Flow run_own_statement(Frame& frame, TupleConsumer consume) const {
    const std::string text = string_of(statement_->evaluate(frame).first());
    frame.run.count_request(origin());
    Databases& databases = *frame.context.services().databases;
    const auto rows =
        located(span(), [&] { return databases.query_in(scan_.database, text, frame.context); });
    while (located(span(), [&] { return rows->next(); })) {
      if (give(rows->columns(), rows->cells(), frame, consume) == Flow::stop) return Flow::stop;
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
      if (!cell.is_column() && cell.type() == Type::literal) cell.set_column();
      assign(frame, columns_[i], std::move(cell));
    }
    return consume();
  }

  const ir::SqlScan& scan_;
  std::vector<OptionalSlot> columns_;
  OptionalSlot row_;
  EvaluatorPtr statement_;
  std::vector<Operand> parameters_;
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
