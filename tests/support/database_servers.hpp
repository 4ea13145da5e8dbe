#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

namespace xsparql::testing {

// A private server on a free loopback port. It and its folder go when this object does, or when
// the process dies in any way. Under root it runs as an unprivileged user. All failures throw.
class DatabaseServer {
 public:
  // The password has characters that a URL or a connection string must escape.
  struct Address {
    std::string host = "127.0.0.1";
    std::string port;
    std::string user = "tester";
    std::string password;
  };

  DatabaseServer(const DatabaseServer&) = delete;
  DatabaseServer& operator=(const DatabaseServer&) = delete;
  virtual ~DatabaseServer();

  const Address& address() const { return address_; }

  // Makes a new database, runs a script of standard SQL in it, and returns its URL.
  std::string create_database(std::string_view sql_script);
  // The name of the database that was made last.
  const std::string& last_database() const { return last_database_; }
  virtual std::string url(std::string_view database) const = 0;
  // Runs a script as the administrator, on a connection of its own.
  void execute(const std::string& database, std::string_view sql_script) const;

 protected:
  using Command = std::vector<std::string>;

  DatabaseServer(const char* system_user, const char* stop_signal);

  std::string path(std::string_view name) const;
  void write(std::string_view name, std::string_view text) const;
  // To its end, with the text as its input.
  void run(const Command& command, std::string_view input = {}) const;
  // Returns once the server takes statements in the database that it always has.
  void start(const Command& server, const std::string& first_database);

 private:
  virtual Command client(const std::string& database) const = 0;

  pid_t spawn(Command command, int input, std::string_view log) const;
  bool succeeds(const Command& command, std::string_view input) const;

  Address address_;
  uid_t user_;
  gid_t group_;
  std::string folder_;
  pid_t keeper_ = -1;
  int lifeline_ = -1;
  pid_t server_ = -1;
  std::string first_database_;
  std::string last_database_;
  int database_count_ = 0;
};

class PostgresqlServer final : public DatabaseServer {
 public:
  PostgresqlServer();
  std::string url(std::string_view database) const override;
  // The same database through PostgreSQL's ODBC driver.
  std::string odbc_url(std::string_view database) const;

 private:
  Command client(const std::string& database) const override;

  std::string programs_;
};

// Its scripts may quote names in double quotes, and a backslash in a string is plain text.
class MariadbServer final : public DatabaseServer {
 public:
  MariadbServer();
  std::string url(std::string_view database) const override;

 private:
  Command client(const std::string& database) const override;
};

}  // namespace xsparql::testing
