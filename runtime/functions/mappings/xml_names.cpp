#include "runtime/functions/mappings/xml_names.hpp"

#include <algorithm>
#include <limits>

#include "runtime/model/characters.hpp"

namespace xsparql {
namespace {

// The path inside a call such as `normalize-space(title)`.
std::string_view sole_argument(std::string_view path) {
  const std::size_t open = path.find('(');
  const bool is_call = path.ends_with(')') && open != std::string_view::npos &&
                       is_ncname(path.substr(0, open)) && path.find(')') == path.size() - 1;
  return is_call ? trim_space(path.substr(open + 1, path.size() - open - 2)) : path;
}

// Takes a step and the slash after it off a path, and gives the step without its predicates.
std::string_view take_xpath_step(std::string_view& path) {
  const std::string_view step = path.substr(0, path.find_first_of("/["));
  std::size_t at = step.size();
  for (int depth = 0; at < path.size() && (depth > 0 || path[at] == '['); ++at) {
    if (path[at] == '[' || path[at] == ']') depth += path[at] == '[' ? 1 : -1;
  }
  path = path.substr(at).starts_with('/') ? path.substr(at + 1) : "";
  return step;
}

void add_named_nodes(Node parent, bool descends, std::vector<Node>& nodes) {
  const std::uint32_t end = parent.index() + parent.record().size;
  for (std::uint32_t index = parent.index() + 1; index < end;) {
    const Node node(parent.tree(), index);
    if (node.kind() == NodeKind::element || node.kind() == NodeKind::attribute)
      nodes.push_back(node);
    index += descends ? 1 : node.record().size;
  }
}

// Leaves out strings, and the names of attributes, variables, functions and axes. Operators such as
// `and` remain.
std::set<std::string, std::less<>> unprefixed_names(std::string_view path) {
  constexpr std::string_view marks = " \t\r\n/[](),|!=<>+'\"";
  std::set<std::string, std::less<>> names;
  for (std::size_t at = 0; at < path.size();) {
    std::size_t end = std::min(path.find_first_of(marks, at), path.size());
    std::string_view word = path.substr(at, end - at);
    const std::string_view mark = path.substr(end, 1);
    const std::size_t axis = word.find("::");
    if (axis != std::string_view::npos && !word.starts_with("attribute::"))
      word.remove_prefix(axis + 2);
    if (mark != "(" && is_ncname(word)) names.emplace(word);
    if (mark == "'" || mark == "\"") end = std::min(path.find(mark, end + 1), path.size());
    at = end + 1;
  }
  return names;
}

}  // namespace

XmlNameCheck::Path::Path(std::string_view text, const Namespaces& namespaces) {
  text = sole_argument(trim_space(text));
  if (text.starts_with('/')) {
    levels_up = std::numeric_limits<std::size_t>::max();
    text.remove_prefix(1);
  }
  for (bool descends = false; !text.empty();) {
    const std::string_view step = take_xpath_step(text);
    if (step.empty()) {
      descends = true;
    } else if (step == ".." && steps.empty() && !descends) {
      levels_up = std::max(levels_up, levels_up + 1);
    } else if (step != "." && !add_step(step, std::exchange(descends, false), namespaces)) {
      break;
    }
  }
}

bool XmlNameCheck::Path::add_step(std::string_view text, bool descends,
                                  const Namespaces& namespaces) {
  Step step{.written = text == "*" ? "" : std::string(text), .descends = descends};
  if (text.starts_with('@')) {
    step.kind = NodeKind::attribute;
    text.remove_prefix(1);
  }
  const std::size_t colon = text.find(':');
  const std::string_view prefix = colon == std::string_view::npos ? "" : text.substr(0, colon);
  step.local = text.substr(colon + 1);
  if (!step.written.empty() && !is_ncname(step.local)) return false;
  const bool has_no_namespace = prefix.empty() && step.kind == NodeKind::attribute;
  if (const auto uri = namespaces.find(prefix); uri && !has_no_namespace) {
    step.uri = *uri;
  } else if (prefix.empty()) {
    step.uri = "";
  }
  steps.push_back(std::move(step));
  return true;
}

void XmlNameCheck::Path::try_on(Node node) {
  for (std::size_t level = 0; level < levels_up && node.has_parent(); ++level) node = node.parent();
  const std::pair start(node.tree().serial(), node.index());
  if (levels_up != 0 && std::exchange(last_start, start) == start) return;
  std::vector<Node> reached{node};
  std::vector<Node> candidates;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    candidates.clear();
    std::uint32_t searched = 0;  // What lies inside an earlier node has been searched with it.
    for (const Node parent : reached) {
      if (step.descends && parent.index() < searched) continue;
      add_named_nodes(parent, step.descends, candidates);
      searched = parent.index() + parent.record().size;
    }
    reached.clear();
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(reached), [&](Node each) {
      if (each.kind() != step.kind) return false;
      return step.written.empty() ||
             (each.name().local() == step.local && (!step.uri || each.name().uri() == *step.uri));
    });
    if (reached.empty()) return note_miss(i, candidates);
  }
  watch.match();
}

