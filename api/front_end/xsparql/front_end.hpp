#pragma once

#include <string>
#include <string_view>
#include <vector>

// What the project's own programs need beyond the public interface. It is not installed.
namespace xsparql {

// The words that an option such as "--to" takes, or none if its value is free.
std::vector<std::string> choices_for(std::string_view option);

// "did you mean X?", or "" if no candidate is near.
std::string did_you_mean(std::string_view misspelt, const std::vector<std::string>& candidates);

// A database as the Java XSPARQL's flags name it.
struct JavaDatabase {
  std::string driver;  // psql, mysql or sqlserver
  std::string server;
  std::string port;
  std::string name;
  std::string instance;
  std::string user;
  std::string password;
  std::string config_file;  // Its settings override the others.

  // For Options::databases. Throws a Failure.
  std::string url() const;
};

}  // namespace xsparql
