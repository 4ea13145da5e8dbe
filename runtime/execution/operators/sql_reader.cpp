#include "runtime/execution/operators/sql_reader.hpp"

#include <algorithm>
#include <map>

#include "runtime/execution/run.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::execution {
namespace {

// The same for two lists of parameters only if the database is sent the same values.
std::string name_of_parameters(std::span<const Item> parameters) {
  std::string name;
  for (const Item& value : parameters) {
    const Type type = is_term(value.type()) ? view_of(value).type : value.type();
    const std::string text = value.is_absent() ? "" : string_of(value);
    name +=
        fmt::format("{} {} {} {}", value.is_absent(), static_cast<int>(type), text.size(), text);
  }
  return name;
}

struct SharedJoinTables {
  std::map<std::pair<const Run*, std::string>, std::weak_ptr<SqlJoinTable>> by_statement;
};

std::vector<Item> parameters_of(Forecast::Key key) {
  std::vector<Item> parameters(key.size());
  std::transform(key.begin(), key.end(), parameters.begin(), sql_parameter);
  return parameters;
}

}  // namespace

Item sql_parameter(const Sequence& items) {
  const Item value = single_value(items, "a value in a SQL condition");
  return value.type() == Type::annotation ? atomize_item(value) : value;
}

SqlReader::SqlReader(Scan scan)
    : scan_(std::move(scan)), table_(std::make_shared<SqlJoinTable>(scan_.statements)) {}

Flow SqlReader::read(std::span<const Item> parameters, Frame& frame, RowConsumer consume) {
  if (way_ == Way::undecided && tuples_asked_ >= scan_.statements.direct_budget())
    choose_way(parameters, frame);
  std::optional<Flow> flow;
  if (way_ == Way::whole || way_ == Way::key_batches) flow = from_table(parameters, frame, consume);
  if (!flow && way_ == Way::copies) flow = from_copies(parameters, frame, consume);
  return flow ? *flow : directly(parameters, frame, consume);
}

std::unique_ptr<sql::Rows> SqlReader::send(sql::Statement& statement,
                                           std::span<const Item> parameters, Frame& frame) const {
  frame.run.count_request(scan_.origin);
  return statement.run(parameters, frame.context);
}

Flow SqlReader::directly(std::span<const Item> parameters, Frame& frame, RowConsumer consume) {
  const SourceSpan span = scan_.origin.span();
  ++tuples_asked_;
  const auto rows =
      located(span, [&] { return send(*scan_.statements.direct, parameters, frame); });
  while (located(span, [&] { return rows->next(); })) {
    ++rows_received_;
    if (consume(rows->columns(), rows->cells()) == Flow::stop) return Flow::stop;
  }
  return Flow::more;
}

std::weak_ptr<SqlJoinTable>* SqlReader::shared_table(Frame& frame) const {
  const ir::SqlStatements& statements = scan_.statements;
  if (!statements.whole || statements.is_grouped || statements.keys.empty() ||
      form().select.conditions.size() != statements.keys.size() ||
      form().parameters.size() != statements.keys.size()) {
    return nullptr;
  }
  std::string name =
      fmt::format("{} {}", statements.whole->text(), statements.direct->columns().size());
  for (const sql::TableRef& table : scan_.tables) name += '\0' + table.name;  // Has the database.
  for (const ir::SqlStatements::JoinKey& key : statements.keys)
    name += fmt::format(" {}={}", key.column, key.parameter);
  return &frame.context.state<SharedJoinTables>().by_statement[{&frame.run, std::move(name)}];
}

void SqlReader::choose_way(std::span<const Item> parameters, Frame& frame) {
  constexpr std::size_t most_forecast = 100'000;
  const ir::SqlStatements& statements = scan_.statements;
  const bool has_keys = statements.whole && !statements.keys.empty();
  std::weak_ptr<SqlJoinTable>* shared = shared_table(frame);
  if (shared != nullptr && !shared->expired()) {
    table_ = shared->lock();
    way_ = Way::whole;
    return;
  }
  // The forecast may come through here again, by recursion.
  way_ = Way::direct;
  const bool wants_forecast =
      !statements.whole || (statements.is_join() && statements.direct_budget() != 0);
  if (scan_.forecast != nullptr && wants_forecast) {
    const auto name = [&](Forecast::Key key) -> std::optional<std::string> {
      if (!has_keys) return name_of_parameters(parameters_of(key));
      const Item text = table_->key_for([&](std::size_t i) { return sql_parameter(key[i]); });
      return text.is_absent() ? std::nullopt : std::optional<std::string>(text.text());
    };
    const std::size_t too_many =
        statements.whole ? statements.most_batched_keys() + 1 : most_forecast;
    Forecast forecast(*scan_.forecast, frame, name, too_many);
    if (!statements.whole || forecast.size() < too_many) {
      answers_.resize(has_keys ? 0 : forecast.size());
      forecast_ = std::move(forecast);
      way_ = has_keys ? Way::key_batches : Way::copies;
      return;
    }
  }
  if (!statements.whole) return;
  way_ = Way::whole;
  fill_table(*statements.whole, parameters, frame);
  if (shared != nullptr && way_ == Way::whole) *shared = table_;
}

