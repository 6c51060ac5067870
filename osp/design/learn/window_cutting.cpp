#include "osp/design/learn/window_cutting.hpp"

#include "osp/fracture/recutting.hpp"

namespace eblow::osp::design {

using namespace layout;

namespace {

// A bar up to this part of the reach is not cut across, and moves the next window back instead.
constexpr Coord kWholeBarsInAReach = 16;

class WindowCutter {
 public:
  WindowCutter(const Figures& figures, const GridWriter& writer)
      : figures_(figures),
        writer_(writer),
        thinnest_(std::max({writer.min_shot, writer.min_opening, Coord{1}})) {
    const Rects& bars = figures.bars;
    const RectGrid grid(bars);
    for (std::size_t i = 0; i < bars.size(); ++i) {
      const bool is_one_shot =
          std::max(bars[i].width(), bars[i].height()) <= writer.max_shot &&
          grid.for_each_touching(bars[i], [&](std::size_t other) { return other == i; });
      parts_.push_back({bars[i], bars[i], kBar, is_one_shot && fits(bars[i])});
    }
    for (const auto [bar, support] : find_hanging_bars(bars, grid, thinnest_)) {
      Rect both = parts_[support].held;
      both.include(bars[bar]);
      if (fits(both)) parts_[bar].held = parts_[support].held = both;
    }
    for (std::int32_t i = 0; i < std::ssize(figures.pieces); ++i) {
      const Rect box = figures.pieces[i].bounds();
      if (fits(box)) parts_.push_back({box, box, i, true});
    }
  }

  bool has_all() const { return parts_.size() == figures_.bars.size() + figures_.pieces.size(); }

  void keep_share_of(const Rect& core) {
    for (const auto axis : {&Point::x, &Point::y}) {
      take_before(parts_, axis, core.low.*axis, true);
      parts_ = take_before(parts_, axis, core.high.*axis, true);
    }
  }

  std::vector<Figures> windows() const {
    std::vector<Figures> best;
    for (const auto& [first, second] : {std::pair(&Point::x, &Point::y), {&Point::y, &Point::x}}) {
      std::vector<Figures> windows;
      for (const Parts& strip : fewest_strips(parts_, first)) {
        for (const Parts& parts : fewest_strips(strip, second))
          windows.push_back(figures_of(parts));
      }
      if (best.empty() || windows.size() < best.size()) best = std::move(windows);
    }
    return best;
  }

 private:
  static constexpr std::int32_t kBar = -1;
  struct Part {
    Rect box;
    Rect held;           // with the thin bars that hang on it, or with what it hangs on
    std::int32_t piece;  // a position among the pieces, or kBar
    bool is_whole;
  };
  using Parts = std::vector<Part>;

  bool fits(const Rect& box) const { return std::max(box.width(), box.height()) <= writer_.reach; }

  Figures figures_of(const Parts& parts) const {
    Figures window;
    for (const Part& part : parts) {
      if (part.piece == kBar) {
        window.bars.push_back(part.box);
      } else {
        window.pieces.push_back(figures_.pieces[part.piece]);
      }
    }
    return window;
  }

  // How far a strip that ends at the line takes a part.
  Coord end_of(const Part& part, Coord Point::*axis, Coord line, bool cuts_freely) const {
    const Coord low = part.held.low.*axis;
    const Coord high = part.held.high.*axis;
    if (high <= line) return high;
    const bool is_wire = high - low <= writer_.max_shot && !fits(part.box);
    const bool may_cut =
        high - low > writer_.reach ||
        (cuts_freely && !is_wire && high - low > writer_.reach / kWholeBarsInAReach);
    const Coord cut = std::min(line, high - thinnest_);
    return !part.is_whole && may_cut && cut - low >= thinnest_ ? cut : low;
  }

  Parts take_before(Parts& parts, Coord Point::*axis, Coord line, bool cuts_freely) const {
    Parts taken;
    std::erase_if(parts, [&](Part& part) {
      if (part.held.low.*axis >= line) return false;
      const Coord end = end_of(part, axis, line, cuts_freely);
      if (end > part.box.low.*axis) {
        Part& front = taken.emplace_back(part);
        front.box.high.*axis = std::min(part.box.high.*axis, end);
        front.held.high.*axis = end;
      }
      part.box.low.*axis = std::max(part.box.low.*axis, end);
      part.held.low.*axis = end;
      return end >= part.box.high.*axis;
    });
    return taken;
  }

  // Each starts at the first thing that is left.
  std::vector<Parts> strips(Parts parts, Coord Point::*axis, Coord width, bool cuts_freely) const {
    std::vector<Parts> strips;
    const auto low_of = [&](const Part& part) { return part.held.low.*axis; };
    while (!parts.empty()) {
      const Coord start = low_of(std::ranges::min(parts, {}, low_of));
      if (Parts strip = take_before(parts, axis, start + width, cuts_freely); !strip.empty())
        strips.push_back(std::move(strip));
      // What is still here cannot be cut, since the rules leave no room in the reach.
      std::erase_if(parts, [&](const Part& part) { return low_of(part) == start; });
    }
    return strips;
  }

  std::vector<Parts> fewest_strips(const Parts& parts, Coord Point::*axis) const {
    std::vector<Parts> best = strips(parts, axis, writer_.reach, false);
    if (best.size() <= 1) return best;
    std::vector<Parts> cut = strips(parts, axis, writer_.reach, true);
    if (cut.size() < best.size()) best = std::move(cut);

    // Where bars are cut, equal strips leave no scrap at the end, which would be hard to match.
    const auto count = [](const std::vector<Parts>& strips) {
      std::size_t sum = 0;
      for (const Parts& strip : strips) sum += strip.size();
      return sum;
    };
    if (count(best) <= parts.size()) return best;
    Rect all;
    for (const Part& part : parts) all.include(part.box);
    const Coord width = divide_up(all.high.*axis - all.low.*axis, std::ssize(best));
    for (const Coord slack : {Coord{0}, writer_.reach / kWholeBarsInAReach}) {
      if (width + slack >= writer_.reach) break;
      std::vector<Parts> even = strips(parts, axis, width + slack, true);
      if (even.size() <= best.size() && covers_all(even, parts)) return even;
    }
    return best;
  }

  static bool covers_all(const std::vector<Parts>& strips, const Parts& parts) {
    Coord missing = 0;
    for (const Part& part : parts) missing += area_of(part.box);
    for (const Parts& strip : strips) {
      for (const Part& part : strip) missing -= area_of(part.box);
    }
    return missing == 0;
  }

  const Figures& figures_;
  const GridWriter& writer_;
  Coord thinnest_;
  Parts parts_;
};

}  // namespace

std::vector<Figures> cut_into_windows(const Figures& figures, const GridWriter& writer) {
  const WindowCutter cutter(figures, writer);
  return cutter.has_all() ? cutter.windows() : std::vector<Figures>{};
}

std::vector<Figures> cut_into_windows(const Figures& figures, const Rect& core,
                                      const GridWriter& writer) {
  WindowCutter cutter(figures, writer);
  cutter.keep_share_of(core);
  return cutter.windows();
}

}  // namespace eblow::osp::design
