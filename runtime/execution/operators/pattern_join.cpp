#include "runtime/execution/operators/pattern_join.hpp"

#include <algorithm>
#include <cstring>
#include <deque>

#include "runtime/sources/relay.hpp"

namespace xsparql::execution {
namespace {

using IdConsumer = absl::FunctionRef<Flow(const TermId*)>;

Flow give_rows(std::span<const TermId> rows, std::size_t width, const Context& context,
               IdConsumer consume) {
  context.check_interrupt();
  for (std::size_t at = 0; at < rows.size(); at += width) {
    if (consume(&rows[at]) == Flow::stop) return Flow::stop;
    context.check_interrupt();
  }
  return Flow::more;
}

// A row is too short to be worth a call of memmove. The last part overlaps the one before it.
void copy_row(const TermId* from, std::size_t width, TermId* to) {
  constexpr std::size_t part = 4;
  if (width < part) {
    for (std::size_t i = 0; i < part - 1; ++i)
      to[std::min(i, width - 1)] = from[std::min(i, width - 1)];
    return;
  }
  for (std::size_t at = 0; at < width; at += part) {
    const std::size_t start = std::min(at, width - part);
    std::memcpy(to + start, from + start, part * sizeof(TermId));
  }
}

// Nested loops over blocks of rows, which can be left and taken up again. The rows come in the
// order that loops over single rows would give.
class JoinCursor {
 public:
  JoinCursor(PatternLookups lookups, const IdRow& given)
      : lookups_(lookups), width_(given.size()), blocks_(lookups.size() + 1) {
    blocks_[0].rows.assign(given.begin(), given.end());
  }

  std::size_t width() const { return width_; }
  bool has_ended() const { return open_loops_ == 0; }
  PatternLookups lookups() const { return lookups_; }
  // With some matches of the first look-up.
  void start(const Matches& first) {
    blocks_[0].matches = {first};
    open(blocks_[0]);
  }

  // Takes one short step, and gives the rows that it completed, if any.
  std::span<const TermId> advance() {
    const std::size_t depth = open_loops_ - 1;
    Block& next = blocks_[depth + 1];
    const std::size_t count = expand(*lookups_[depth], blocks_[depth], next);
    const std::span<const TermId> rows(next.rows.data(), count * width_);
    const bool are_complete = depth + 1 == lookups_.size();
    if (!are_complete) {
      next.matches.resize(count);
      lookups_[depth + 1]->find(rows, width_, next.matches.data());
      open(next);
    }
    while (open_loops_ > 0 && blocks_[open_loops_ - 1].unused == 0) --open_loops_;
    return are_complete ? rows : rows.first(0);
  }

