#include "osp/rows/paper/assignment.hpp"

#include <limits>
#include <utility>

namespace eblow::osp::rows {
namespace {

// Invariant: no cost is below its seeker's and its place's prices together, and a matched pair's
// equals them.
class Matcher {
 public:
  explicit Matcher(const std::vector<std::vector<double>>& costs)
      : costs_(costs),
        place_of_(costs.size(), kNobody),
        holder_(costs.front().size(), kNobody),
        place_price_(holder_.size()) {}

  // Dijkstra's search for the cheapest chain of seekers that move on to make room.
  void seat(int newcomer) {
    const int places = static_cast<int>(holder_.size());
    std::vector<double> distance(places, std::numeric_limits<double>::infinity());
    std::vector<int> reached_by(places);
    std::vector<char> is_settled(places);
    int place = kNobody;
    for (int seeker = newcomer; seeker != kNobody; seeker = holder_[place]) {
      const std::vector<double>& costs = costs_[seeker];
      const double base =
          place == kNobody ? 0 : distance[place] - (costs[place] - place_price_[place]);
      place = kNobody;
      for (int other = 0; other < places; ++other) {
        if (is_settled[other] != 0) continue;
        const double through = base + costs[other] - place_price_[other];
        if (through < distance[other]) {
          distance[other] = through;
          reached_by[other] = seeker;
        }
        if (place == kNobody || distance[other] < distance[place]) place = other;
      }
      is_settled[place] = 1;
    }
    for (int other = 0; other < places; ++other) {
      if (is_settled[other] != 0) place_price_[other] += distance[other] - distance[place];
    }
    while (place != kNobody) {
      holder_[place] = reached_by[place];
      place = std::exchange(place_of_[reached_by[place]], place);
    }
  }

  const std::vector<int>& places() const { return place_of_; }

 private:
  static constexpr int kNobody = -1;

  const std::vector<std::vector<double>>& costs_;
  std::vector<int> place_of_;
  std::vector<int> holder_;
  std::vector<double> place_price_;
};

}  // namespace

std::vector<int> cheapest_matching(const std::vector<std::vector<double>>& costs) {
  if (costs.empty()) return {};
  Matcher matcher(costs);
  for (int seeker = 0; seeker < std::ssize(costs); ++seeker) matcher.seat(seeker);
  return matcher.places();
}

}  // namespace eblow::osp::rows
