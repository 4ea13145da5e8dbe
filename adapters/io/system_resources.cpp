#include "adapters/io/system_resources.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>

#include "adapters/io/addresses.hpp"
#include "adapters/io/compression.hpp"
#include "adapters/io/descriptor.hpp"
#include "adapters/io/glob.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::io {
namespace {

class FileInput final : public Input {
 public:
  FileInput(Descriptor file, Origin origin, const InterruptCheck& check_interrupt)
      : Input(std::move(origin)), file_(std::move(file)), check_interrupt_(check_interrupt) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    while (!has_ended_) {
      if (check_interrupt_) check_interrupt_();
      if (origin().path.empty() && !wait_for_stream()) continue;
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count > 0) return static_cast<std::size_t>(count);
      // A terminal would wait again after its end.
      has_ended_ = count == 0;
      if (count < 0 && errno != EINTR && errno != EAGAIN) {
        throw Error("", "cannot read {}: {}", origin().name, system_reason());
      }
    }
    return 0;
  }

  // A silent pipe must not keep a time limit from ending the run.
  bool wait_for_stream() const {
    constexpr int poll_milliseconds = 100;
    pollfd request{.fd = file_.get(), .events = POLLIN};
    return poll(&request, 1, poll_milliseconds) > 0;
  }

  Descriptor file_;
  const InterruptCheck& check_interrupt_;
  bool has_ended_ = false;
};

// Gives each file one spelling. A file has no query, so a `?` is part of its name or a wildcard.
std::string normal_uri(std::string_view uri) {
  const std::string_view address = without_fragment(uri);
  const std::optional<std::string> path =
      uri_to_path(percent_encode(address, [](unsigned char c) { return c != '?'; }));
  if (!path) return resolve_uri(uri, uri);
  return path_to_uri(absolute_path(*path)).append(uri.substr(address.size()));
}

// Turns Saxon's way to filter a folder into a glob.
std::string with_selection_as_glob(const std::string& path) {
  const std::size_t mark = std::min(path.find("?select="), path.find("?recurse="));
  if (mark == std::string::npos) return path;
  std::string_view names = "*";
  std::string_view depth;
  for (std::string_view rest = std::string_view(path).substr(mark); !rest.empty();) {
    const std::string_view option = rest.substr(1, rest.find_first_of(";&", 1) - 1);
    rest.remove_prefix(option.size() + 1);
    if (option.starts_with("select=")) {
      names = option.substr(option.find('=') + 1);
    } else if (option == "recurse=yes") {
      depth = "**/";
    } else if (option != "recurse=no") {
      throw Error("", "{} is no option of a folder", excerpt(option))
          .hint("there are select=PATTERN and recurse=yes");
    }
  }
  return absolute_path(fmt::format("{}/{}{}", path.substr(0, mark), depth, names));
}

// The start of a URI that leads to a folder. Both end in a slash.
std::string address_of_folder(const std::string& folder, std::string address,
                              const AccessPolicy& policy) {
  address.erase(std::min(address.find('?'), address.size()));
  if (!address.ends_with('/')) address += '/';
  while (!address.empty()) {
    const std::optional<AccessPolicy::Target> target = policy.route(address);
    if (target && absolute_path(target->path + '/') == folder) return address;
    address.pop_back();
    address.erase(address.rfind('/') + 1);
  }
  return path_to_uri(folder);
}

[[noreturn]] void refuse_scheme(std::string_view uri) {
  throw Error("", "cannot read {}: only file, http and https addresses can be read",
              display_address(uri))
      .hint("--resolve PREFIX=PATH reads other addresses from files");
}

}  // namespace

SystemResources::SystemResources(Options options)
    : policy_(std::move(options.policy)),
      check_interrupt_(std::move(options.check_interrupt)),
      prefetcher_(policy_, options.http, check_interrupt_),
      http_(policy_, std::move(options.http), check_interrupt_),
      may_read_standard_input_(options.standard_input) {}

void SystemResources::add(std::string_view name, Opener open) {
  served_.insert_or_assign(locate(name, ""), std::move(open));
}

void SystemResources::add_text(std::string_view name, Text text) {
  add(name, [text = std::move(text)](Input::Origin origin) {
    origin.media_type = text.media_type;
    origin.charset = text.charset;
    return std::make_unique<MemoryInput>(text.bytes, std::move(origin));
  });
}

bool SystemResources::has(const std::string& uri) const {
  if (served_.contains(uri)) return true;
  const std::optional<AccessPolicy::Target> target = policy_.route(uri);
  if (!target || target->path.empty()) return target.has_value();
  if (!policy_.allows(target->path)) return false;
  if (fixed_part(target->path) == target->path) return ::access(target->path.c_str(), F_OK) == 0;
  try {
    return !matching_files(with_selection_as_glob(target->path), policy_).empty();
  } catch (const Error&) {
    return false;
  }
}

