#include "compiler/mappings/yaml_document.hpp"

#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "compiler/mappings/mapping.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::mappings {
namespace {

// yaml-cpp takes any `?` in a flow list for the mark of a key, though YAML lets one stand inside
// text, as in a URL. So in the document's scalars this, which YAML forbids, stands for it.
constexpr char hidden_question_mark = '\x1A';
// YARRRML's escapes, such as `\:`, are none of YAML's, and yet its tools take them in double
// quotes. This stands for their backslash.
constexpr char hidden_backslash = '\x1C';

constexpr std::size_t deepest_yaml = 300;
// Aliases may expand a document to so many times its size, beyond a start that any has.
constexpr std::size_t yaml_growth_limit = 100;
constexpr std::size_t yaml_start_allowance = 1'000'000;

std::string with_marks_hidden(std::string text) {
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
    if (text.find_first_of(":()$_{}", at + 1) == at + 1) text[at] = hidden_backslash;
  }
  for (std::size_t at = text.find('?', 1); at != std::string::npos; at = text.find('?', at + 1)) {
    if (!is_xml_space(static_cast<unsigned char>(text[at - 1]))) text[at] = hidden_question_mark;
  }
  return text;
}

SourceSpan span_at_mark(const SourceFile& file, const YAML::Mark& mark) {
  const auto at = static_cast<std::uint32_t>(
      std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), file.text().size()));
  return {&file, at, at};
}

Error yaml_depth_error() {
  return Error("", "lists and maps are nested more than {} deep", deepest_yaml)
      .hint("an alias inside its own anchor never ends");
}

Error yaml_syntax_error(const SourceFile& file, const YAML::Exception& fault) {
  const SourceSpan span = span_at_mark(file, fault.mark);
  const std::string line = file.place(span.begin, span.end).line_text;
  const bool has_tab = line.find('\t') < line.find_first_not_of(" \t");
  return Error("", "this is not YAML: {}", fault.msg)
      .at(span)
      .hint(has_tab ? "indent with spaces: YAML allows no tabs there" : "");
}

// Visits a document as if its aliases were expanded.
class YamlExpansion {
 public:
  explicit YamlExpansion(const SourceFile& file)
      : file_(file), allowance_(yaml_start_allowance + yaml_growth_limit * file.text().size()) {}

  void visit(const YAML::Node& node, std::size_t depth) {
    if (depth > deepest_yaml) throw yaml_depth_error().at(span_at_mark(file_, node.Mark()));
    spend(node);
    if (!node.IsMap()) {
      for (const YAML::Node& member : node) visit(member, depth + 1);
      return;
    }
    for (const auto& entry : node) {
      visit(entry.first, depth + 1);
      visit(entry.second, depth + 1);
    }
    apply_merge_key(node);
  }

 private:
  void spend(const YAML::Node& node) {
    constexpr std::size_t punctuation = 2;
    const std::size_t size = punctuation + (node.IsScalar() ? node.Scalar().size() : 0);
    if (size > allowance_) {
      throw Error("", "aliases expand the file to more than {} times its size", yaml_growth_limit)
          .at(span_at_mark(file_, node.Mark()));
    }
    allowance_ -= size;
  }

  // A map's own keys come first, and then those of the earlier of the maps that it merges.
  void apply_merge_key(YAML::Node map) const {
    const YAML::Node merged = std::as_const(map)["<<"];
    if (!merged) return;
    map.remove("<<");
    std::set<std::string> keys;
    for (const auto& entry : map) keys.insert(entry.first.Scalar());
    const auto merge = [&](const YAML::Node& other) {
      if (!other.IsMap())
        throw Error("", "<< merges only maps").at(span_at_mark(file_, other.Mark()));
      for (const auto& entry : other) {
        if (keys.insert(entry.first.Scalar()).second) map.force_insert(entry.first, entry.second);
      }
    };
    if (!merged.IsSequence()) return merge(merged);
    for (const YAML::Node& other : merged) merge(other);
  }

  const SourceFile& file_;
  std::size_t allowance_;
};

// YAML::Load() reads only the first document, and YAML::LoadAll() never ends on a stray comma.
class LaterDocumentCheck final : public YAML::EventHandler {
 public:
  explicit LaterDocumentCheck(const SourceFile& file) : file_(file) {}

