#include "runtime/functions/mappings/mapping_support.hpp"

#include <algorithm>

#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/records.hpp"

namespace xsparql {
namespace {

constexpr bool is_iri_unreserved(char32_t c) {
  if (c < 0x80) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
           c == '.' || c == '_' || c == '~';
  }
  if (c > 0xFFFF) return (c & 0xFFFFU) <= 0xFFFD && (c < 0xE0000 || (c >= 0xE1000 && c < 0xF0000));
  return (c >= 0xA0 && c <= 0xD7FF) || (c >= 0xF900 && c <= 0xFDCF) || (c >= 0xFDF0 && c <= 0xFFEF);
}

}  // namespace

void append_iri_safe(std::string& out, std::string_view text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::size_t copied = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    const auto first = static_cast<unsigned char>(text[at]);
    if (first < 0x80) ++at;
    if (is_iri_unreserved(first < 0x80 ? first : utf8::next(text, at))) continue;
    out.append(text, copied, start - copied);
    for (const unsigned char byte : text.substr(start, at - start))
      out.append({'%', digits[byte >> 4U], digits[byte & 15U]});
    copied = at;
  }
  out.append(text, copied);
}

std::string iri_safe(std::string_view text) {
  std::string safe;
  append_iri_safe(safe, text);
  return safe;
}

bool is_mapped_language(std::string_view tag) {
  constexpr std::size_t longest_subtag = 8;
  if (!is_language_tag(tag)) return false;
  for (std::size_t at = 0; at < tag.size();) {
    const std::size_t end = std::min(tag.find('-', at), tag.size());
    if (end - at > longest_subtag) return false;
    at = end + 1;
  }
  const std::size_t primary = std::min(tag.find('-'), tag.size());
  return primary == 2 || primary == 3 || tag.starts_with("x-") || tag.starts_with("i-");
}

bool names_default_graph(std::string_view iri) {
  constexpr std::string_view local = "defaultGraph";
  if (!iri.ends_with(local)) return false;
  iri.remove_suffix(local.size());
  return iri == r2rml_namespace || iri == rml_namespace;
}

std::string hint_at(std::string_view misspelt, std::span<const std::string> names,
                    std::string_view plural) {
  constexpr std::size_t most = 12;
  std::string hint = suggest(misspelt, names);
  if (!hint.empty() || names.empty()) return hint;
  for (const std::string& name : names.first(std::min(names.size(), most)))
    hint += (hint.empty() ? "" : ", ") + name;
  return fmt::format("the {} are {}{}", plural, hint, names.size() > most ? ", ..." : "");
}

void raise_or_skip(const Error& fault, Context& context) {
  auto& policy = context.state<BadRecordPolicy>();
  if (!policy.skips) throw Error(fault);
  ++policy.skipped;
  warn_of_record(fault, context);
}

}  // namespace xsparql
