#include "adapters/xml/reading/expansion_budget.hpp"

#include <new>
#include <utility>
#include <xercesc/internal/XMLReader.hpp>
#include <xercesc/util/PlatformUtils.hpp>

namespace xsparql::xml {
namespace {

// Xerces puts a pointer to its allocator before each object.
std::size_t reader_allocation_size() {
  return sizeof(xercesc::XMLReader) +
         xercesc::XMLPlatformUtils::alignPointerForNewBlockAllocation(sizeof(void*));
}

}  // namespace

ExpansionBudget::~ExpansionBudget() {
  for (Block* block = live_.next; block != &live_;) {
    ::operator delete(std::exchange(block, block->next));
  }
  while (spare_readers_ != nullptr) {
    ::operator delete(std::exchange(spare_readers_, spare_readers_->next));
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
  if (refuse_) std::exchange(refuse_, nullptr)();
}

xercesc::MemoryManager* ExpansionBudget::getExceptionMemoryManager() {
  return xercesc::XMLPlatformUtils::fgMemoryManager;
}

void* ExpansionBudget::allocate(XMLSize_t size) {
  take(allocations_, 1);
  take(memory_, size);
  void* memory = spare_readers_ != nullptr && size == spare_readers_->size
                     ? std::exchange(spare_readers_, spare_readers_->next)
                     : ::operator new(sizeof(Block) + size);
  auto* block = new (memory) Block{&live_, live_.next, size};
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
  if (block->size == reader_allocation_size()) {
    block->next = std::exchange(spare_readers_, block);
  } else {
    ::operator delete(block);
  }
}

}  // namespace xsparql::xml
