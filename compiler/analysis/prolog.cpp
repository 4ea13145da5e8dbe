#include "compiler/analysis/prolog.hpp"

#include <algorithm>
#include <set>

#include "compiler/analysis/decimal_formats.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::analysis {
namespace {

using Property = ast::Setting::Property;
using PrefixTable = std::initializer_list<std::pair<std::string_view, std::string_view>>;

const PrefixTable xquery_prefixes{{"xml", vocabulary::xml},     {"xs", vocabulary::xs},
                                  {"xsi", vocabulary::xsi},     {"fn", vocabulary::fn},
                                  {"local", vocabulary::local}, {"math", vocabulary::math},
                                  {"map", vocabulary::map},     {"array", vocabulary::array},
                                  {"err", vocabulary::err},     {"output", vocabulary::output}};
const PrefixTable xsparql_prefixes{{"saxon", vocabulary::saxon}, {"xsparql", vocabulary::xsparql}};
const PrefixTable rdf_prefixes{{"rdf", vocabulary::rdf},
                               {"rdfs", vocabulary::rdfs},
                               {"xsd", vocabulary::xsd},
                               {"owl", vocabulary::owl}};

// The error for setting a property twice. SPARQL's base may be.
std::string_view repeat_code(Property property) {
  switch (property) {
    case Property::boundary_space: return "XQST0068";
    case Property::construction: return "XQST0067";
    case Property::ordering: return "XQST0065";
    case Property::empty_order: return "XQST0069";
    case Property::copy_namespaces: return "XQST0055";
    case Property::default_collation: return "XQST0038";
    case Property::default_element_namespace:
    case Property::default_function_namespace: return "XQST0066";
    case Property::base_uri: return "XQST0032";
    case Property::sparql_base: break;
  }
  return "";
}

void refuse_reserved(std::string_view prefix, std::string_view uri, SourceSpan span) {
  if (prefix == "xml" || prefix == "xmlns" || uri == vocabulary::xml || uri == vocabulary::xmlns) {
    throw Error("XQST0070", "the prefixes xml and xmlns, and their namespaces, are reserved")
        .at(span);
  }
}

class PrologReader {
 public:
  PrologReader(Module& module, const SourceFile& file, const Environment& environment)
      : module_(module) {
    statics_.base_uri = module.source_base = file.uri();
    statics_.rdf_base = environment.rdf_base.empty() ? file.uri() : environment.rdf_base;
    statics_.compat = environment.compat;
    statics_.decimal_formats = environment.decimal_formats;
    module.declared_base = environment.rdf_base;
    module.function_namespace = vocabulary::fn;
    if (!environment.default_collation.empty()) set_collation(environment.default_collation, {});
    predeclare(xquery_prefixes);
    if (module.dialect != syntax::Dialect::xquery) {
      predeclare(xsparql_prefixes);
      predeclare(rdf_prefixes);
    }
    for (const auto& [prefix, uri] : environment.namespaces.bindings()) bind(prefix, uri);
  }

  void read() {
    if (const auto& header = module_.syntax.library) {
      declare_namespace(header->prefix, module_namespace(header->uri, header->span), header->span);
    }
    for (const ast::Declaration& declaration : module_.syntax.declarations) {
      std::visit([&](const auto& form) { apply(form, declaration.span); }, declaration.form);
    }
    // These two depend on declarations that may follow them.
    if (collation_) set_collation(collation_->first, collation_->second);
    read_decimal_formats(module_.syntax, statics_);
    module_.statics = std::make_shared<const StaticContext>(std::move(statics_));
  }

 private:
  void predeclare(PrefixTable table) {
    for (const auto& [prefix, uri] : table) bind(prefix, uri);
  }

  // RDF joins a namespace and a local name as they are, so its XSD namespace ends in `#`.
  std::string_view bind_rdf(std::string_view prefix, std::string_view uri) {
    if (uri == vocabulary::xs) uri = vocabulary::xsd;
    statics_.rdf_prefixes.bind(prefix, uri);
    return uri;
  }
  void bind(std::string_view prefix, std::string_view uri) {
    statics_.namespaces.bind(prefix, uri);
    bind_rdf(prefix, uri);
  }
  void declare(std::string_view prefix, std::string_view uri) {
    if (uri.empty()) {
      statics_.namespaces.unbind(prefix);
      statics_.rdf_prefixes.unbind(prefix);
      return;
    }
    statics_.namespaces.bind(prefix, uri);
    module_.declared_prefixes.bind(prefix, bind_rdf(prefix, uri));
  }
  void declare_namespace(const std::string& prefix, const std::string& uri, SourceSpan span) {
    refuse_reserved(prefix, uri, span);
    if (!prefixes_.insert(prefix).second) {
      throw Error("XQST0033", "the prefix {} is declared twice", prefix).at(span);
    }
    declare(prefix, uri);
  }

