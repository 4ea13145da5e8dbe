#include "runtime/functions/mappings/json_path.hpp"

#include <algorithm>

#include "runtime/functions/strings/regex.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::json {
namespace {

// In long double, so that identifiers of 64 bits stay apart.
long double number_in(const Value& value) {
  const Item whole = try_parse(value.text, Type::xs_long);
  if (!whole.is_absent()) return static_cast<long double>(to_int64_saturated(whole));
  return try_parse(value.text, Type::xs_double).as_double();
}

bool is_same_value(const Value& a, const Value& b) {
  if (a.kind != b.kind || a.children.size() != b.children.size()) return false;
  if (a.kind == JsonKind::number) return number_in(a) == number_in(b);
  if (a.kind == JsonKind::array)
    return std::equal(a.children.begin(), a.children.end(), b.children.begin(), is_same_value);
  if (a.kind != JsonKind::object) return a.kind == JsonKind::null || a.text == b.text;
  return std::is_permutation(
      a.children.begin(), a.children.end(), b.children.begin(),
      [](const Value& x, const Value& y) { return x.key == y.key && is_same_value(x, y); });
}

// What a filter compares. A path that selects no node, or several, gives nothing.
using Operand = std::optional<Value>;

bool is_less(const Operand& a, const Operand& b) {
  if (!a || !b || a->kind != b->kind) return false;
  if (a->kind == JsonKind::number) return number_in(*a) < number_in(*b);
  return a->kind == JsonKind::string && a->text < b->text;
}

Value counted(std::size_t count) { return {JsonKind::number, "", std::to_string(count)}; }

class PathWalker {
 public:
  PathWalker(const Value& root, Context& context, MemberIndex* index)
      : root_(root), context_(context), index_(index) {}

  void walk(std::span<const Segment> segments, const Value& value, Nodes& found) const {
    if (segments.empty()) return found.push_back(&value);
    for (const Selector& selector : segments.front().selectors)
      apply(selector, segments.subspan(1), value, found);
    if (!segments.front().descends) return;
    for (const Value& child : value.children) walk(segments, child, found);
  }

 private:
  void apply(const Selector& selector, std::span<const Segment> rest, const Value& value,
             Nodes& found) const {
    using Kind = Selector::Kind;
    if (selector.kind == Kind::index || selector.kind == Kind::slice) {
      if (value.kind == JsonKind::array) apply_numbered(selector, rest, value, found);
      return;
    }
    if (index_ != nullptr && selector.kind == Kind::name && value.kind == JsonKind::object &&
        value.children.size() >= MemberIndex::least_worthwhile) {
      for (const Value* member : index_->members_called(selector.name, value))
        walk(rest, *member, found);
      return;
    }
    for (const Value& child : value.children) {
      const bool is_selected =
          selector.kind == Kind::name
              ? value.kind == JsonKind::object && child.key == selector.name
              : selector.kind == Kind::wildcard || holds(selector.filter.front(), child);
      if (is_selected) walk(rest, child, found);
    }
  }

  void apply_numbered(const Selector& selector, std::span<const Segment> rest, const Value& array,
                      Nodes& found) const {
    const auto size = static_cast<std::int64_t>(array.children.size());
    const auto from_start = [size](std::int64_t at) { return at < 0 ? at + size : at; };
    const auto visit = [&](std::int64_t at) {
      if (at >= 0 && at < size) walk(rest, array.children[static_cast<std::size_t>(at)], found);
    };
    if (selector.kind == Selector::Kind::index)
      return visit(from_start(selector.start.value_or(0)));
    const std::int64_t step = selector.step;
    const std::int64_t low = step > 0 ? 0 : -1;
    const auto bound = [&](std::optional<std::int64_t> given, std::int64_t usual) {
      return given ? std::clamp(from_start(*given), low, low + size) : usual;
    };
    const std::int64_t end = bound(selector.end, step > 0 ? size : -1);
    for (std::int64_t at = bound(selector.start, step > 0 ? 0 : size - 1);
         step > 0 ? at < end : step < 0 && at > end; at += step) {
      visit(at);
    }
  }

  Nodes nodes(const Filter& query, const Value& current) const {
    Nodes found;
    if (query.operation == "@" || query.operation == "$")
      walk(query.path, query.operation == "@" ? current : root_, found);
    return found;
  }

  Operand operand(const Filter& filter, const Value& current) const {
    if (filter.operation.empty()) return filter.literal;
    if (filter.operation == "count") return counted(nodes(filter.operands[0], current).size());
    if (filter.operation == "length") {
      const Operand of = operand(filter.operands[0], current);
      if (!of || of->kind > JsonKind::string) return std::nullopt;
      return counted(of->kind == JsonKind::string ? utf8::count(of->text) : of->children.size());
    }
    const Nodes found = nodes(filter.operation == "value" ? filter.operands[0] : filter, current);
    return found.size() == 1 ? Operand(*found.front()) : std::nullopt;
  }

  bool holds(const Filter& filter, const Value& current) const {
    const std::string& operation = filter.operation;
    const std::vector<Filter>& operands = filter.operands;
    const auto is_true = [&](const Filter& each) { return holds(each, current); };
    if (operation == "||") return std::any_of(operands.begin(), operands.end(), is_true);
    if (operation == "&&") return std::all_of(operands.begin(), operands.end(), is_true);
    if (operation == "!") return !is_true(operands[0]);
    if (operands.size() != 2) return !nodes(filter, current).empty();
    return relates(operation, operand(operands[0], current), operand(operands[1], current));
  }

  bool relates(const std::string& operation, const Operand& a, const Operand& b) const {
    if (operation == "match" || operation == "search") {
      if (!a || !b || a->kind != JsonKind::string || b->kind != JsonKind::string) return false;
      const std::string pattern = operation == "match" ? "^(?:" + b->text + ")$" : b->text;
      return cached_regex(context_, pattern, "").matches(a->text);
    }
    const bool is_equal = a && b ? is_same_value(*a, *b) : !a && !b;
    if (operation == "!=") return !is_equal;
    return (operation.back() == '=' && is_equal) || (operation.front() == '<' && is_less(a, b)) ||
           (operation.front() == '>' && is_less(b, a));
  }

  const Value& root_;
  Context& context_;
  MemberIndex* index_;
};

}  // namespace

std::span<const Value* const> MemberIndex::members_called(std::string_view name,
                                                          const Value& object) {
  const auto key_of = [](const Value* member) { return std::string_view(member->key); };
  Nodes& members = sorted_members_[&object];
  if (members.empty()) {
    for (const Value& member : object.children) members.push_back(&member);
    std::ranges::stable_sort(members, {}, key_of);
  }
  return {std::ranges::lower_bound(members, name, {}, key_of),
          std::ranges::upper_bound(members, name, {}, key_of)};
}

void select(std::span<const Segment> segments, const Value& value, Nodes& found, Context& context,
            MemberIndex* index) {
  PathWalker(value, context, index).walk(segments, value, found);
}

}  // namespace xsparql::json
