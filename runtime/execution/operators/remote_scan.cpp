#include <algorithm>

#include "runtime/execution/builder.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/endpoints.hpp"

namespace xsparql::execution {
namespace {

class ServiceScan final : public TupleStage<ServiceScan> {
 public:
  ServiceScan(const ir::RemoteScan& scan, Builder& builder)
      : scan_(scan),
        slots_(builder.slots_if_read(scan.variables)),
        endpoint_(builder.build(scan.endpoint)),
        query_(builder.build(scan.query)),
        memory_(builder.add_memory()) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    const std::shared_ptr<const SolutionTable> answer = ask(frame);
    std::vector<std::size_t> columns;
    columns.reserve(scan_.names.size());
    for (const std::string& name : scan_.names) {
      const auto found = std::find(answer->variables.begin(), answer->variables.end(), name);
      columns.push_back(static_cast<std::size_t>(found - answer->variables.begin()));
    }
    const std::size_t width = answer->variables.size();
    for (std::size_t row = 0; row < answer->rows; ++row) {
      for (std::size_t i = 0; i < columns.size(); ++i) {
        assign(frame, slots_[i],
               columns[i] < width ? answer->cells[(row * width) + columns[i]] : Item());
      }
      if (consume() == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  // The last answer of each service. A join asks the same question for every tuple, and a second
  // answer would have other blank nodes.
  struct Exchange {
    std::string query;
    std::shared_ptr<const SolutionTable> answer;
  };
  using Memory = absl::flat_hash_map<std::string, Exchange>;

  std::shared_ptr<const SolutionTable> ask(Frame& frame) const {
    const std::string address = string_of(endpoint_->evaluate(frame).first());
    std::string query = string_of(query_->evaluate(frame).first());
    Exchange& last = frame.run.memory<Memory>(memory_)[address];
    if (last.answer && last.query == query) return last.answer;

    SolutionTable answer{.rows = 1};  // What SILENT makes of a failure: one empty solution.
    const std::exception_ptr error = attempt([&] {
      if (address.empty())
        throw Error("", "the service's address is unbound").at(endpoint_->span());
      frame.run.count_request(origin());
      Endpoints& endpoints = *frame.context.services().endpoints;
      answer = located(span(), [&] { return endpoints.select(address, query, frame.context); });
    });
    if (error && !scan_.silent) std::rethrow_exception(error);
    last = {std::move(query), std::make_shared<const SolutionTable>(std::move(answer))};
    return last.answer;
  }

  const ir::RemoteScan& scan_;
  std::vector<OptionalSlot> slots_;
  EvaluatorPtr endpoint_;
  EvaluatorPtr query_;
  std::size_t memory_;
};

}  // namespace

StagePtr build_stage(const ir::RemoteScan& scan, Builder& builder) {
  return std::make_unique<ServiceScan>(scan, builder);
}

}  // namespace xsparql::execution
