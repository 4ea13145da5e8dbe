#include <algorithm>

#include "runtime/execution/operand.hpp"
#include "runtime/execution/operators/join_index.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/ir/likeness.hpp"

namespace xsparql::execution {
namespace {

class DependentJoin final : public TupleStage<DependentJoin> {
 public:
  DependentJoin(const ir::Join& join, Builder& builder)
      : is_left_(join.kind == ir::Join::Kind::left),
        added_(builder.live_slots(join.right)),
        settles_(builder.build(join.settles)),
        right_(builder.build(join.right)) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    if (!is_left_) return right_.run(frame, consume);
    bool is_settled = false;
    const Flow flow = right_.run(frame, [&] {
      is_settled = is_settled || !settles_ || settles_->test(frame);
      return consume();
    });
    if (is_settled || flow == Flow::stop) return flow;
    for (const Slot slot : added_) frame[slot] = {};
    return consume();
  }

 private:
  bool is_left_;
  std::vector<Slot> added_;
  EvaluatorPtr settles_;
  Pipeline right_;
};

bool is_same_table(const Executable::JoinTable& a, const Executable::JoinTable& b) {
  ir::Likeness likeness;
  const auto is_same_key = [&](const ir::HashJoin::Key& x, const ir::HashJoin::Key& y) {
    return x.kind == y.kind && x.comparator == y.comparator && x.collation == y.collation &&
           likeness.alike(x.build, y.build);
  };
  return likeness.alike(a.join->build, b.join->build) &&
         std::equal(a.join->keys.begin(), a.join->keys.end(), b.join->keys.begin(),
                    b.join->keys.end(), is_same_key) &&
         std::equal(a.kept.begin(), a.kept.end(), b.kept.begin(), b.kept.end(),
                    [&](ir::Variable x, ir::Variable y) { return likeness.alike(x, y); });
}

const Executable::JoinTable& table_for(const ir::HashJoin& join, Builder& builder) {
  Executable::JoinTable own{&join};
  for (const ir::Variable variable : ir::bound_variables(join.build)) {
    if (builder.is_read(variable)) own.kept.push_back(variable);
  }
  std::deque<Executable::JoinTable>& tables = builder.executable().join_tables;
  for (Executable::JoinTable& other : tables) {
    if (!is_same_table(own, other)) continue;
    other.is_shared = true;
    return other;
  }
  own.memory = builder.add_memory();
  return tables.emplace_back(std::move(own));
}

class HashJoin final : public TupleStage<HashJoin> {
 public:
  HashJoin(const ir::HashJoin& join, Builder& builder)
      : join_(join),
        count_(join.tally ? builder.slot(join.tally->count) : 0),
        condition_(join.tally ? builder.build(join.tally->condition) : nullptr),
        kept_(builder.live_slots(join.build)),
        table_(table_for(join, builder)) {
    ir::Variables inputs = ir::free_variables(join.build);
    for (const ir::HashJoin::Key& key : join.keys) {
      inputs.merge(ir::free_variables(key.build));
      build_keys_.emplace_back(key.build, builder);
      probe_keys_.emplace_back(key.probe, builder);
    }
    for (const ir::Variable own : ir::bound_variables(join.build)) inputs.erase(own);
    depends_on_ = builder.read(inputs);
    build_ = builder.build(join.build);
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    if (!condition_) return join(frame, consume, nullptr);
    std::size_t count = 0;
    const auto test = [&] {
      count += condition_->test(frame) ? 1 : 0;
      return Flow::more;
    };
    join(frame, test, &count);
    frame[count_] = Item::integer(static_cast<std::int64_t>(count));
    return consume();
  }

 private:
  struct Table final : Object {
    explicit Table(std::span<const Slot> slots) : tuples(slots) {}

    TupleBuffer tuples;
    std::vector<std::unique_ptr<JoinIndex>> indexes;
    Candidates::SameOrders same_orders;
    // What ended the build. A consumer that stops early must not see it.
    std::exception_ptr error;
  };
  struct Memory {
    Snapshot snapshot;
    Ref<Table> table;
  };

  // With a count, the rows that are sure to match are added to that and not given.
  Flow join(Frame& frame, TupleConsumer consume, std::size_t* count) const {
    auto& memory = frame.run.memory<Memory>(table_.memory);
    if (!table_.is_shared && !memory.snapshot.refresh(depends_on_, frame)) {
      // A table pays only if it is used again, so the first probe is a plain scan.
      memory.table = {};
      return build_.run(frame, consume);
    }
    if (memory.table && depends_on_.empty()) return probe(*memory.table, frame, consume, count);
    // A recursive call may replace the table while this one is still reading it.
    const Ref<Table> table = memory.table ? memory.table : build_table(frame);
    if (!memory.table && (table_.is_shared || memory.snapshot.refresh(depends_on_, frame)))
      memory.table = table;
    return probe(*table, frame, consume, count);
  }

