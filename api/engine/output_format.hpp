#pragma once

#include "adapters/rdf/formats.hpp"
#include "runtime/sources/serialization.hpp"
#include "xsparql/options.hpp"

namespace xsparql::engine {

// What `--to`, or else the output file's extension, means for each kind of result. `--to` must fit
// the result. A script may write such a format by itself, so an extension also takes strings, or
// elements if the format is XML.
class OutputFormat {
 public:
  // Throws a UsageError for an unknown format.
  explicit OutputFormat(const RunOptions& options);

  static std::vector<std::string> all_names();

  // Whether only graphs can be written.
  bool demands_graphs() const;
  // Whether a graph is to be written as the string that it is among other items.
  bool demands_items() const;
  bool is_for_terminal() const { return to_terminal_; }
  bool is_store() const { return name_ == "xstore"; }

  // Whether the items are the text of a format that is not XML, such as the lines of a CSV file.
  bool takes_only_text(const Serialization& declared) const;
  [[noreturn]] void refuse_markup() const;

  Serialization for_items(Serialization declared) const;
  // Nothing leaves the choice to the writer.
  std::optional<rdf::Format> for_graphs() const;
  rdf::ResultFormat for_solutions() const;

 private:
  bool is_method() const;
  [[noreturn]] void refuse(std::string_view result, std::string_view formats) const;

  std::string name_;  // As `--to` has it, or empty.
  bool is_demanded_;
  bool to_terminal_;
};

// Throws a UsageError if the extension promises an archive or a compression that is not written.
void refuse_packed_file(std::string_view path);

}  // namespace xsparql::engine
