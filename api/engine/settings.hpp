#pragma once

#include "adapters/rdf/annotation_forms.hpp"
#include "adapters/rdf/formats.hpp"
#include "compiler/analysis/module.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/model/error.hpp"
#include "runtime/sources/csv_options.hpp"
#include "xsparql/options.hpp"

// From options as text to what they mean.
namespace xsparql::engine {

// An option has a value that it cannot have.
class UsageError : public Error {
 public:
  explicit UsageError(Error error) : Error(std::move(error)) {}
};

// The place of a value among those that an option allows. It throws a UsageError if it has none.
std::size_t choose(std::string_view option, std::string_view value,
                   const std::vector<std::string>& allowed);
// Among its choices_for().
std::size_t choose(std::string_view option, std::string_view value);

syntax::Dialect dialect_for(std::string_view file_name, const Options& options);
std::optional<rdf::Format> input_format(const Options& options);
CsvOptions csv_options(const Options& options);
rdf::AnnotationForm annotation_form(const Options& options);
const annotations::Domain* annotation_domain(const Options& options);
void validate(const Options& options);

// Takes in `declare option xsparql:NAME`, wherever the caller has not given that option.
void apply_declared_options(const std::vector<analysis::Option>& declared, Options& options);

}  // namespace xsparql::engine
