#include "canonical_xml.hpp"

#include <set>

#include "runtime/model/axes.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql::qt3 {
namespace {

class CanonicalWriter {
 public:
  explicit CanonicalWriter(Prefixes prefixes) : prefixes_(prefixes) {}

  // Each string has its length before it, so that nothing needs escaping.
  std::string write(Node node) const {
    const std::string head = fmt::format("{} {}", static_cast<int>(node.kind()), name_of(node));
    if (node.kind() != NodeKind::element && node.kind() != NodeKind::document) {
      return fmt::format("({} {}:{})", head, node.string_value().size(), node.string_value());
    }
    std::string text = '(' + head;
    for (const std::string& property : properties(node)) text += property;
    walk(node, Axis::child, [&](Node child) {
      text += write(child);
      return Flow::more;
    });
    return text + ')';
  }

 private:
  std::string name_of(Node node) const {
    const Name name = node.name();
    return fmt::format("{{{}}}{}", name.uri(),
                       prefixes_ == Prefixes::ignore ? std::string(name.local()) : name.lexical());
  }

  std::set<std::string> properties(Node node) const {
    std::set<std::string> sorted;
    walk(node, Axis::attribute, [&](Node attribute) {
      sorted.insert(write(attribute));
      return Flow::more;
    });
    if (prefixes_ == Prefixes::ignore || node.kind() != NodeKind::element) return sorted;
    const Namespaces namespaces = node.in_scope_namespaces();
    for (const auto& [prefix, uri] : namespaces.bindings()) {
      sorted.insert(fmt::format("(xmlns:{} {}:{})", prefix, uri.size(), uri));
    }
    return sorted;
  }

  Prefixes prefixes_;
};

}  // namespace

std::string canonical_xml(std::string_view fragment, Prefixes prefixes, Context& context) {
  MemoryInput input(fragment, {.name = "<xml>", .charset = "utf-8"});
  const Item document =
      context.services().xml->parse(input, {.form = XmlSyntax::Form::fragment}, context);
  return CanonicalWriter(prefixes).write(Node(document));
}

}  // namespace xsparql::qt3
