#pragma once

#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "xsparql/xsparql.hpp"

namespace xsparql::testing {

// The same choices for a seed with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t odds) { return below(odds) == 0; }
  std::string number(std::size_t bound) { return std::to_string(below(bound)); }
  std::string pick(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

 private:
  std::mt19937 engine_;
};

// The parts of a braced list are evaluated from the left, unlike the operands of `+`.
inline std::string text(std::initializer_list<std::string> parts) {
  std::string whole;
  for (const std::string& part : parts) whole += part;
  return whole;
}

inline std::string output_of(const std::string& program, const Options& options,
                             RunOptions run = {}) {
  std::string output;
  run.write = [&](std::string_view bytes) { output += bytes; };
  Program(Source::from_text(program), options).run(run);
  return output;
}

inline std::vector<std::string> split(const std::string& text, char separator) {
  std::istringstream stream(text);
  std::vector<std::string> parts;
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

}  // namespace xsparql::testing
