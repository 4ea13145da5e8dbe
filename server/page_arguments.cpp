#include "page_arguments.hpp"

#include <map>

#include "messages.hpp"

namespace xsparql::server {
namespace {

using Setters = std::map<std::string, std::function<void(const std::string&)>>;

auto setter_of(std::string& target) {
  return [&target](const std::string& value) { target = value; };
}

auto setter_of(std::vector<std::string>& target) {
  return [&target](const std::string& value) { target.push_back(value); };
}

void set_credentials(const std::string& list, Options& options) {
  if (options.credentials) throw failure("the credentials are set already");
  const std::vector<std::string_view> names = split(list, ',');
  options.credentials.emplace(names.begin(), names.end());
}

void set_database(const std::string& url, Options& options) {
  std::erase_if(options.databases, [](const auto& database) { return database.first.empty(); });
  options.databases.emplace_back("", url);
}

Failure unknown_argument(const std::string& word, const Setters& setters) {
  std::string hint = "it takes name=value, --no-optimize";
  for (const auto& [name, setter] : setters) hint += ", " + name;
  return failure("the workbench does not take the argument " + word, hint);
}

}  // namespace

PageArguments::PageArguments(const std::vector<std::string>& words, Options& options) {
  const Setters setters{
      {"--to", setter_of(to)},
      {"--context", setter_of(context)},
      {"--base", setter_of(options.base)},
      {"--entail", setter_of(options.entail)},
      {"--domain", setter_of(options.domain)},
      {"--annotations", setter_of(options.annotations)},
      {"--functions", setter_of(options.functions)},
      {"--db", [&](const std::string& url) { set_database(url, options); }},
      {"--credentials", [&](const std::string& list) { set_credentials(list, options); }}};

  std::map<std::string, std::string> values;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::size_t equals = word->find('=');
    const bool has_value = equals != std::string::npos;
    const std::string name = word->substr(0, equals);
    if (const auto setter = setters.find(name); setter != setters.end()) {
      if (!has_value && ++word == words.end()) throw failure(name + " needs a value");
      setter->second(has_value ? word->substr(equals + 1) : *word);
    } else if (*word == "--no-optimize") {
      options.optimize = false;
    } else if (has_value && !name.empty() && !name.starts_with('-')) {
      values[name] = word->substr(equals + 1);
    } else {
      throw unknown_argument(*word, setters);
    }
  }
  variables.assign(values.begin(), values.end());
  options.external = variables;
}

}  // namespace xsparql::server
