#pragma once

#include <set>

#include "compiler/analysis/scope.hpp"
#include "compiler/analysis/symbols.hpp"
#include "compiler/lowering/emit.hpp"
#include "compiler/lowering/lowering.hpp"
#include "runtime/functions/syntax/casting.hpp"

namespace xsparql::lowering {

// Gives a variable another value until the end of a block.
template <class T>
class Override {
 public:
  Override(T& variable, std::type_identity_t<T> value)
      : variable_(variable), outer_(std::exchange(variable, std::move(value))) {}
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;
  ~Override() { variable_ = std::move(outer_); }

 private:
  T& variable_;
  T outer_;
};

// What `.`, position() and last() mean. Each gets a variable when it is first used.
struct FocusVariables {
  enum class Kind : std::uint8_t { absent, global, local };
  Kind kind = Kind::local;
  ir::Shape item_shape = ir::Shape::one(Type::none);
  std::optional<ir::Variable> item;
  std::optional<ir::Variable> position;
  std::optional<ir::Variable> size;
};

// One iteration of a `for`, or one call: the scope of a template's `_:label`.
struct Iteration {
  std::map<std::string, ir::Variable> blank_nodes;
};

// Where in the program lowering is.
struct Surroundings {
  ir::Statics statics;
  FocusVariables* focus = nullptr;
  Iteration* iteration = nullptr;
  // The dataset of the nearest SPARQL clause that has a `from`.
  std::optional<ir::Variable> dataset;
  // Those that the direct constructors around declare.
  Namespaces constructor_namespaces;
};

// Lowers the expressions of one function, global or body.
class Lowerer {
 public:
  Lowerer(ir::Program& program, const analysis::Symbols& symbols, const analysis::Module& module,
          const Settings& settings);

  // A whole body: it has a focus and blank nodes of its own.
  ir::Expr lower_body(const ast::Expr& body, FocusVariables::Kind focus_kind);
  ir::Expr lower(const ast::Expr& expr);
  ir::Expr lower(const ast::Text& written, SourceSpan span);
  std::vector<ir::Expr> lower(const std::vector<ast::Expr>& exprs);
  ir::Lambda lower_function(Name name, const ast::FunctionExpr& function,
                            std::shared_ptr<const Signature> signature);

  ir::Program& program() { return program_; }
  const analysis::Symbols& symbols() const { return symbols_; }
  const analysis::Module& module() const { return module_; }
  const Settings& settings() const { return settings_; }
  analysis::Scope& scope() { return scope_; }
  Surroundings& here() { return here_; }
  const StaticContext& statics() const { return *here_.statics; }
  // A module's context, with what the command line adds to it.
  void enter(const StaticContext& statics);
  // While its value is lowered, a global cannot name itself.
  void hide_global(std::size_t index) { hidden_global_ = index; }
  void warn_once(const Error& warning);

  // Variables.
  ir::Shape shape(const ir::Expr& expr) const { return ir::shape_of(expr, program_); }
  ir::Variable add_variable(std::string name, ir::Shape shape = {}) {
    return program_.add_variable(std::move(name), shape);
  }
  ir::Variable add_let(ir::Plan& plan, std::string name, ir::Expr value);
  ir::Variable add_for(ir::Plan& plan, std::string name, ir::Expr input);
  Name variable_name(const ast::Name& name) const;
  ir::Variable declare(const ast::Name& name, ir::Shape shape);
  // Nothing if no variable has the name.
  std::optional<ir::Expr> find_variable(const ast::Name& name);
  ir::Expr read_variable(const ast::Name& name);

  // The focus.
  ir::Expr context_item(SourceSpan span);
  ir::Expr context_position(SourceSpan span);
  ir::Expr context_size(SourceSpan span);