void XmlNameCheck::Path::note_miss(std::size_t step, std::span<const Node> candidates) {
  const Step& missing = steps[step];
  if (!watch.stop_at(step, missing.written)) return;
  for (const Node node : candidates) {
    const Name name = node.name();
    watch.offer((node.kind() == NodeKind::attribute ? "@" : "") + name.lexical());
    if (node.kind() != missing.kind || name.local() != missing.local) continue;
    if (name.uri().empty()) {
      watch.explain(fmt::format("<{}> is in no namespace", name.local()),
                    fmt::format("write Q{{}}{}", name.local()));
    } else {
      watch.explain(fmt::format("<{}> is in the {}namespace {}", name.lexical(),
                                name.prefix().empty() ? "default " : "", name.uri()),
                    fmt::format("declare a prefix for it and write prefix:{0}, or write *:{0}",
                                name.local()));
    }
  }
}

XmlNameCheck::XmlNameCheck(SourceUse use, const Namespaces& namespaces)
    : use_(std::move(use)),
      iterator_(use_.iterator, namespaces),
      default_namespace_(namespaces.find("").value_or("")),
      bare_names_(unprefixed_names(use_.iterator)) {
  for (const std::string& reference : use_.references)
    references_.emplace_back(reference, namespaces);
}

void XmlNameCheck::see_record(Node record) {
  has_records_ = true;
  for (Path& path : references_) {
    if (!path.watch.has_matched()) path.try_on(record);
  }
}

void XmlNameCheck::see_document(Node document) {
  if (has_records_) return;
  if (!iterator_.watch.has_matched()) iterator_.try_on(document);
  look_for_hidden_name(document);
}

void XmlNameCheck::look_for_hidden_name(Node document) {
  const std::uint32_t end = document.index() + document.record().size;
  for (std::uint32_t index = document.index(); index < end && hidden_name_.empty(); ++index) {
    const Node node(document.tree(), index);
    if (node.kind() != NodeKind::element) continue;
    const Name name = node.name();
    if (name.prefix().empty() && !name.uri().empty() && name.uri() != default_namespace_ &&
        bare_names_.contains(name.local())) {
      hidden_name_ = name;
    }
  }
}

void XmlNameCheck::report(Context& context) const {
  if (!has_records_) {
    iterator_.watch.report_iterator(
        use_, context,
        hidden_name_.empty()
            ? ""
            : fmt::format("the likely cause is that <{0}> is in the default namespace {1}: declare "
                          "a prefix for it and write prefix:{0}, or write *:{0}",
                          hidden_name_.local(), hidden_name_.uri()));
  }
  for (std::size_t i = 0; i < references_.size(); ++i)
    references_[i].watch.report_reference(use_.references[i], use_, context);
}

}  // namespace xsparql