std::string SystemResources::locate(std::string_view reference, std::string_view base) {
  if (reference == "-") return std::string(standard_input_uri);
  if (has_scheme(reference)) {
    std::string uri = normal_uri(reference);
    if (served_.contains(uri) || policy_.route(uri) ||
        reference.find(":/") != std::string_view::npos)
      return uri;
    // What is no address that can be read may be a file's name with a colon in it.
    std::string file = locate("./" + std::string(reference), base);
    return uri_to_path(file) && has(file) ? file : uri;
  }
  const std::string here = path_to_uri(absolute_path(""));
  const std::string start = resolve_uri(base, here);
  std::string meant = normal_uri(resolve_uri(reference, start));
  if (reference.empty() || !uri_to_path(start) || has(meant)) return meant;

  // It may be a path in which `%` and `#` stand for themselves.
  const std::string literal =
      percent_encode(reference, [](unsigned char c) { return c != '%' && c != '#'; });
  for (const std::string& other :
       {resolve_uri(literal, start), resolve_uri(reference, here), resolve_uri(literal, here)}) {
    if (std::string uri = normal_uri(other); has(uri)) return uri;
  }
  return meant;
}

std::unique_ptr<Input> SystemResources::open(const std::string& uri, std::string_view accept) {
  Input::Origin origin{.uri = std::string(without_fragment(uri)), .extension = extension_of(uri)};
  if (const auto found = served_.find(origin.uri); found != served_.end()) {
    const std::optional<std::string> path = uri_to_path(uri);
    origin.name = path ? display_path(*path) : display_address(uri);
    return decompress(found->second(std::move(origin)));
  }
  if (uri == standard_input_uri) return decompress(open_standard_input());
  const std::optional<AccessPolicy::Target> target = policy_.route(uri);
  if (!target) refuse_scheme(uri);
  if (!target->path.empty()) return decompress(open_file(target->path, std::move(origin)));
  policy_.check_request(uri, "--resolve PREFIX=PATH reads such addresses from files");
  std::unique_ptr<Input> fetched = prefetcher_.take(uri, accept);
  return fetched ? std::move(fetched) : http_.get(uri, accept);
}

void SystemResources::announce(std::span<const Request> requests) {
  std::vector<Request> remote;
  for (const Request& request : requests) {
    const std::optional<AccessPolicy::Target> target = policy_.route(request.uri);
    if (target && target->path.empty() && !served_.contains(request.uri)) remote.push_back(request);
  }
  prefetcher_.announce(remote);
}

std::unique_ptr<Input> SystemResources::open_file(const std::string& path,
                                                  Input::Origin origin) const {
  const std::string real = policy_.checked_path(path);
  origin.name = display_path(path);
  origin.uri = without_password(origin.uri);
  if (std::string own = extension_of(path_to_uri(path)); !own.empty()) {
    origin.extension = std::move(own);
  }
  // The sandbox has resolved every link, so one that is there now was put there since.
  const int link_flag = policy_.is_confined() ? O_NOFOLLOW : 0;
  Descriptor file(::open(real.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK | link_flag));
  struct stat status{};
  if (!file.is_open() || ::fstat(file.get(), &status) != 0) {
    throw Error("", "cannot read {}: {}", origin.name, system_reason());
  }
  if (S_ISDIR(status.st_mode)) throw Error("", "cannot read {}: it is a folder", origin.name);
  if (S_ISREG(status.st_mode)) origin.path = real;
  return std::make_unique<FileInput>(std::move(file), std::move(origin), check_interrupt_);
}

std::unique_ptr<Input> SystemResources::open_standard_input() {
  if (!may_read_standard_input_) throw Error("", "standard input cannot be read here");
  if (std::exchange(has_read_standard_input_, true)) {
    throw Error("", "standard input has been read already").hint("save it to a file first");
  }
  Descriptor file(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
  if (!file.is_open()) throw Error("", "cannot read standard input: {}", system_reason());
  return std::make_unique<FileInput>(
      std::move(file), Input::Origin{.name = "<stdin>", .uri = path_to_uri(absolute_path(""))},
      check_interrupt_);
}

std::vector<std::string> SystemResources::list(const std::string& uri) {
  if (served_.contains(uri) || uri == standard_input_uri) return {uri};
  const std::optional<AccessPolicy::Target> target = policy_.route(uri);
  if (!target) refuse_scheme(uri);
  if (target->path.empty()) {
    throw Error("", "cannot list {}: only local folders can be listed", display_address(uri));
  }
  const std::string pattern = with_selection_as_glob(target->path);
  std::vector<std::string> files = matching_files(pattern, policy_);
  if (files.size() == 1 && files[0] == pattern) return {uri};

  // The files keep the address that they were asked for by, even if that is mapped.
  const std::string folder = absolute_path(fixed_part(pattern) + '/');
  const std::string address = address_of_folder(folder, uri, policy_);
  const std::size_t folder_size = path_to_uri(folder).size();
  for (std::string& file : files) file = address + path_to_uri(file).substr(folder_size);
  return files;
}

}  // namespace xsparql::io