  static std::string module_namespace(std::string_view written, SourceSpan span) {
    std::string uri = collapse_space(written);
    if (uri.empty()) throw Error("XQST0088", "a module's namespace cannot be empty").at(span);
    return uri;
  }

  void set_collation(const std::string& uri, SourceSpan span) {
    statics_.collation = resolve_collation(uri, statics_, "XQST0038", span);
    statics_.collation_uri = resolve_uri(uri, statics_.base_uri);
  }

  void set_rdf_base(const std::string& iri) {
    module_.source_base = module_.declared_base = statics_.rdf_base = iri;
  }

  template <class Form>
  void apply(const Form&, SourceSpan) {}

  void apply(const ast::NamespaceDeclaration& declaration, SourceSpan span) {
    if (!declaration.sparql_style) {
      return declare_namespace(declaration.prefix, collapse_space(declaration.uri), span);
    }
    const std::string& written = declaration.uri;
    const std::string iri = has_scheme(written) ? written : resolve_uri(written, statics_.rdf_base);
    module_.declared_prefixes.bind(declaration.prefix, bind_rdf(declaration.prefix, iri));
    if (declaration.prefix.empty()) {
      has_empty_prefix_ = true;
    } else if (declaration.prefix != "xml" && declaration.prefix != "xmlns") {
      statics_.namespaces.bind(declaration.prefix, iri);
    }
  }

  void apply(const ast::Setting& setting, SourceSpan span) {
    const std::string_view code = repeat_code(setting.property);
    if (!settings_.insert(setting.property).second && !code.empty()) {
      throw Error(code, "the prolog makes this setting twice").at(span);
    }
    const std::string value = collapse_space(setting.value);
    switch (setting.property) {
      case Property::boundary_space: module_.preserves_boundary_space = value == "preserve"; break;
      case Property::empty_order: module_.empty_greatest = value == "greatest"; break;
      case Property::copy_namespaces:
        statics_.preserve_namespaces = value.starts_with("preserve");
        statics_.inherit_namespaces = !value.ends_with("no-inherit");
        break;
      case Property::default_collation: collation_.emplace(value, span); break;
      case Property::default_element_namespace: set_element_namespace(value, span); break;
      case Property::default_function_namespace:
        refuse_reserved("", value, span);
        module_.function_namespace = value;
        break;
      case Property::base_uri:
        statics_.base_uri = resolve_uri(value, statics_.base_uri);
        set_rdf_base(statics_.base_uri);
        break;
      case Property::sparql_base: set_rdf_base(resolve_uri(value, statics_.rdf_base)); break;
      // With no schemas and a fixed order, neither changes a result.
      case Property::construction:
      case Property::ordering: break;
    }
  }

  void set_element_namespace(const std::string& uri, SourceSpan span) {
    refuse_reserved("", uri, span);
    if (!has_empty_prefix_) return declare("", uri);
    if (!uri.empty()) statics_.namespaces.bind("", uri);
  }

  void apply(const ast::Import& import, SourceSpan span) {
    if (import.is_schema) throw Error("XQST0009", "schemas cannot be imported").at(span);
    const std::string uri = module_namespace(import.uri, span);
    // A module may import the rest of its own namespace under the prefix that it has for it.
    const auto& header = module_.syntax.library;
    const bool is_own =
        header && import.prefix == header->prefix && uri == collapse_space(header->uri);
    if (import.prefix && !is_own) declare_namespace(*import.prefix, uri, span);
    if (std::count(module_.imports.begin(), module_.imports.end(), uri) != 0) {
      throw Error("XQST0047", "the module {} is imported twice", uri).at(span);
    }
    module_.imports.push_back(uri);
  }

  void apply(const ast::ContextItemDeclaration& item, SourceSpan span) {
    if (std::exchange(has_context_item_, true)) {
      throw Error("XQST0099", "the context item is declared twice").at(span);
    }
    if (module_.syntax.library && item.value) {
      throw Error("XQST0113", "a library module cannot give the context item a value").at(span);
    }
  }

  void apply(const ast::UpdateOperation&, SourceSpan) {
    module_.update_statics.push_back(std::make_shared<const StaticContext>(statics_));
  }

  Module& module_;
  StaticContext statics_;
  std::set<std::string> prefixes_;
  std::set<Property> settings_;
  std::optional<std::pair<std::string, SourceSpan>> collation_;
  bool has_empty_prefix_ = false;
  bool has_context_item_ = false;
};

}  // namespace

void read_prolog(Module& module, const SourceFile& file, const Environment& environment) {
  PrologReader(module, file, environment).read();
}

const Collation* resolve_collation(std::string_view uri, const StaticContext& statics,
                                   std::string_view error_code, SourceSpan span) {
  const auto collation = find_collation(resolve_uri(collapse_space(uri), statics.base_uri));
  if (!collation) {
    throw Error(error_code, "unknown collation {}", uri)
        .at(span)
        .hint("for a language, use http://www.w3.org/2013/collation/UCA?lang=CODE");
  }
  return *collation;
}

}  // namespace xsparql::analysis
