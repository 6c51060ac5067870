#include "osp/shots/short_path.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "osp/shots/neighbours.hpp"

namespace eblow::osp::shots {
namespace {

using Stop = std::uint32_t;  // a spot's index

// Paths that grow together, link by link. At first each spot is one.
class Fragments {
 public:
  explicit Fragments(const std::vector<Spot>& spots)
      : spots_(spots), links_(spots.size(), {kNone, kNone}), ends_(spots.size()) {
    std::iota(ends_.begin(), ends_.end(), 0);
    far_end_ = ends_;
  }

  bool is_one_path() const { return link_count_ + 1 >= spots_.size(); }

  std::vector<Spot> ends() const {
    std::vector<Spot> spots;
    spots.reserve(ends_.size());
    for (const Stop end : ends_) spots.push_back(spots_[end]);
    return spots;
  }

  // Takes the neighbours among ends(). At most one of an end's is its own far end, so some join.
  void join(const std::vector<Neighbours>& neighbours) {
    std::vector<std::tuple<float, Stop, Stop>> offers;
    for (Stop i = 0; i < ends_.size(); ++i) {
      for (const Stop j : neighbours[i].all()) {
        if (j < i && std::ranges::count(neighbours[j].all(), i) > 0) continue;
        offers.emplace_back(distance(spots_[ends_[i]], spots_[ends_[j]]), ends_[i], ends_[j]);
      }
    }
    std::ranges::sort(offers);
    for (const auto& [length, a, b] : offers) {
      if (is_end(a) && is_end(b) && far_end_[a] != b) link(a, b);
    }
    std::erase_if(ends_, [&](Stop stop) { return !is_end(stop); });
  }

  std::vector<Stop> path() const {
    std::vector<Stop> order;
    order.reserve(spots_.size());
    for (Stop before = kNone, stop = ends_.front(); stop != kNone;) {
      order.push_back(stop);
      before = std::exchange(stop, links_[stop][links_[stop][0] == before ? 1 : 0]);
    }
    return order;
  }

 private:
  static constexpr Stop kNone = ~Stop{0};

  bool is_end(Stop stop) const { return links_[stop][1] == kNone; }

  void link(Stop a, Stop b) {
    links_[a][links_[a][0] == kNone ? 0 : 1] = b;
    links_[b][links_[b][0] == kNone ? 0 : 1] = a;
    const Stop first = far_end_[a];
    const Stop last = far_end_[b];
    far_end_[first] = last;
    far_end_[last] = first;
    ++link_count_;
  }

  const std::vector<Spot>& spots_;
  std::vector<std::array<Stop, 2>> links_;
  std::vector<Stop> ends_;
  std::vector<Stop> far_end_;  // of each end's fragment
  std::size_t link_count_ = 0;
};

// Reverses stretches of a path while that shortens it.
class TwoOpt {
 public:
  TwoOpt(const std::vector<Spot>& spots, std::vector<Stop> path)
      : spots_(spots), path_(std::move(path)), place_(path_.size()), waiting_(path_) {
    for (std::size_t i = 0; i < path_.size(); ++i) place_[path_[i]] = static_cast<Place>(i);
  }

  std::vector<Stop> run(const std::vector<Neighbours>& neighbours, const Poll& poll) && {
    for (std::size_t step = 0; !waiting_.empty(); ++step) {
      if (step % kStepsBetweenPolls == 0) poll();
      const Stop stop = waiting_.back();
      waiting_.pop_back();
      if (!improve(stop, neighbours[stop], 1)) improve(stop, neighbours[stop], -1);
    }
    return std::move(path_);
  }

 private:
  using Place = std::int64_t;

  // It keeps the time in a huge field linear.
  static constexpr Place kLongestReversal = 5000;
  // Of the links that go. A smaller gain may be rounding, and could cycle.
  static constexpr double kLeastGain = 1e-6;
  static constexpr std::size_t kStepsBetweenPolls = 4096;

  bool is_on_path(Place place) const { return place >= 0 && place < std::ssize(path_); }

  // To step off either end costs nothing.
  double length(Place a, Place b) const {
    return is_on_path(a) && is_on_path(b) ? distance(spots_[path_[a]], spots_[path_[b]]) : 0;
  }

  // Tries to link the stop to a neighbour, in place of its link on one side.
  bool improve(Stop stop, const Neighbours& neighbours, Place side) {
    const Place a = place_[stop];
    const double old_link = length(a, a + side);
    for (const Stop neighbour : neighbours.all()) {
      const Place b = place_[neighbour];
      const double new_link = length(a, b);
      if (new_link >= old_link) break;
      if (std::abs(a - b) > kLongestReversal) continue;
      const double old_links = old_link + length(b, b + side);
      if (new_link + length(a + side, b + side) >= old_links * (1 - kLeastGain)) continue;
      for (const Place place : {a, a + side, b, b + side}) {
        if (is_on_path(place)) waiting_.push_back(path_[place]);
      }
      reverse(std::min(a, b) + (side > 0 ? 1 : 0), std::max(a, b) - (side > 0 ? 0 : 1));
      return true;
    }
    return false;
  }

  void reverse(Place first, Place last) {
    std::reverse(path_.begin() + first, path_.begin() + last + 1);
    for (Place place = first; place <= last; ++place) place_[path_[place]] = place;
  }

  const std::vector<Spot>& spots_;
  std::vector<Stop> path_;
  std::vector<Place> place_;
  std::vector<Stop> waiting_;  // stops whose links have changed
};

}  // namespace

std::vector<std::uint32_t> short_path(const std::vector<Spot>& spots, const Poll& poll) {
  if (spots.empty()) return {};
  const std::vector<Neighbours> neighbours = find_neighbours(spots, poll);
  Fragments fragments(spots);
  fragments.join(neighbours);
  while (!fragments.is_one_path()) fragments.join(find_neighbours(fragments.ends(), poll));
  return TwoOpt(spots, fragments.path()).run(neighbours, poll);
}

}  // namespace eblow::osp::shots
