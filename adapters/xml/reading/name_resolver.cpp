#include "adapters/xml/reading/name_resolver.hpp"

#include <absl/container/flat_hash_set.h>

#include "adapters/xml/reading/utf16.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::xml {

NameResolver::NameResolver() : default_(&prefix("")), no_prefix_{.uri = intern("")} {
  default_->uri = no_prefix_.uri;
  prefix("xml").uri = intern(vocabulary::xml);
}

NameResolver::Spelling& NameResolver::find(Spellings& spellings, std::u16string_view text,
                                           Prefix& unprefixed) {
  const absl::string_view key(reinterpret_cast<const char*>(text.data()), 2 * text.size());
  if (const auto found = spellings.find(key); found != spellings.end()) return found->second;
  return spellings.emplace(key, split(text, unprefixed)).first->second;
}

NameResolver::Spelling NameResolver::split(std::u16string_view text, Prefix& unprefixed) {
  const std::string whole(Utf8Converter().convert(text));
  const std::optional<LexicalName> parts = split_qname(whole);
  if (!parts) throw Error("", "{} is not a name with at most one prefix", excerpt(whole));
  Spelling spelling{.prefix = parts->prefix.empty() ? &unprefixed : &prefix(parts->prefix),
                    .local = std::string(parts->local)};
  if (whole == "xmlns") spelling.declares = default_;
  if (parts->prefix == "xmlns") spelling.declares = &prefix(parts->local);
  return spelling;
}

NameResolver::Prefix& NameResolver::prefix(std::string_view text) {
  return prefixes_.try_emplace(std::string(text), Prefix{std::string(text)}).first->second;
}

const std::string* NameResolver::intern(std::string_view uri) {
  return &*uris_.emplace(absl::string_view(uri.data(), uri.size())).first;
}

void NameResolver::rename(Spelling& spelling) {
  const Prefix& prefix = *spelling.prefix;
  if (prefix.uri == nullptr) {
    throw Error("", "the prefix of {}:{} is not declared", prefix.text, spelling.local)
        .hint(fmt::format("add xmlns:{}=\"...\" to this element or to one around it", prefix.text));
  }
  Name& name = names_[std::pair(&spelling, prefix.uri)];
  if (name.empty()) name = Name(*prefix.uri, spelling.local, prefix.text);
  spelling.uri = prefix.uri;
  spelling.name = name;
}

std::vector<Name> NameResolver::element_names() const {
  absl::flat_hash_set<const Spelling*> of_elements;
  for (const auto& [text, spelling] : elements_) of_elements.insert(&spelling);
  std::vector<Name> found;
  for (const auto& [meaning, name] : names_) {
    if (of_elements.contains(meaning.first)) found.push_back(name);
  }
  return found;
}

void NameResolver::bind(Prefix& prefix, std::string_view uri, std::uint32_t depth) {
  if (prefix.text == "xmlns" || uri == vocabulary::xmlns ||
      (prefix.text == "xml") != (uri == vocabulary::xml) || (uri.empty() && &prefix != default_)) {
    throw Error("", "the prefix {} cannot be bound to {}", excerpt(prefix.text), excerpt(uri));
  }
  shadowed_.push_back({&prefix, prefix.uri, depth});
  prefix.uri = intern(uri);
}

}  // namespace xsparql::xml
