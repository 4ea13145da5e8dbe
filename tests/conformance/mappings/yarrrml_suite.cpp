#include <algorithm>
#include <filesystem>
#include <set>

#include "compiler/mappings/readers.hpp"
#include "suites.hpp"
#include "tests/support/scratch_folder.hpp"

// The suite has no results, and little data: each YARRRML file lies beside the RML that it means.
// So both are read, and must give the same rules, whatever their names and their order.
// Where the data is there, both are also run, and must give the same statements.
namespace xsparql::conformance {
namespace {

using mappings::Expression;
using mappings::TermMap;
using mappings::TriplesMap;

std::string sorted_list(std::vector<std::string> parts) {
  std::sort(parts.begin(), parts.end());
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : ", ") + part;
  return '(' + text + ')';
}

std::string spelled(const Expression& expression) {
  std::string text;
  for (const Expression& operand : expression.operands)
    text += fmt::format(" {}{}", operand.parameter.empty() ? "" : operand.parameter + '=',
                        spelled(operand));
  switch (expression.kind) {
    case Expression::Kind::constant: return fmt::format("'{}'", view_of(expression.constant).text);
    case Expression::Kind::reference:
      return (expression.reads_parent ? "parent:$" : "$") + expression.text;
    case Expression::Kind::pattern:
      return fmt::format("template{}({})", static_cast<int>(expression.escapes_for), text);
    case Expression::Kind::call: return fmt::format("{}({})", expression.text, text);
    case Expression::Kind::own_blank: break;
  }
  return "[]";
}

std::string spelled(const TermMap& map) {
  return fmt::format("type{}:{}{}{}", static_cast<int>(map.type), spelled(map.value),
                     map.language ? '@' + spelled(*map.language) : "",
                     map.datatype ? "^^" + spelled(*map.datatype) : "");
}

template <class T>
std::string spelled_list(const std::vector<T>& all) {
  std::vector<std::string> parts;
  parts.reserve(all.size());
  for (const T& each : all) parts.push_back(spelled(each));
  return sorted_list(std::move(parts));
}

std::string spelled_subject(const TriplesMap& map) {
  const mappings::LogicalSource& source = map.source;
  return fmt::format("source{}({}|{}|{}) {}", static_cast<int>(source.kind), source.location,
                     source.iterator, source.delimiter, spelled(map.subject));
}

std::set<std::string> rules_of(const mappings::Mapping& mapping) {
  std::set<std::string> rules;
  for (const TriplesMap& map : mapping.maps) {
    const std::string start = spelled_subject(map) + spelled_list(map.graphs);
    rules.insert(start);
    for (const mappings::Property& property : map.properties) {
      const std::string object = property.parent ? spelled_subject(mapping.maps[*property.parent]) +
                                                       spelled_list(property.conditions)
                                                 : spelled(property.object);
      rules.insert(fmt::format("{} {} {} {}", start, spelled(property.predicate), object,
                               spelled_list(property.graphs)));
    }
  }
  return rules;
}

std::string lacking(const std::set<std::string>& all, const std::set<std::string>& known,
                    std::string_view label) {
  std::string lines;
  for (const std::string& rule : all) {
    if (!known.contains(rule)) lines += fmt::format("{}: {}\n", label, rule);
  }
  return lines;
}

std::string compare_rules(const std::string& yarrrml, const std::string& rml) {
  mappings::RuleGraph graph;
  read_rdf_file(rml, graph);
  const SourceFile rml_file(rml, "", testing::read_file(rml));
  const SourceFile yarrrml_file(yarrrml, "", testing::read_file(yarrrml));
  const auto expected = rules_of(mappings::read_rml(graph, rml_file, ""));
  const auto actual = rules_of(mappings::read_yarrrml(yarrrml_file, {}));
  return lacking(expected, actual, "missing") + lacking(actual, expected, "surplus");
}

bool has_its_data(const std::string& yarrrml, const std::string& folder) {
  const SourceFile file(yarrrml, "", testing::read_file(yarrrml));
  const std::vector<TriplesMap> maps = mappings::read_yarrrml(file, {}).maps;
  return !maps.empty() && std::all_of(maps.begin(), maps.end(), [&](const TriplesMap& map) {
    return std::filesystem::is_regular_file(folder + map.source.location);
  });
}

std::string compare_runs(const std::string& yarrrml, const std::string& rml) {
  const auto result_of = [](const std::string& path) {
    std::string result;
    Program(Source::from_file(path), {.language = "mapping", .base = usual_base})
        .run({.write = [&](std::string_view bytes) { result += bytes; }});
    return result;
  };
  return compare_results(result_of(rml), result_of(yarrrml));
}

void run_yarrrml_folder(const std::string& root, const std::string& folder, Report& report) {
  for (const std::string& name : entries_of(folder)) {
    const std::string path = folder + name;
    if (std::filesystem::is_directory(path)) run_yarrrml_folder(root, path + '/', report);
    if (!name.ends_with(".yml") && !name.ends_with(".yarrrml")) continue;
    const std::string stem = folder + name.substr(0, name.find('.'));
    const std::string rml =
        stem + (std::filesystem::exists(stem + ".rml.ttl") ? ".rml.ttl" : ".r2rml.ttl");
    const std::string test = "yarrrml/" + path.substr(root.size());
    bool can_run = false;
    judge({"same rules", test}, report, [&] {
      can_run = has_its_data(path, folder);
      return compare_rules(path, rml);
    });
    if (can_run)
      judge({"same result", test + "/run"}, report, [&] { return compare_runs(path, rml); });
  }
}

}  // namespace

void run_yarrrml(const std::string& folder, Report& report) {
  run_yarrrml_folder(folder, folder, report);
}

}  // namespace xsparql::conformance
