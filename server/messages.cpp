#include "messages.hpp"

#include <algorithm>
#include <charconv>

namespace xsparql::server {
namespace {

std::string decode_field(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '%') {
      decoded += text[at] == '+' ? ' ' : text[at];
      continue;
    }
    const std::string_view digits = text.substr(at + 1, 2);
    std::uint8_t byte = 0;
    if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr - digits.begin() != 2) {
      throw Refusal(Status::bad_request, "a parameter has a % without two hexadecimal digits",
                    "write % itself as %25");
    }
    decoded += static_cast<char>(byte);
    at += 2;
  }
  return decoded;
}

std::string_view trimmed(std::string_view text, std::string_view padding) {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

std::pair<std::string_view, std::string_view> name_and_value(std::string_view text) {
  const std::size_t equals = text.find('=');
  return {text.substr(0, equals), equals == std::string_view::npos ? "" : text.substr(equals + 1)};
}

}  // namespace

Failure failure(const std::string& message, const std::string& hint) {
  return {"xsparql: error: " + message + '\n' + (hint.empty() ? "" : "      = " + hint + '\n'),
          {.message = message}};
}

Response Refusal::response() const {
  Response response{static_cast<int>(status_), "text/plain; charset=utf-8", what()};
  if (status_ == Status::method_not_allowed) response.headers["Allow"] = "GET, HEAD, POST";
  return response;
}

Response response_to_exception() {
  try {
    throw;
  } catch (const Refusal& refusal) {
    return refusal.response();
  } catch (const Failure& cause) {
    return Refusal(Status::server_error, cause).response();
  } catch (const std::exception& fault) {
    return Refusal(Status::server_error, fault.what()).response();
  }
}

std::string_view header(const Request& request, std::string_view name) {
  const auto found = request.headers.find(name);
  return found == request.headers.end() ? std::string_view() : found->second;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    const std::string_view part = trimmed(text.substr(start, end - start), " \t");
    if (!part.empty()) parts.push_back(part);
    start = end + 1;
  }
  return parts;
}

void Form::add_encoded(std::string_view text) {
  for (const std::string_view field : split(text, '&')) {
    const auto [name, value] = name_and_value(field);
    add(decode_field(name), decode_field(value));
  }
}

void Form::add(std::string name, std::string value) {
  fields_.emplace(std::move(name), std::move(value));
}

std::vector<std::string> Form::all(std::string_view name) const {
  std::vector<std::string> values;
  for (auto [field, end] = fields_.equal_range(name); field != end; ++field)
    values.push_back(field->second);
  return values;
}

const std::string& Form::only(std::string_view name) const {
  const std::size_t count = fields_.count(name);
  if (count == 1) return fields_.find(name)->second;
  throw Refusal(Status::bad_request, "the request must have one parameter `" + std::string(name) +
                                         "`, and has " + std::to_string(count));
}

MediaType::MediaType(std::string_view text) {
  const std::string lower = lower_case(text);
  for (const std::string_view part : split(lower, ';')) {
    const auto [key, value] = name_and_value(part);
    if (name.empty()) name = part;
    if (key == "charset") charset = trimmed(value, "\"");
    if (key == "q") std::from_chars(value.begin(), value.end(), quality);
  }
}

double quality_of(std::string_view media_type, std::string_view accept) {
  if (accept.empty()) return 1;
  const std::string family = std::string(media_type.substr(0, media_type.find('/'))) + "/*";
  for (const std::string_view wanted : {media_type, std::string_view(family), {"*/*"}}) {
    for (const std::string_view written : split(accept, ',')) {
      if (const MediaType range(written); range.name == wanted) return range.quality;
    }
  }
  return 0;
}

}  // namespace xsparql::server
