#include "help.hpp"

#include <array>
#include <sstream>

namespace xsparql::cli {
namespace {

constexpr auto known_commands = std::to_array<CommandHelp>({
    {"run", "FILE [name=value ...]",
     "Run a program; `-` is standard input. `run` may be left out."},
    {"check", "FILE...", "Compile only"},
    {"explain", "FILE", "Print the plan, with the SQL that it will send"},
    {"map", "MAPPING", "Run an R2RML, RML or YARRRML mapping"},
    {"direct-map", "--db URL", "Write a whole database as RDF"},
    {"convert", "FILE...", "Convert RDF; -o FILE.xstore writes a store file"},
    {"serve", "[FOLDER]", "A SPARQL endpoint over --data, and a workbench for the browser"},
});

// A test runs these in examples/pizza.
constexpr auto known_examples = std::to_array<ExampleHelp>({
    {"Join XML, SQL and RDF into a map", "xsparql map.xsparql --db clients.sql -o map.kml"},
    {"Give a script's variable a value", "xsparql residents.xsparql year=2019"},
    {"Pick from XML", R"(xsparql -e 'doc("orders.xml")//pizza[@size = "large"]')"},
    {"Query RDF", "xsparql -e 'select * { ?s ?p ?o } limit 5' --data places.ttl --to csv"},
    {"Turn a database into RDF", "xsparql direct-map --db clients.sql -o clients.ttl"},
    {"Convert RDF", "xsparql convert places.ttl -o places.nt.gz"},
    {"Work in a browser, and answer SPARQL clients", "xsparql serve --data places.ttl"},
});

// A term, and beside it a text that wraps to fit a terminal.
std::string help_entry(const std::string& term, std::string_view text) {
  constexpr std::size_t column = 30;
  constexpr std::size_t width = 80;
  std::string entry;
  std::string line = "  " + term + ' ';
  std::istringstream words{std::string(text)};
  bool is_first = true;
  for (std::string word; words >> word; is_first = false) {
    if (is_first ? line.size() >= column : line.size() + word.size() >= width) {
      entry += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
      line.clear();
    }
    if (line.size() < column) line.resize(column - 1, ' ');
    line += ' ' + word;
  }
  return entry + line + '\n';
}

}  // namespace

std::span<const CommandHelp> command_help() { return known_commands; }
std::span<const ExampleHelp> example_help() { return known_examples; }

std::string help_text() {
  std::string text(purpose);
  text += "\n\nUsage: xsparql [COMMAND] [FILE...] [name=value ...] [OPTIONS]\n\nCommands:\n";
  for (const auto& [name, arguments, summary] : known_commands)
    text += help_entry(std::string(name) + ' ' + std::string(arguments), summary);
  std::string group;
  for (const OptionHelp& option : option_help()) {
    if (option.group != group) text += '\n' + option.group + ":\n";
    group = option.group;
    std::string term;
    for (const std::string& name : option.names) term += (term.empty() ? "" : ", ") + name;
    text += help_entry(option.value.empty() ? term : term + ' ' + option.value, option.summary);
  }
  text += "\nExamples:\n";
  for (const auto& [summary, command] : known_examples)
    text += "  # " + std::string(summary) + "\n  " + std::string(command) + '\n';
  return text + "\n`man xsparql` says where the manual and these files are.\n";
}

}  // namespace xsparql::cli
