#include "runtime/model/secrets.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

class SecretFinder {
 public:
  explicit SecretFinder(std::string_view text)
      : text_(ascii_lower(text)), is_secret_(text.size()) {}

  std::vector<bool> find() && {
    for (std::size_t at = 0; (at = text_.find("://", at)) != npos;) at = mark_address(at);
    for (const std::string_view name : {"password", "passwd", "pwd"}) {
      for (std::size_t at = 0; (at = text_.find(name, at)) != npos;) {
        at = mark_setting(at, at + name.size());
      }
    }
    return std::move(is_secret_);
  }

 private:
  static constexpr std::size_t npos = std::string::npos;

  std::size_t next_of(std::string_view characters, std::size_t from) const {
    return std::min(text_.find_first_of(characters, from), text_.size());
  }

  // The character before the word that ends here.
  char before_word(std::size_t end, std::string_view also_inside) const {
    constexpr std::size_t longest_word = 40;
    for (std::size_t at = end; at > 0 && end - at < longest_word; --at) {
      const char c = text_[at - 1];
      if ((c < 'a' || c > 'z') && also_inside.find(c) == npos) return c;
    }
    return ' ';
  }

  // What is hidden already is followed by the rest of a message.
  std::size_t mark(std::size_t begin, std::size_t end) {
    if (text_.compare(begin, 3, "***") == 0) return begin;
    for (std::size_t at = begin; at < end; ++at) is_secret_[at] = true;
    return end;
  }

  // Each of these two returns where to search on.
  std::size_t mark_address(std::size_t slashes) {
    const char opener = before_word(slashes, "+:");
    const std::size_t start = slashes + 3;
    const std::size_t end = next_of(opener == '\''  ? "' \t\n"
                                    : opener == '<' ? "> \t\n"
                                                    : "\" \t\n",
                                    start);
    const std::string_view address = std::string_view(text_).substr(start, end - start);
    mark_user_password(address, start);
    for (std::size_t at = address.find('?'); at != npos;) {
      const std::size_t next = address.find('&', at + 1);
      const std::string_view parameter = address.substr(at, next - at);
      const std::size_t equals = parameter.find('=');
      if (equals != npos && is_secret_parameter(parameter.substr(0, equals))) {
        mark(start + at + equals + 1, start + at + parameter.size());
      }
      at = next;
    }
    return end;
  }

  std::size_t mark_setting(std::size_t name, std::size_t name_end) {
    const char before = before_word(name, "_");
    const std::string_view rest = std::string_view(text_).substr(name_end);
    if (rest.starts_with("={")) return mark(name_end + 2, end_of_braces(name_end + 2));
    if (rest.starts_with(": ") && std::string_view(" \t{,").find(before) != npos) {
      return mark(name_end + 2, next_of("\n", name_end));  // YAML
    }
    if (before == ':' && rest.starts_with(' ')) {  // Turtle
      const std::size_t quote = text_.find_first_not_of(' ', name_end);
      if (quote == npos || (text_[quote] != '"' && text_[quote] != '\'')) return name_end;
      return mark(quote + 1, next_of(std::string{text_[quote], '\n'}, quote + 1));
    }
    const bool is_variable = std::string_view("$?@").find(before) != npos;
    if (is_variable || !rest.starts_with('=') || rest.starts_with("=$")) return name_end;
    return mark(name_end + 1, next_of(before == ';' ? ";\"'\n" : ";&\"'> \n", name_end));
  }

  // What is no port must be a password, which a stray `/`, `?` or `#` may seem to cut short.
  void mark_user_password(std::string_view address, std::size_t start) {
    std::string_view authority = address.substr(0, address.find_first_of("/?#"));
    const std::size_t colon = authority.find(':');
    if (colon == npos || authority.starts_with('[')) return;
    const std::size_t port = authority.rfind(':') + 1;
    if (authority.find('@') == npos && authority.find_first_not_of("0123456789", port) != npos) {
      authority = address;
    }
    const std::size_t at_sign = authority.rfind('@');
    if (at_sign != npos && colon < at_sign) mark(start + colon + 1, start + at_sign);
  }

  // In ODBC's braces, `}}` is a brace.
  std::size_t end_of_braces(std::size_t from) const {
    std::size_t end = next_of("}\n", from);
    while (text_.compare(end, 2, "}}") == 0) end = next_of("}\n", end + 2);
    return end;
  }

  std::string text_;
  std::vector<bool> is_secret_;
};

}  // namespace

std::string without_secrets(std::string_view text) {
  const std::vector<bool> is_secret = SecretFinder(text).find();
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!is_secret[at]) {
      shown += text[at];
    } else if (!utf8::is_continuation(text[at])) {
      shown += '*';
    }
  }
  return shown;
}

bool is_secret_parameter(std::string_view name) {
  constexpr std::array<std::string_view, 6> words{"pass", "pwd", "key", "token", "secret", "sig"};
  const std::string lower = ascii_lower(name);
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view word) { return lower.find(word) != std::string::npos; });
}

}  // namespace xsparql
