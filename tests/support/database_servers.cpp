#include "tests/support/database_servers.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <grp.h>
#include <pwd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>
#include <thread>

#include "runtime/model/uri.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

// Waits for its input to close, which the death of the test process does too, and then clears up.
// PostgreSQL needs QUIT to take its other processes and its shared memory with it.
constexpr const char* keeper_script = R"(
  read -r server
  read -r nothing
  if [ -n "$server" ]; then
    kill -"$2" "$server"
    for attempt in $(seq 100); do
      grep -qs '^State:.[^Z]' "/proc/$server/status" || break
      sleep 0.02
    done
  fi
  rm -rf "$1")";

void require_success(bool has_succeeded, const char* action) {
  if (!has_succeeded) throw std::system_error(errno, std::generic_category(), action);
}

std::string free_loopback_port() {
  const int probe = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  const bool is_bound = bind(probe, generic, size) == 0 && getsockname(probe, generic, &size) == 0;
  close(probe);
  require_success(is_bound, "cannot find a free port");
  return std::to_string(ntohs(address.sin_port));
}

// Debian keeps the server's programs off the search path, in a folder for each version.
std::string postgresql_programs() {
  std::string newest;
  std::error_code error;
  for (const auto& version : std::filesystem::directory_iterator("/usr/lib/postgresql", error)) {
    const std::string folder = version.path().string() + "/bin/";
    if (std::filesystem::exists(folder + "initdb")) newest = std::max(newest, folder);
  }
  return newest;
}

std::string mariadb_program() {
  return std::filesystem::exists("/usr/sbin/mariadbd") ? "/usr/sbin/mariadbd" : "mariadbd";
}

}  // namespace

DatabaseServer::DatabaseServer(const char* system_user, const char* stop_signal)
    : user_(geteuid()), group_(getegid()) {
  std::random_device random;
  address_.port = free_loopback_port();
  address_.password = fmt::format("p@ss/w:rd;%= {:x}{:x}", random(), random());
  if (user_ == 0) {
    const passwd* account = getpwnam(system_user);
    if (account == nullptr) account = getpwnam("nobody");
    if (account == nullptr) throw std::runtime_error("there is no user to run a database as");
    user_ = account->pw_uid;
    group_ = account->pw_gid;
  }
  // Not in TMPDIR, which that user may not reach, and which may be too long for a socket's name.
  folder_ = "/tmp/xsparql-database-XXXXXX";
  require_success(mkdtemp(folder_.data()) != nullptr && chown(folder_.c_str(), user_, group_) == 0,
                  "cannot make a folder for a database");
  std::array<int, 2> ends{};
  require_success(pipe2(ends.data(), O_CLOEXEC) == 0, "cannot make a pipe");
  lifeline_ = ends[1];
  keeper_ = spawn({"sh", "-c", keeper_script, "sh", folder_, stop_signal}, ends[0], "keeper.log");
  close(ends[0]);
}

DatabaseServer::~DatabaseServer() {
  close(lifeline_);
  waitpid(keeper_, nullptr, 0);
  if (server_ > 0) waitpid(server_, nullptr, 0);
}

std::string DatabaseServer::path(std::string_view name) const {
  return fmt::format("{}/{}", folder_, name);
}

void DatabaseServer::write(std::string_view name, std::string_view text) const {
  std::ofstream(path(name), std::ios::binary) << text;
  require_success(chown(path(name).c_str(), user_, group_) == 0, "cannot write a file");
}

