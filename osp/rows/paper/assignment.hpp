#pragma once

#include <vector>

namespace eblow::osp::rows {

// The Hungarian method. costs[i][j] is that of giving place j to seeker i, and there are at least
// as many places as seekers. Returns each seeker's place in a matching of least total cost.
// O(seekers^2 places).
std::vector<int> cheapest_matching(const std::vector<std::vector<double>>& costs);

}  // namespace eblow::osp::rows
