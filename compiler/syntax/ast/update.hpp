#pragma once

#include "compiler/syntax/ast/sparql.hpp"

// SPARQL 1.1 Update.
namespace xsparql::ast {

struct GraphTarget {
  enum class Kind : std::uint8_t { default_graph, graph, named, all };
  Kind kind = Kind::default_graph;
  std::optional<Term> graph;
};

// INSERT DATA and DELETE DATA have no pattern. DELETE WHERE has its quads as both.
struct Modify {
  std::optional<Term> with;
  Template removed;
  Template inserted;
  std::vector<DatasetClause> dataset;
  std::optional<Pattern> where;
};

struct Load {
  Term source;
  std::optional<Term> into;
};

struct ManageGraph {
  enum class Action : std::uint8_t { clear, drop, create };
  Action action;
  GraphTarget target;
};

struct TransferGraph {
  enum class Action : std::uint8_t { add, move, copy };
  Action action;
  GraphTarget from;
  GraphTarget to;
};

struct UpdateOperation {
  SourceSpan span;
  bool silent = false;
  std::variant<Modify, Load, ManageGraph, TransferGraph> form;
};

}  // namespace xsparql::ast
