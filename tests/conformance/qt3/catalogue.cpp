#include "catalogue.hpp"

#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "runtime/functions/documents/documents.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::qt3 {
namespace {

Element read_root(const std::string& uri, Context& context) {
  return Element(Node(load_document(context, uri))).children().at(0);
}

bool has_name_like(Element element, const std::string& glob) {
  return fnmatch(glob.c_str(), element["name"].c_str(), 0) == 0;
}

bool is_chosen(Element element, const std::vector<std::string>& globs) {
  return globs.empty() || std::any_of(globs.begin(), globs.end(), [&](const std::string& glob) {
           return has_name_like(element, glob);
         });
}

// Only then must every set be read, to look at the names of its cases.
bool may_name_cases(const std::vector<std::string>& globs, const std::vector<Element>& sets) {
  return std::any_of(globs.begin(), globs.end(), [&](const std::string& glob) {
    return std::none_of(sets.begin(), sets.end(),
                        [&](Element set) { return has_name_like(set, glob); });
  });
}

std::optional<Element> find_environment(Element test, const std::vector<Element>& shared) {
  const std::vector<Element> own = test.children("environment");
  if (own.empty()) return std::nullopt;
  const std::optional<std::string> name = own[0].find("ref");
  if (!name) return own[0];
  for (const Element environment : shared) {
    if (environment["name"] == *name) return environment;
  }
  throw Error("", "{} refers to the unknown environment {}", test["name"], *name);
}

}  // namespace

std::optional<std::string> Element::find(std::string_view attribute) const {
  const std::optional<Node> found = node_.attribute(Name("", attribute));
  return found ? std::optional(std::string(found->string_value())) : std::nullopt;
}

std::vector<Element> Element::children(std::string_view name) const {
  std::vector<Element> found;
  walk(node_, Axis::child, [&](Node child) {
    if (child.kind() == NodeKind::element && (name.empty() || child.name().local() == name)) {
      found.emplace_back(child);
    }
    return Flow::more;
  });
  return found;
}

std::string Element::resolve(std::string_view reference) const {
  return resolve_uri(reference, node_.tree().document_uri().text());
}

std::string Element::file_path() const { return uri_to_path(resolve((*this)["file"])).value(); }

bool Element::has_file() const { return access(file_path().c_str(), F_OK) == 0; }

std::string Element::file_bytes() const {
  const std::ifstream file(file_path(), std::ios::binary);
  if (!file) throw Error("", "cannot read {}", file_path());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
}

std::string Element::content() const {
  if (!find("file")) return text();
  const std::string bytes = file_bytes();
  MemoryInput input(bytes, {.name = file_path()});
  return read_text(input, {.encoding = std::string(declared_xml_encoding(bytes))});
}

Name Element::qualified_name(std::string_view attribute) const {
  const std::string written = (*this)[attribute];
  const auto [prefix, local] = split_qname(written).value();
  if (prefix.empty()) return {"", local};
  return {node_.in_scope_namespaces().find(prefix).value(), local, prefix};
}

std::string TestCase::group() const {
  std::string folder = set.resolve(".");
  folder.pop_back();
  return folder.substr(folder.rfind('/') + 1);
}

std::vector<TestCase> read_catalogue(const std::string& folder,
                                     const std::vector<std::string>& globs, Context& context) {
  const Element catalogue = read_root(path_to_uri(folder + "/catalog.xml"), context);
  const std::vector<Element> entries = catalogue.children("test-set");
  const std::vector<Element> common = catalogue.children("environment");
  const bool reads_all = may_name_cases(globs, entries);
  std::vector<TestCase> cases;
  for (const Element entry : entries) {
    const bool takes_all = is_chosen(entry, globs);
    if (!takes_all && !reads_all) continue;
    const Element set = read_root(entry.resolve(entry["file"]), context);
    std::vector<Element> environments = set.children("environment");
    environments.insert(environments.end(), common.begin(), common.end());
    for (const Element test : set.children("test-case")) {
      if (takes_all || is_chosen(test, globs)) {
        cases.push_back({set, test, find_environment(test, environments)});
      }
    }
  }
  return cases;
}

}  // namespace xsparql::qt3
