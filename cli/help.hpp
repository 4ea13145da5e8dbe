#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// What --help, the man page and the shells' completions are all made from.
namespace xsparql::cli {

constexpr std::string_view purpose = "Joins XML, relational and RDF data in one script.";

struct CommandHelp {
  std::string_view name;
  std::string_view arguments;
  std::string_view summary;
};

struct ExampleHelp {
  std::string_view summary;
  std::string_view command;
};

struct OptionHelp {
  std::string group;
  std::vector<std::string> names;  // With their dashes. The last is the usual one.
  std::string value;               // Empty for a flag.
  std::string summary;
};

std::span<const CommandHelp> command_help();
std::span<const ExampleHelp> example_help();
// Those that the parser has, but for the Java XSPARQL's.
std::vector<OptionHelp> option_help();

std::string help_text();

}  // namespace xsparql::cli
