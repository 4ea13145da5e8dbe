#include "runtime/model/interruption.hpp"

#include "runtime/model/supervisor.hpp"

namespace xsparql {
namespace {

const char* pending_reason() {
  const Supervisor* supervisor = Supervisor::current();
  return supervisor == nullptr ? nullptr : supervisor->reason();
}

}  // namespace

Interruption::Interruption(const char* reason) : FatalError(Error("", "{}", reason)) {
  if (pending_reason() != nullptr) Supervisor::current()->set_heeded();
}

void heed_interruption() {
  if (const char* reason = pending_reason()) throw Interruption(reason);
}

Interruption out_of_memory() {
  const char* reason = pending_reason();
  return Interruption(reason != nullptr ? reason : "the system has no more memory");
}

void throw_out_of_memory(SourceSpan span) {
  Interruption interruption = out_of_memory();
  interruption.locate(span);
  throw std::move(interruption);
}

}  // namespace xsparql
