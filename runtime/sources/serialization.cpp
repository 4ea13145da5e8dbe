#include "runtime/sources/serialization.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

using Method = Serialization::Method;

// A parameter as a user wrote it.
struct Setting {
  std::string_view name;
  std::string_view value;
  const Namespaces& namespaces;

  std::string_view token() const { return trim_space(value); }
  [[noreturn]] void refuse(std::string_view expected) const {
    throw Error("SEPM0016", "the serialization parameter {} must be {}, but is {}", name, expected,
                excerpt(value));
  }
};

bool read_yes_or_no(const Setting& setting) {
  const std::string_view token = setting.token();
  if (token == "yes" || token == "true" || token == "1") return true;
  if (token == "no" || token == "false" || token == "0") return false;
  setting.refuse("yes or no");
}

std::optional<bool> read_standalone(const Setting& setting) {
  if (setting.token() == "omit") return std::nullopt;
  return read_yes_or_no(setting);
}

std::string read_verbatim(const Setting& setting) { return std::string(setting.value); }

std::string read_token(const Setting& setting) { return std::string(setting.token()); }

std::string read_encoding_name(const Setting& setting) {
  const std::string_view token = setting.token();
  const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
  if (token.empty() || !std::all_of(token.begin(), token.end(), is_visible)) {
    setting.refuse("the name of an encoding");
  }
  return std::string(token);
}

std::string read_public_id(const Setting& setting) {
  constexpr std::string_view marks = " \r\n\t-'()+,./:=?;!*#@$_%";
  for (const char c : setting.value) {
    if (std::isalnum(static_cast<unsigned char>(c)) == 0 && marks.find(c) == std::string::npos) {
      setting.refuse("an XML public identifier");
    }
  }
  return collapse_space(setting.value);
}

std::string read_system_id(const Setting& setting) {
  const auto has = [&](char c) { return setting.value.find(c) != std::string_view::npos; };
  if (has('"') && has('\'')) setting.refuse("free of one of the two kinds of quote");
  return std::string(setting.value);
}

double read_version_number(const Setting& setting) {
  std::string_view token = setting.token();
  if (token.starts_with('+')) token.remove_prefix(1);
  double number = 0;
  const char* end = token.data() + token.size();
  const auto [stop, fault] = std::from_chars(token.data(), end, number, std::chars_format::fixed);
  if (fault != std::errc() || stop != end || token.find_first_of("nN") != std::string_view::npos) {
    setting.refuse("a decimal number");
  }
  return number;
}

std::optional<Method> find_method(const Setting& setting) {
  constexpr std::array<std::string_view, 6> names{"xml",  "xhtml", "html",
                                                  "text", "json",  "adaptive"};
  std::string_view token = setting.token();
  if (token.starts_with("Q{}")) token.remove_prefix(3);
  const auto* found = std::find(names.begin(), names.end(), token);
  if (found == names.end()) return std::nullopt;
  return static_cast<Method>(found - names.begin());
}

Method read_method(const Setting& setting) {
  const std::optional<Method> method = find_method(setting);
  if (!method) setting.refuse("xml, xhtml, html, text, json or adaptive");
  return *method;
}

Method read_node_method(const Setting& setting) {
  const std::optional<Method> method = find_method(setting);
  if (!method || *method > Method::text) setting.refuse("xml, xhtml, html or text");
  return *method;
}

std::optional<Name> find_element_name(std::string_view text, const Namespaces& namespaces) {
  if (const auto braced = split_braced_name(text)) return Name(braced->uri, braced->local);
  const std::optional<LexicalName> name = split_qname(text);
  if (!name) return std::nullopt;
  if (name->prefix == "xml") return Name(vocabulary::xml, name->local);
  const std::optional<std::string_view> uri = namespaces.find(name->prefix);
  if (!uri && !name->prefix.empty()) return std::nullopt;
  return Name(uri.value_or(""), name->local);
}

std::vector<Name> read_element_names(const Setting& setting) {
  std::vector<Name> names;
  for (const std::string_view text : split_at_space(setting.value)) {
    const std::optional<Name> name = find_element_name(text, setting.namespaces);
    if (!name) setting.refuse("a list of element names whose prefixes are declared");
    names.push_back(*name);
  }
  return names;
}

Serialization::CharacterMap refuse_character_map(const Setting& setting) {
  throw Error("XQST0109", "the serialization parameter {} cannot be given as text", setting.name)
      .hint("put it in a parameter document");
}

