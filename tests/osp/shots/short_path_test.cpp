#include "osp/shots/short_path.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "osp/shots/neighbours.hpp"

namespace eblow::osp::shots {
namespace {

// Even, in far clusters, or on so few places that many coincide.
std::vector<Spot> random_spots(unsigned seed, int count) {
  std::mt19937 random(seed);
  const auto next = [&] {
    if (seed % 3 == 2) return static_cast<double>(random() % 9);
    const auto near = static_cast<double>(random() % 1000);
    return seed % 3 == 0 ? near : near + static_cast<double>(random() % 3) * 2e4;
  };
  std::vector<Spot> spots(count);
  for (Spot& spot : spots) spot = {next(), next()};
  return spots;
}

double spanning_tree_length(std::vector<Spot> left) {
  std::vector<double> away(left.size(), 1e99);
  away[0] = 0;
  double length = 0;
  while (!left.empty()) {
    const auto nearest = std::ranges::min_element(away) - away.begin();
    const Spot joined = left[nearest];
    length += away[nearest];
    left.erase(left.begin() + nearest);
    away.erase(away.begin() + nearest);
    for (std::size_t i = 0; i < left.size(); ++i) {
      away[i] = std::min(away[i], distance(joined, left[i]));
    }
  }
  return length;
}

// Also expects that it visits each spot once.
double short_path_length(const std::vector<Spot>& spots) {
  std::vector<std::uint32_t> path = short_path(spots, [] {});
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i)
    length += distance(spots[path[i - 1]], spots[path[i]]);
  std::vector<std::uint32_t> all(spots.size());
  std::iota(all.begin(), all.end(), 0);
  std::ranges::sort(path);
  EXPECT_EQ(path, all);
  return length;
}

TEST(ShortPath, NeighboursMatchBruteForce) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const std::vector<Spot> spots = random_spots(seed, 1 + 3 * static_cast<int>(seed));
    const std::vector<Neighbours> found = find_neighbours(spots, [] {});
    for (std::size_t i = 0; i < spots.size(); ++i) {
      std::vector<double> wanted;
      std::vector<double> got;
      for (std::size_t j = 0; j < spots.size(); ++j) {
        if (j != i) wanted.push_back(distance(spots[i], spots[j]));
      }
      std::ranges::sort(wanted);
      wanted.resize(std::min(wanted.size(), Neighbours::kMost));
      for (const std::uint32_t j : found[i].all()) got.push_back(distance(spots[i], spots[j]));
      ASSERT_EQ(got, wanted) << "seed " << seed;
    }
  }
}

TEST(ShortPath, StaysNearTheSpanningTree) {
  for (unsigned seed = 0; seed < 9; ++seed) {
    const std::vector<Spot> spots = random_spots(seed, 400);
    EXPECT_LE(short_path_length(spots), 1.4 * spanning_tree_length(spots)) << "seed " << seed;
  }
}

TEST(ShortPath, IsTheShortestOnALineAndNearlySoOnAGrid) {
  for (const int count : {0, 1, 2, 3, 50}) {
    std::vector<Spot> line(count);
    for (int i = 0; i < count; ++i) line[i].x = i * 7 % count;
    EXPECT_EQ(short_path_length(line), std::max(count - 1, 0));
  }
  std::vector<Spot> grid;
  for (int x = 0; x < 30; ++x) {
    for (int y = 0; y < 20; ++y) grid.push_back({1.0 * x, 1.0 * y});
  }
  EXPECT_NEAR(short_path_length(grid), 599, 30);
}

}  // namespace
}  // namespace eblow::osp::shots