  void run(const std::string& text) {
    std::istringstream stream(text);
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(*this)) is_first_ = false;
  }

 private:
  using Mark = const YAML::Mark&;
  using Text = const std::string&;

  void refuse_if_later(Mark mark) const {
    if (is_first_) return;
    throw Error("", "a second YAML document starts here")
        .at(span_at_mark(file_, mark))
        .hint("put all the rules under one `mappings`, or give each document a file");
  }

  void OnDocumentStart(Mark mark) override {
    if (std::exchange(start_, mark.pos) == mark.pos) throw YAML::Exception(mark, "stray text");
  }
  void OnDocumentEnd() override {}
  void OnNull(Mark /*mark*/, YAML::anchor_t /*anchor*/) override {}
  void OnAlias(Mark /*mark*/, YAML::anchor_t /*anchor*/) override {}
  void OnScalar(Mark mark, Text /*tag*/, YAML::anchor_t /*anchor*/, Text /*value*/) override {
    refuse_if_later(mark);
  }
  void OnSequenceStart(Mark /*mark*/, Text /*tag*/, YAML::anchor_t /*anchor*/,
                       YAML::EmitterStyle::value /*style*/) override {}
  void OnSequenceEnd() override {}
  void OnMapStart(Mark /*mark*/, Text /*tag*/, YAML::anchor_t /*anchor*/,
                  YAML::EmitterStyle::value /*style*/) override {}
  void OnMapEnd() override {}

  const SourceFile& file_;
  bool is_first_ = true;
  int start_ = -1;
};

}  // namespace

Yaml::Yaml(const YAML::Node& node) : node_(std::make_shared<const YAML::Node>(node)) {}

Yaml::operator bool() const { return node_ && !node_->IsNull(); }
bool Yaml::is_text() const { return node_ && node_->IsScalar(); }
bool Yaml::is_list() const { return node_ && node_->IsSequence(); }
bool Yaml::is_map() const { return node_ && node_->IsMap(); }
std::uint32_t Yaml::offset() const {
  return static_cast<std::uint32_t>(std::max(node_->Mark().pos, 0));
}

std::string Yaml::text() const {
  if (is_list() || is_map())
    throw Error("", "line {} has a list or a map in place of text", line());
  std::string scalar = is_text() ? node_->Scalar() : "";
  std::replace(scalar.begin(), scalar.end(), hidden_question_mark, '?');
  std::replace(scalar.begin(), scalar.end(), hidden_backslash, '\\');
  return scalar;
}

std::vector<Yaml> Yaml::list() const {
  if (!is_list()) return *this ? std::vector{*this} : std::vector<Yaml>();
  std::vector<Yaml> members;
  for (const YAML::Node& member : *node_) members.emplace_back(member);
  return members;
}

std::vector<std::pair<Yaml, Yaml>> Yaml::entries() const {
  if (!*this) return {};
  if (!is_map()) throw Error("", "line {} should have keys with values", line());
  std::vector<std::pair<Yaml, Yaml>> all;
  for (const auto& entry : *node_) all.emplace_back(Yaml(entry.first), Yaml(entry.second));
  return all;
}

Yaml Yaml::operator[](std::string_view spellings) const {
  const std::vector<std::string_view> names = split_at_space(spellings);
  Yaml found;
  for (const auto& [name, value] : is_map() ? entries() : Yaml().entries()) {
    if (std::count(names.begin(), names.end(), name.text()) == 0) continue;
    if (found) throw Error("", "line {} has {} a second time", name.line(), names.front());
    found = value;
  }
  return found;
}

void Yaml::allow(std::initializer_list<std::string_view> keys) const {
  std::vector<std::string> known;
  for (const std::string_view spellings : keys) {
    for (const std::string_view name : split_at_space(spellings)) known.emplace_back(name);
  }
  for (const auto& [name, value] : entries()) {
    const std::string text = name.text();
    if (std::count(known.begin(), known.end(), text) != 0) continue;
    if (text == "targets" || text == "target" || text == "t") refuse_targets();
    throw Error("", "line {} has the unknown key {}", name.line(), excerpt(text))
        .hint(hint_at(text, known, "keys"));
  }
}

int Yaml::line() const { return node_->Mark().line + 1; }

Yaml load_yaml(const SourceFile& file) {
  try {
    const std::string text = with_marks_hidden(file.text());
    LaterDocumentCheck(file).run(text);
    const YAML::Node document = YAML::Load(text);
    YamlExpansion(file).visit(document, 0);
    return Yaml(document);
  } catch (const YAML::DeepRecursion& fault) {
    throw yaml_depth_error().at(span_at_mark(file, fault.mark)).hint("");
  } catch (const YAML::Exception& fault) {
    throw yaml_syntax_error(file, fault);
  }
}

}  // namespace xsparql::mappings
