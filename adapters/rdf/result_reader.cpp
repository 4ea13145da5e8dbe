#include "adapters/rdf/result_reader.hpp"

#include "adapters/rdf/placing_errors.hpp"
#include "adapters/rdf/results/result_builder.hpp"

namespace xsparql::rdf {
namespace {

QueryResult read_unplaced(Input& input, ResultFormat format, Context& context) {
  ResultBuilder result(context);
  switch (format) {
    case ResultFormat::srx: read_srx(input, result, context); break;
    case ResultFormat::srj: read_srj(input, result, context); break;
    case ResultFormat::tsv: read_tsv(input, result, context); break;
    default:
      throw Error("", "{} cannot be read as solutions: it loses the kinds of terms",
                  names_of(format).title);
  }
  return result.finish();
}

}  // namespace

QueryResult read_result(Input& input, ResultFormat format, Context& context) {
  return placing_errors([&] { return read_unplaced(input, format, context); },
                        [&] { return Place{.file = input.origin().name}; });
}

}  // namespace xsparql::rdf
