// Whole modules, and their declarations.

#include <algorithm>

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "compiler/syntax/reserved_names.hpp"

namespace xsparql::syntax {
namespace {

using DeclarationForm = decltype(ast::Declaration::form);

bool is_encoding_name(std::string_view name) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto is_allowed = [&](char c) {
    return is_letter(c) || (c >= '0' && c <= '9') || c == '.' || c == '_' || c == '-';
  };
  return !name.empty() && is_letter(name.front()) &&
         std::all_of(name.begin(), name.end(), is_allowed);
}

// XQuery wants these after all the other declarations.
bool is_definition(const DeclarationForm& form) {
  return std::holds_alternative<ast::VariableDeclaration>(form) ||
         std::holds_alternative<ast::FunctionDeclaration>(form) ||
         std::holds_alternative<ast::ContextItemDeclaration>(form) ||
         std::holds_alternative<ast::OptionDeclaration>(form);
}

class PrologBuilder : public TreeReader {
 public:
  explicit PrologBuilder(TreeReader reader) : TreeReader(reader) {}

  void check_version(Rules::VersionDeclarationContext* rule) const {
    const std::string version = rule->version == nullptr ? "3.1" : string(rule->version);
    if (version != "1.0" && version != "3.0" && version != "3.1") {
      throw Error("XQST0031", "XQuery version {} is not supported", excerpt(version))
          .at(span(rule->version))
          .hint("the versions are 1.0, 3.0 and 3.1");
    }
    if (rule->encoding != nullptr && !is_encoding_name(string(rule->encoding))) {
      throw Error("XQST0087", "{} is not the name of an encoding", excerpt(string(rule->encoding)))
          .at(span(rule->encoding));
    }
  }

  std::vector<ast::Declaration> declarations(
      const std::vector<Rules::DeclarationContext*>& rules) const {
    bool past_settings = false;
    return build_each(rules, [&](Rules::DeclarationContext* rule) {
      ast::Declaration declaration{span(rule), form(rule)};
      if (past_settings && !is_definition(declaration.form) && !text().is_xsparql()) {
        throw error(rule, "this must come before all variables, functions and options");
      }
      past_settings = is_definition(declaration.form);
      return declaration;
    });
  }

  ast::Declaration sparql_declaration(Rules::SparqlDeclarationContext* rule) const {
    std::string iri = decode_iri(text(), source(rule->stop));
    if (first_token(rule) == Tokens::BASE) {
      return {span(rule), ast::Setting{ast::Setting::Property::sparql_base, std::move(iri)}};
    }
    const std::string_view name = source(rule->PREFIXED_NAME());
    auto* spaced = rule->WORD();
    if (name.find(':') + 1 != name.size() || (spaced != nullptr && name != ":")) {
      throw error(rule->PREFIXED_NAME(), "a prefix is one name, with a colon at its end");
    }
    const std::string_view prefix =
        spaced != nullptr ? source(spaced) : name.substr(0, name.size() - 1);
    return {span(rule), ast::NamespaceDeclaration{.prefix = decode_rdf_name(text(), prefix),
                                                  .uri = std::move(iri),
                                                  .sparql_style = true}};
  }

 private:
  DeclarationForm form(Rules::DeclarationContext* rule) const {
    if (auto* part = rule->functionDeclaration()) return function(part, rule->modifier());
    if (auto* part = rule->variableDeclaration()) return variable(part, rule->modifier());
    if (auto* part = rule->sparqlDeclaration()) return sparql_declaration(part).form;
    if (auto* part = rule->importDeclaration()) return import_declaration(part);
    if (auto* part = rule->setting()) return setting(part);
    if (auto* part = rule->defaultSetting()) return default_setting(part);
    if (auto* part = rule->contextItemDeclaration()) return context_item(part);
    if (auto* part = rule->decimalFormat()) return decimal_format({}, part->decimalProperty());
    if (auto* part = rule->namedDecimalFormat()) {
      return decimal_format(build_name(*this, part->name()), part->decimalProperty());
    }
    if (auto* part = rule->optionDeclaration()) {
      return ast::OptionDeclaration{build_name(*this, part->name()), string(part->stop)};
    }
    auto* part = rule->namespaceDeclaration();
    return ast::NamespaceDeclaration{.prefix = std::string(source(part->NAME())),
                                     .uri = build_uri(*this, part->STRING())};
  }

  ast::FunctionDeclaration function(Rules::FunctionDeclarationContext* rule,
                                    const std::vector<Rules::ModifierContext*>& modifiers) const {
    check_function_name(text(), source(rule->name()));
    ast::FunctionExpr function = build_signature(*this, rule->signature());
    function.modifiers = build_modifiers(*this, modifiers);
    function.body =
        build_if(rule->enclosedExpr(), [&](auto* b) { return build_enclosed(*this, b); });
    return {build_name(*this, rule->name()), std::move(function)};
  }

  ast::VariableDeclaration variable(Rules::VariableDeclarationContext* rule,
                                    const std::vector<Rules::ModifierContext*>& modifiers) const {
    return {.modifiers = build_modifiers(*this, modifiers),
            .variable = build_binding(*this, rule->binding()),
            .external = first_token(rule->initialValue()) == Tokens::External,
            .value = value(rule->initialValue())};
  }

