#pragma once

#include <span>
#include <string>
#include <string_view>

// How the Java XSPARQL names a database: by flags, or by the properties file of --dbConfig.
namespace xsparql::sql {

// An empty member has not been given.
struct JavaSettings {
  std::string driver;  // psql, mysql or sqlserver
  std::string server;  // By default localhost.
  std::string port;
  std::string name;
  std::string instance;  // Of SQL Server.
  std::string user;
  std::string password;
};

// The file's settings override those that are there. It must leave a driver, a name and a user.
void read_java_settings(std::string_view text, const std::string& path, JavaSettings& settings);

// For make_databases(). MySQL and SQL Server get one of the ODBC drivers that are installed.
std::string database_url(const JavaSettings& settings);
std::string database_url(const JavaSettings& settings, std::span<const std::string> odbc_drivers);

}  // namespace xsparql::sql
