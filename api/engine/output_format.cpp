#include "api/engine/output_format.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "adapters/rdf/unfit_format.hpp"
#include "api/engine/settings.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::engine {
namespace {

const std::vector<std::string>& method_names() {
  static const std::vector<std::string> names{"xml", "xhtml", "html", "text", "json", "adaptive"};
  return names;
}

std::string format_of_file(std::string_view path) {
  std::string name = ascii_lower(path.substr(path.rfind('/') + 1));
  if (name.ends_with(".gz") || name.ends_with(".zst")) name.erase(name.rfind('.'));
  const std::size_t dot = name.rfind('.');
  std::string extension = dot == std::string::npos ? "" : name.substr(dot + 1);
  if (extension == "htm") return "html";
  if (extension == "txt") return "text";
  if (extension == "xstore" ||
      std::count(method_names().begin(), method_names().end(), extension) != 0)
    return extension;
  if (const auto format = rdf::format_by_extension(extension))
    return std::string(rdf::names_of(*format).name);
  if (const auto format = rdf::result_format_by_extension(extension))
    return std::string(rdf::names_of(*format).name);
  return "";
}

}  // namespace

OutputFormat::OutputFormat(const RunOptions& options)
    : name_(options.to.empty() ? format_of_file(options.output) : options.to),
      is_demanded_(!options.to.empty()),
      to_terminal_(options.output.empty() && !options.write && ::isatty(STDOUT_FILENO) != 0) {
  if (is_demanded_) choose("--to", name_);
}

std::vector<std::string> OutputFormat::all_names() {
  std::vector<std::string> known = method_names();
  for (const rdf::FormatNames& format : rdf::all_formats()) known.emplace_back(format.name);
  known.emplace_back("xstore");
  for (const rdf::FormatNames& format : rdf::all_result_formats()) known.emplace_back(format.name);
  return known;
}

bool OutputFormat::is_method() const {
  return std::count(method_names().begin(), method_names().end(), name_) != 0;
}

bool OutputFormat::demands_graphs() const {
  return is_store() || (is_demanded_ && rdf::format_by_name(name_));
}

bool OutputFormat::demands_items() const {
  return is_demanded_ && is_method() && name_ != "xml" && name_ != "json";
}

void OutputFormat::refuse(std::string_view result, std::string_view formats) const {
  throw rdf::UnfitFormat(Error("", "the result is {}, which cannot be written as {}", result, name_)
                             .hint(fmt::format("use --to with {}", formats)));
}

bool OutputFormat::takes_only_text(const Serialization& declared) const {
  return !name_.empty() && !is_method() && name_ != "rdfxml" && name_ != "srx" &&
         !declared.is_set("method");
}

void OutputFormat::refuse_markup() const {
  throw rdf::UnfitFormat(Error("", "the result is XML, which cannot be written as {}", name_)
                             .hint("return strings, or use --to with xml, html or text"));
}

Serialization OutputFormat::for_items(Serialization declared) const {
  if (!is_method() && (is_demanded_ || is_store()))
    refuse("XML or values", "xml, html, text, json or adaptive");
  if (is_method() && (is_demanded_ || !declared.is_set("method"))) declared.set("method", name_);
  if (takes_only_text(declared)) declared.set("method", "text");
  return declared;
}

std::optional<rdf::Format> OutputFormat::for_graphs() const {
  if (name_ == "xml") return rdf::Format::rdfxml;
  if (name_ == "json") return rdf::Format::jsonld;
  const std::optional<rdf::Format> format = rdf::format_by_name(name_);
  if (!format && (is_demanded_ || rdf::result_format_by_name(name_)))
    refuse("RDF", "turtle, trig, ntriples, nquads, rdfxml, jsonld, attl or xstore");
  return format;
}

rdf::ResultFormat OutputFormat::for_solutions() const {
  if (name_ == "xml") return rdf::ResultFormat::srx;
  if (name_ == "json") return rdf::ResultFormat::srj;
  if (const auto format = rdf::result_format_by_name(name_)) return *format;
  if (is_demanded_ || is_store() || rdf::format_by_name(name_))
    refuse("a table of solutions", "srx, srj, csv, tsv or table");
  return to_terminal_ ? rdf::ResultFormat::table : rdf::ResultFormat::tsv;
}

void refuse_packed_file(std::string_view path) {
  constexpr std::string_view pack_it = "write a plain file and pack it, or use .gz or .zst";
  constexpr std::string_view use_csv = "write a .csv file, which a spreadsheet opens";
  constexpr auto remedies = std::to_array<std::pair<std::string_view, std::string_view>>({
      {".kmz", "write a .kml file, which maps open too; a .kmz file is a zip archive of one"},
      {".zip", pack_it},
      {".bz2", pack_it},
      {".xz", pack_it},
      {".xlsx", use_csv},
      {".ods", use_csv},
  });
  const std::string name = ascii_lower(path);
  for (const auto& [extension, remedy] : remedies) {
    if (!name.ends_with(extension)) continue;
    throw UsageError(Error("", "{} files cannot be written", extension).hint(std::string(remedy)));
  }
}

}  // namespace xsparql::engine
