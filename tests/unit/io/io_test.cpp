#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <filesystem>
#include <future>

#include "adapters/io/addresses.hpp"
#include "adapters/io/descriptor.hpp"
#include "adapters/io/destination.hpp"
#include "adapters/io/system_resources.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/text_decoding.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::io {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using testing::HttpRequest;
using testing::HttpResponse;
using testing::HttpServer;
using testing::ScratchFolder;
using Strings = std::vector<std::string>;

std::string fetch(Resources& resources, const std::string& uri) {
  return resources.open(uri, "")->read_all();
}

void save(const std::string& path, std::string_view bytes) {
  const auto destination = open_destination(path);
  destination->write(bytes);
  destination->commit();
}

std::string numbered_lines() {
  std::string text;
  for (int line = 0; line < 100'000; ++line) text += std::to_string(line * 7919L) + '\n';
  return text;
}

HttpResponse redirect_to(const std::string& location, int status = 302) {
  return {.status = status, .body = "moved", .headers = {{"Location", location}}};
}

HttpResponse answer_ok(const HttpRequest& /*request*/) { return {.body = "ok"}; }

std::string decoded(std::string_view bytes, Decoding decoding = {}) {
  MemoryInput input(bytes, {.name = "t"});
  try {
    return read_text(input, std::move(decoding));
  } catch (const EncodingError& error) {
    return fmt::format("error {}:{}", error.place()->line, error.place()->column);
  }
}

TEST_CASE("text is decoded to UTF-8") {
  using std::string_view_literals::operator""sv;
  const Decoding lenient{.fallback = Decoding::Fallback::windows_1252};
  CHECK(decoded("").empty());
  CHECK(decoded("\xEF\xBB\xBFé\r\n") == "é\r\n");
  CHECK(decoded("\xFF\xFEx\0\xE9\0\x34\xD8\x1E\xDD"sv) == "xé𝄞");
  CHECK(decoded("\xFE\xFF\0x\0\xE9"sv) == "xé");
  CHECK(decoded("x\0\xE9\0"sv) == "xé");
  CHECK(decoded("\0x\0\xE9"sv) == "xé");
  CHECK(decoded("x\0\xE9\0"sv, {.encoding = "utf-16"}) == "xé");
  CHECK(decoded("\xE9", {.encoding = "latin1"}) == "é");
  CHECK(decoded("5 \x80 caf\xE9", lenient) == "5 € café");
  CHECK(decoded("a\xE7\xE3o", lenient) == "ação");
  CHECK(decoded("to \xCC\xEE\xF1\xEA\xE2\xE0", lenient) == "error 1:4");
  CHECK(decoded("one\nné \xE9.") == "error 2:4");
  CHECK(decoded("é è \xE9.", lenient) == "error 1:5");
  CHECK(decoded("\xFF\xFEx\0\x34\xD8"sv) == "error 1:2");
  CHECK(decoded("x", {.encoding = "no-such"}) == "error 0:0");

  std::string long_text = "x";
  for (int count = 0; count < 50'000; ++count) long_text += "€";
  CHECK(decoded(long_text) == long_text);
  CHECK(decoded(long_text + "\xC3") == "error 1:50002");
  CHECK(decoded(numbered_lines() + "\xE9", lenient) == numbered_lines() + "é");
}

TEST_CASE("a reference is located beside its base, or else in the working directory") {
  const ScratchFolder folder;
  folder.write("a é.xml", "");
  folder.write("50%20 #1.xml", "");
  SystemResources resources;
  const std::string base = folder.uri("query.xq");
  CHECK(resources.locate("a é.xml", base) == folder.uri("a é.xml"));
  CHECK(resources.locate("x/../a%20%C3%A9.xml", base) == folder.uri("a é.xml"));
  CHECK(resources.locate(folder.path("a é.xml"), "") == folder.uri("a é.xml"));
  CHECK(resources.locate("50%20 #1.xml", base) == folder.uri("50%20 #1.xml"));
  CHECK(resources.locate("missing.xml#part", base) == folder.uri("missing.xml") + "#part");
  CHECK(resources.locate("../b?q", "app://host/x/y/z") == "app://host/x/b?q");
  CHECK(resources.locate("-", base) == standard_input_uri);

  const fs::path before = fs::current_path();
  fs::current_path(folder.path());
  const std::string located = resources.locate("a é.xml", folder.uri("elsewhere/query.xq"));
  fs::current_path(before);
  CHECK(located == folder.uri("a é.xml"));
}

TEST_CASE("files and named texts are read") {
  const ScratchFolder folder;
  SystemResources resources;
  folder.write("a.TTL", "text");
  const auto input = resources.open(folder.uri("a.TTL"), "");
  CHECK(input->origin().extension == "ttl");
  CHECK(input->origin().path == folder.path("a.TTL"));
  CHECK(input->read_all() == "text");
  CHECK_THROWS_WITH(fetch(resources, folder.uri("b")), Contains("b: No such file"));
  CHECK_THROWS_WITH(fetch(resources, folder.uri()), Contains("it is a folder"));
  CHECK_THROWS_WITH(fetch(resources, folder.uri("a.TTL") + "%00x"), Contains("U+0000"));
  CHECK_THROWS_WITH(fetch(resources, "urn:x"), Contains("only file, http and https"));
  resources.add_text("urn:x", {.bytes = "named"});
  CHECK(fetch(resources, "urn:x") == "named");
}

TEST_CASE("standard input is read once, and only if allowed") {
  const ScratchFolder folder;
  const Descriptor file(open(folder.write("in", "piped").c_str(), O_RDONLY));
  const Descriptor before(dup(STDIN_FILENO));
  const std::string uri(standard_input_uri);
  SystemResources closed;
  SystemResources resources({.standard_input = true});
  dup2(file.get(), STDIN_FILENO);
  CHECK_THROWS_WITH(fetch(closed, uri), Contains("cannot be read"));
  CHECK(fetch(resources, uri) == "piped");
  CHECK_THROWS_WITH(fetch(resources, uri), Contains("already"));
  dup2(before.get(), STDIN_FILENO);
}

TEST_CASE("compression is chosen by name and recognised by content") {
  const std::string name = GENERATE("a.nt.gz", "a.nt.zst");
  const ScratchFolder folder;
  SystemResources resources;
  const std::string text = numbered_lines();
  save(folder.path(name), text);
  const std::string packed = folder.read(name);
  CHECK(packed.size() < text.size());
  CHECK(resources.open(folder.uri(name), "")->origin().extension == "nt");
  CHECK(resources.open(folder.uri(name), "")->origin().path.empty());
  folder.write("twice", packed + packed);
  CHECK(fetch(resources, folder.uri("twice")) == text + text);
  folder.write("short", packed.substr(0, packed.size() - 1));
  CHECK_THROWS_WITH(fetch(resources, folder.uri("short")), Contains("ends too soon"));
}

TEST_CASE("folders and globs are listed") {
  const ScratchFolder folder;
  for (const char* name : {"b.xml", "a.xml", "c.txt", ".d.xml", "[1]/e.xml", "[1]/x/f.xml"}) {
    folder.write(name, "");
  }
  fs::create_directory_symlink(folder.path(), folder.path("[1]/loop"));
  SystemResources::Options options;
  options.policy.map("app://data/", folder.path());
  SystemResources resources(options);
  const std::string base = GENERATE(true, false) ? folder.uri() : "app://data/";
  const auto names = [&](std::string_view reference) {
    Strings found = resources.list(resources.locate(reference, base));
    for (std::string& uri : found) {
      REQUIRE(uri.starts_with(base));
      uri = percent_decode(uri.substr(base.size()));
    }
    return found;
  };
  const Strings all_xml{"[1]/e.xml", "[1]/x/f.xml", "a.xml", "b.xml"};
  CHECK(names(".") == Strings{"a.xml", "b.xml", "c.txt"});
  CHECK(names("?.xml") == Strings{"a.xml", "b.xml"});
  CHECK(names("c.txt") == Strings{"c.txt"});
  CHECK(names("[1]") == Strings{"[1]/e.xml"});
  CHECK(names("**/*.xml") == all_xml);
  CHECK(names(".?select=*.xml;recurse=yes") == all_xml);
  CHECK(names("*.none").empty());
  CHECK_THROWS_WITH(names("missing/*.xml"), Contains("No such file"));
}

TEST_CASE("the longest mapped prefix wins, and the address stays the base") {
  const ScratchFolder folder;
  folder.write("all/x y.ttl", "short");
  folder.write("all/deep/x.ttl", "wrong");
  folder.write("other/x.ttl", "long");
  folder.write("above", "");
  const HttpServer server(answer_ok);
  SystemResources::Options options;
  options.policy.map("app://a/deep/", folder.path("other"));
  options.policy.map("app://a/", folder.path("all"));
  options.policy.map("app://b/", server.url("/mirror/"));
  SystemResources resources(options);
  CHECK(fetch(resources, "app://a/x%20y.ttl#f") == "short");
  CHECK(fetch(resources, "app://a/deep/x.ttl") == "long");
  CHECK_THROWS_WITH(fetch(resources, "app://a/%2E%2E/above"), Contains("No such file"));
  CHECK(resources.open("app://a/deep/x.ttl", "")->origin().uri == "app://a/deep/x.ttl");
  CHECK(resources.open("app://b/x", "")->origin().uri == "app://b/x");
  CHECK(server.requests().at(0).path == "/mirror/x");
}

TEST_CASE("the sandbox holds") {
  const ScratchFolder folder;
  folder.write("box/in.txt", "inside");
  folder.write("box2/out.txt", "outside");
  fs::create_symlink("in.txt", folder.path("box/alias"));
  fs::create_symlink("../box2/out.txt", folder.path("box/link"));
  fs::create_directory_symlink("../box2", folder.path("box/door"));
  const HttpServer server(answer_ok);
  SystemResources::Options options;
  options.policy.confine(folder.path("box"));
  options.policy.map("app://out/", folder.path("box2"));
  SystemResources resources(options);
  CHECK(fetch(resources, folder.uri("box/alias")) == "inside");
  for (const char* name : {"../box2/out.txt", "%2E%2E/box2/out.txt", "link", "door/out.txt",
                           "none/../door/out.txt", "../box2/missing"}) {
    CHECK_THROWS_WITH(fetch(resources, folder.uri("box/") + name), Contains("outside the sandbox"));
  }
  CHECK_THROWS_WITH(fetch(resources, "app://out/out.txt"), Contains("outside the sandbox"));
  CHECK_THROWS_WITH(resources.list(folder.uri("box/*/*")), Contains("outside the sandbox"));
  CHECK_THROWS_WITH(fetch(resources, server.url()), Contains("no request"));
  CHECK_THROWS_WITH(resources.http().post(server.url(), "a/b", "", ""), Contains("no request"));
  CHECK(server.requests().empty());
}

TEST_CASE("HTTP answers stream in, after redirects") {
  const ScratchFolder folder;
  folder.write("local", "");
  const std::string text = numbered_lines();
  const HttpServer server([&](const HttpRequest& request) -> HttpResponse {
    if (request.path == "/old") return redirect_to("new/é.ttl");
    if (request.path == "/done") return redirect_to("/result", 303);
    if (request.path == "/loop") return redirect_to("/loop");
    if (request.path == "/file") return redirect_to(folder.uri("local"));
    if (request.path == "/broken") return {.body = text, .break_after = 1000};
    if (request.path == "/bad") return {.status = 400, .body = "syntax\nerror"};
    return {.body = text, .media_type = "Text/Turtle; charset=\"UTF-8\""};
  });
  SystemResources resources;
  const auto input = resources.open(server.url("/old"), "text/turtle");
  CHECK(input->origin().media_type == "text/turtle");
  CHECK(input->origin().charset == "utf-8");
  CHECK(input->origin().uri.starts_with(server.url("/new/")));
  CHECK(input->read_all() == text);
  CHECK(server.requests().back().header("Accept") == "text/turtle");

  CHECK(resources.http().post(server.url("/old"), "a/b", "query", "")->read_all() == text);
  CHECK(server.requests().back().body == "query");
  CHECK(resources.http().post(server.url("/done"), "a/b", "query", "")->read_all() == text);
  CHECK(server.requests().back().method == "GET");

  CHECK_THROWS_WITH(fetch(resources, server.url("/loop")), Contains("more than 10 times"));
  CHECK_THROWS_WITH(fetch(resources, server.url("/file")), Contains("no http or https"));
  CHECK_THROWS_WITH(fetch(resources, server.url("/broken")), Contains("broke off"));
  CHECK_THROWS_WITH(fetch(resources, server.url("/bad")), Contains("400: syntax error"));
  SystemResources limited({.http = {.largest_body = 100}});
  CHECK_THROWS_WITH(fetch(limited, server.url()), Contains("limit of 100 bytes"));
}

TEST_CASE("HTTPS checks the certificate, and its credentials never travel in the clear") {
  const HttpServer plain(answer_ok);
  const HttpServer server(
      [&](const HttpRequest& request) -> HttpResponse {
        if (request.path == "/down") return redirect_to(plain.url());
        if (request.path == "/broken") return {.body = numbered_lines(), .break_after = 1000};
        return {.status = request.path == "/part" ? 206 : 200, .body = "ok"};
      },
      HttpServer::Security::tls);
  SystemResources wary;
  CHECK_THROWS_WITH(fetch(wary, server.url()), Contains("certificate"));

  const ScratchFolder folder;
  SystemResources trusting(
      {.http = {.credentials = {{.host = "127.0.0.1", .token = "t0"}},
                .authorities_file = folder.write("ca.pem", server.certificate())}});
  CHECK_THROWS_WITH(fetch(trusting, fmt::format("https://localhost:{}/", server.port())),
                    Contains("does not match"));
  CHECK(server.requests().empty());
  CHECK(fetch(trusting, server.url("/down")) == "ok");
  CHECK(server.requests().at(0).header("Authorization") == "Bearer t0");
  CHECK(plain.requests().at(0).header("Authorization").empty());
  CHECK_THROWS_WITH(fetch(trusting, server.url("/broken")), Contains("cannot read"));
  CHECK_THROWS_WITH(fetch(trusting, server.url("/part")), Contains("answered 206"));
}

TEST_CASE("a busy server is tried again, within bounds") {
  std::atomic<int> calls = 0;
  const HttpServer server([&](const HttpRequest& request) -> HttpResponse {
    ++calls;
    if (request.path == "/later") return {.status = 429, .headers = {{"Retry-After", "3600"}}};
    return {.status = request.path == "/third" && calls == 3 ? 200 : 503, .body = "ok"};
  });
  SystemResources resources({.http = {.retry_wait = std::chrono::milliseconds(1)}});
  CHECK(fetch(resources, server.url("/third")) == "ok");
  calls = 0;
  CHECK_THROWS_AS(fetch(resources, server.url("/never")), HttpError);
  CHECK(calls.exchange(0) == 4);
  CHECK_THROWS_WITH(fetch(resources, server.url("/later")), Contains("429"));
  CHECK(calls == 1);
}

TEST_CASE("a silent server times out, and the wait can be interrupted") {
  std::promise<void> release;
  const HttpServer server([released = release.get_future().share()](const HttpRequest&) {
    released.wait();
    return HttpResponse{};
  });
  SystemResources impatient({.http = {.stall_timeout = std::chrono::milliseconds(20)}});
  CHECK_THROWS_WITH(fetch(impatient, server.url()), Contains("sent nothing for 0.02 s"));
  SystemResources interrupted({.check_interrupt = [] { throw FatalError(Error("", "stop")); }});
  CHECK_THROWS_AS(fetch(interrupted, server.url()), FatalError);
  release.set_value();
}

TEST_CASE("credentials go to their own host alone, and into no message") {
  const HttpServer other(answer_ok);
  const HttpServer home([&](const HttpRequest& request) {
    return request.path == "/denied" ? HttpResponse{.status = 401} : redirect_to(other.url());
  });
  const std::string host = fmt::format("127.0.0.1:{}", home.port());
  const auto sent = [](const HttpServer& server) {
    return server.requests().back().header("Authorization");
  };

  SystemResources bearer({.http = {.credentials = {{.host = host, .token = "t0"}}}});
  CHECK(fetch(bearer, home.url()) == "ok");
  CHECK(sent(home) == "Bearer t0");
  CHECK(sent(other).empty());

  SystemResources tls_only({.http = {.credentials = {{.host = "https://" + host, .user = "u"}}}});
  CHECK(fetch(tls_only, home.url()) == "ok");
  CHECK(sent(home).empty());

  const ScratchFolder folder;
  SystemResources netrc(
      {.http = {.netrc_file = folder.write("netrc", "machine 127.0.0.1 login u password p\n")}});
  CHECK(fetch(netrc, home.url()) == "ok");
  CHECK(sent(home) == "Basic dTpw");

  SystemResources plain;
  CHECK(fetch(plain, "http://u:p@" + host + "/") == "ok");
  CHECK(sent(home) == "Basic dTpw");
  CHECK(sent(other).empty());
  CHECK_THROWS_WITH(fetch(plain, "http://u:hidden@" + host + "/denied?a=1&api_key=hidden"),
                    Contains("401") && !Contains("hidden"));
  CHECK(display_address("app://u:hid/den@host/a") == "app://u@host/a");
  CHECK(display_address("app://host:1/a@b") == "app://host:1/a@b");
}

TEST_CASE("a file is replaced whole or not at all") {
  const ScratchFolder folder;
  const std::string path = folder.write("out", "old");
  fs::permissions(path, fs::perms(0640));
  open_destination(path)->write(numbered_lines());
  CHECK(folder.read("out") == "old");

  // To a writer, a size limit is a full disk.
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{.rlim_cur = 1000, .rlim_max = before.rlim_max};
  std::string failure;
  setrlimit(RLIMIT_FSIZE, &small);
  try {
    save(path, numbered_lines());
  } catch (const FatalError& error) {
    failure = error.message();
  }
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK_THAT(failure, Contains("cannot write"));
  CHECK(folder.read("out") == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);

  fs::create_symlink("out", folder.path("link"));
  save(folder.path("link"), "new");
  CHECK(folder.read("out") == "new");
  CHECK(fs::is_symlink(folder.path("link")));
  CHECK(fs::status(path).permissions() == fs::perms(0640));
  CHECK_THROWS_AS(open_destination(folder.path("missing/out")), FatalError);
  CHECK_THROWS_AS(open_destination(folder.path()), FatalError);
}

TEST_CASE("a pipe is written in place, and its closing is told apart") {
  const ScratchFolder folder;
  const std::string path = folder.path("pipe");
  REQUIRE(mkfifo(path.c_str(), 0600) == 0);
  Descriptor reader(open(path.c_str(), O_RDONLY | O_NONBLOCK));
  const auto destination = open_destination(path);
  destination->write("abc");
  destination->flush();
  std::string bytes(3, ' ');
  CHECK(read(reader.get(), bytes.data(), bytes.size()) == 3);
  CHECK(bytes == "abc");
  reader = Descriptor();
  destination->write("more");
  CHECK_THROWS_AS(destination->commit(), ClosedPipe);
}

}  // namespace
}  // namespace xsparql::io
