#include <catch2/catch.hpp>

#include "fixtures.hpp"
#include "tests/support/database_servers.hpp"
#include "tests/support/scratch_folder.hpp"

// What a case file cannot say: files that are written, and servers' addresses.
namespace xsparql::testing {

TEST_CASE("the Java XSPARQL's flags and its --dbConfig file name a database") {
  const std::string driver = GENERATE("psql", "mysql");
  CAPTURE(driver);
  DatabaseServer& server = server_for(driver == "psql" ? "postgresql" : "mariadb");
  server.create_database("CREATE TABLE t (n INTEGER); INSERT INTO t VALUES (42);");
  const DatabaseServer::Address& address = server.address();
  const ScratchFolder folder;
  folder.write("q.xsparql", "for n from t return $n");

  const Outcome by_flags =
      run_xsparql({"-" + driver, "--dbServer", address.host, "-dbPort", address.port, "--dbName",
                   server.last_database(), "--dbUser", address.user, "--dbPass", "q.xsparql"},
                  folder.path(), address.password + "\n");
  CHECK(by_flags.errors.empty());
  CHECK(by_flags.output == "42\n");

  std::string password;
  for (const char c : address.password) password += c == '\\' ? "\\\\" : std::string(1, c);
  folder.write("db.properties", "dbDriver = " + driver + "\r\ndbServer: " + address.host +
                                    "\ndbPort=" + address.port +
                                    "\ndbName=" + server.last_database() +
                                    "\ndbUser=" + address.user + "\ndbPasswd=" + password);
  const Outcome by_file = run_xsparql(
      {"--dbName", "overridden", "--dbConfig", "db.properties", "-f", "out.txt", "q.xsparql"},
      folder.path());
  CHECK(by_file.errors.empty());
  CHECK(folder.read("out.txt") == "42");
}

TEST_CASE("an output file is replaced whole or not at all, in the format of its extension") {
  const ScratchFolder folder;
  folder.write("out.nt", "old");
  const auto write = [&](const std::string& last) {
    return run_xsparql(
        {"-o", "out.nt", "-e",
         "for $i in (1 to 50000, " + last + ") construct { <x:s> <x:p> {string(1 idiv $i)} }"},
        folder.path());
  };
  CHECK(write("0").status == 1);
  CHECK(folder.read("out.nt") == "old");
  CHECK(write("1").status == 0);
  CHECK(folder.read("out.nt") == "<x:s> <x:p> \"1\" .\n<x:s> <x:p> \"0\" .\n");
}

TEST_CASE("annotations survive a store file and both standard forms") {
  const std::string original = "examples/pizza/expected/history.attl";
  const auto [name, form] = GENERATE(table<std::string, std::string>(
      {{"copy.xstore", ""}, {"copy.nt", "reified"}, {"copy.trig", "graphs"}}));
  const ScratchFolder folder;
  std::vector<std::string> write{"convert", original, "-o", folder.path(name)};
  std::vector<std::string> read{"convert", folder.path(name), "--to", "attl"};
  for (auto* arguments : {&write, &read}) {
    if (!form.empty()) arguments->insert(arguments->end(), {"--annotations", form});
  }
  REQUIRE(run_xsparql(write, ".").status == 0);
  CHECK_THAT(graph_difference(read_file(original), run_xsparql(read, ".").output),
             Catch::Equals(""));
}

}  // namespace xsparql::testing
