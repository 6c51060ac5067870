#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "lp/support/file.hpp"
#include "lp/support/random.hpp"
#include "tests/fuzz/targets.hpp"

namespace eblow::fuzz {
namespace {

// Files named seed-* are valid, and are also tried with random damage. The others are findings.
void replay(const std::string& folder, bool (*target)(std::string_view)) {
  constexpr int kMutants = 150;
  int seeds = 0;
  for (const auto& entry : std::filesystem::directory_iterator(EBLOW_CORPUS_DIR "/" + folder)) {
    SCOPED_TRACE(entry.path().string());
    const std::string bytes = read_file(entry.path());
    const bool is_accepted = target(bytes);
    if (!entry.path().filename().string().starts_with("seed-")) continue;
    EXPECT_TRUE(is_accepted);
    ++seeds;
    Random random(bytes.size());
    for (int trial = 0; trial < kMutants; ++trial) {
      std::string mutant = bytes;
      mutant[random.below(bytes.size())] = random.pick(bytes);
      if (random.chance(0.2)) mutant.erase(random.below(bytes.size()), random.between(1, 40));
      EXPECT_NO_THROW(target(mutant)) << trial;
    }
  }
  EXPECT_GT(seeds, 0);
}

TEST(Corpus, Tables) { replay("table", table); }
TEST(Corpus, Plans) { replay("plan", plan); }
TEST(Corpus, Models) { replay("mps", mps); }
TEST(Corpus, LpModels) { replay("cplex", cplex); }
TEST(Corpus, Bases) { replay("basis", basis); }
TEST(Corpus, Layouts) { replay("gds", gds); }
TEST(Corpus, OasisLayouts) { replay("oasis", oasis); }

}  // namespace
}  // namespace eblow::fuzz
