#include "runtime/execution/operators/external_sort.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/model/flat_array.hpp"

namespace xsparql::execution {
namespace {

class RecordSort {
 public:
  using Extent = SpillFile::Extent;
  using Consumer = absl::FunctionRef<Flow(std::string_view)>;

  RecordSort(SpillFile& file, RecordKeys& keys, std::uint64_t room)
      : file_(file), keys_(keys), room_(room) {}

  Flow run(Consumer consume) {
    std::vector<Extent> runs = make_runs();
    const std::size_t widest =
        std::max<std::size_t>(2, room_ / (SpillReader::buffer_size + 2 * longest_record_));
    while (runs.size() > widest) runs = merge_groups(runs, widest);
    return merge(runs, consume);
  }

 private:
  std::vector<Extent> make_runs() {
    // A start, in a vector that doubles; an index; and the merge sort's copy of that.
    const std::size_t overhead = keys_.bytes_for_each_place() + 4 * sizeof(std::size_t);
    const Extent unsorted{0, file_.size()};
    SpillReader reader(file_, unsorted);
    std::vector<Extent> runs;
    FlatArray<char> text;
    std::vector<std::size_t> starts{0};
    for (bool has_more = true; has_more;) {
      const std::optional<std::string_view> record = reader.next();
      has_more = record.has_value();
      if (record) {
        text.append(*record);
        starts.push_back(text.size());
        longest_record_ = std::max(longest_record_, record->size());
      }
      if (has_more && 2 * text.size() + starts.size() * overhead < room_) continue;
      runs.push_back(write_run({text.data(), text.size()}, starts));
      file_.discard({0, runs.back().end - unsorted.end});
      text.truncate(0);
      starts.resize(1);
    }
    return runs;
  }

  Extent write_run(std::string_view text, std::span<const std::size_t> starts) {
    const auto record = [&](std::size_t i) {
      return text.substr(starts[i], starts[i + 1] - starts[i]);
    };
    std::vector<std::size_t> order(starts.size() - 1);
    std::iota(order.begin(), order.end(), 0);
    keys_.resize(order.size());
    for (const std::size_t i : order) keys_.load(i, record(i));
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return keys_.precedes(a, b); });
    const std::uint64_t begin = file_.size();
    for (const std::size_t i : order) file_.append_record(record(i));
    return {begin, file_.size()};
  }

  // Only neighbours are merged, which keeps equal records in their order.
  std::vector<Extent> merge_groups(std::span<const Extent> runs, std::size_t widest) {
    std::vector<Extent> merged;
    while (!runs.empty()) {
      const std::span<const Extent> group = runs.first(std::min(widest, runs.size()));
      const std::uint64_t begin = file_.size();
      merge(group, [&](std::string_view record) {
        file_.append_record(record);
        return Flow::more;
      });
      merged.push_back({begin, file_.size()});
      file_.discard({group.front().begin, group.back().end});
      runs = runs.subspan(group.size());
    }
    return merged;
  }

  Flow merge(std::span<const Extent> runs, Consumer consume) {
    std::vector<SpillReader> readers;
    readers.reserve(runs.size());
    for (const Extent run : runs) readers.emplace_back(file_, run);
    std::vector<std::string_view> heads(runs.size());
    std::vector<std::size_t> heap;
    keys_.resize(runs.size());
    const auto follows = [&](std::size_t a, std::size_t b) { return keys_.precedes(b, a); };
    const auto advance = [&](std::size_t run) {
      const std::optional<std::string_view> record = readers[run].next();
      if (!record) return;
      heads[run] = *record;
      keys_.load(run, *record);
      heap.push_back(run);
      std::push_heap(heap.begin(), heap.end(), follows);
    };
    for (std::size_t run = 0; run < runs.size(); ++run) advance(run);
    while (!heap.empty()) {
      std::pop_heap(heap.begin(), heap.end(), follows);
      const std::size_t run = heap.back();
      heap.pop_back();
      if (consume(heads[run]) == Flow::stop) return Flow::stop;
      advance(run);
    }
    return Flow::more;
  }

  SpillFile& file_;
  RecordKeys& keys_;
  std::uint64_t room_;
  std::size_t longest_record_ = 0;
};

}  // namespace

Flow sort_records(SpillFile& file, RecordKeys& keys, std::uint64_t room,
                  absl::FunctionRef<Flow(std::string_view)> consume) {
  return RecordSort(file, keys, room).run(consume);
}

}  // namespace xsparql::execution
