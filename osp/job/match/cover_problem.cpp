#include "osp/job/match/cover_problem.hpp"

#include <map>

#include "osp/fracture/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// What one more stretch of a long bar costs on average, beyond its length, since shots are whole.
constexpr float kShotsPerCut = 0.7F;
constexpr float kLeastWorth = 1.05F;
// A plate that matches would divide further than this is left whole.
constexpr std::size_t kMostLanes = 24;

class ProblemPoser {
 public:
  ProblemPoser(const Field& field, RectCutter& cutter)
      : field_(field), grid_(field.bars), covered_(field.bars.size()) {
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
    if (fits && found.worth >= kLeastWorth) return found_.push_back(found);
    wholes_.resize(found.first_whole);
    parts_.resize(found.first_part);
  }

  CoverProblem pose() && {
    divide_bars();
    problem_.first_piece = problem_.elements.size();
    for (const PlacedPiece& placed : field_.pieces) {
      first_elements_.push_back(problem_.elements.size());
      problem_.elements.push_back({static_cast<float>(placed.piece->shots.size())});
      problem_.boxes.push_back(placed.bounds());
    }
    first_elements_.push_back(problem_.elements.size());
    problem_.members.reserve(wholes_.size() + 2 * parts_.size());
    found_.push_back({{}, 0, wholes_.size(), parts_.size()});
    for (std::size_t i = 0; i + 1 < found_.size(); ++i) add_match(found_[i], found_[i + 1]);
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

  void divide_bars() {
    division_of_.assign(field_.bars.size(), kUndivided);
    const auto add_lines = [](Division& division, const Rect& rect) {
      const Rect lying = division.is_flipped ? flipped(rect) : rect;
      division.along.insert(division.along.end(), {lying.low.x, lying.high.x});
      for (const Coord y : {lying.low.y, lying.high.y}) {
        if (division.across.size() > kMostLanes + 1) return;
        if (std::ranges::count(division.across, y) == 0) division.across.push_back(y);
      }
    };
    for (const Part& part : parts_) {
      if (division_of_[part.bar] == kUndivided) {
        const Rect& bar = field_.bars[part.bar];
        division_of_[part.bar] = divisions_.size();
        add_lines(divisions_.emplace_back(Division{.is_flipped = bar.height() > bar.width()}), bar);
      }
      add_lines(divisions_[division_of_[part.bar]], part.rect);
    }
    for (std::size_t bar = 0; bar < field_.bars.size(); ++bar) {
      first_elements_.push_back(problem_.elements.size());
      std::uint32_t& number = division_of_[bar];
      if (number != kUndivided && divisions_[number].across.size() > kMostLanes + 1) {
        number = kUndivided;
      }
      if (number == kUndivided) {
        problem_.elements.push_back({bar_shots_[bar]});
        problem_.boxes.push_back(field_.bars[bar]);
      } else {
        add_elements(bar, divisions_[number]);
      }
    }
  }

  // Lane by lane. All of them, left together, cost what the bar does.
  void add_elements(std::size_t bar, Division& division) {
    for (std::vector<Coord>* lines : {&division.along, &division.across}) {
      std::sort(lines->begin(), lines->end());
      lines->erase(std::unique(lines->begin(), lines->end()), lines->end());
    }
    const Rect& whole = field_.bars[bar];
    const float opening = bar_shots_[bar] == 1 ? 1 : kShotsPerCut;
    const float per_area = (bar_shots_[bar] - opening) / static_cast<float>(whole.width()) /
                           static_cast<float>(whole.height());
    for (std::size_t lane = 0; lane + 1 < division.across.size(); ++lane) {
      for (std::size_t step = 0; step + 1 < division.along.size(); ++step) {
        const Rect box{{division.along[step], division.across[lane]},
                       {division.along[step + 1], division.across[lane + 1]}};
        problem_.elements.push_back(
            {opening + per_area * static_cast<float>(area_of(box)), lane + step > 0 ? opening : 0});
        problem_.boxes.push_back(division.is_flipped ? flipped(box) : box);
      }
    }
  }

  void add_match(const Found& found, const Found& next) {
    const auto parts =
        std::span(parts_).subspan(found.first_part, next.first_part - found.first_part);
    if (std::ranges::any_of(
            parts, [&](const Part& part) { return division_of_[part.bar] == kUndivided; })) {
      return;
    }
    std::vector<std::uint32_t>& members = problem_.members;
    const auto first = static_cast<std::uint32_t>(members.size());
    for (std::size_t i = found.first_whole; i < next.first_whole; ++i) {
      for (auto e = first_elements_[wholes_[i]]; e < first_elements_[wholes_[i] + 1]; ++e) {
        members.push_back(e);
      }
    }
    for (const Part& part : parts) {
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

CoverProblem pose_cover_problem(const Field& field, std::span<const Glyph> glyphs,
                                RectCutter& cutter) {
  ProblemPoser poser(field, cutter);
  for (const Stamp& stamp : sight_glyphs(field, glyphs))
    poser.try_match(stamp, glyphs[stamp.glyph]);
  return std::move(poser).pose();
}

}  // namespace eblow::osp::layout