  ast::ContextItemDeclaration context_item(Rules::ContextItemDeclarationContext* rule) const {
    return {
        .type = build_if(rule->sequenceType(), [&](auto* t) { return build_item_type(*this, t); }),
        .external = first_token(rule->initialValue()) == Tokens::External,
        .value = value(rule->initialValue())};
  }

  std::optional<ast::Expr> value(Rules::InitialValueContext* rule) const {
    return build_if(rule->exprSingle(), [&](auto* part) { return build_expression(*this, part); });
  }

  ast::Import import_declaration(Rules::ImportDeclarationContext* rule) const {
    std::vector<std::string> uris =
        build_each(rule->STRING(), [&](auto* uri) { return build_uri(*this, uri); });
    return {.is_schema = has(rule, Tokens::Schema),
            .prefix = build_if(rule->NAME(), [&](auto* name) { return std::string(source(name)); }),
            .uri = uris.front(),
            .locations = {uris.begin() + 1, uris.end()}};
  }

  ast::Setting setting(Rules::SettingContext* rule) const {
    using Property = ast::Setting::Property;
    const std::string word(source(rule->stop));
    switch (first_token(rule)) {
      case Tokens::BoundarySpace: return {Property::boundary_space, word};
      case Tokens::Construction: return {Property::construction, word};
      case Tokens::Ordering: return {Property::ordering, word};
      case Tokens::BaseUri: return {Property::base_uri, build_uri(*this, rule->STRING())};
      default:
        return {Property::copy_namespaces,
                fmt::format("{},{}", source(leaf_token(rule->children[1])), word)};
    }
  }

  ast::Setting default_setting(Rules::DefaultSettingContext* rule) const {
    using Property = ast::Setting::Property;
    if (rule->STRING() == nullptr) return {Property::empty_order, std::string(source(rule->stop))};
    const std::string uri = build_uri(*this, rule->STRING());
    switch (first_token(rule)) {
      case Tokens::Collation: return {Property::default_collation, uri};
      case Tokens::Element: return {Property::default_element_namespace, uri};
      default: return {Property::default_function_namespace, uri};
    }
  }

  ast::DecimalFormatDeclaration decimal_format(
      std::optional<ast::Name> name,
      const std::vector<Rules::DecimalPropertyContext*>& rules) const {
    const std::vector<std::string> known{
        "decimal-separator", "grouping-separator", "infinity",   "minus-sign", "NaN",
        "percent",           "per-mille",          "zero-digit", "digit",      "pattern-separator",
        "exponent-separator"};
    const auto property = [&](Rules::DecimalPropertyContext* rule) {
      std::string key(source(rule->start));
      if (std::find(known.begin(), known.end(), key) == known.end()) {
        throw error(rule->start, "a decimal format has no property {}", excerpt(key))
            .hint(suggest(key, known));
      }
      return std::pair{std::move(key), string(rule->stop)};
    };
    return {std::move(name), build_each(rules, property)};
  }

  std::string string(antlr4::Token* literal) const {
    return decode_xquery_string(text(), source(literal));
  }
};

}  // namespace

ast::Module build_module(TreeReader reader, Rules::ProgramContext* rule) {
  const PrologBuilder prolog(reader);
  if (auto* version = rule->versionDeclaration()) prolog.check_version(version);
  ast::Module result{.declarations = prolog.declarations(rule->declaration())};
  if (auto* header = rule->moduleHeader()) {
    result.library = {.span = reader.span(header),
                      .prefix = std::string(reader.source(header->NAME())),
                      .uri = build_uri(reader, header->STRING())};
  }
  if (auto* body = rule->expr()) result.body = build_expression(reader, body);
  if (auto* body = rule->query()) result.body = build_query(reader, body);
  return result;
}

ast::Module build_module(TreeReader reader, Rules::SparqlQueryContext* rule) {
  const PrologBuilder prolog(reader);
  const auto declaration = [&](auto* part) { return prolog.sparql_declaration(part); };
  return {.declarations = build_each(rule->sparqlDeclaration(), declaration),
          .body = rule->query() != nullptr ? build_query(reader, rule->query())
                                           : build_query(reader, rule->constructQuery())};
}

std::vector<ast::Module> build_modules(TreeReader reader, Rules::RuleFileContext* rule) {
  const PrologBuilder prolog(reader);
  std::vector<ast::Declaration> declarations;
  std::vector<ast::Module> modules;
  for (auto* child : rule->children) {
    if (auto* declaration = rule_as<Rules::SparqlDeclarationContext>(child)) {
      declarations.push_back(prolog.sparql_declaration(declaration));
    } else if (auto* query = rule_as<Rules::ConstructQueryContext>(child)) {
      modules.push_back({.declarations = declarations, .body = build_query(reader, query)});
    }
  }
  return modules;
}

ast::Declaration build_declaration(TreeReader reader, Rules::SparqlDeclarationContext* rule) {
  return PrologBuilder(reader).sparql_declaration(rule);
}

}  // namespace xsparql::syntax
