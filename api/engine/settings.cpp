#include "api/engine/settings.hpp"

#include <algorithm>
#include <array>

#include "adapters/io/addresses.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/text_decoding.hpp"
#include "xsparql/front_end.hpp"

namespace xsparql::engine {
namespace {

constexpr std::array<std::pair<std::string_view, std::string Options::*>, 5> declarable_options{{
    {"entail", &Options::entail},
    {"domain", &Options::domain},
    {"annotations", &Options::annotations},
    {"default-annotation", &Options::default_annotation},
    {"bare-patterns", &Options::bare_patterns},
}};

std::string listed(const std::vector<std::string>& words) {
  std::string all;
  for (const std::string& word : words) all += (all.empty() ? "" : ", ") + word;
  return all;
}

// `NAME=URL` or `URL`. A URL may hold a `=` too, but never right after a plain name.
std::pair<std::string, std::string> split_database(const std::string& value) {
  const std::size_t equals = value.find('=');
  if (equals == std::string::npos || !is_ncname(value.substr(0, equals))) return {"", value};
  return {value.substr(0, equals), value.substr(equals + 1)};
}

void apply(const analysis::Option& option, const Options& given, Options& options) {
  for (const auto& [name, member] : declarable_options) {
    if (name == option.name && (given.*member).empty()) options.*member = option.value;
  }
  if (option.name == "rules") options.rules.push_back(option.value);
  if (option.name != "db") return;
  const auto database = split_database(option.value);
  const auto is_same = [&](const auto& other) { return other.first == database.first; };
  if (std::none_of(given.databases.begin(), given.databases.end(), is_same))
    options.databases.push_back(database);
}

}  // namespace

std::size_t choose(std::string_view option, std::string_view value,
                   const std::vector<std::string>& allowed) {
  const auto found = std::find(allowed.begin(), allowed.end(), value);
  if (found != allowed.end()) return static_cast<std::size_t>(found - allowed.begin());
  throw UsageError(Error("", "{} cannot be {}", option, excerpt(value))
                       .hint("it takes one of " + listed(allowed)));
}

std::size_t choose(std::string_view option, std::string_view value) {
  return choose(option, value, choices_for(option));
}

syntax::Dialect dialect_for(std::string_view file_name, const Options& options) {
  using syntax::Dialect;
  if (!options.language.empty()) {
    constexpr std::array dialects{Dialect::xsparql, Dialect::xquery, Dialect::sparql,
                                  Dialect::sparql,  Dialect::update, Dialect::xquery,
                                  Dialect::xquery};
    return dialects.at(choose("--lang", options.language));
  }
  const std::string extension = io::extension_of_name(file_name);
  if (extension == "xq" || extension == "xquery" || extension == "xqy") return Dialect::xquery;
  if (extension == "rq" || extension == "sparql" || extension == "anql") return Dialect::sparql;
  return extension == "ru" ? Dialect::update : Dialect::xsparql;
}

std::optional<rdf::Format> input_format(const Options& options) {
  if (options.from.empty() || options.from == "xstore") return std::nullopt;
  choose("--from", options.from);
  return rdf::format_by_name(options.from);
}

rdf::AnnotationForm annotation_form(const Options& options) {
  if (options.annotations.empty()) return rdf::AnnotationForm::native;
  choose("--annotations", options.annotations);
  return rdf::annotation_form_by_name(options.annotations).value();
}

const annotations::Domain* annotation_domain(const Options& options) {
  if (options.domain.empty()) return nullptr;
  if (const annotations::Domain* domain = annotations::find_domain(options.domain)) return domain;
  throw UsageError(
      Error("", "unknown annotation domain {}", excerpt(options.domain))
          .hint("use " + listed(choices_for("--domain")) + ", or several joined by `*`"));
}

CsvOptions csv_options(const Options& options) {
  CsvOptions csv;
  for (const auto& [name, value] : options.csv) {
    try {
      const CsvOption& option = csv_option(name);
      std::string_view rest = value;
      for (std::size_t comma = 0; option.kind == CsvOption::Kind::column_names &&
                                  (comma = rest.find(',')) != std::string_view::npos;) {
        option.set(csv, rest.substr(0, comma));
        rest.remove_prefix(comma + 1);
      }
      option.set(csv, rest);
    } catch (const Error& error) {
      throw UsageError(Error("", "--csv {}: {}", name, error.message()).hint(error.hint_text()));
    }
  }
  return csv;
}

void validate(const Options& options) {
  if (!options.encoding.empty() && !is_known_encoding(options.encoding)) {
    throw UsageError(Error("", "the encoding {} is unknown", excerpt(options.encoding))
                         .hint("use a name from the IANA's list, such as windows-1250 or gbk"));
  }
  csv_options(options);
  input_format(options);
  annotation_form(options);
  annotation_domain(options);
  if (!options.entail.empty()) choose("--entail", options.entail);
  if (!options.bare_patterns.empty()) choose("--bare-patterns", options.bare_patterns);
}

void apply_declared_options(const std::vector<analysis::Option>& declared, Options& options) {
  const Options given = options;
  for (const analysis::Option& option : declared) {
    apply(option, given, options);
    try {
      validate(options);
    } catch (const UsageError& error) {
      // It is the program that is wrong, and not the command line.
      throw Error(error).at(option.span);
    }
  }
}

}  // namespace xsparql::engine