struct OutputParameter {
  std::string_view name;
  Serialization::Kind kind;
  void (*read)(Serialization& into, const Setting& setting);
  void (*copy)(Serialization& into, const Serialization& from);
};

template <auto Member, auto Read>
constexpr OutputParameter output_parameter(std::string_view name, Serialization::Kind kind) {
  return {name, kind,
          [](Serialization& into, const Setting& setting) { into.*Member = Read(setting); },
          [](Serialization& into, const Serialization& from) { into.*Member = from.*Member; }};
}

template <auto Member, auto Read = read_yes_or_no>
constexpr OutputParameter output_flag(std::string_view name) {
  return output_parameter<Member, Read>(name, Serialization::Kind::boolean);
}

template <auto Member, auto Read>
constexpr OutputParameter output_text(std::string_view name) {
  return output_parameter<Member, Read>(name, Serialization::Kind::string);
}

constexpr auto output_parameters = [] {
  using S = Serialization;
  return std::array{
      output_flag<&S::allow_duplicate_names>("allow-duplicate-names"),
      output_flag<&S::byte_order_mark>("byte-order-mark"),
      output_flag<&S::escape_uri_attributes>("escape-uri-attributes"),
      output_flag<&S::include_content_type>("include-content-type"),
      output_flag<&S::indent>("indent"),
      output_flag<&S::omit_xml_declaration>("omit-xml-declaration"),
      output_flag<&S::standalone, read_standalone>("standalone"),
      output_flag<&S::undeclare_prefixes>("undeclare-prefixes"),
      output_text<&S::doctype_public, read_public_id>("doctype-public"),
      output_text<&S::doctype_system, read_system_id>("doctype-system"),
      output_text<&S::encoding, read_encoding_name>("encoding"),
      output_text<&S::item_separator, read_verbatim>("item-separator"),
      output_text<&S::media_type, read_token>("media-type"),
      output_text<&S::normalization_form, read_token>("normalization-form"),
      output_text<&S::version, read_token>("version"),
      output_parameter<&S::html_version, read_version_number>("html-version", S::Kind::decimal),
      output_parameter<&S::method, read_method>("method", S::Kind::method),
      output_parameter<&S::json_node_output_method, read_node_method>("json-node-output-method",
                                                                      S::Kind::method),
      output_parameter<&S::cdata_section_elements, read_element_names>("cdata-section-elements",
                                                                       S::Kind::names),
      output_parameter<&S::suppress_indentation, read_element_names>("suppress-indentation",
                                                                     S::Kind::names),
      output_parameter<&S::use_character_maps, refuse_character_map>("use-character-maps",
                                                                     S::Kind::character_map),
  };
}();

const OutputParameter* find_output_parameter(std::string_view name) {
  for (const OutputParameter& parameter : output_parameters) {
    if (parameter.name == name) return &parameter;
  }
  return nullptr;
}

std::uint32_t bit_of(const OutputParameter* parameter) {
  if (parameter == nullptr) return 0;
  return 1U << static_cast<unsigned>(parameter - output_parameters.data());
}

}  // namespace

void Serialization::set(std::string_view name, std::string_view value,
                        const Namespaces& namespaces) {
  const OutputParameter* parameter = find_output_parameter(name);
  if (parameter == nullptr) {
    std::vector<std::string> names;
    names.reserve(output_parameters.size());
    for (const OutputParameter& known : output_parameters) names.emplace_back(known.name);
    throw Error("XQST0109", "there is no serialization parameter {}", excerpt(name))
        .hint(suggest(name, names));
  }
  parameter->read(*this, {name, value, namespaces});
  chosen_ |= bit_of(parameter);
}

void Serialization::set_character_map(CharacterMap map) {
  use_character_maps = std::move(map);
  chosen_ |= bit_of(find_output_parameter("use-character-maps"));
}

bool Serialization::is_set(std::string_view name) const {
  return (chosen_ & bit_of(find_output_parameter(name))) != 0;
}

void Serialization::overlay(const Serialization& other) {
  for (const OutputParameter& parameter : output_parameters) {
    if ((other.chosen_ & bit_of(&parameter)) != 0) parameter.copy(*this, other);
  }
  chosen_ |= other.chosen_;
}

std::optional<Serialization::Kind> Serialization::kind_of(std::string_view name) {
  const OutputParameter* parameter = find_output_parameter(name);
  return parameter == nullptr ? std::nullopt : std::optional(parameter->kind);
}

}  // namespace xsparql
