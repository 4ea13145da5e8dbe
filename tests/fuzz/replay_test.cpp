#include <catch2/catch.hpp>
#include <filesystem>

#include "target.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::fuzz {

TEST_CASE("the fuzzers' kept inputs are read or refused, and break no law") {
  const auto [name, target] = GENERATE(table<std::string, void (*)(std::string_view)>({
      {"annotations", annotations},
      {"compiler", compiler},
      {"csv", csv},
      {"json_path", json_path},
      {"rdf_xml", rdf_xml},
      {"store_file", store_file},
      {"templates", templates},
  }));
  const std::string folder = "tests/fuzz/inputs/" + name;
  REQUIRE_FALSE(std::filesystem::is_empty(folder));
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    INFO(file.path());
    CHECK_NOTHROW(target(testing::read_file(file.path())));
  }
}

}  // namespace xsparql::fuzz
