#include "xsparql/server.hpp"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <ostream>
#include <thread>

#include "carried_files.hpp"
#include "folders.hpp"
#include "messages.hpp"
#include "routes.hpp"
#include "workbench.hpp"

namespace xsparql::server {
namespace {

constexpr std::chrono::seconds default_timeout{60};

// The module stays loaded for the rest of the process. CMakeLists.txt says why it is one.
std::unique_ptr<Listener> load_listener() {
  const std::string_view module = carried_file("transport").value();
  const int file = ::memfd_create("xsparql-transport", MFD_CLOEXEC);
  if (file < 0 || ::write(file, module.data(), module.size()) != std::ssize(module))
    throw failure(std::string("cannot load the HTTP server: ") + std::strerror(errno));
  void* const handle = ::dlopen(("/proc/self/fd/" + std::to_string(file)).c_str(), RTLD_NOW);
  void* const entry = handle == nullptr ? nullptr : ::dlsym(handle, "xsparql_new_listener");
  if (entry == nullptr) {
    throw failure(std::string("cannot load the HTTP server: ") + ::dlerror(),
                  "it needs the shared library cpp-httplib");
  }
  return std::unique_ptr<Listener>(reinterpret_cast<decltype(&xsparql_new_listener)>(entry)());
}

int bind_port(Listener& listener, std::uint16_t wanted) {
  const int port = listener.bind(wanted);
  if (port >= 0) return port;
  const std::string reason = std::strerror(errno);
  throw failure("cannot listen on port " + std::to_string(wanted) + ": " + reason,
                "choose another with --port N, or any free one with --port 0");
}

// The data is the user's own choice, so it may lie anywhere, and may take its time.
RdfData load_data(Settings settings) {
  settings.options.sandbox.clear();
  settings.limits.timeout.reset();
  return RdfData(settings.options, settings.limits);
}

void listen_until_cancelled(Listener& listener, const Settings& settings) {
  const std::jthread stopper([&](const std::stop_token& is_done) {
    while (!is_done.stop_requested()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
      if (settings.limits.cancelled->load()) listener.stop();
    }
  });
  listener.listen([&](const Request& request) { return respond(request, settings); });
  if (!settings.limits.cancelled->load())
    throw failure("the server can accept no more connections");
}

}  // namespace

void serve(Settings settings, std::ostream& out) {
  std::string& folder = settings.options.sandbox;
  folder = real_folder(folder.empty() ? "." : folder);
  // A port that is taken shows before the data has been waited for.
  const std::unique_ptr<Listener> listener = load_listener();
  const std::string address =
      "http://127.0.0.1:" + std::to_string(bind_port(*listener, settings.port)) + '/';
  const RdfData data = load_data(settings);
  settings.limits.dataset = &data;
  // These were for the data. A program of the page's chooses its own.
  settings.options.from.clear();
  settings.options.entail.clear();
  settings.options.rules.clear();
  // No program is to read the terminal, as the file `-`.
  if (std::freopen("/dev/null", "r", stdin) == nullptr) throw failure("cannot open /dev/null");
  if (!settings.limits.timeout) settings.limits.timeout = default_timeout;

  out << "Workbench  " << address << (has_page() ? "" : "  (not built; it says how to get it)")
      << "\nEndpoint   " << address << "sparql\nFolder     " << folder << '\n'
      << std::flush;
  listen_until_cancelled(*listener, settings);
}

}  // namespace xsparql::server