  // Checks and calls. Each leaves out what the operand's shape makes needless.
  ir::Expr convert(ir::Expr value, const SequenceType& type, const Role& role,
                   TermReading reading = TermReading::value) const;
  ir::Expr require(ir::Expr value, const SequenceType& type, const Role& role) const;
  ir::Expr call(const Builtin& function, SourceSpan span, std::vector<ir::Expr> arguments) const;
  ir::Expr call(std::string_view name, SourceSpan span, std::vector<ir::Expr> arguments = {}) const;
  template <class... Rest>
  ir::Expr call(std::string_view name, SourceSpan span, ir::Expr first, Rest... rest) const {
    return call(name, span, list_of(std::move(first), std::move(rest)...));
  }
  // An error that counts only if the run gets there.
  ir::Expr raise(SourceSpan span, std::string_view code, std::string_view message,
                 std::string_view hint = {}) const;

  // The value, or the fallback if evaluating it fails.
  ir::Expr on_error(ir::Expr value, ir::Expr fallback);

  // The Lets that make an iteration's blank nodes.
  ir::Plan blank_nodes(const Iteration& iteration, SourceSpan span) const;

 private:
  ir::Expr focus_number(std::optional<ir::Variable> FocusVariables::* part, std::string name,
                        SourceSpan span);

  ir::Program& program_;
  const analysis::Symbols& symbols_;
  const analysis::Module& module_;
  const Settings& settings_;
  analysis::Scope scope_;
  Surroundings here_;
  std::optional<std::size_t> hidden_global_;
  std::set<std::string> warnings_;
};

// The first globals are the context item and then the declared ones.
constexpr std::size_t global_index(std::size_t symbol) { return symbol + 1; }

// expressions.cpp
ir::Expr lower_form(const ast::Literal& literal, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::VariableRef& variable, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::ContextItem& item, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::SequenceExpr& sequence, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::BinaryExpr& binary, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::ComparisonExpr& comparison, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::ArithmeticExpr& arithmetic, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::UnaryExpr& unary, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::TypeExpr& typed, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::LookupExpr& lookup, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::MapExpr& map, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::ArrayExpr& array, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::StringConstructor& string, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::ExtensionExpr& extension, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::ValidateExpr& validate, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_cast(ir::Expr operand, CastTarget target, bool allows_empty, SourceSpan span,
                    Lowerer& lowerer);
// branches.cpp
ir::Expr lower_form(const ast::IfExpr& branch, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::SwitchExpr& branch, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::TypeswitchExpr& branch, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::TryExpr& guarded, SourceSpan span, Lowerer& lowerer);
// paths.cpp
ir::Expr lower_form(const ast::RootExpr& root, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::StepExpr& step, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::FilterExpr& filter, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_path(const ast::BinaryExpr& path, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_simple_map(const ast::BinaryExpr& map, SourceSpan span, Lowerer& lowerer);
// Adds the operators that bind a focus to each item of the input. Returns the item's variable.
ir::Variable bind_focus(ir::Plan& plan, ir::Expr input, const FocusVariables& focus,
                        Lowerer& lowerer);
// calls.cpp
ir::Expr lower_form(const ast::CallExpr& call, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::DynamicCallExpr& call, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::FunctionRef& reference, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::FunctionExpr& function, SourceSpan span, Lowerer& lowerer);
bool has_function(Name name, std::size_t arity, const Lowerer& lowerer);
ir::Expr lower_call(Name name, std::vector<ir::Expr> arguments, SourceSpan span, Lowerer& lowerer);
// constructors.cpp
ir::Expr lower_form(const ast::DirectElement& element, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::NodeConstructor& node, SourceSpan span, Lowerer& lowerer);
// flwor.cpp
ir::Expr lower_form(const ast::FlworExpr& flwor, SourceSpan span, Lowerer& lowerer);
ir::Expr lower_form(const ast::QuantifiedExpr& quantified, SourceSpan span, Lowerer& lowerer);
// sql_clause.cpp
void lower_sql_clause(const ast::SqlClause& clause, SourceSpan span, ir::Plan& plan,
                      Lowerer& lowerer);
// sparql/query.cpp
ir::Expr lower_form(const ast::Query& query, SourceSpan span, Lowerer& lowerer);
void lower_sparql_clause(const ast::SparqlClause& clause, SourceSpan span, ir::Plan& plan,
                         Lowerer& lowerer);
// sparql/update.cpp
ir::Expr lower_update(Lowerer& lowerer);

}  // namespace xsparql::lowering
