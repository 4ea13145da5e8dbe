#pragma once

#include <map>

#include "runtime/ir/printer.hpp"

// What the parts of the printer share.
namespace xsparql::ir {

class Printer {
 public:
  Printer(const Program& program, const PrintOptions& options)
      : program_(program), options_(options) {}

  const Program& program() const { return program_; }
  const PrintOptions& options() const { return options_; }

  // A text may have several lines, and ends without a line break.
  std::string text(const Expr& expr);
  std::string text(const Operator& op);
  std::string text(const Plan& plan);
  std::string text(const Lambda& function);
  // For each operator, what the profile says of it, or else nothing.
  std::vector<std::string> costs(const Plan& plan) const;
  // Variables that share a name are numbered.
  std::string text(Variable variable);
  template <class T>
  std::vector<std::string> texts(const std::vector<T>& all) {
    std::vector<std::string> each;
    each.reserve(all.size());
    for (const T& one : all) each.push_back(text(one));
    return each;
  }

 private:
  const Program& program_;
  const PrintOptions& options_;
  std::map<Variable, std::string> names_;
  std::map<std::string, std::size_t> name_counts_;
};

std::string_view sign_of(Comparator comparator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ");
std::string indented(std::string_view text);
// `head body`, on one line if that is short, and else with the body indented below.
std::string hanging(std::string_view head, std::string_view body);
// `open part, part close`, likewise.
std::string bracketed(std::string_view open, const std::vector<std::string>& parts,
                      std::string_view close);

}  // namespace xsparql::ir