void SqlReader::fill_table(sql::Statement& statement, std::span<const Item> parameters,
                           Frame& frame) {
  bool is_usable = false;
  attempt([&] { is_usable = table_->add(*send(statement, parameters, frame)); });
  if (!is_usable) way_ = Way::direct;
}

void SqlReader::send_keys(const Forecast& forecast, Forecast::Range keys,
                          std::span<const Item> parameters, Frame& frame) {
  std::vector<Item> values(parameters.begin(), parameters.end());
  for (std::size_t i = keys.first; i < keys.second; ++i) {
    for (const ir::SqlStatements::JoinKey& key : scan_.statements.keys)
      values.push_back(sql_parameter(forecast[i][key.parameter]));
  }
  const auto statement = prepare_batch(form(), keys.second - keys.first, scan_.tables,
                                       *frame.context.services().databases);
  fill_table(*statement, values, frame);
}

std::optional<Flow> SqlReader::from_table(std::span<const Item> parameters, Frame& frame,
                                          RowConsumer consume) {
  const ir::SqlStatements& statements = scan_.statements;
  const Item key = table_->key_for([&](std::size_t i) { return parameters[i]; });
  if (!key.is_absent() && forecast_) {
    const std::optional<std::size_t> index = forecast_->find(std::string(key.text()));
    if (!index) return std::nullopt;
    if (const auto batch = forecast_->take_batch(*index, statements.batch_size()))
      send_keys(*forecast_, *batch, parameters, frame);
    if (way_ == Way::direct) return std::nullopt;
  }
  SqlJoinTable::RowNumbers rows;
  if (!key.is_absent() && !table_->find(key.text(), parameters, rows)) return std::nullopt;
  if (key.is_absent()) {
    for (const ir::SqlStatements::JoinKey& each : statements.keys)
      statements.whole->warn_if_misfit(each.column, parameters[each.parameter]);
  }
  if (rows.empty() && statements.is_grouped) return for_no_rows(parameters, frame, consume);
  for (const std::size_t row : rows) {
    if (consume(statements.direct->columns(), table_->cells(row)) == Flow::stop) return Flow::stop;
  }
  return Flow::more;
}

Flow SqlReader::for_no_rows(std::span<const Item> parameters, Frame& frame, RowConsumer consume) {
  if (empty_aggregates_) return consume(scan_.statements.direct->columns(), *empty_aggregates_);
  return directly(parameters, frame, [&](auto columns, std::span<const Item> cells) {
    empty_aggregates_.emplace(cells.begin(), cells.end());
    return consume(columns, cells);
  });
}

void SqlReader::send_copies(const Forecast& forecast, Forecast::Range tuples, Frame& frame) {
  constexpr std::size_t most_rows_held = 1'000'000;
  if (rows_held_ > most_rows_held) {
    std::fill(answers_.begin(), answers_.end(), Ref<HeldRows>());
    rows_held_ = 0;
  }
  sql::Select select = form().select;
  select.copies = {tuples.second - tuples.first, form().parameters.size()};
  std::vector<Item> values;
  std::vector<Ref<HeldRows>> answers;
  for (std::size_t i = tuples.first; i < tuples.second; ++i) {
    for (const Sequence& items : forecast[i]) values.push_back(sql_parameter(items));
    answers.push_back(make<HeldRows>());
  }
  const auto statement = frame.context.services().databases->prepare(select, scan_.tables);
  std::size_t count = 0;
  for (const auto rows = send(*statement, values, frame); rows->next(); ++count) {
    const std::span<Item> cells = rows->cells();
    HeldRows& answer =
        *answers.at(static_cast<std::size_t>(to_int64_saturated(atomize_item(cells.back()))));
    std::move(cells.begin(), cells.end() - 1, std::back_inserter(answer.cells));
    ++answer.count;
  }
  std::move(answers.begin(), answers.end(),
            answers_.begin() + static_cast<std::ptrdiff_t>(tuples.first));
  tuples_asked_ += answers.size();
  rows_received_ += count;
  rows_held_ += count;
}

std::optional<Flow> SqlReader::from_copies(std::span<const Item> parameters, Frame& frame,
                                           RowConsumer consume) {
  // SQLite takes 500 terms in a union, and SQL Server 2,100 parameters.
  constexpr std::size_t most_copies = 500;
  constexpr std::size_t most_parameters = 2000;
  constexpr std::size_t rows_per_statement = 100'000;
  const auto index = forecast_ ? forecast_->find(name_of_parameters(parameters)) : std::nullopt;
  if (!forecast_ || !index) return std::nullopt;
  const std::size_t size = std::min({most_copies, most_parameters / parameters.size(),
                                     rows_per_statement * tuples_asked_ / (rows_received_ + 1)});
  if (const auto batch = size < 2 ? std::nullopt : forecast_->take_batch(*index, size)) {
    if (attempt([&] { send_copies(*forecast_, *batch, frame); })) way_ = Way::direct;
  }
  const Ref<HeldRows> answer = answers_[*index];
  if (!answer) return std::nullopt;
  const std::span<const sql::ResultColumn> columns = scan_.statements.direct->columns();
  const std::size_t width = columns.size();
  for (std::size_t row = 0; row < answer->count; ++row) {
    if (consume(columns, std::span(answer->cells).subspan(row * width, width)) == Flow::stop)
      return Flow::stop;
  }
  return Flow::more;
}

}  // namespace xsparql::execution
