#include "adapters/sql/odbc/odbc_handle.hpp"

#include <algorithm>
#include <array>

#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::sql {
namespace {

static_assert(sizeof(SQLWCHAR) == 2);

constexpr char32_t high_surrogates = 0xD800;
constexpr char32_t low_surrogates = 0xDC00;
constexpr char32_t surrogate_count = 0x400;
constexpr char32_t first_astral = 0x10000;

}  // namespace

WideText to_wide(std::string_view text) {
  WideText units;
  for (std::size_t at = 0; at < text.size();) {
    char32_t c = utf8::next(text, at);
    if (c >= first_astral) {
      units.push_back(
          static_cast<SQLWCHAR>(high_surrogates + (c - first_astral) / surrogate_count));
      c = low_surrogates + c % surrogate_count;
    }
    units.push_back(static_cast<SQLWCHAR>(c));
  }
  units.push_back(0);
  return units;
}

void append_from_wide(std::string& out, std::span<const SQLWCHAR> units) {
  const auto is_among = [&](std::size_t at, char32_t first) {
    return at < units.size() && units[at] >= first && units[at] < first + surrogate_count;
  };
  for (std::size_t at = 0; at < units.size(); ++at) {
    char32_t c = units[at];
    if (is_among(at, high_surrogates) && is_among(at + 1, low_surrogates)) {
      c = first_astral + (c - high_surrogates) * surrogate_count + (units[++at] - low_surrogates);
    }
    utf8::append(out, c);
  }
}

std::string from_wide_buffer(std::span<const SQLWCHAR> buffer) {
  std::string text;
  append_from_wide(text, {buffer.begin(), std::find(buffer.begin(), buffer.end(), 0)});
  return text;
}

OdbcHandle::OdbcHandle(SQLSMALLINT type, SQLHANDLE parent) : handle_(nullptr, Free{type}) {
  SQLHANDLE handle = nullptr;
  if (SQL_SUCCEEDED(SQLAllocHandle(type, parent, &handle))) handle_.reset(handle);
}

OdbcHandle OdbcHandle::environment() {
  OdbcHandle environment(SQL_HANDLE_ENV, nullptr);
  if (environment.get() == nullptr) throw Error("", "cannot start the ODBC driver manager");
  SQLSetEnvAttr(environment.get(), SQL_ATTR_ODBC_VERSION, as_attribute(SQL_OV_ODBC3), 0);
  return environment;
}

Diagnostic OdbcHandle::diagnostic() const {
  std::array<SQLWCHAR, 6> state{};
  std::array<SQLWCHAR, 1024> message{};
  SQLINTEGER native_code = 0;
  SQLSMALLINT size = 0;
  if (!SQL_SUCCEEDED(SQLGetDiagRecW(handle_.get_deleter().type, get(), 1, state.data(),
                                    &native_code, message.data(), message.size(), &size))) {
    return {.message = "the ODBC driver failed without saying why"};
  }
  // Each layer has put its name in front, in square brackets.
  std::string text = from_wide_buffer(message);
  while (text.starts_with('[') && text.find(']') != std::string::npos) {
    text.erase(0, text.find(']') + 1);
  }
  return {from_wide_buffer(state), std::move(text)};
}

}  // namespace xsparql::sql
