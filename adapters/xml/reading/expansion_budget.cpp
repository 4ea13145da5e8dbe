#include "adapters/xml/reading/expansion_budget.hpp"

#include <new>
#include <utility>
#include <xercesc/util/PlatformUtils.hpp>

namespace xsparql::xml {

ExpansionBudget::~ExpansionBudget() {
  for (Block* block = live_.next; block != &live_;) {
    ::operator delete(std::exchange(block, block->next));
  }
}

void ExpansionBudget::earn(std::size_t input_bytes) {
  // A reference can be three bytes long, and takes about ten allocations.
  constexpr std::int64_t allocations_per_byte = 10;
  const auto size = static_cast<std::int64_t>(input_bytes);
  output_ += growth_limit * size;
  memory_ += growth_limit * size;
  allocations_ += allocations_per_byte * size;
}

void ExpansionBudget::exhaust() {
  // Xerces may allocate while it unwinds.
  if (!std::exchange(is_exhausted_, true)) throw Exhausted();
}

xercesc::MemoryManager* ExpansionBudget::getExceptionMemoryManager() {
  return xercesc::XMLPlatformUtils::fgMemoryManager;
}

void* ExpansionBudget::allocate(XMLSize_t size) {
  take(allocations_, 1);
  take(memory_, size);
  auto* block = new (::operator new(sizeof(Block) + size)) Block{&live_, live_.next, size};
  live_.next->previous = block;
  live_.next = block;
  return block + 1;
}

void ExpansionBudget::deallocate(void* memory) {
  if (memory == nullptr) return;
  Block* block = static_cast<Block*>(memory) - 1;
  block->previous->next = block->next;
  block->next->previous = block->previous;
  memory_ += static_cast<std::int64_t>(block->size);
  ::operator delete(block);
}

}  // namespace xsparql::xml
