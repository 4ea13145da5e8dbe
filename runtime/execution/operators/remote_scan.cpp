#include <algorithm>
#include <charconv>
#include <numeric>

#include "runtime/execution/builder.hpp"
#include "runtime/execution/operators/forecast.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/syntax/sparql_text.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/term.hpp"
#include "runtime/sources/endpoints.hpp"

namespace xsparql::execution {
namespace {

constexpr std::size_t rows_per_values = 1000;
constexpr std::size_t queries_per_union = 100;

// Some of the solutions of an answer.
struct Answer {
  std::shared_ptr<const SolutionTable> table;
  std::vector<std::size_t> rows;
};

std::size_t column_of(const SolutionTable& table, std::string_view name) {
  return static_cast<std::size_t>(std::find(table.variables.begin(), table.variables.end(), name) -
                                  table.variables.begin());
}

// Each combination of a key's terms, as the start of a row of VALUES. None if a part is missing or
// is a blank node, as VALUES cannot say what that means.
std::vector<std::string> value_rows(Forecast::Key key) {
  std::vector<std::string> rows{"("};
  for (const Sequence& terms : key) {
    std::vector<std::string> longer;
    for (const Item& term : terms) {
      if (view_of(term).kind == TermKind::blank) return {};
      for (const std::string& row : rows)
        longer.push_back(fmt::format("{}{} ", row, sparql_text(term, "")));
    }
    rows = std::move(longer);
  }
  return rows;
}

std::optional<std::string> name_of_query(Forecast::Key key) {
  return string_of(key.front().first());
}

std::optional<std::string> name_of_values(Forecast::Key key) {
  std::string name;
  for (const std::string& row : value_rows(key)) name += row;
  return name.empty() ? std::nullopt : std::optional(std::move(name));
}

class ServiceScan final : public TupleStage<ServiceScan> {
 public:
  ServiceScan(const ir::RemoteScan& scan, Builder& builder)
      : scan_(scan),
        slots_(builder.slots_if_read(scan.variables)),
        endpoint_(builder.build(scan.endpoint)),
        query_(builder.build(scan.query)),
        memory_(builder.add_memory()) {
    if (!scan.batch || !scan.batch->forecast) return;
    is_union_ = scan.batch->is_union;
    batch_query_ = builder.build(scan.batch->query);
    keys_ = builder.build(scan.batch->keys);
    forecast_ = builder.build(scan.batch->forecast);
    ir::Variables inputs = ir::free_variables(*scan.batch->forecast);
    inputs.merge(ir::free_variables(scan.batch->query));
    inputs.merge(ir::free_variables(scan.endpoint));
    forecast_inputs_ = builder.read(inputs);
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    const std::string address = string_of(endpoint_->evaluate(frame).first());
    std::optional<Answer> answer = forecast_ ? ask_in_batch(address, frame) : std::nullopt;
    if (!answer) answer = ask(address, frame);
    const SolutionTable& table = *answer->table;
    std::vector<std::size_t> columns;
    columns.reserve(scan_.names.size());
    for (const std::string& name : scan_.names) columns.push_back(column_of(table, name));
    const std::size_t width = table.variables.size();
    for (const std::size_t row : answer->rows) {
      for (std::size_t i = 0; i < columns.size(); ++i) {
        assign(frame, slots_[i],
               columns[i] < width ? table.cells[(row * width) + columns[i]] : Item());
      }
      if (consume() == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  struct Exchange {
    std::string query;
    Answer answer;
  };
  struct Memory {
    // The last one with each service. A join asks the same question for every tuple, and a second
    // answer would have other blank nodes.
    absl::flat_hash_map<std::string, Exchange> exchanges;

    Snapshot snapshot;
    std::optional<Forecast> forecast;
    std::vector<Answer> answers;  // For each key of the forecast.
    std::size_t keys_per_request = rows_per_values;
    // The service has failed a batch, or has not understood one.
    bool refuses_batches = false;
  };

  SolutionTable select(const std::string& address, const std::string& query, Frame& frame) const {
    if (address.empty()) throw Error("", "the service's address is unbound").at(endpoint_->span());
    frame.run.count_request(origin());
    Endpoints& endpoints = *frame.context.services().endpoints;
    return located(span(), [&] { return endpoints.select(address, query, frame.context); });
  }

  Answer ask(const std::string& address, Frame& frame) const {
    std::string query = string_of(query_->evaluate(frame).first());
    Exchange& last = frame.run.memory<Memory>(memory_).exchanges[address];
    if (last.answer.table && last.query == query) return last.answer;

    SolutionTable table{.rows = 1};  // What SILENT makes of a failure: one empty solution.
    const std::exception_ptr error = attempt([&] { table = select(address, query, frame); });
    if (error && !scan_.silent) std::rethrow_exception(error);
    std::vector<std::size_t> rows(table.rows);
    std::iota(rows.begin(), rows.end(), 0);
    last = {std::move(query),
            {std::make_shared<const SolutionTable>(std::move(table)), std::move(rows)}};
    return last.answer;
  }

  std::optional<Answer> ask_in_batch(const std::string& address, Frame& frame) const {
    constexpr std::size_t most_keys = 1'000'000;
    auto& memory = frame.run.memory<Memory>(memory_);
    if (memory.refuses_batches) return std::nullopt;
    const auto name_of_key = is_union_ ? name_of_query : name_of_values;
    if (!memory.snapshot.refresh(forecast_inputs_, frame) || !memory.forecast) {
      memory.forecast.emplace(*forecast_, frame, name_of_key, most_keys);
      memory.answers.assign(memory.forecast->size(), {});
    }
    // One key by itself is better written into the query.
    if (memory.forecast->size() < 2 && (is_union_ || !scan_.is_joined)) return std::nullopt;
    std::vector<Sequence> key;
    key.reserve(keys_.size());
    for (const EvaluatorPtr& part : keys_) key.push_back(part->evaluate(frame));
    const std::optional<std::string> name = name_of_key(key);
    const std::optional<std::size_t> index = name ? memory.forecast->find(*name) : std::nullopt;
    if (!index) return std::nullopt;
    if (const auto batch =
            memory.forecast->take_batch(*index, is_union_ ? queries_per_union : rows_per_values)) {
      memory.refuses_batches =
          attempt([&] { send_batch(*memory.forecast, *batch, address, memory, frame); }) != nullptr;
    }
    return memory.refuses_batches ? std::nullopt : std::optional(memory.answers[*index]);
  }

  // Servers limit the size of a request, so one that fails is sent again in smaller parts.
  void send_batch(const Forecast& forecast, Forecast::Range keys, const std::string& address,
                  Memory& memory, Frame& frame) const {
    const std::size_t smallest_part = is_union_ ? 10 : 50;
    while (keys.first < keys.second) {
      const std::size_t size = std::min(keys.second - keys.first, memory.keys_per_request);
      const std::pair part(keys.first, keys.first + size);
      SolutionTable solutions;
      if (const auto error = attempt([&] {
            solutions = select(
                address,
                is_union_ ? union_text(forecast, part, frame) : values_text(forecast, part, frame),
                frame);
          })) {
        if (size <= smallest_part) std::rethrow_exception(error);
        memory.keys_per_request = size / 4;
      } else {
        deal(std::move(solutions), part, memory.answers);
        keys.first = part.second;
      }
    }
  }

  std::string union_text(const Forecast& forecast, Forecast::Range keys, Frame& frame) const {
    std::string query = "SELECT * {";
    for (std::size_t i = keys.first; i < keys.second; ++i) {
      query += fmt::format("{} {{ {{ {} }} BIND({} AS ?{}) }}", i == keys.first ? "" : " UNION",
                           string_of(forecast[i].front().first()), i,
                           ir::RemoteScan::Batch::row_variable);
    }
    return query + " }" + string_of(batch_query_->evaluate(frame).first());
  }

  std::string values_text(const Forecast& forecast, Forecast::Range keys, Frame& frame) const {
    std::string query = string_of(batch_query_->evaluate(frame).first()) + " VALUES (";
    for (const std::string& name : scan_.batch.value().names) query += fmt::format("?{} ", name);
    query += fmt::format("?{}) {{", ir::RemoteScan::Batch::row_variable);
    for (std::size_t i = keys.first; i < keys.second; ++i) {
      for (const std::string& row : value_rows(forecast[i])) query += fmt::format(" {}{})", row, i);
    }
    return query + " }";
  }

  // Gives each solution to the key that it answers.
  void deal(SolutionTable solutions, Forecast::Range keys, std::vector<Answer>& answers) const {
    const auto table = std::make_shared<SolutionTable>(std::move(solutions));
    const std::size_t width = table->variables.size();
    const std::size_t column = column_of(*table, ir::RemoteScan::Batch::row_variable);
    for (std::size_t key = keys.first; key < keys.second; ++key) answers[key].table = table;
    for (std::size_t row = 0; row < table->rows; ++row) {
      const std::string_view number =
          column < width ? view_of(table->cells[(row * width) + column]).text : "";
      std::size_t key = keys.second;
      std::from_chars(number.data(), number.data() + number.size(), key);
      if (key < keys.first || key >= keys.second)
        throw Error("", "the service has not numbered its solutions");
      answers[key].rows.push_back(row);
      // In requests of their own, two keys would share no blank node.
      if (scan_.is_joined && !is_union_) continue;
      for (Item& cell : std::span(table->cells).subspan(row * width, width)) {
        if (cell.is_absent() || view_of(cell).kind != TermKind::blank) continue;
        cell = blank_item(fmt::format("{}-{}", view_of(cell).text, key));
      }
    }
  }

  const ir::RemoteScan& scan_;
  std::vector<OptionalSlot> slots_;
  EvaluatorPtr endpoint_;
  EvaluatorPtr query_;
  std::size_t memory_;
  bool is_union_ = false;
  EvaluatorPtr batch_query_;
  Evaluators keys_;
  EvaluatorPtr forecast_;
  std::vector<Slot> forecast_inputs_;
};

}  // namespace

StagePtr build_stage(const ir::RemoteScan& scan, Builder& builder) {
  return std::make_unique<ServiceScan>(scan, builder);
}

}  // namespace xsparql::execution
