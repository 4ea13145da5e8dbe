#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "xsparql/value.hpp"

namespace xsparql {

// A function of your own, for Options::extensions. Scripts, queries and mappings call it by name.
struct ExtensionFunction {
  using Values = std::vector<Value>;

  // As in XQuery: `Q{http://example.org/}twice($n as xs:integer) as xs:integer`. Arguments and
  // results are converted to these types, and checked.
  std::string signature;
  // Takes a sequence for each parameter. A std::exception from it is the program's error FOER0000.
  // Runs on several threads call it at once.
  std::function<Values(const std::vector<Values>&)> body;
};

// A domain of annotations of your own. It must be a commutative semiring in which `oplus(a, a)` is
// `a` and `oplus(a, top())` is `top()`. A value is its canonical text, so equal values have equal
// texts. Any thread may call.
class AnnotationDomain {
 public:
  virtual ~AnnotationDomain() = default;

  // For `@domain` and Options::domain: an XML name.
  virtual std::string name() const = 0;
  // "Always", which a triple with no annotation has, and "never".
  virtual std::string top() const = 0;
  virtual std::string bottom() const = 0;

  // The value of a word, a number or a quoted string. Throws std::invalid_argument, with a message
  // that says how to write one, if it has none.
  virtual std::string read(std::string_view written) const = 0;
  // Merges two annotations of one triple.
  virtual std::string oplus(std::string_view a, std::string_view b) const = 0;
  // Conjoins those of triples that are used together.
  virtual std::string otimes(std::string_view a, std::string_view b) const = 0;
  // A strict total order, in which `a` comes before a different `b` if `oplus(a, b)` is `b`.
  virtual bool sorts_before(std::string_view a, std::string_view b) const = 0;
};

// For the rest of the process. Throws a Failure if the name is taken.
void register_domain(std::unique_ptr<const AnnotationDomain> domain);

}  // namespace xsparql
