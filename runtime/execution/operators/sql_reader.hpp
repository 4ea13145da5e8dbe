#pragma once

#include "runtime/execution/operators/forecast.hpp"
#include "runtime/execution/operators/sql_join_table.hpp"

namespace xsparql::execution {

// The value that a SQL condition gets for a parameter's items.
Item sql_parameter(const Sequence& items);

// Gets the rows of a SQL clause for tuple after tuple, in as few statements as pay. It lasts for as
// long as the scan's steady inputs keep their values.
//
// What it reads ahead is only a short cut. If that fails, each tuple gets a statement of its own,
// so that an error is raised where the plain plan raises it.
class SqlReader final : public Object {
 public:
  using RowConsumer =
      absl::FunctionRef<Flow(std::span<const sql::ResultColumn>, std::span<const Item>)>;

  struct Scan {
    const ir::Operator& origin;
    const ir::SqlStatements& statements;
    std::vector<sql::TableRef> tables;
    const Evaluator* forecast;
  };

  explicit SqlReader(Scan scan);

  Flow read(std::span<const Item> parameters, Frame& frame, RowConsumer consume);

 private:
  enum class Way : std::uint8_t {
    undecided,    // The first few tuples get a statement each.
    whole,        // One statement without the join conditions.
    key_batches,  // The same, for many keys at a time.
    copies,       // Many copies of the statement in one, each with its own parameters.
    direct,
  };
  // The rows of one tuple, end to end.
  struct HeldRows final : Object {
    std::vector<Item> cells;
    std::size_t count = 0;
  };

  const ir::SqlScan& form() const { return *scan_.origin.as<ir::SqlScan>(); }
  std::unique_ptr<sql::Rows> send(sql::Statement& statement, std::span<const Item> parameters,
                                  Frame& frame) const;
  // Where the run's readers keep this whole table for each other. Null if it depends on more than
  // its SQL.
  std::weak_ptr<SqlJoinTable>* shared_table(Frame& frame) const;
  void choose_way(std::span<const Item> parameters, Frame& frame);
  void fill_table(sql::Statement& statement, std::span<const Item> parameters, Frame& frame);
  void send_keys(const Forecast& forecast, Forecast::Range keys, std::span<const Item> parameters,
                 Frame& frame);
  void send_copies(const Forecast& forecast, Forecast::Range tuples, Frame& frame);

  // These give nothing if the rows are not at hand.
  std::optional<Flow> from_table(std::span<const Item> parameters, Frame& frame,
                                 RowConsumer consume);
  std::optional<Flow> from_copies(std::span<const Item> parameters, Frame& frame,
                                  RowConsumer consume);
  Flow for_no_rows(std::span<const Item> parameters, Frame& frame, RowConsumer consume);
  Flow directly(std::span<const Item> parameters, Frame& frame, RowConsumer consume);

  Scan scan_;
  Way way_ = Way::undecided;
  std::size_t tuples_asked_ = 0;
  std::size_t rows_received_ = 0;
  std::optional<Forecast> forecast_;
  std::shared_ptr<SqlJoinTable> table_;
  // What the aggregates are over no rows.
  std::optional<std::vector<Item>> empty_aggregates_;
  // For each tuple of the forecast. Null if they have not been asked for, or are held no longer.
  std::vector<Ref<HeldRows>> answers_;
  std::size_t rows_held_ = 0;
};

}  // namespace xsparql::execution
