#include "osp/job/match/cover_problem.hpp"

#include <array>
#include <map>

#include "osp/fracture/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// What one more stretch of a long bar costs on average, beyond its length, since shots are whole.
constexpr float kShotsPerCut = 0.7F;
constexpr float kLeastWorth = 1.05F;
// A simple glyph may lie on larger shapes by chance, and would leave scraps of them. So one with
// few whole bars needs two of those for each part that is neither broad nor most of a reach of a
// wire.
constexpr std::size_t kWholesForAnyParts = 3;
constexpr std::size_t kWholesPerScrap = 2;
// A bar is divided no further than this. The earlier glyphs come first.
constexpr std::size_t kMostLanes = 4;
constexpr std::ptrdiff_t kMostLinesInAReach = 6;

class ProblemPoser {
 public:
  ProblemPoser(const Field& field, Coord reach, RectCutter& cutter)
      : field_(field), reach_(reach), grid_(field.bars), covered_(field.bars.size()) {
    bar_shots_.reserve(field.bars.size());
    for (const Rect& bar : field.bars) bar_shots_.push_back(static_cast<float>(cutter.shots(bar)));
    for (std::uint32_t i = 0; i < field.pieces.size(); ++i) {
      pieces_.emplace(std::pair(field.pieces[i].at, field.pieces[i].piece->hash), i);
    }
  }

  // Keeps the stamp if all of the glyph lies on the field, and may save a shot.
  void try_match(const Stamp& stamp, const Glyph& glyph) {
    Found found{stamp, 0, wholes_.size(), parts_.size()};
    const bool fits = find_pieces(glyph, found) && find_bars(glyph, found);
    if (fits && found.worth >= kLeastWorth && is_tidy(found)) return found_.push_back(found);
    wholes_.resize(found.first_whole);
    parts_.resize(found.first_part);
  }

  CoverProblem pose() && {
    found_.push_back({{}, 0, wholes_.size(), parts_.size()});
    divide_bars();
    problem_.first_piece = problem_.elements.size();
    for (const PlacedPiece& placed : field_.pieces) {
      first_elements_.push_back(problem_.elements.size());
      const auto shots = static_cast<float>(placed.piece->shots.size());
      problem_.elements.push_back({shots, shots});
      problem_.boxes.push_back(placed.bounds());
    }
    first_elements_.push_back(problem_.elements.size());
    problem_.members.reserve(wholes_.size() + 2 * parts_.size());
    for (std::size_t i = 0; i + 1 < found_.size(); ++i) {
      if (found_[i].worth > 0) add_match(i);
    }
    return std::move(problem_);
  }

 private:
  struct Found {
    Stamp stamp;
    float worth;
    std::size_t first_whole;
    std::size_t first_part;
  };
  struct Part {
    std::uint32_t bar;
    Rect rect;
  };
  // The lines that divide a bar, its own sides among them. It lies along x, or else is flipped.
  struct Division {
    std::vector<Coord> along{};
    std::vector<Coord> across{};
    bool is_flipped = false;
  };

  bool find_pieces(const Glyph& glyph, Found& found) {
    for (const PlacedPiece& own : glyph.parts.pieces) {
      const PlacedPiece wanted{own.piece, own.at + found.stamp.at};
      const auto there = pieces_.find({wanted.at, wanted.piece->hash});
      if (there == pieces_.end() || !(field_.pieces[there->second] == wanted)) return false;
      wholes_.push_back(field_.bars.size() + there->second);
      found.worth += static_cast<float>(own.piece->shots.size());
    }
    return true;
  }

  bool find_bars(const Glyph& glyph, Found& found) {
    bool fits = true;
    for (auto own = glyph.parts.bars.begin(); fits && own != glyph.parts.bars.end(); ++own) {
      const Rect wanted = *own + found.stamp.at;
      Coord missing = area_of(wanted);
      // A small window inside it finds most bars, and meets fewer others.
      std::size_t same = field_.bars.size();
      grid_.for_each_touching({wanted.low, wanted.low}, [&](std::size_t bar) {
        if (field_.bars[bar] == wanted) same = bar;
      });
      if (same < field_.bars.size()) {
        wholes_.push_back(same);
        found.worth += bar_shots_[same];
        continue;
      }
      grid_.for_each_overlapping(wanted, [&](std::size_t bar) {
        parts_.push_back({static_cast<std::uint32_t>(bar), common_part(field_.bars[bar], wanted)});
        missing -= area_of(parts_.back().rect);
      });
      fits = missing == 0;
    }
    if (fits) join_parts(found);
    return fits;
  }

  // Parts that fill their bar together become that whole bar.
  void join_parts(Found& found) {
    const auto own = std::span(parts_).subspan(found.first_part);
    for (const Part& part : own) covered_[part.bar] = 0;
    for (const Part& part : own) covered_[part.bar] += area_of(part.rect);
    std::size_t kept = found.first_part;
    for (const Part& part : own) {
      const Rect& bar = field_.bars[part.bar];
      const float share = static_cast<float>(area_of(part.rect)) /
                          (static_cast<float>(bar.width()) * static_cast<float>(bar.height()));
      found.worth += bar_shots_[part.bar] * share;
      if (covered_[part.bar] != area_of(bar)) {
        parts_[kept++] = part;
      } else if (part.rect.low == bar.low) {
        wholes_.push_back(part.bar);
      }
    }
    parts_.resize(kept);
  }

