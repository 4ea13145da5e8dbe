#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/unmatched_names.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/tree.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/resources.hpp"

// The compiler lowers the XPath of a mapping. These see to it that a miss is not silent.
namespace xsparql {
namespace {

// The steps at the start of a path that are plain names, such as `a` and `@b` in `//a/@b`.
std::vector<std::string> plain_steps(std::string_view path) {
  std::vector<std::string> steps;
  while (!path.empty()) {
    const std::string_view step = path.substr(0, path.find_first_of("/["));
    if (is_ncname(step.starts_with('@') ? step.substr(1) : step)) {
      steps.emplace_back(step);
    } else if (!step.empty() && step != "." && step != ".." && step != "*") {
      break;
    }
    if (path.substr(step.size()).starts_with('[')) break;
    path.remove_prefix(std::min(step.size() + 1, path.size()));
  }
  return steps;
}

// The names of a document, as a path with no prefixes would spell them.
class DocumentNames {
 public:
  DocumentNames(const Tree& tree, std::string_view default_namespace) {
    std::set<std::pair<std::uint32_t, NodeKind>> seen;
    for (std::uint32_t index = 0; index < tree.size(); ++index) {
      const Node node(tree, index);
      const bool is_element = node.kind() == NodeKind::element;
      if (!is_element && node.kind() != NodeKind::attribute) continue;
      if (!seen.emplace(node.name().expanded_id(), node.kind()).second) continue;
      if (node.name().uri() == (is_element ? default_namespace : "")) {
        plain_.insert((is_element ? "" : "@") + std::string(node.name().local()));
      } else if (is_element) {
        qualified_.push_back(node.name());
      }
    }
  }

  // Returns whether the document has all the plain names of the path.
  bool check(UnmatchedName path, std::span<const std::string> references, Context& context) const {
    for (const std::string& step : plain_steps(path.reference)) {
      if (plain_.contains(step)) continue;
      path.name = step;
      refuse_hidden_name(path);
      report_unmatched_name(path, plain_, references, context);
      return false;
    }
    return true;
  }

 private:
  void refuse_hidden_name(const UnmatchedName& path) const {
    for (const Name name : qualified_) {
      if (name.local() != path.name) continue;
      throw Error("", "{} of {} selects nothing, because <{}> is in the {}namespace {}",
                  excerpt(path.reference), path.rule, name.lexical(),
                  name.prefix().empty() ? "default " : "", name.uri())
          .at(path.file)
          .hint(fmt::format("declare a prefix for it and write prefix:{0}, or write *:{0}",
                            path.name));
    }
  }

  std::set<std::string> plain_;
  std::vector<Name> qualified_;
};

NodeOf<NodeKind::document> xml_source(const Call& call, std::string_view location) {
  Resources& resources = *call.context.services().resources;
  return load_document(call.context, resources.locate(location, call.statics.base_uri));
}

// Gives the records that the iterator has selected. The first of the paths is that iterator.
Many<Node> xml_records(const Call& call, Many<Node> records, Node document,
                       std::string_view location, const Many<String>& paths,
                       std::string_view rule) {
  std::vector<std::string> texts;
  for (const Item& path : paths) texts.emplace_back(path.text());
  const Place file{std::string(location)};
  const DocumentNames names(document.tree(), call.statics.namespaces.find("").value_or(""));
  if (records.empty()) {
    if (names.check({rule, texts.front(), "", file}, texts, call.context))
      warn_of_no_records(rule, texts.front(), file, call.context);
    return records;
  }
  for (const std::string& reference : std::span(texts).subspan(1))
    names.check({rule, reference, "", file}, texts, call.context);
  return records;
}

}  // namespace

void add_xml_sources(FunctionLibrary& library) {
  library.add<xml_source>({.name = "op:xml-source"});
  library.add<xml_records>({.name = "op:xml-records"});
}

}  // namespace xsparql
