#pragma once

#include <fmt/core.h>

#include <exception>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "runtime/model/source.hpp"

namespace xsparql {

// A fault in a program, its data or its environment.
//
//   throw Error("XPST0008", "unknown variable ${}", name).at(span).hint("did you mean $x?");
//
// The code is the W3C's where there is one, and otherwise empty. Code that has no span leaves it
// out: the executor adds the place of the expression that was running.
class Error : public std::exception {
 public:
  template <class... Arguments>
  Error(std::string_view code, fmt::format_string<Arguments...> format, Arguments&&... arguments)
      : Error(fmt::make_format_args(arguments...), code, format) {}

  Error at(SourceSpan span) &&;
  // For a fault in a data file. The program's span then shows as what read it.
  Error at(Place place) &&;
  // What to do about it. An empty hint is none.
  Error hint(std::string text) &&;

  // Records the part of the program that was running, unless a more precise one is known.
  void locate(SourceSpan span);

  const std::string& code() const { return code_; }
  const std::string& message() const { return message_; }
  const std::string& hint_text() const { return hint_; }
  const std::optional<Place>& place() const { return data_place_ ? data_place_ : program_place_; }
  const std::optional<Place>& program_place() const { return program_place_; }
  bool has_data_place() const { return data_place_.has_value(); }
  const char* what() const noexcept override { return message_.c_str(); }

  // The whole message, with place, excerpt and hint. It ends in a line break.
  std::string render(std::string_view severity = "error") const;

 private:
  Error(fmt::format_args arguments, std::string_view code, fmt::string_view format);

  std::string code_;
  std::string message_;
  std::string hint_;
  std::optional<Place> program_place_;
  std::optional<Place> data_place_;
};

// Ends a run whatever `try` or SILENT surrounds it: a limit, a cancellation, a failed write.
class FatalError : public Error {
 public:
  explicit FatalError(Error error) : Error(std::move(error)) {}
};

// "did you mean X?" for the candidate nearest to a misspelt name, or "" if none is near.
std::string suggest(std::string_view misspelt, std::span<const std::string> candidates);

// A user's text in quotes, cut to a length that suits a message.
std::string excerpt(std::string_view text);

}  // namespace xsparql
