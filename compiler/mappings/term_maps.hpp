#pragma once

#include "compiler/mappings/scan.hpp"

namespace xsparql::mappings {

// Lowers what a triples map makes of one record, and perhaps of one record of a join's parent.
class TermLowerer {
 public:
  explicit TermLowerer(Scan& own, Scan* parent = nullptr) : TermLowerer(own.map(), own) {
    parent_ = parent;
  }
  // The triples map may be another than the scan's, if it has the same source.
  TermLowerer(const TriplesMap& map, Scan& own)
      : map_(map), own_(own), lowerer_(own.unit().lowerer_for(map)), span_(map.span) {}

  ir::Expr terms(const TermMap& map);
  ir::Expr values(const Expression& expression);
  ir::Expr condition(const Expression& expression);

 private:
  ir::Expr strings(const Expression& expression);
  ir::Expr iris(const Expression& expression);
  ir::Expr literals(const TermMap& map);
  ir::Expr pattern(const Expression& expression, std::string_view function);
  // Calls a built-in that may find a data error, with the arguments that it needs for that.
  ir::Expr checking_call(std::string_view name, std::vector<ir::Expr> arguments);

  // functions.cpp
  ir::Expr call(const Expression& call);
  std::optional<ir::Expr> call_declared(const Expression& call);
  ir::Expr call_standard(const Expression& call);
  // For each parameter, the values of the arguments that are given for it.
  std::vector<ir::Expr> arguments(const Expression& call,
                                  const std::vector<std::string>& parameters);

  const TriplesMap& map_;
  Scan& own_;
  Scan* parent_ = nullptr;
  lowering::Lowerer& lowerer_;
  SourceSpan span_;
};

}  // namespace xsparql::mappings
