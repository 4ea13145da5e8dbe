#pragma once

#include <map>

#include "compiler/lowering/lowerer.hpp"
#include "compiler/mappings/join_planning.hpp"
#include "compiler/mappings/lowering.hpp"

namespace xsparql::mappings {

// What the scans of one mapping share.
struct Unit {
  const Mapping& mapping;
  const Target& target;
  ir::Program& program;
  const analysis::Symbols& symbols;
  const analysis::Module& module;
  const lowering::Settings& settings;
  // The columns of each table and query, so that the database is asked once.
  std::map<std::pair<std::string, std::string>, std::vector<std::string>> columns;
  std::map<const TriplesMap*, lowering::Lowerer> lowerers;

  // It has the base and the namespaces of the triples map.
  lowering::Lowerer& lowerer_for(const TriplesMap& map);
  // The text lasts as long as the program, whose spans point into it.
  ast::Expr parse_xpath(std::string name, std::string text) const;
};

// One reading of a triples map's logical source. It learns what is wanted of a record as the term
// maps are lowered, so its plan comes last.
class Scan {
 public:
  enum class Role : std::uint8_t { own, parent };

  Scan(const TriplesMap& map, Role role, Unit& unit);

  const TriplesMap& map() const { return map_; }
  Unit& unit() const { return unit_; }
  lowering::Lowerer& lowerer() const { return lowerer_; }

  // The literals that a reference gives for the current record.
  ir::Expr field(const std::string& reference);
  // Of the current record, from 1.
  ir::Expr position();
  // For a table: only the rows whose column equals the value, as the database sees it.
  void require(const std::string& reference, ir::Expr value);

  // What is made of a record may fail, so the plan must be able to say which record it is.
  void expect_faults() { may_fail_ = true; }

  ir::Plan plan() &&;
  // One statement for both tables, with a row for each pair that has equal keys.
  ir::Plan plan_with(Scan parent, const std::vector<JoinKey>& keys) &&;

 private:
  struct Field {
    std::string reference;  // For SQL, the column's real name.
    ir::Variable variable;
  };

  std::string column(const std::string& reference);
  ir::Expr texts(const std::vector<std::string>& strings) const;
  std::vector<std::string> references() const;
  // For op:cite: labels and values in turn.
  std::vector<ir::Expr> citation_by_key();
  std::vector<ir::Expr> citation();
  void add_citation(ir::Plan& plan, std::vector<ir::Expr> parts);
  void add_table(ir::SqlScan& scan, std::string_view alias) const;
  void scan_database(ir::Plan& plan);
  ir::Expr records();
  void scan_records(ir::Plan& plan);
  void scan_xml(ir::Plan& plan, std::vector<ir::Expr> citation);
  // A function of one item, which is the focus of its body.
  ir::Expr function_of(const lowering::FocusVariables& focus, ir::Expr body);
  ir::Expr lower_xpath(const std::string& path, lowering::FocusVariables& focus);

  const TriplesMap& map_;
  const LogicalSource& source_;
  SourceSpan span_;
  Role role_;
  Unit& unit_;
  lowering::Lowerer& lowerer_;
  // Of a table or a query. Without a database, they are whatever the mapping asks for.
  std::vector<std::string> columns_;
  std::vector<Field> fields_;  // In the order of their first use.
  std::map<std::string, ir::Variable> field_variables_;
  std::optional<ir::Variable> position_;
  ir::SqlScan sql_;
  bool may_fail_ = false;
};

}  // namespace xsparql::mappings
