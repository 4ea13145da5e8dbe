#include "json.hpp"

namespace xsparql::server {

JsonObject& JsonObject::add(std::string_view name, std::string_view text) {
  start_member(name);
  write_string(text);
  return *this;
}

JsonObject& JsonObject::add(std::string_view name, double number) {
  start_member(name);
  members_ += std::to_string(number);
  return *this;
}

JsonObject& JsonObject::add(std::string_view name, const JsonObject& object) {
  start_member(name);
  members_ += object.text();
  return *this;
}

void JsonObject::start_member(std::string_view name) {
  if (!members_.empty()) members_ += ',';
  write_string(name);
  members_ += ':';
}

void JsonObject::write_string(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  members_ += '"';
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ') {
      members_ += {'\\', 'u', '0', '0', digits[byte / 16], digits[byte % 16]};
      continue;
    }
    if (c == '"' || c == '\\') members_ += '\\';
    members_ += c;
  }
  members_ += '"';
}

}  // namespace xsparql::server
