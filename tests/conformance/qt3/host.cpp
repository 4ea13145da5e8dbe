#include "host.hpp"

#include "compiler/analysis/decimal_formats.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/collation.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::qt3 {
namespace {

Source query_source(Element test, const std::string& name) {
  return {name, test.resolve(test["file"]), test.content()};
}

// In XPath, an ampersand in a string stands for itself.
std::string as_xquery(std::string_view xpath) {
  std::string text;
  for (const char c : xpath) text += c == '&' ? "&amp;" : std::string(1, c);
  return text;
}

DecimalFormat decimal_format(Element element) {
  DecimalFormat format;
  if (element.find("name")) format.name = element.qualified_name("name");
  walk(element.node(), Axis::attribute, [&](Node property) {
    analysis::set_format_property(format, std::string(property.name().local()),
                                  std::string(property.string_value()), {});
    return Flow::more;
  });
  return format;
}

}  // namespace

Host::Host(const TestCase& test, Options options)
    : options_(std::move(options)),
      query_(query_source(test.element.child("test"), test.name())),
      session_(options_, {.uri = query_.uri}) {
  const auto parts = test.environment ? test.environment->children() : std::vector<Element>();
  for (const Element part : parts) set_up_statics(part);
  for (const Element part : parts) add_resource(part);
  for (const Element part : parts) add_values(part);
  for (const Element module : test.element.children("module")) add_module(module);
}

void Host::set_up_statics(Element part) {
  if (part.name() == "namespace") {
    statics_.namespaces.bind(part["prefix"], part["uri"]);
  } else if (part.name() == "decimal-format") {
    statics_.decimal_formats.push_back(decimal_format(part));
  } else if (part.name() == "collation" && part["default"] == "true") {
    statics_.default_collation = part["uri"];
  } else if (part.name() == "static-base-uri") {
    query_.uri = part["uri"] == "#UNDEFINED" ? "" : part["uri"];
  }
}

std::string Host::address_of(Element resource) const {
  const std::optional<std::string> uri = resource.find("uri");
  return uri ? resolve_uri(*uri, query_.uri) : resource.resolve(resource["file"]);
}

void Host::add_resource(Element resource) {
  if (resource.name() == "collection") {
    for (const Element source : resource.children("source")) add_resource(source);
  } else if ((resource.name() == "source" || resource.name() == "resource") &&
             resource.find("uri") && resource.has_file()) {
    session_.resources().add_text(address_of(resource), {.bytes = resource.file_bytes(),
                                                         .media_type = resource["media-type"],
                                                         .charset = resource["encoding"]});
  }
}

Item Host::load(Element source) {
  return load_document(context(), session_.resources().locate(address_of(source), ""));
}

void Host::add_values(Element part) {
  if (part.name() == "source" && part["role"] == ".") {
    values_.emplace_back(Name(), load(part));
  } else if (part.name() == "source" && part["role"].starts_with('$')) {
    add_variable({"", part["role"].substr(1)}, load(part));
  } else if (part.name() == "context-item") {
    values_.emplace_back(Name(), evaluate(part["select"]));
  } else if (part.name() == "param") {
    add_variable(part.qualified_name("name"), evaluate(part["select"]));
  } else if (part.name() == "collection") {
    Sequence items;
    for (const Element source : part.children("source")) items.push_back(load(source));
    for (const Element query : part.children("query")) items.append(evaluate(query.text()));
    register_collection(context(), part["uri"].empty() ? "" : address_of(part), std::move(items));
  }
}

void Host::add_variable(Name name, Sequence value) {
  statics_.variables.push_back(name);
  values_.emplace_back(name, std::move(value));
}

void Host::add_module(Element module) {
  if (const std::optional<std::string> location = module.find("location")) {
    options_.resolve.emplace_back(resolve_uri(*location, query_.uri), module.file_path());
  } else {
    statics_.module_locations.emplace(module["uri"], module.resolve(module["file"]));
  }
}

const engine::Compilation& Host::compile(bool optimize) {
  Options options = options_;
  options.optimize = optimize;
  return queries_.emplace_back(query_, options, engine::Compilation::Purpose::run, statics_);
}

execution::Run& Host::start(const engine::Compilation& query) {
  execution::Run& run = runs_.emplace_back(query.executable(), context());
  for (const auto& [name, value] : values_) run.bind(name, value);
  return run;
}

Sequence Host::evaluate(const std::string& expression, const Sequence& result) {
  const Name variable("", "result");
  const Options options{.language = "xquery", .optimize = false, .sandbox = options_.sandbox};
  const analysis::Environment statics{.namespaces = statics_.namespaces, .variables = {variable}};
  const auto compiled =
      expressions_.try_emplace(expression, Source{"<catalogue>", query_.uri, as_xquery(expression)},
                               options, engine::Compilation::Purpose::run, statics);
  execution::Run& run = runs_.emplace_back(compiled.first->second.executable(), context());
  run.bind(variable, result);
  if (result.is_single()) run.bind({}, result);
  return run.evaluate();
}

void add_suite_collations() {
  add_collation_alias("http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind",
                      "http://www.w3.org/2013/collation/UCA?strength=secondary");
}

}  // namespace xsparql::qt3
