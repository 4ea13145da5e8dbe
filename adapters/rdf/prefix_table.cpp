#include "adapters/rdf/prefix_table.hpp"

#include <algorithm>
#include <functional>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/spelling.hpp"
#include "adapters/rdf/turtle_lexer.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::rdf {
namespace {

bool is_turtle_prefix(std::string_view prefix) {
  return prefix.empty() || (is_ncname(prefix) && prefix[0] != '_' && !prefix.ends_with('.'));
}

bool is_local_name(std::string_view name) {
  constexpr ByteSet hex_digits("0123456789ABCDEFabcdef");
  if (name.empty()) return true;
  if (name.ends_with('.') || !(starts_as_blank_label(name) || name[0] == '%')) return false;
  for (std::size_t at = 0; (at = alphanumerics.skip(name, at)) < name.size();) {
    const char32_t c = utf8::next(name, at);
    const bool is_percent_escape =
        c == '%' && at + 2 <= name.size() && hex_digits.has_all(name.substr(at, 2));
    if (!is_name_char(c) && !is_percent_escape) return false;
  }
  return true;
}

}  // namespace

void PrefixTable::add(std::string_view prefix, std::string_view iri) {
  if (!is_turtle_prefix(prefix) || !is_absolute_iri(iri)) return;
  if (!prefixes_.insert(std::string(prefix)).second) return;
  by_iri_.try_emplace(std::string(iri), bindings_.size());
  bindings_.emplace_back(prefix, iri);
  const auto place =
      std::lower_bound(iri_sizes_.begin(), iri_sizes_.end(), iri.size(), std::greater());
  if (place == iri_sizes_.end() || *place != iri.size()) iri_sizes_.insert(place, iri.size());
}

bool PrefixTable::has_prefix(std::string_view prefix) const {
  return prefixes_.contains(absl::string_view(prefix.data(), prefix.size()));
}

const PrefixTable::Binding* PrefixTable::find(std::string_view iri) const {
  const auto found = by_iri_.find(absl::string_view(iri.data(), iri.size()));
  return found == by_iri_.end() ? nullptr : &bindings_[found->second];
}

const PrefixTable::Binding* PrefixTable::abbreviation(std::string_view iri) const {
  for (const std::size_t size : iri_sizes_) {
    if (size > iri.size()) continue;
    const Binding* binding = find(iri.substr(0, size));
    if (binding != nullptr && is_local_name(iri.substr(size))) return binding;
  }
  return nullptr;
}

void PrefixTable::append_name(std::string& out, std::string_view iri) const {
  const Binding* binding = abbreviation(iri);
  if (binding == nullptr) return append_iri(out, iri);
  out.append(binding->first).append(":").append(iri.substr(binding->second.size()));
}

void PrefixTable::append_suffix(std::string& out, const TermView& literal) const {
  if (!literal.language.empty()) {
    (out += '@') += literal.language;
  } else if (literal.type != Type::string) {
    append_name(out += "^^", literal.datatype);
  }
}

}  // namespace xsparql::rdf
