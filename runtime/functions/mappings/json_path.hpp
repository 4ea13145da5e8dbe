#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "runtime/functions/json/json_parser.hpp"

// JSONPath, as RFC 9535 has it. As older mappings expect, `$.` may be left out, a name after a dot
// may hold any character but a dot or a bracket, and a dot may stand before a bracket.
namespace xsparql {
class Context;
}

namespace xsparql::json {

struct Value {
  JsonKind kind = JsonKind::null;
  std::string key;   // In its object.
  std::string text;  // A number keeps its spelling.
  std::vector<Value> children;
};

struct Filter;

struct Selector {
  enum class Kind : std::uint8_t { name, wildcard, index, slice, filter };
  Kind kind = Kind::name;
  std::string name;
  std::optional<std::int64_t> start;
  std::optional<std::int64_t> end;
  std::int64_t step = 1;
  std::vector<Filter> filter;  // One, for that kind.
};

struct Segment {
  bool descends = false;
  std::vector<Selector> selectors;
};

struct Filter {
  // `@` or `$` for a path, nothing for a literal, else an operator or a function.
  std::string operation;
  std::vector<Filter> operands;
  std::vector<Segment> path;
  Value literal;
};

struct Path {
  std::vector<Segment> segments;
  bool reads_root = false;  // In a filter.
};

// Throws an Error that says what is wrong.
Path parse_path(std::string_view text);

using Nodes = std::vector<const Value*>;

// Finds the members of the wide objects in one value, for when many paths are tried on it.
class MemberIndex {
 public:
  // A scan is quicker for an object with fewer members, and for fewer paths.
  static constexpr std::size_t least_worthwhile = 48;

  // In their order in the object.
  std::span<const Value* const> members_called(std::string_view name, const Value& object);

 private:
  std::unordered_map<const Value*, Nodes> sorted_members_;
};

// Appends what the segments select in a value, which filters know as `$`.
void select(std::span<const Segment> segments, const Value& value, Nodes& found, Context& context,
            MemberIndex* index = nullptr);

}  // namespace xsparql::json
