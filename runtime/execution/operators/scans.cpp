#include "runtime/execution/builder.hpp"

// Scans of sequences and of inline tables.
namespace xsparql::execution {
namespace {

Item position_item(std::size_t index) {
  return Item::integer(static_cast<std::int64_t>(index) + 1);
}

class ItemScan final : public TupleStage<ItemScan> {
 public:
  ItemScan(const ir::For& scan, Builder& builder)
      : item_(builder.slot(scan.item)),
        position_(builder.slot_if_read(scan.position)),
        items_(builder.build(scan.input)),
        allowing_empty_(scan.allowing_empty) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    std::size_t count = 0;
    const Flow flow = items_->for_each(frame, [&](const Item& item) {
      frame.context.check_interrupt();
      frame[item_] = item;
      if (position_) frame[*position_] = position_item(count);
      ++count;
      return consume();
    });
    if (count != 0 || !allowing_empty_) return flow;
    frame[item_] = {};
    assign(frame, position_, Item::integer(0));
    return consume();
  }

 private:
  Slot item_;
  OptionalSlot position_;
  EvaluatorPtr items_;
  bool allowing_empty_;
};

class WindowEdge {
 public:
  WindowEdge(const ir::Window::Edge& edge, Builder& builder)
      : when_(builder.build(edge.when)),
        current_(builder.slot_if_read(edge.current)),
        position_(builder.slot_if_read(edge.position)),
        previous_(builder.slot_if_read(edge.previous)),
        next_(builder.slot_if_read(edge.next)) {}

  // Binds the edge's variables at an item, and tests its condition there.
  bool holds_at(std::span<const Item> items, std::size_t index, Frame& frame) const {
    frame.context.check_interrupt();
    assign(frame, current_, items[index]);
    assign(frame, position_, position_item(index));
    assign(frame, previous_, index == 0 ? Item() : items[index - 1]);
    assign(frame, next_, index + 1 == items.size() ? Item() : items[index + 1]);
    return when_->test(frame);
  }

 private:
  EvaluatorPtr when_;
  OptionalSlot current_;
  OptionalSlot position_;
  OptionalSlot previous_;
  OptionalSlot next_;
};

class WindowScan final : public TupleStage<WindowScan> {
 public:
  WindowScan(const ir::Window& window, Builder& builder)
      : window_(window),
        items_(builder.slot(window.items)),
        end_(window.end ? std::make_unique<WindowEdge>(*window.end, builder) : nullptr),
        start_(window.start, builder),
        input_items_(builder.build(window.input)) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    const Sequence all = input_items_->evaluate(frame);
    for (std::size_t first = 0; first < all.size(); ++first) {
      if (!start_.holds_at(all.items(), first, frame)) continue;
      const std::optional<std::size_t> found = find_last(all.items(), first, frame);
      const std::size_t last = found.value_or(all.size() - 1);
      if (found || !window_.only_end) {
        frame[items_] = all.slice(first, last - first + 1);
        if (consume() == Flow::stop) return Flow::stop;
      }
      if (!window_.sliding) first = last;
    }
    return Flow::more;
  }

 private:
  std::optional<std::size_t> find_last(std::span<const Item> items, std::size_t first,
                                       Frame& frame) const {
    if (end_) {
      for (std::size_t at = first; at < items.size(); ++at) {
        if (end_->holds_at(items, at, frame)) return at;
      }
      return std::nullopt;
    }
    // With no end condition, a window lasts until the next one starts.
    std::size_t next = first + 1;
    while (next < items.size() && !start_.holds_at(items, next, frame)) ++next;
    start_.holds_at(items, first, frame);
    return next - 1;
  }

  const ir::Window& window_;
  Slot items_;
  std::unique_ptr<WindowEdge> end_;
  WindowEdge start_;
  EvaluatorPtr input_items_;
};

class TableScan final : public TupleStage<TableScan> {
 public:
  TableScan(const ir::Values& values, Builder& builder)
      : rows_(values.rows), slots_(builder.slots_if_read(values.variables)) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    frame.context.check_interrupt();
    for (const std::vector<Item>& row : rows_) {
      for (std::size_t i = 0; i < row.size(); ++i) assign(frame, slots_[i], row[i]);
      if (consume() == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  const std::vector<std::vector<Item>>& rows_;
  std::vector<OptionalSlot> slots_;
};

}  // namespace

StagePtr build_stage(const ir::For& scan, Builder& builder) {
  return std::make_unique<ItemScan>(scan, builder);
}

StagePtr build_stage(const ir::Window& window, Builder& builder) {
  return std::make_unique<WindowScan>(window, builder);
}

StagePtr build_stage(const ir::Values& values, Builder& builder) {
  return std::make_unique<TableScan>(values, builder);
}

}  // namespace xsparql::execution
