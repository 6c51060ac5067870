#include "osp/job/match/packing.hpp"

#include <gtest/gtest.h>

#include <set>

#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout {
namespace {

// Small squares in a row, and matches that each take a few which lie close together.
CoverProblem random_cover_problem(Random& random) {
  CoverProblem problem;
  const int elements = random.between(4, 14);
  for (Coord i = 0; i < elements; ++i) {
    problem.elements.push_back({static_cast<float>(random.between(1, 3))});
    problem.boxes.push_back({{10 * i, 0}, {10 * i + 5, 5}});
  }
  problem.first_piece = elements;
  for (int first = 0; first + 1 < elements && problem.matches.size() < 10;
       first += random.below(3)) {
    std::set<int> members{first, first + 1};
    for (int i = 0; i < 2; ++i) members.insert(std::min(first + random.below(5), elements - 1));
    CoverProblem::Match& match = problem.matches.emplace_back();
    match.shot = {problem.boxes[first].low, static_cast<std::int32_t>(problem.matches.size() - 1)};
    match.first = problem.members.size();
    match.size = members.size();
    for (const int member : members) {
      problem.members.push_back(member);
      match.worth += problem.elements[member].shots;
    }
  }
  return problem;
}

// Of the matches whose bits are set; infinite if two share an element.
float shots_of_choice(const CoverProblem& problem, unsigned choice) {
  float shots = 0;
  for (const CoverProblem::Element& element : problem.elements) shots += element.shots;
  unsigned taken = 0;
  for (std::size_t i = 0; i < problem.matches.size(); ++i) {
    if ((choice >> i & 1) == 0) continue;
    shots += 1 - problem.matches[i].worth;
    for (const std::uint32_t member : problem.members_of(problem.matches[i])) {
      if ((taken >> member & 1) != 0) return Packing::kBanned;
      taken |= 1U << member;
    }
  }
  return shots;
}

TEST(Packing, ImprovesTinyProblemsToWhatEnumerationFinds) {
  int missed = 0;
  for (const int seed : osp::testing::layout_seeds(100)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CoverProblem problem = random_cover_problem(random);
    float best = Packing::kBanned;
    for (unsigned choice = 0; choice < 1U << problem.matches.size(); ++choice) {
      best = std::min(best, shots_of_choice(problem, choice));
    }

    Packing packing(problem, problem.matches.size(), 200);
    const auto shots = [&] {
      unsigned choice = 0;
      for (const std::uint32_t match : packing.chosen()) choice |= 1U << match;
      return shots_of_choice(problem, choice);
    };
    packing.fill_greedily(std::vector<float>(problem.matches.size(), 1));
    for (int pass = 0; pass < 4; ++pass) {
      const float before = shots();
      ASSERT_LT(before, Packing::kBanned);
      packing.improve(pass);
      ASSERT_LE(shots(), before);
    }
    missed += shots() > best ? 1 : 0;
  }
  EXPECT_LE(missed, 5);  // its beam is narrow
}

}  // namespace
}  // namespace eblow::osp::layout