  Flow give_all(const Context& context, IdConsumer consume) {
    while (!has_ended()) {
      if (give_rows(advance(), width_, context, consume) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  static constexpr std::size_t largest_block = 256;

  // Rows, and what the next look-up has for each.
  struct Block {
    absl::InlinedVector<TermId, 32> rows;
    absl::InlinedVector<Matches, 2> matches;
    std::size_t unused = 0;  // How many matches.
    // Where they go on.
    std::size_t row = 0;
    std::size_t match = 0;
  };

  void open(Block& block) {
    block.unused = block.row = block.match = 0;
    for (const Matches& matches : block.matches) block.unused += matches.triples.size();
    if (block.unused > 0) ++open_loops_;
  }

  // Returns how many rows it made.
  std::size_t expand(const PatternLookup& lookup, Block& from, Block& to) {
    const std::size_t steps = std::min(from.unused, block_size_);
    if (steps == block_size_) block_size_ = std::min(2 * block_size_, largest_block);
    from.unused -= steps;
    const std::size_t width = width_;
    if (to.rows.size() < steps * width) to.rows.resize(steps * width);

    const TermId* rows = from.rows.data();
    const Matches* matches = from.matches.data();
    TermId* out = to.rows.data();
    std::size_t row = from.row;
    std::size_t match = from.match;
    std::size_t made = 0;
    for (std::size_t step = 0; step < steps; ++step, ++match) {
      for (; match == matches[row].triples.size(); ++row) match = 0;
      copy_row(rows + (row * width), width, out + (made * width));
      made += lookup.bind(matches[row], match, out + (made * width)) ? 1 : 0;
    }
    from.row = row;
    from.match = match;
    return made;
  }

  PatternLookups lookups_;
  std::size_t width_;
  absl::InlinedVector<Block, 4> blocks_;  // The last is of complete rows.
  std::size_t open_loops_ = 0;
  // It starts small, as the consumer may want only one row.
  std::size_t block_size_ = 2;
};

// The matches of a scan, in pieces: a consumer that stops early has then read few of them.
class ScanPieces {
 public:
  explicit ScanPieces(const PatternLookup& scan)
      : scan_(scan), rows_(scan.graph().count(scan.constants())) {}

  std::size_t size() const {
    return rows_ == 0 ? 0 : (rows_ + shortfall + piece_size - 1) / piece_size;
  }
  Matches operator[](std::size_t piece) const {
    const std::size_t first = piece == 0 ? 0 : (piece * piece_size) - shortfall;
    const std::size_t end = std::min(((piece + 1) * piece_size) - shortfall, rows_);
    return scan_.graph().match_part(scan_.constants(), first, end - first);
  }
  std::size_t times_the_first() const { return rows_ / (piece_size - shortfall); }

 private:
  static constexpr std::size_t piece_size = 4096;
  // The first piece is short, since no other thread helps with it.
  static constexpr std::size_t shortfall = piece_size - 256;

  const PatternLookup& scan_;
  std::size_t rows_;
};

// A thread that joins every so-manyth piece, ahead of the consumer.
class JoinLane {
 public:
  JoinLane(JoinCursor cursor, const ScanPieces& pieces, std::size_t first, unsigned lanes)
      : cursor_(std::move(cursor)),
        pieces_(pieces),
        next_piece_(first),
        lanes_(lanes),
        ahead_(lanes, [this](Batch& batch) { return fill(batch); }) {
    ahead_.start();
  }

  Flow give_piece(const Context& context, IdConsumer consume) {
    for (bool goes_on = true; goes_on;) {
      const Batch& batch = *ahead_.next();
      if (give_rows(batch.rows, cursor_.width(), context, consume) == Flow::stop) return Flow::stop;
      goes_on = !batch.ends_piece;
    }
    return Flow::more;
  }

 private:
  // They bound a batch's memory, and the wait for a lane that is given up.
  static constexpr std::size_t most_ids = std::size_t{1} << 16U;
  static constexpr std::size_t most_steps = 4096;

  struct Batch {
    std::vector<TermId> rows;
    bool ends_piece = false;
  };

  bool fill(Batch& batch) {
    if (cursor_.has_ended()) {
      if (next_piece_ >= pieces_.size()) return false;
      // So the lanes share the making of directories too.
      if (next_piece_ <= lanes_) {
        for (const auto& lookup : cursor_.lookups()) lookup->expect(pieces_.times_the_first());
      }
      cursor_.start(pieces_[next_piece_]);
      next_piece_ += lanes_;
    }
    batch.rows.clear();
    for (std::size_t step = 0;
         step < most_steps && batch.rows.size() < most_ids && !cursor_.has_ended(); ++step) {
      const std::span<const TermId> rows = cursor_.advance();
      batch.rows.insert(batch.rows.end(), rows.begin(), rows.end());
    }
    batch.ends_piece = cursor_.has_ended();
    return true;
  }

  JoinCursor cursor_;
  const ScanPieces& pieces_;
  std::size_t next_piece_;
  unsigned lanes_;
  ReadAhead<Batch> ahead_;
};

// The lanes of one join. A join that runs for each row of another gets none while that has some.
class JoinLanes {
 public:
  static bool are_worthwhile(PatternLookups lookups, std::size_t pieces, Context& context) {
    constexpr std::size_t fewest_pieces = 8;
    return pieces >= fewest_pieces && lookups.size() > 1 && context.allowance().threads > 1 &&
           context.state<InUse>().lanes.expired() &&
           std::all_of(lookups.begin(), lookups.end(),
                       [](const auto& lookup) { return lookup->graph().is_shareable(); });
  }

  static Flow give(const JoinCursor& cursor, const ScanPieces& pieces, std::size_t first,
                   Context& context, IdConsumer consume) {
    // The one consumer cannot keep up with more.
    constexpr unsigned most_lanes = 4;
    const unsigned count = std::min(context.allowance().threads, most_lanes);
    const auto lanes = std::make_shared<std::deque<JoinLane>>();
    context.state<InUse>().lanes = lanes;
    for (unsigned i = 0; i < count; ++i) lanes->emplace_back(cursor, pieces, first + i, count);
    for (std::size_t i = 0; first + i < pieces.size(); ++i) {
      if ((*lanes)[i % count].give_piece(context, consume) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  struct InUse {
    std::weak_ptr<const void> lanes;
  };
};

// The usual case inside a loop, as of OPTIONAL or EXISTS, which needs no blocks.
Flow give_matches(const PatternLookup& only, const Matches& matches, IdRow& ids,
                  const Context& context, IdConsumer consume) {
  for (std::size_t row = 0; row < matches.triples.size(); ++row) {
    context.check_interrupt();
    if (only.bind(matches, row, ids.data()) && consume(ids.data()) == Flow::stop) return Flow::stop;
  }
  return Flow::more;
}

}  // namespace

Flow join_patterns(PatternLookups lookups, IdRow& given, Context& context, IdConsumer consume) {
  const PatternLookup& first = *lookups.front();
  if (!first.is_scan()) {
    Matches matches;
    first.find(given, given.size(), &matches);
    if (matches.triples.empty()) return Flow::more;
    if (lookups.size() == 1) return give_matches(first, matches, given, context, consume);
    JoinCursor cursor(lookups, given);
    cursor.start(matches);
    return cursor.give_all(context, consume);
  }
  JoinCursor cursor(lookups, given);
  const ScanPieces pieces(first);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    // A consumer that wants few rows has them from the first piece.
    if (piece == 1 && JoinLanes::are_worthwhile(lookups, pieces.size(), context)) {
      return JoinLanes::give(cursor, pieces, piece, context, consume);
    }
    cursor.start(pieces[piece]);
    if (cursor.give_all(context, consume) == Flow::stop) return Flow::stop;
  }
  return Flow::more;
}

}  // namespace xsparql::execution
