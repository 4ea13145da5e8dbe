#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/tree.hpp"

namespace xsparql {
class Context;
}

namespace xsparql::qt3 {

// An element of the catalogue or of a test set.
class Element {
 public:
  explicit Element(Node node) : node_(node) {}

  std::string_view name() const { return node_.name().local(); }
  std::string text() const { return std::string(node_.string_value()); }
  std::optional<std::string> find(std::string_view attribute) const;
  // Empty if it is absent.
  std::string operator[](std::string_view attribute) const { return find(attribute).value_or(""); }
  // All of them, for the empty name.
  std::vector<Element> children(std::string_view name = {}) const;
  Element child(std::string_view name) const { return children(name).at(0); }
  Node node() const { return node_; }

  // A reference, resolved against the address of the file that the element is in.
  std::string resolve(std::string_view reference) const;
  // Of the file that the `file` attribute names.
  std::string file_path() const;
  bool has_file() const;
  std::string file_bytes() const;
  // What that file holds, or without one the element's own text.
  std::string content() const;
  // An attribute that holds a QName.
  Name qualified_name(std::string_view attribute) const;

 private:
  Node node_;
};

struct TestCase {
  Element set;
  Element element;
  std::optional<Element> environment;

  std::string name() const { return element["name"]; }
  // The folder of its set: fn, op, prod and so on.
  std::string group() const;
};

// The cases whose own name or whose set's name matches one of the globs, or all if there is no
// glob. They last as long as the context.
std::vector<TestCase> read_catalogue(const std::string& folder,
                                     const std::vector<std::string>& globs, Context& context);

}  // namespace xsparql::qt3