// In a session of its own, so that a signal to the tests' process group spares the keeper.
pid_t DatabaseServer::spawn(Command command, int input, std::string_view log) const {
  std::vector<char*> arguments;
  for (std::string& argument : command) arguments.push_back(argument.data());
  arguments.push_back(nullptr);
  const int output = open(path(log).c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  const pid_t child = fork();
  if (child == 0) {
    const bool is_unprivileged =
        geteuid() != 0 || (setgroups(0, nullptr) == 0 && setgid(group_) == 0 && setuid(user_) == 0);
    if (is_unprivileged && setsid() > 0 && chdir(folder_.c_str()) == 0 && dup2(input, 0) == 0 &&
        dup2(output, 1) == 1 && dup2(output, 2) == 2) {
      execvp(arguments[0], arguments.data());
    }
    _exit(127);
  }
  close(output);
  require_success(child > 0, "cannot start a process");
  return child;
}

bool DatabaseServer::succeeds(const Command& command, std::string_view input) const {
  write("input", input);
  const int file = open(path("input").c_str(), O_RDONLY | O_CLOEXEC);
  const pid_t child = spawn(command, file, "command.log");
  close(file);
  int status = 0;
  return waitpid(child, &status, 0) == child && status == 0;
}

void DatabaseServer::run(const Command& command, std::string_view input) const {
  if (succeeds(command, input)) return;
  throw std::runtime_error(fmt::format("{} failed or is not installed: {}", command.front(),
                                       read_file(path("command.log"))));
}

void DatabaseServer::start(const Command& server, const std::string& first_database) {
  first_database_ = first_database;
  const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
  server_ = spawn(server, nothing, "server.log");
  close(nothing);
  require_success(dprintf(lifeline_, "%d\n", server_) > 0, "cannot reach the keeper");

  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  while (!succeeds(client(first_database_), "SELECT 1;")) {
    // Leaves the process unreaped, so that its id stays its own until the keeper has used it.
    siginfo_t ended{};
    waitid(P_PID, static_cast<id_t>(server_), &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid != 0 || std::chrono::steady_clock::now() > deadline) {
      throw std::runtime_error(
          fmt::format("{} did not start: {}", server.front(), read_file(path("server.log"))));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

std::string DatabaseServer::create_database(std::string_view sql_script) {
  last_database_ = fmt::format("test{}", ++database_count_);
  execute(first_database_, fmt::format("CREATE DATABASE {};", last_database_));
  execute(last_database_, sql_script);
  return url(last_database_);
}

void DatabaseServer::execute(const std::string& database, std::string_view sql_script) const {
  run(client(database), sql_script);
}

PostgresqlServer::PostgresqlServer()
    : DatabaseServer("postgres", "QUIT"), programs_(postgresql_programs()) {
  write("password", address().password);
  run({programs_ + "initdb", "--pgdata=" + path("data"), "--username=" + address().user,
       "--pwfile=" + path("password"), "--auth-local=trust", "--auth-host=password",
       "--encoding=UTF8", "--locale=C", "--no-sync"});
  start({programs_ + "postgres", "-D", path("data"), "-k", path(""), "-h", address().host, "-p",
         address().port, "--fsync=off", "--full_page_writes=off", "--synchronous_commit=off",
         "--autovacuum=off", "--shared_buffers=32MB"},
        "postgres");
}

std::string PostgresqlServer::url(std::string_view database) const {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0; };
  return fmt::format("postgresql://{}:{}@{}:{}/{}", address().user,
                     percent_encode(address().password, is_plain), address().host, address().port,
                     database);
}

std::string PostgresqlServer::odbc_url(std::string_view database) const {
  return fmt::format(
      "odbc:Driver={{PostgreSQL Unicode}};Server={};Port={};Database={};UID={};PWD={{{}}};"
      "BoolsAsChar=0;CommLog=0",
      address().host, address().port, database, address().user, address().password);
}

DatabaseServer::Command PostgresqlServer::client(const std::string& database) const {
  return {programs_ + "psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1",
          fmt::format("host={} hostaddr='' port={} user={} dbname={} client_encoding=UTF8",
                      path(""), address().port, address().user, database)};
}

// Without the system's tables the server starts at once, but it checks no password. So they are
// made, which is most of the time that this takes.
MariadbServer::MariadbServer() : DatabaseServer("mysql", "KILL") {
  const Command settings{"--no-defaults",
                         "--datadir=" + path("data"),
                         "--tmpdir=" + path(""),
                         "--skip-name-resolve",
                         "--debug-no-sync",
                         "--innodb-flush-method=nosync",
                         "--innodb-doublewrite=0",
                         "--innodb-flush-log-at-trx-commit=0",
                         "--innodb-log-file-size=16M",
                         "--innodb-use-native-aio=0"};
  const auto with_settings = [&](const std::string& program, const Command& more) {
    Command command{program};
    command.insert(command.end(), settings.begin(), settings.end());
    command.insert(command.end(), more.begin(), more.end());
    return command;
  };
  run(with_settings("mariadb-install-db",
                    {"--skip-test-db", "--auth-root-authentication-method=normal"}));
  // The administrator has no password, so may use only the socket in the private folder.
  write("accounts.sql", fmt::format("DROP USER IF EXISTS root@'127.0.0.1', root@'::1';\n"
                                    "GRANT ALL ON *.* TO {}@'{}' IDENTIFIED BY '{}';\n",
                                    address().user, address().host, address().password));
  start(with_settings(mariadb_program(),
                      {"--socket=" + path("socket"), "--bind-address=" + address().host,
                       "--port=" + address().port, "--init-file=" + path("accounts.sql"),
                       "--character-set-server=utf8mb4"}),
        "mysql");
}

std::string MariadbServer::url(std::string_view database) const {
  return fmt::format(
      "odbc:Driver={{MariaDB Unicode}};Server={};Port={};Database={};UID={};PWD={{{}}}",
      address().host, address().port, database, address().user, address().password);
}

DatabaseServer::Command MariadbServer::client(const std::string& database) const {
  return {"mariadb",
          "--no-defaults",
          "--protocol=socket",
          "--host=localhost",
          "--socket=" + path("socket"),
          "--user=root",
          "--password=",
          "--default-character-set=utf8mb4",
          ("--init-command=SET sql_mode='ANSI_QUOTES,PIPES_AS_CONCAT,NO_BACKSLASH_ESCAPES,"
           "STRICT_ALL_TABLES'"),
          database};
}

}  // namespace xsparql::testing
