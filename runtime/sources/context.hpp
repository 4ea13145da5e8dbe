#pragma once

#include <atomic>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "runtime/model/error.hpp"
#include "runtime/model/sequence.hpp"

namespace xsparql {

class Databases;
class Endpoints;
class RdfStore;
class RdfSyntax;
class RecordFormats;
class Resources;
class XmlSyntax;

// What one run may use of the machine.
struct Allowance {
  std::uint64_t memory = std::numeric_limits<std::uint64_t>::max();  // In bytes.
  unsigned threads = 1;
};

// The adapters of one run.
struct Services {
  Resources* resources = nullptr;
  XmlSyntax* xml = nullptr;
  RecordFormats* records = nullptr;
  RdfSyntax* rdf = nullptr;
  RdfStore* store = nullptr;
  Databases* databases = nullptr;
  Endpoints* endpoints = nullptr;
  // Takes warnings and fn:trace output, as whole lines.
  std::function<void(std::string_view)> log;
  Allowance allowance;
};

// All that one run knows and remembers. No item of the run may outlive it.
class Context {
 public:
  explicit Context(Services services);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  const Services& services() const { return services_; }
  const Allowance& allowance() const { return services_.allowance; }
  // The xs:dateTimeStamp at which the run began, in UTC.
  const Item& now() const { return now_; }
  void warn(const Error& warning) const;

  // Keeps an object to the end of the run, which makes its items free to copy. For sources that
  // are loaded once.
  void pin(const Object& object);

  // A blank node that differs from every other one.
  Item fresh_blank();
  // A prefix that sets the blank node labels of one source apart from all others.
  std::string fresh_label_prefix();

  // The run's one T, made on first use: where a family of functions keeps its cache.
  template <class T>
  T& state() {
    static const std::size_t index = next_state_index();
    if (index >= states_.size()) states_.resize(index + 1);
    if (!states_[index]) states_[index] = std::make_shared<T>();
    return *static_cast<T*>(states_[index].get());
  }

  // From any thread, or a signal handler. The reason must outlive the run.
  void interrupt(const char* reason) { interruption_.store(reason, std::memory_order_relaxed); }
  bool is_interrupted() const { return interruption_.load(std::memory_order_relaxed) != nullptr; }
  // Every long loop calls this.
  void check_interrupt() const {
    if (is_interrupted()) throw_interruption();
  }

 private:
  static std::size_t next_state_index();
  [[noreturn]] void throw_interruption() const;

  Services services_;
  Item now_;
  std::vector<Ref<const Object>> pinned_;
  std::vector<std::shared_ptr<void>> states_;
  std::uint64_t blanks_ = 0;
  std::uint64_t label_prefixes_ = 0;
  std::atomic<const char*> interruption_{nullptr};
};

}  // namespace xsparql