  bool is_scrap(const Part& part) const {
    const Rect& bar = field_.bars[part.bar];
    const auto [breadth, length] = std::minmax({part.rect.width(), part.rect.height()});
    const bool is_broad = 8 * breadth > reach_ && 4 * length > reach_;
    const bool is_stretch =
        5 * length >= 3 * reach_ && breadth == std::min(bar.width(), bar.height());
    return !is_broad && !is_stretch;
  }

  bool is_tidy(const Found& found) const {
    const std::size_t wholes = wholes_.size() - found.first_whole;
    if (wholes >= kWholesForAnyParts) return true;
    const std::size_t scraps =
        std::ranges::count_if(std::span(parts_).subspan(found.first_part),
                              [&](const Part& part) { return is_scrap(part); });
    return kWholesPerScrap * scraps <= wholes;
  }

  std::span<const Part> parts_of(std::size_t found) const {
    return std::span(parts_).subspan(found_[found].first_part,
                                     found_[found + 1].first_part - found_[found].first_part);
  }

  Division& division_for(std::uint32_t bar) {
    if (division_of_[bar] == kUndivided) {
      const bool is_flipped = field_.bars[bar].height() > field_.bars[bar].width();
      const Rect lying = is_flipped ? flipped(field_.bars[bar]) : field_.bars[bar];
      division_of_[bar] = divisions_.size();
      divisions_.push_back({{lying.low.x, lying.high.x}, {lying.low.y, lying.high.y}, is_flipped});
    }
    return divisions_[division_of_[bar]];
  }

  bool has_room_for(const Part& part) {
    const Division& division = division_for(part.bar);
    const Rect lying = division.is_flipped ? flipped(part.rect) : part.rect;
    return std::ranges::all_of(std::array{lying.low, lying.high}, [&](Point corner) {
      const auto near = [&](Coord by) {
        return std::ranges::lower_bound(division.along, corner.x + by);
      };
      return (division.across.size() <= kMostLanes ||
              std::ranges::binary_search(division.across, corner.y)) &&
             (*near(0) == corner.x || near(reach_ / 2) - near(-reach_ / 2) < kMostLinesInAReach);
    });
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
    division_of_.assign(field_.bars.size(), kUndivided);
    std::vector<std::pair<std::int32_t, std::uint32_t>> order;
    for (std::uint32_t i = 0; i + 1 < found_.size(); ++i) {
      if (!parts_of(i).empty()) order.emplace_back(found_[i].stamp.glyph, i);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [rank, found] : order) {
      if (std::ranges::all_of(parts_of(found),
                              [&](const Part& part) { return has_room_for(part); })) {
        for (const Part& part : parts_of(found)) add_lines(part);
      } else {
        found_[found].worth = 0;
      }
    }
    for (std::size_t bar = 0; bar < field_.bars.size(); ++bar) {
      first_elements_.push_back(problem_.elements.size());
      if (division_of_[bar] == kUndivided) {
        problem_.elements.push_back({bar_shots_[bar], bar_shots_[bar]});
        problem_.boxes.push_back(field_.bars[bar]);
      } else {
        add_elements(bar, divisions_[division_of_[bar]]);
      }
    }
  }

  // Lane by lane. All of them, left together, cost what the bar does.
  void add_elements(std::size_t bar, const Division& division) {
    const Rect& whole = field_.bars[bar];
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

  void add_match(std::size_t number) {
    const Found& found = found_[number];
    std::vector<std::uint32_t>& members = problem_.members;
    const auto first = static_cast<std::uint32_t>(members.size());
    for (std::size_t i = found.first_whole; i < found_[number + 1].first_whole; ++i) {
      for (auto e = first_elements_[wholes_[i]]; e < first_elements_[wholes_[i] + 1]; ++e) {
        members.push_back(e);
      }
    }
    for (const Part& part : parts_of(number)) {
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
    problem_.matches.push_back(
        {found.stamp, first, static_cast<std::uint32_t>(members.size() - first), found.worth});
  }

  static constexpr std::uint32_t kUndivided = -1;

  const Field& field_;
  Coord reach_;
  RectGrid grid_;
  std::vector<float> bar_shots_;
  std::map<std::pair<Point, std::uint64_t>, std::uint32_t> pieces_;
  std::vector<Coord> covered_;  // of each bar, by the match in hand
  std::vector<Found> found_;
  std::vector<std::uint32_t> wholes_;  // bars, and pieces counted on from them
  std::vector<Part> parts_;
  std::vector<std::uint32_t> division_of_;
  std::vector<Division> divisions_;
  std::vector<std::uint32_t> first_elements_;  // of each bar and piece
  CoverProblem problem_;
};

}  // namespace

CoverProblem pose_cover_problem(const Field& field, std::span<const Glyph> glyphs, Coord reach,
                                RectCutter& cutter) {
  ProblemPoser poser(field, reach, cutter);
  for (const Stamp& stamp : sight_glyphs(field, glyphs, reach))
    poser.try_match(stamp, glyphs[stamp.glyph]);
  return std::move(poser).pose();
}

}  // namespace eblow::osp::layout
