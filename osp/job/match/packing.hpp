#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "osp/geometry/rect_grid.hpp"
#include "osp/job/match/cover_problem.hpp"
#include "osp/job/match/window_search.hpp"

namespace eblow::osp::layout {

// A choice of matches that share no element, and the searches that improve it.
// Its cost is what the chosen matches are charged, plus the shots of the elements that are left.
class Packing {
 public:
  static constexpr float kBanned = std::numeric_limits<float>::infinity();

  // Keeps a reference to the problem. Every pattern is charged one shot at first.
  Packing(const CoverProblem& problem, std::size_t patterns, Coord reach);

  void set_charge(std::int32_t pattern, float charge) { charges_[pattern] = charge; }

  const std::vector<float>& charges() const { return charges_; }

  // The matches of banned patterns are never looked at again. None of them is chosen.
  void forget_banned();

  // Starts anew. Matches go by their shares in a soft cover, roughly, and then by their worth for
  // their charge.
  void fill_greedily(const std::vector<float>& shares);
  // Covers windows of a few characters anew, all over the figures. Each pass cuts it differently.
  void improve(int pass, const Poll& poll = {});

  // Surcharges the matches that would leave this sliver, and covers its surroundings anew. Returns
  // false if no match is to blame.
  bool charge_for_sliver(const Rect& sliver);

  // Covers the surroundings of a chosen match anew, without its pattern.
  struct Withdrawal {
    float extra_cost = 0;
    int uses = 0;  // of the pattern, which that does away with
  };
  Withdrawal try_withdrawal(std::uint32_t match) { return withdraw(match, false); }
  void withdraw(std::uint32_t match) { withdraw(match, true); }

  bool is_chosen(std::uint32_t match) const { return owners_[first_member(match)] == match; }
  bool is_left(std::size_t element) const { return owners_[element] == kNobody; }
  // Bottom up.
  std::vector<std::uint32_t> chosen() const;

 private:
  static constexpr std::uint32_t kNobody = -1;

  // What rules most matches out of a window, kept together so that it is read in one sweep.
  struct Led {
    std::uint32_t match;
    std::uint32_t last_member;
    std::int32_t pattern;
    float worth;
  };

  struct Contact {
    std::uint32_t left;
    std::uint32_t covered;
  };

  std::optional<Contact> contact_of(const Rect& sliver) const;
  void rank_elements();
  std::uint32_t first_member(std::uint32_t match) const {
    return problem_.members[problem_.matches[match].first];
  }
  float charge_of(std::uint32_t match) const {
    return charges_[problem_.matches[match].shot.pattern] + surcharges_[match];
  }
  void choose(std::uint32_t match);
  Withdrawal withdraw(std::uint32_t match, bool commits);

  // The window holds whole chosen matches, and elements that are left.
  bool add_to_window(std::uint32_t element);
  Rect add_surroundings(Coord distance, bool with_matches);
  void pose_window(Coord Point::*sweep);
  float window_cost() const;
  void close_window(const std::optional<WindowSearch::Choice>& cover);

  const CoverProblem& problem_;
  Coord reach_;
  std::vector<float> charges_;
  std::vector<float> surcharges_;  // of each match
  std::vector<std::uint32_t> owners_;
  std::vector<bool> is_matched_;                     // some match has the element
  std::vector<std::uint32_t> starts_;                // into led_, for each element
  std::vector<Led> led_;                             // the matches, by their first members
  std::array<std::vector<std::uint32_t>, 2> ranks_;  // of each element, in sweeps along x and y
  RectGrid element_grid_;

  std::vector<std::uint32_t> window_;
  std::vector<std::uint32_t> places_;  // of each element in the window, or kNobody
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint32_t> scratch_;
  WindowSearch search_;
};

}  // namespace eblow::osp::layout
