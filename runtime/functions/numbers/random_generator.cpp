#include <random>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/function.hpp"
#include "runtime/sources/context.hpp"

// A seed gives the same numbers on every machine. The standard fixes what its engines give, but not
// its distributions or its shuffle, so those are not used.
namespace xsparql {
namespace {

// Knuth's 64-bit generator. Its state is small enough to copy into each function item.
using GeneratorEngine =
    std::linear_congruential_engine<std::uint64_t, 6364136223846793005U, 1442695040888963407U, 0>;

// In [0, 1), from the high bits, which are the good ones.
double draw_fraction(GeneratorEngine& engine) {
  return static_cast<double>(engine() >> 11U) * 0x1p-53;
}

GeneratorEngine engine_from_text(std::string_view text) {
  const std::vector<unsigned char> bytes(text.begin(), text.end());
  std::seed_seq seeds(bytes.begin(), bytes.end());
  return GeneratorEngine(seeds);
}

// Every call without a seed in one run gives the same generator.
struct UnseededGenerator {
  UnseededGenerator() {
    std::random_device device;
    std::seed_seq seeds{device(), device()};
    engine.seed(seeds);
  }
  GeneratorEngine engine;
};

Item generator_map(GeneratorEngine engine);

class NextGenerator final : public Function {
 public:
  explicit NextGenerator(GeneratorEngine engine) : engine_(engine) {}

  Name name() const override { return {}; }
  const Signature& signature() const override {
    static const Signature signature = [] {
      auto entries = std::make_shared<Signature>(
          Signature{{SequenceType::of(Type::string)}, SequenceType::of(Type::none)});
      return Signature{{}, {{.type = Type::map, .signature = std::move(entries)}, Occurrence::one}};
    }();
    return signature;
  }
  Sequence invoke(Context& /*context*/, std::span<Sequence> /*arguments*/) const override {
    return generator_map(engine_);
  }

 private:
  GeneratorEngine engine_;
};

class RandomPermutation final : public Function {
 public:
  explicit RandomPermutation(GeneratorEngine engine) : engine_(engine) {}

  Name name() const override { return {}; }
  const Signature& signature() const override {
    static const Signature signature{{SequenceType()}, SequenceType()};
    return signature;
  }
  Sequence invoke(Context& /*context*/, std::span<Sequence> arguments) const override {
    std::vector<Item> items(arguments[0].begin(), arguments[0].end());
    // A stream of its own, or the order would give away the numbers that `next` is to draw.
    GeneratorEngine engine = engine_;
    engine = engine_from_text(std::to_string(engine()));
    for (std::size_t left = items.size(); left > 1; --left) {
      const auto chosen =
          static_cast<std::size_t>(draw_fraction(engine) * static_cast<double>(left));
      std::swap(items[chosen], items[left - 1]);
    }
    return Sequence(std::move(items));
  }

 private:
  GeneratorEngine engine_;
};

Item generator_map(GeneratorEngine engine) {
  MapBuilder map;
  map.put(Item::string("number"), Item::floating(draw_fraction(engine)));
  map.put(Item::string("next"), make<NextGenerator>(engine)->item());
  map.put(Item::string("permute"), make<RandomPermutation>(engine)->item());
  return std::move(map).finish();
}

One<Type::map> fn_random_number_generator(const Call& call,
                                          const Trailing<std::optional<Atomic>>& seed) {
  if (seed && *seed) return generator_map(engine_from_text(string_of(**seed)));
  return generator_map(call.context.state<UnseededGenerator>().engine);
}

}  // namespace

void add_random_generator(FunctionLibrary& library) {
  library.add<fn_random_number_generator>(
      {.name = "fn:random-number-generator",
       .summary = "A map with a random `number`, a function to `permute` a sequence, and one that "
                  "gives the `next` such map."});
}

}  // namespace xsparql
