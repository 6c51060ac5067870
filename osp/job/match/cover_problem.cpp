#include "osp/job/match/cover_problem.hpp"

#include <tbb/parallel_for.h>

#include <array>

#include "osp/fracture/recutting.hpp"
#include "osp/job/match/fitting.hpp"

namespace eblow::osp::layout {
namespace {

// What one more stretch of a long bar costs on average, beyond its length, since shots are whole.
constexpr float kShotsPerCut = 0.7F;
// A bar is divided no further than this. The earlier patterns come first.
constexpr std::size_t kMostLanes = 4;
// More lines admit more matches on a bar, and give each match more elements to cover.
constexpr std::ptrdiff_t kMostLinesInAReach = 6;

class ProblemPoser {
 public:
  ProblemPoser(const Figures& figures, std::span<const Pattern> patterns, Coord reach,
               RectCutter& cutter, const Poll& poll)
      : figures_(figures), pattern_count_(patterns.size()), reach_(reach) {
    bar_shots_ = costs_of_bars(figures.bars, cutter);
    batches_ = fit_patterns(figures, bar_shots_, patterns, reach, cutter, poll);
  }

  CoverProblem pose() && {
    divide_bars();
    problem_.first_piece = problem_.elements.size();
    for (const PlacedPiece& placed : figures_.pieces) {
      first_elements_.push_back(problem_.elements.size());
      const auto shots = static_cast<float>(placed.piece->shots.size());
      problem_.elements.push_back({shots, shots});
      problem_.boxes.push_back(placed.bounds());
    }
    first_elements_.push_back(problem_.elements.size());
    add_matches();
    return std::move(problem_);
  }

 private:
  using Part = Fits::Part;
  // The lines that divide a bar, its own sides among them. It lies along x, or else is flipped.
  struct Division {
    std::vector<Coord> along{};
    std::vector<Coord> across{};
    bool is_flipped = false;
  };

  Division& division_for(std::uint32_t bar) {
    if (division_of_[bar] == kUndivided) {
      const bool is_flipped = figures_.bars[bar].height() > figures_.bars[bar].width();
      const Rect lying = is_flipped ? flipped(figures_.bars[bar]) : figures_.bars[bar];
      division_of_[bar] = divisions_.size();
      divisions_.push_back({{lying.low.x, lying.high.x}, {lying.low.y, lying.high.y}, is_flipped});
    }
    return divisions_[division_of_[bar]];
  }

  enum class Room { none, for_lines, has_lines };

  Room room_for(const Part& part) {
    const Division& division = division_for(part.bar);
    const Rect lying = division.is_flipped ? flipped(part.rect) : part.rect;
    Room room = Room::has_lines;
    for (const Point corner : {lying.low, lying.high}) {
      if (std::ranges::find(division.across, corner.y) == division.across.end()) {
        if (division.across.size() > kMostLanes) return Room::none;
        room = Room::for_lines;
      }
      const auto next = std::ranges::lower_bound(division.along, corner.x);
      if (*next == corner.x) continue;
      auto first = next;
      auto end = next;
      while (first != division.along.begin() && first[-1] >= corner.x - reach_ / 2) --first;
      while (end != division.along.end() && *end < corner.x + reach_ / 2) ++end;
      if (end - first >= kMostLinesInAReach) return Room::none;
      room = Room::for_lines;
    }
    return room;
  }

  bool make_room_for(std::span<const Part> parts) {
    Room room = Room::has_lines;
    for (const Part& part : parts) {
      room = std::min(room, room_for(part));
      if (room == Room::none) return false;
    }
    if (room == Room::for_lines) {
      for (const Part& part : parts) add_lines(part);
    }
    return true;
  }

  void add_lines(const Part& part) {
    const auto add = [](std::vector<Coord>& lines, Coord line) {
      if (const auto next = std::ranges::lower_bound(lines, line); *next != line)
        lines.insert(next, line);
    };
    Division& division = division_for(part.bar);
    const Rect lying = division.is_flipped ? flipped(part.rect) : part.rect;
    for (const Point corner : {lying.low, lying.high}) {
      add(division.along, corner.x);
      add(division.across, corner.y);
    }
  }

