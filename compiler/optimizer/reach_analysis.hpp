#pragma once

#include <map>

#include "runtime/ir/traversal.hpp"
#include "runtime/sources/projection.hpp"

namespace xsparql::optimizer {

// Finds the nodes of its documents that a program can reach. See Marian and Siméon, "Projecting
// XML Documents".
//
// Each expression is given the paths that select its nodes. A node that goes where it cannot be
// followed, such as into a function or a map, is kept with all that is below it.
class ReachAnalysis {
 public:
  // Says which of `count` documents a call loads; null stands for the context item.
  using DocumentOf = absl::FunctionRef<std::size_t(const ir::CallBuiltin*)>;

  ReachAnalysis(const ir::Program& program, std::size_t count, DocumentOf document_of);

  // False if the program can reach anything, as by fn:id.
  bool is_bounded() const { return is_bounded_; }
  // Whether it ever goes from a node to one that is not below it.
  bool looks_around() const { return looks_around_; }
  Projection& projection(std::size_t document) { return projections_[document]; }

 private:
  struct Path {
    std::size_t document;
    std::size_t index;
    auto operator<=>(const Path&) const = default;
  };
  struct Nodes {
    std::set<Path> paths;
    // There may be others: new nodes, and nodes at or below one that is kept whole.
    bool has_others = false;

    void add(Nodes more) {
      paths.merge(more.paths);
      has_others = has_others || more.has_others;
    }
  };

  Nodes nodes_of(const ir::Expr& expr);
  Nodes nodes_of(std::span<const ir::Expr> exprs);
  Nodes nodes_of_call(const ir::CallBuiltin& call);
  Nodes nodes_of_global(std::size_t index);
  template <class Node>
  void lose_track_in(const Node& node);
  void follow(const ir::Plan& plan);
  void keep_whole(const Nodes& nodes);

  Nodes after(const ir::Step& step, Nodes input);
  Nodes below(const Nodes& input, Axis axis, const NodeTest& test);
  Nodes parents(const Nodes& input);
  Nodes anywhere(const NodeTest& test);
  Nodes roots() const;
  Projection::Path& at(Path path) { return projections_[path.document].paths[path.index]; }

  const ir::Program& program_;
  DocumentOf document_of_;
  std::vector<Projection> projections_;
  std::map<Path, Path> origins_;  // What each path goes on from.
  std::map<ir::Variable, Nodes> variables_;
  std::map<std::size_t, Nodes> globals_;
  bool is_bounded_ = true;
  bool looks_around_ = false;
};

}  // namespace xsparql::optimizer