  Flow probe(Table& table, Frame& frame, TupleConsumer consume, std::size_t* count) const {
    std::optional<Candidates> candidates =
        table.tuples.size() == 0 ? Candidates() : find_candidates(table, frame);
    if (candidates && count != nullptr) *count += candidates->take_matches();
    if (give_rows(table, candidates, frame, consume) == Flow::stop) return Flow::stop;
    if (table.error) std::rethrow_exception(table.error);
    return Flow::more;
  }

  Ref<Table> build_table(Frame& frame) const {
    Ref<Table> table = make<Table>(kept_);
    for (const ir::HashJoin::Key& key : join_.keys) table->indexes.push_back(JoinIndex::make(key));
    table->error = attempt([&] {
      build_.run(frame, [&] {
        const auto row = static_cast<Row>(table->tuples.size());
        table->tuples.save(frame);
        for (std::size_t i = 0; i < build_keys_.size(); ++i) {
          JoinIndex& index = *table->indexes[i];
          if (attempt([&] { index.add(row, *build_keys_[i].evaluate(frame)); }))
            index.add_wildcard(row);
        }
        return Flow::more;
      });
    });
    return table;
  }

  // By the key that leaves the fewest.
  std::optional<Candidates> find_candidates(Table& table, Frame& frame) const {
    const auto find_by = [&](std::size_t key) {
      std::optional<Candidates> found;
      // The comparison behind the join raises any error, if it is reached.
      attempt([&] { found = table.indexes[key]->find(*probe_keys_[key].evaluate(frame)); });
      return found;
    };
    std::optional<Candidates> best = probe_keys_.empty() ? std::nullopt : find_by(0);
    for (std::size_t i = 1; i < probe_keys_.size() && (!best || best->count() > 1); ++i) {
      std::optional<Candidates> found = find_by(i);
      if (found && best) found->narrow_by(*best, table.same_orders);
      if (found && (!best || found->count() < best->count())) best = std::move(found);
    }
    return best;
  }

  Flow give_rows(const Table& table, const std::optional<Candidates>& candidates, Frame& frame,
                 TupleConsumer consume) const {
    const auto stops_at = [&](std::size_t row) {
      frame.context.check_interrupt();
      table.tuples.restore(row, kept_, frame);
      return consume() == Flow::stop;
    };
    if (candidates) {
      std::vector<Row> storage;
      for (const Row row : candidates->merge(storage)) {
        if (stops_at(row)) return Flow::stop;
      }
      return Flow::more;
    }
    for (std::size_t row = 0; row < table.tuples.size(); ++row) {
      if (stops_at(row)) return Flow::stop;
    }
    return Flow::more;
  }

  const ir::HashJoin& join_;
  Slot count_;
  EvaluatorPtr condition_;
  std::vector<Slot> kept_;
  const Executable::JoinTable& table_;
  std::vector<Operand> build_keys_;
  std::vector<Operand> probe_keys_;
  std::vector<Slot> depends_on_;
  Pipeline build_;
};

class UnionOfPlans final : public TupleStage<UnionOfPlans> {
 public:
  UnionOfPlans(const ir::Union& all, Builder& builder) {
    for (const ir::Union::Branch& source : all.branches) {
      Branch& branch = branches_.emplace_back();
      for (std::size_t i = 0; i < all.variables.size(); ++i) {
        if (const OptionalSlot slot = builder.slot_if_read(all.variables[i])) {
          branch.values.emplace_back(*slot, builder.build(source.values[i]));
        }
      }
      branch.plan = builder.build(source.plan);
    }
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    for (const Branch& branch : branches_) {
      const Flow flow = branch.plan.run(frame, [&] {
        for (const auto& [slot, value] : branch.values) frame[slot] = value->evaluate(frame);
        return consume();
      });
      if (flow == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  struct Branch {
    Pipeline plan;
    std::vector<std::pair<Slot, EvaluatorPtr>> values;
  };
  std::vector<Branch> branches_;
};

}  // namespace

StagePtr build_stage(const ir::Join& join, Builder& builder) {
  return std::make_unique<DependentJoin>(join, builder);
}

StagePtr build_stage(const ir::HashJoin& join, Builder& builder) {
  return std::make_unique<HashJoin>(join, builder);
}

StagePtr build_stage(const ir::Union& all, Builder& builder) {
  return std::make_unique<UnionOfPlans>(all, builder);
}

}  // namespace xsparql::execution
