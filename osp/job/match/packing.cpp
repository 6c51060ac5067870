#include "osp/job/match/packing.hpp"

#include <array>
#include <bit>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <boost/sort/spreadsort/integer_sort.hpp>

namespace eblow::osp::layout {
namespace {

constexpr float kLeastGain = 0.02F;           // in shots; above the noise of sums of floats
constexpr std::size_t kWindowsInAPoll = 256;  // some milliseconds
// Finer classes would scatter the matches of an array, which all have the same share but for noise.
constexpr std::array kShareClasses{0.35F, 0.1F, 0.005F};

// The windows of a pass, in eighths of the reach. Long ones follow rows and wires, and the shifts
// keep one pass from having its borders where another has.
struct WindowShape {
  Point size;
  Point shift;
};
constexpr std::array kWindowShapes{WindowShape{{48, 7}, {0, 0}},   WindowShape{{7, 48}, {0, 0}},
                                   WindowShape{{20, 18}, {9, 5}},  WindowShape{{40, 11}, {23, 4}},
                                   WindowShape{{11, 40}, {4, 23}}, WindowShape{{18, 20}, {1, 14}}};

// Falls as the positive number rises, in steps of about one percent.
std::uint64_t falling_rank(float number) { return ~std::bit_cast<std::uint32_t>(number) >> 16; }

}  // namespace

Packing::Packing(const CoverProblem& problem, std::size_t patterns, Coord reach)
    : problem_(problem),
      reach_(reach),
      charges_(patterns, 1),
      owners_(problem.elements.size(), kNobody),
      element_grid_(problem.boxes),
      places_(problem.elements.size(), kNobody) {
  surcharges_.reserve(problem.matches.size());
  for (const CoverProblem::Match& match : problem.matches) surcharges_.push_back(match.surcharge);
}

void Packing::forget_banned() {
  std::vector<std::uint32_t> live;
  for (std::uint32_t match = 0; match < problem_.matches.size(); ++match) {
    if (charges_[problem_.matches[match].shot.pattern] != kBanned) live.push_back(match);
  }
  is_matched_.assign(owners_.size(), false);
  starts_.assign(owners_.size() + 2, 0);
  for (const std::uint32_t match : live) {
    for (const std::uint32_t element : problem_.members_of(problem_.matches[match]))
      is_matched_[element] = true;
    ++starts_[first_member(match) + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  led_.resize(live.size());
  for (const std::uint32_t number : live) {
    const CoverProblem::Match& match = problem_.matches[number];
    led_[starts_[first_member(number) + 1]++] = {number, problem_.members_of(match).back(),
                                                 match.shot.pattern, match.worth};
  }
  if (ranks_[0].empty()) rank_elements();
}

void Packing::rank_elements() {
  std::vector<std::pair<WideCoord, std::uint32_t>> order;
  for (const bool is_along_x : {true, false}) {
    order.clear();
    for (std::uint32_t element = 0; element < owners_.size(); ++element) {
      const Point at =
          is_along_x ? problem_.boxes[element].low : flipped(problem_.boxes[element].low);
      if (is_matched_[element])
        order.emplace_back(WideCoord{at.x} * (WideCoord{1} << 62) + at.y, element);
    }
    boost::sort::pdqsort_branchless(order.begin(), order.end(),
                                    [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<std::uint32_t>& ranks = ranks_[is_along_x ? 0 : 1];
    ranks.resize(owners_.size());
    for (std::uint32_t rank = 0; rank < order.size(); ++rank) ranks[order[rank].second] = rank;
  }
}

void Packing::choose(std::uint32_t match) {
  for (const std::uint32_t element : problem_.members_of(problem_.matches[match])) {
    owners_[element] = match;
  }
}

// Equal matches go bottom up, so that they tile an array without gaps.
void Packing::fill_greedily(const std::vector<float>& shares) {
  if (starts_.empty()) forget_banned();
  std::fill(owners_.begin(), owners_.end(), kNobody);
  std::vector<std::uint64_t> order;
  for (const Led& led : led_) {
    const std::uint32_t match = led.match;
    const float ratio = led.worth / charge_of(match);
    const std::uint64_t doubt =
        std::ranges::count_if(kShareClasses, [&](float least) { return shares[match] < least; });
    if (ratio > 1) order.push_back(doubt << 48 | falling_rank(ratio) << 32 | match);
  }
  boost::sort::spreadsort::integer_sort(order.begin(), order.end());
  for (const std::uint64_t key : order) {
    const auto match = static_cast<std::uint32_t>(key);
    const auto is_free = [&](std::uint32_t element) { return is_left(element); };
    if (std::ranges::all_of(problem_.members_of(problem_.matches[match]), is_free)) choose(match);
  }
}

void Packing::improve(int pass, const Poll& poll) {
  if (problem_.matches.empty()) return;
  const WindowShape& shape = kWindowShapes[pass % kWindowShapes.size()];
  const Coord eighth = divide_up(reach_, 8);
  const auto along = shape.size.x >= shape.size.y ? &Point::x : &Point::y;
  const auto across = along == &Point::x ? &Point::y : &Point::x;
  const Point corner = bounds_of(problem_.boxes).low - shape.shift * eighth;

  // A chosen match stands for all its elements. They go by strip, and then along it.
  struct Entry {
    Coord strip;
    Coord position;
    std::uint32_t element;
    auto operator<=>(const Entry&) const = default;
  };
  std::vector<Entry> entries;
  for (std::uint32_t element = 0; element < owners_.size(); ++element) {
    if (!is_matched_[element] || (!is_left(element) && first_member(owners_[element]) != element)) {
      continue;
    }
    const Point at =
        (is_left(element) ? problem_.boxes[element].low
                          : problem_.matches[owners_[element]].shot.at + Point{eighth, eighth}) -
        corner;
    entries.push_back({at.*across / (shape.size.*across * eighth), at.*along, element});
  }
  std::sort(entries.begin(), entries.end());

  std::size_t windows = 0;
  const auto rework = [&] {
    if (poll && ++windows % kWindowsInAPoll == 0) poll();
    add_surroundings(0, false);
    pose_window(along);
    close_window(search_.search(window_cost() - kLeastGain));
  };
  const auto bin = [&](const Entry& entry) {
    return std::pair(entry.strip, entry.position / (shape.size.*along * eighth));
  };
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const std::uint32_t element = entries[i].element;
    if (window_.size() > WindowSearch::kMostElements / 2) rework();
    if (places_[element] == kNobody) add_to_window(element);
    if (i + 1 == entries.size() || bin(entries[i + 1]) != bin(entries[i])) rework();
  }
}

// The sliver's element, and the covered one along it, of the match that is worth least.
std::optional<Packing::Contact> Packing::contact_of(const Rect& sliver) const {
  std::optional<std::uint32_t> left;
  std::optional<std::tuple<Coord, float, std::uint32_t>> covered;
  const bool can_be_mended = element_grid_.for_each_touching(sliver, [&](std::size_t element,
                                                                         const Rect& box) {
    if (overlaps(box, sliver)) {
      left = element;
      // One that is counted as a sliver already would be one without the match too.
      return is_left(element) && problem_.elements[element].worth < kSliverCost;
    }
    if (is_left(element) || !share_an_edge(box, sliver)) return true;
    const Rect edge = common_part(box, sliver);
    const std::tuple rank(-edge.width() - edge.height(), problem_.matches[owners_[element]].worth,
                          static_cast<std::uint32_t>(element));
    if (!covered || rank < *covered) covered = rank;
    return true;
  });
  if (!can_be_mended || !left || !covered) return std::nullopt;
  return Contact{*left, std::get<2>(*covered)};
}

bool Packing::charge_for_sliver(const Rect& sliver) {
  const std::optional<Contact> contact = contact_of(sliver);
  if (!contact || !add_to_window(contact->covered)) return false;
  const Rect box = add_surroundings(reach_ / 4, true);
  add_surroundings(0, false);
  for (const std::uint32_t element : window_) {
    for (std::uint32_t i = starts_[element]; i < starts_[element + 1]; ++i) {
      const auto members = problem_.members_of(problem_.matches[led_[i].match]);
      if (std::ranges::count(members, contact->covered) >
          std::ranges::count(members, contact->left)) {
        surcharges_[led_[i].match] += kSliverCost;
      }
    }
  }
  pose_window(box.width() >= box.height() ? &Point::x : &Point::y);
  close_window(search_.search(window_cost() - kLeastGain));
  return true;
}

Packing::Withdrawal Packing::withdraw(std::uint32_t match, bool commits) {
  const CoverProblem::Match& own = problem_.matches[match];
  if (!add_to_window(first_member(match))) {
    if (commits) {
      for (const std::uint32_t element : problem_.members_of(own)) owners_[element] = kNobody;
    }
    return {own.worth - charge_of(match), 1};
  }
  const Rect box = add_surroundings(reach_ / 6, true);

  Withdrawal withdrawal;
  for (const std::uint32_t element : window_) {
    const std::uint32_t owner = owners_[element];
    withdrawal.uses += static_cast<int>(owner != kNobody && first_member(owner) == element &&
                                        problem_.matches[owner].shot.pattern == own.shot.pattern);
  }
  const float charge = std::exchange(charges_[own.shot.pattern], kBanned);
  pose_window(box.width() >= box.height() ? &Point::x : &Point::y);
  charges_[own.shot.pattern] = charge;
  const std::optional<WindowSearch::Choice> cover = search_.search(kBanned);
  withdrawal.extra_cost = cover.value().cost - window_cost();
  close_window(commits ? cover : std::nullopt);
  return withdrawal;
}

// Adds what lies near the window: the elements that are left, and perhaps the matches. Returns the
// window's bounds before that.
Rect Packing::add_surroundings(Coord distance, bool with_matches) {
  Rect box;
  for (const std::uint32_t element : window_) box.include(problem_.boxes[element]);
  if (box.is_empty()) return box;
  element_grid_.for_each_touching(widened(box, distance), [&](std::size_t element) {
    if (places_[element] == kNobody && (with_matches || is_left(element)) && is_matched_[element]) {
      add_to_window(element);
    }
  });
  return box;
}

// Returns false, and adds nothing, if the window would grow too large.
bool Packing::add_to_window(std::uint32_t element) {
  const std::span<const std::uint32_t> added =
      is_left(element) ? std::span(&element, 1)
                       : problem_.members_of(problem_.matches[owners_[element]]);
  if (window_.size() + added.size() > WindowSearch::kMostElements) return false;
  for (const std::uint32_t member : added) {
    places_[member] = window_.size();
    window_.push_back(member);
  }
  return true;
}

void Packing::pose_window(Coord Point::*sweep) {
  const std::vector<std::uint32_t>& ranks = ranks_[sweep == &Point::x ? 0 : 1];
  keys_.clear();
  for (const std::uint32_t element : window_)
    keys_.push_back(std::uint64_t{ranks[element]} << 32 | element);
  boost::sort::pdqsort_branchless(keys_.begin(), keys_.end());
  for (std::uint32_t place = 0; place < window_.size(); ++place) {
    window_[place] = static_cast<std::uint32_t>(keys_[place]);
    places_[window_[place]] = place;
  }

  search_.reset(window_.size());
  for (std::uint32_t place = 0; place < window_.size(); ++place) {
    const std::uint32_t element = window_[place];
    WindowSearch::Leaving& leaving = search_.leaving(place);
    leaving.shots = problem_.elements[element].shots;
    for (const std::uint32_t later : {element, element + 1}) {
      if (later == owners_.size() || problem_.elements[later].rebate == 0) continue;
      const std::uint32_t other = later == element ? element - 1 : later;
      const float rebate = problem_.elements[later].rebate;
      if (places_[other] != kNobody) {
        leaving.neighbours[later - element] = {places_[other], rebate};
      } else if (is_left(other)) {
        leaving.shots -= rebate;
      }
    }
    for (std::uint32_t i = starts_[element]; i < starts_[element + 1]; ++i) {
      const Led& led = led_[i];
      if (places_[led.last_member] == kNobody || charges_[led.pattern] >= led.worth + 1) continue;
      const auto members = problem_.members_of(problem_.matches[led.match]);
      scratch_.clear();
      for (const std::uint32_t member : members) {
        if (places_[member] == kNobody) break;
        scratch_.push_back(places_[member]);
      }
      if (scratch_.size() == members.size())
        search_.add_option(led.match, charge_of(led.match), scratch_);
    }
  }
}

float Packing::window_cost() const {
  float cost = 0;
  for (const std::uint32_t element : window_) {
    if (!is_left(element)) {
      if (first_member(owners_[element]) == element) cost += charge_of(owners_[element]);
      continue;
    }
    const CoverProblem::Element& own = problem_.elements[element];
    cost += own.shots - (own.rebate > 0 && is_left(element - 1) ? own.rebate : 0);
    const std::uint32_t next = element + 1;
    if (next < owners_.size() && places_[next] == kNobody && is_left(next)) {
      cost -= problem_.elements[next].rebate;
    }
  }
  return cost;
}

void Packing::close_window(const std::optional<WindowSearch::Choice>& cover) {
  for (const std::uint32_t element : window_) {
    places_[element] = kNobody;
    if (cover) owners_[element] = kNobody;
  }
  window_.clear();
  if (!cover) return;
  for (const std::uint32_t match : cover->matches) choose(match);
}

std::vector<std::uint32_t> Packing::chosen() const {
  std::vector<std::uint32_t> matches;
  for (std::uint32_t match = 0; match < problem_.matches.size(); ++match) {
    if (is_chosen(match)) matches.push_back(match);
  }
  return matches;
}

}  // namespace eblow::osp::layout