  // A match for whose lines there is no room loses its worth.
  void divide_bars() {
    division_of_.assign(figures_.bars.size(), kUndivided);
    std::vector<std::vector<std::pair<Fits::Fit*, const Part*>>> by_pattern(pattern_count_);
    for (Fits& fits : batches_) {
      for (Fits::Fit& fit : fits.list) {
        if (fit.part_count > 0)
          by_pattern[fit.shot.pattern].emplace_back(&fit, fits.parts_of(fit).data());
      }
    }
    for (const auto& of_one_pattern : by_pattern) {
      for (const auto& [fit, first_part] : of_one_pattern) {
        if (!make_room_for({first_part, fit->part_count})) fit->worth = 0;
      }
    }
    for (std::size_t bar = 0; bar < figures_.bars.size(); ++bar) {
      first_elements_.push_back(problem_.elements.size());
      if (division_of_[bar] == kUndivided) {
        problem_.elements.push_back({bar_shots_[bar], bar_shots_[bar]});
        problem_.boxes.push_back(figures_.bars[bar]);
      } else {
        add_elements(bar, divisions_[division_of_[bar]]);
      }
    }
  }

  // Lane by lane. All of them, left together, cost what the bar does.
  void add_elements(std::size_t bar, const Division& division) {
    const Rect& whole = figures_.bars[bar];
    const float opening = bar_shots_[bar] == 1 ? 1 : kShotsPerCut;
    const float whole_area = static_cast<float>(whole.width()) * static_cast<float>(whole.height());
    for (std::size_t lane = 0; lane + 1 < division.across.size(); ++lane) {
      for (std::size_t step = 0; step + 1 < division.along.size(); ++step) {
        const Rect box{{division.along[step], division.across[lane]},
                       {division.along[step + 1], division.across[lane + 1]}};
        const float share = static_cast<float>(area_of(box)) / whole_area;
        problem_.elements.push_back({opening + share * (bar_shots_[bar] - opening),
                                     share * bar_shots_[bar], lane + step > 0 ? opening : 0});
        problem_.boxes.push_back(division.is_flipped ? flipped(box) : box);
      }
    }
  }

  void add_matches() {
    std::vector<CoverProblem> some(batches_.size());
    tbb::parallel_for(std::size_t{0}, batches_.size(), [&](std::size_t batch) {
      const Fits fits = std::move(batches_[batch]);
      for (const Fits::Fit& fit : fits.list) {
        if (fit.worth > 0) add_match(fits, fit, some[batch]);
      }
    });
    std::size_t matches = 0;
    std::size_t members = 0;
    for (const CoverProblem& batch : some) {
      matches += batch.matches.size();
      members += batch.members.size();
    }
    problem_.matches.reserve(matches);
    problem_.members.reserve(members);
    for (const CoverProblem& batch : some) {
      for (const CoverProblem::Match& match : batch.matches) {
        problem_.matches.emplace_back(match).first += problem_.members.size();
      }
      problem_.members.insert(problem_.members.end(), batch.members.begin(), batch.members.end());
    }
  }

  void add_match(const Fits& fits, const Fits::Fit& fit, CoverProblem& batch) const {
    std::vector<std::uint32_t>& members = batch.members;
    const auto first = static_cast<std::uint32_t>(members.size());
    for (const std::uint32_t whole : fits.wholes_of(fit)) {
      for (auto e = first_elements_[whole]; e < first_elements_[whole + 1]; ++e)
        members.push_back(e);
    }
    for (const Part& part : fits.parts_of(fit)) {
      const Division& division = divisions_[division_of_[part.bar]];
      const Rect lying = division.is_flipped ? flipped(part.rect) : part.rect;
      const auto line = [](const std::vector<Coord>& lines, Coord at) {
        return static_cast<std::uint32_t>(std::ranges::lower_bound(lines, at) - lines.begin());
      };
      const std::uint32_t from = line(division.along, lying.low.x);
      const std::uint32_t to = line(division.along, lying.high.x);
      for (auto lane = line(division.across, lying.low.y); division.across[lane] < lying.high.y;
           ++lane) {
        const std::uint32_t start = first_elements_[part.bar] + lane * (division.along.size() - 1);
        for (std::uint32_t step = from; step < to; ++step) members.push_back(start + step);
      }
    }
    batch.matches.push_back({fit.shot, first, static_cast<std::uint32_t>(members.size() - first),
                             fit.worth, fit.surcharge});
  }

  static constexpr std::uint32_t kUndivided = -1;

  const Figures& figures_;
  std::size_t pattern_count_;
  Coord reach_;
  std::vector<float> bar_shots_;
  std::vector<Fits> batches_;
  std::vector<std::uint32_t> division_of_;
  std::vector<Division> divisions_;
  std::vector<std::uint32_t> first_elements_;  // of each bar and piece
  CoverProblem problem_;
};

}  // namespace

CoverProblem pose_cover_problem(const Figures& figures, std::span<const Pattern> patterns,
                                Coord reach, RectCutter& cutter, const Poll& poll) {
  return ProblemPoser(figures, patterns, reach, cutter, poll).pose();
}

}  // namespace eblow::osp::layout
