#pragma once

#include <string>
#include <string_view>

namespace xsparql::server {

// Writes a JSON object. Bytes that are not UTF-8 pass, and a browser reads them as U+FFFD.
class JsonObject {
 public:
  JsonObject& add(std::string_view name, std::string_view text);
  JsonObject& add(std::string_view name, double number);
  JsonObject& add(std::string_view name, const JsonObject& object);

  std::string text() const { return '{' + members_ + '}'; }

 private:
  void start_member(std::string_view name);
  void write_string(std::string_view text);

  std::string members_;
};

}  // namespace xsparql::server
