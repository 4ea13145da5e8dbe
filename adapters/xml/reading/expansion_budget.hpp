#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <xercesc/framework/MemoryManager.hpp>

namespace xsparql::xml {

// Keeps what a DTD's entities and defaults make of a document in proportion to its size.
//
// Xerces' own limit counts references, which large honest documents have millions of, and misses
// those inside the DTD. It reports nothing while it expands an attribute, but it does allocate, so
// this stands in as its allocator.
class ExpansionBudget final : public xercesc::MemoryManager {
 public:
  // How many times its size a document may grow to, beyond a start that any document has.
  static constexpr std::int64_t growth_limit = 100;

  // Calls `refuse`, which throws, once the budget is spent.
  explicit ExpansionBudget(std::function<void()> refuse) : refuse_(std::move(refuse)) {}
  // Frees what Xerces lost when it was stopped.
  ~ExpansionBudget() override;

  void earn(std::size_t input_bytes);
  void spend(std::size_t output_bytes) { take(output_, output_bytes); }

  xercesc::MemoryManager* getExceptionMemoryManager() override;
  void* allocate(XMLSize_t size) override;
  void deallocate(void* memory) override;

 private:
  struct alignas(std::max_align_t) Block {
    Block* previous;
    Block* next;
    std::size_t size;
  };

  void take(std::int64_t& allowance, std::size_t amount) {
    allowance -= static_cast<std::int64_t>(amount);
    if (allowance < 0) exhaust();
  }
  void exhaust();

  std::function<void()> refuse_;
  Block live_{&live_, &live_, 0};
  std::int64_t output_ = std::int64_t{16} << 20U;
  std::int64_t memory_ = std::int64_t{64} << 20U;
  std::int64_t allocations_ = 500'000;
  // Each reference takes a large XMLReader, which malloc would hand back to the system each time.
  Block* spare_readers_ = nullptr;
};

}  // namespace xsparql::xml
