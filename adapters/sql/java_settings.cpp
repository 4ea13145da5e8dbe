#include "adapters/sql/java_settings.hpp"

#include <algorithm>
#include <array>

#include "adapters/sql/java_properties.hpp"
#include "adapters/sql/odbc/odbc_driver.hpp"
#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::sql {
namespace {

struct JavaKey {
  std::string_view name;
  std::string JavaSettings::* setting;
  bool is_required = false;
};

constexpr std::array<JavaKey, 7> java_keys{{
    {"dbDriver", &JavaSettings::driver, true},
    {"dbServer", &JavaSettings::server},
    {"dbPort", &JavaSettings::port},
    {"dbName", &JavaSettings::name, true},
    {"dbInstance", &JavaSettings::instance},
    {"dbUser", &JavaSettings::user, true},
    {"dbPasswd", &JavaSettings::password},
}};

// Nothing if the driver and the port are right, or not given.
std::optional<Error> fault_in(const JavaSettings& settings) {
  const std::string& driver = settings.driver;
  if (!driver.empty() && driver != "psql" && driver != "mysql" && driver != "sqlserver") {
    return Error("", "unknown database driver {}", excerpt(driver))
        .hint("the drivers are psql, mysql and sqlserver");
  }
  const std::int64_t port = parse_int64(settings.port).value_or(0);
  if (!settings.port.empty() && (port < 1 || port > 65535)) {
    return Error("", "the database port {} is not a number from 1 to 65535",
                 excerpt(settings.port));
  }
  return std::nullopt;
}

std::string server_of(const JavaSettings& settings) {
  return settings.server.empty() ? "localhost" : settings.server;
}

std::string postgresql_url_of(const JavaSettings& settings) {
  const auto escaped = [](std::string_view text) {
    return percent_encode(text, [](unsigned char c) {
      return (c < 0x80 && std::isalnum(c) != 0) || c == '-' || c == '.' || c == '_';
    });
  };
  std::string url = "postgresql://" + escaped(settings.user);
  if (!settings.password.empty()) url += ':' + escaped(settings.password);
  if (!settings.user.empty() || !settings.password.empty()) url += '@';
  std::string server = server_of(settings);
  if (server.starts_with('[') && server.ends_with(']'))
    server = server.substr(1, server.size() - 2);
  url += escaped(server);
  if (!settings.port.empty()) url += ':' + settings.port;
  return url + '/' + escaped(settings.name);
}

void add_odbc_setting(std::string& url, std::string_view key, std::string_view value) {
  if (value.empty()) return;
  url += fmt::format("{}{}=", url.ends_with(':') ? "" : ";", key);
  if (value.find_first_of("{}; =") == std::string_view::npos) {
    url += value;
    return;
  }
  url += '{';
  for (const char c : value) url.append(c == '}' ? 2 : 1, c);
  url += '}';
}

// By the first of the words that some driver's name has, and of those the newest.
std::string choose_odbc_driver(std::span<const std::string> drivers,
                               std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    std::string best;
    for (const std::string& driver : drivers) {
      const std::string name = ascii_lower(driver);
      if (name.find(word) != std::string::npos && name.find("ansi") == std::string::npos) {
        best = std::max(best, driver);
      }
    }
    if (!best.empty()) return best;
  }
  return "";
}

std::string odbc_url_of(const JavaSettings& settings, std::span<const std::string> drivers) {
  const bool is_mysql = settings.driver == "mysql";
  const std::string driver = is_mysql ? choose_odbc_driver(drivers, {"mariadb", "mysql"})
                                      : choose_odbc_driver(drivers, {"sql server", "freetds"});
  if (driver.empty()) {
    throw Error("", "no ODBC driver for {} is installed", is_mysql ? "MySQL" : "SQL Server")
        .hint(is_mysql ? "install the package odbc-mariadb"
                       : "install the package tdsodbc, or Microsoft's msodbcsql18");
  }
  std::string server = server_of(settings);
  // To MySQL's clients, unlike to Java's, "localhost" means a socket and no port.
  if (is_mysql && server == "localhost") server = "127.0.0.1";
  if (!is_mysql && !settings.instance.empty()) server += '\\' + settings.instance;
  if (!is_mysql && !settings.port.empty()) server += ',' + settings.port;

  std::string url = "odbc:";
  add_odbc_setting(url, "Driver", driver);
  add_odbc_setting(url, "Server", server);
  if (is_mysql) add_odbc_setting(url, "Port", settings.port);
  add_odbc_setting(url, "Database", settings.name);
  add_odbc_setting(url, "UID", settings.user);
  add_odbc_setting(url, "PWD", settings.password);
  return url;
}

}  // namespace

void read_java_settings(std::string_view text, const std::string& path, JavaSettings& settings) {
  for (const Property& property : parse_java_properties(text, path)) {
    for (const JavaKey& key : java_keys) {
      if (key.name != property.key) continue;
      // Java keeps trailing spaces, but only in a password can they be meant.
      const bool is_password = key.setting == &JavaSettings::password;
      JavaSettings alone;
      alone.*key.setting = is_password ? property.value : trim_space(property.value);
      if (std::optional<Error> fault = fault_in(alone)) throw std::move(*fault).at(property.place);
      settings.*key.setting = alone.*key.setting;
    }
  }
  for (const JavaKey& key : java_keys) {
    if (!key.is_required || !(settings.*key.setting).empty()) continue;
    throw Error("", "the database settings have no {}", key.name)
        .at(Place{.file = path})
        .hint("dbDriver, dbName and dbUser are required");
  }
}

std::string database_url(const JavaSettings& settings) {
  if (settings.driver == "psql") return database_url(settings, {});
  return database_url(settings, installed_odbc_drivers());
}

std::string database_url(const JavaSettings& settings, std::span<const std::string> odbc_drivers) {
  if (std::optional<Error> fault = fault_in(settings)) throw std::move(*fault);
  if (settings.driver.empty()) {
    throw Error("", "the database settings name no driver")
        .hint("add --psql, --mysql or --sqlserver");
  }
  return settings.driver == "psql" ? postgresql_url_of(settings)
                                   : odbc_url_of(settings, odbc_drivers);
}

}  // namespace xsparql::sql
