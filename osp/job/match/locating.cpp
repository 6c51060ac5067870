#include "osp/job/match/locating.hpp"

#include <tbb/parallel_for.h>

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <map>
#include <optional>

#include "osp/fracture/bar_edges.hpp"
#include "osp/fracture/bucket_sort.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/job/match/bundles.hpp"

namespace eblow::osp::layout {
namespace {

// One bit each, so 4 MB. A coarser raster lets more places through to the exact test.
constexpr double kMostPixels = 1 << 25;
// More probes turn more wrong places away before the exact test, and slow down the right ones.
constexpr std::size_t kMostLowProbes = 16;
constexpr std::size_t kMostHighProbes = 6;
// Each anchor is one more chance that a true edge is among them, and one more search of its places.
constexpr std::size_t kFewestAnchors = 2;
constexpr std::size_t kMostAnchors = 8;
// In a fine array nearly every pattern lies nearly everywhere. Where that would locate more than
// this many bars for each place tried, only the largest patterns of a place are kept.
constexpr std::size_t kBarsPerPlace = 90;
// The rarest edges come first, and borrow this many for each place of the others.
constexpr std::size_t kBarsAtFirstPerPlace = 40;
constexpr std::size_t kBarsAtFirst = 500'000;
// A wave bounds what is held before the allowance prunes it; a task is worth handing to a thread.
constexpr std::size_t kPlacesInAWave = 1024;
constexpr std::size_t kPlacesInATask = 32;

// Tells of most points outside the bars that they are outside.
class Raster {
 public:
  // Points up to `margin` beyond the extent may be asked about.
  Raster(const Rects& bars, const Rect& extent, Coord margin) : frame_(widened(extent, margin)) {
    const auto pixels = [&] {
      return static_cast<double>((frame_.width() >> shift_) + 1) *
             static_cast<double>((frame_.height() >> shift_) + 1);
    };
    while (pixels() > std::min(kMostPixels, 256 * static_cast<double>(bars.size() + 16))) ++shift_;
    words_per_row_ = (frame_.width() >> shift_) / 64 + 1;
    words_.resize(words_per_row_ * ((frame_.height() >> shift_) + 1));
    for (const Rect& bar : bars) {
      const Point low = pixel(bar.low);
      const Point high = pixel(bar.high - Point{1, 1});
      for (Coord word = low.x / 64; word <= high.x / 64; ++word) {
        std::uint64_t bits = ~std::uint64_t{0};
        if (word == low.x / 64) bits <<= low.x % 64;
        if (word == high.x / 64) bits &= ~std::uint64_t{0} >> (63 - high.x % 64);
        for (Coord y = low.y; y <= high.y; ++y) words_[y * words_per_row_ + word] |= bits;
      }
    }
  }

  bool may_hold(Point point) const {
    const Point at = pixel(point);
    return (words_[at.y * words_per_row_ + (at.x >> 6)] >> (at.x & 63) & 1) != 0;
  }

 private:
  Point pixel(Point point) const {
    return {(point.x - frame_.low.x) >> shift_, (point.y - frame_.low.y) >> shift_};
  }

  Rect frame_;
  int shift_ = 0;
  Coord words_per_row_ = 0;
  std::vector<std::uint64_t> words_;
};

// A point of a pattern, which is laid on each place where the layer has a like edge, piece or wire.
struct Anchor {
  std::int32_t pattern;
  Point at;
};

// The probes of all patterns that share their places, with common beginnings shared.
class ProbeTree {
 public:
  ProbeTree(const std::vector<Anchor>& anchors, std::span<const Pattern> patterns) {
    std::vector<std::pair<std::vector<Point>, Anchor>> paths;
    paths.reserve(anchors.size());
    for (const Anchor& anchor : anchors) {
      paths.emplace_back(probes_of(patterns[anchor.pattern], anchor.at), anchor);
    }
    std::ranges::stable_sort(
        paths, {}, [](const auto& path) -> const auto& { return path.first; });
    std::vector<std::size_t> open;
    const auto close_from = [&](std::size_t depth) {
      for (; open.size() > depth; open.pop_back()) nodes_[open.back()].after = nodes_.size();
    };
    for (const auto& [probes, anchor] : paths) {
      std::size_t depth = 0;
      while (depth < std::min(open.size(), probes.size()) &&
             nodes_[open[depth]].point == probes[depth]) {
        ++depth;
      }
      close_from(depth);
      for (; depth < probes.size(); ++depth) {
        open.push_back(nodes_.size());
        nodes_.push_back({probes[depth], 0, kProbe});
      }
      nodes_.push_back({anchor.at, 0, anchor.pattern});
    }
    close_from(0);
  }

  void locate(Point place, const Raster& raster,
              std::vector<CharacterShot>& character_shots) const {
    for (std::size_t i = 0; i < nodes_.size();) {
      const Node& node = nodes_[i++];
      if (node.pattern != kProbe) {
        character_shots.push_back({place - node.point, node.pattern});
      } else if (!raster.may_hold(place + node.point)) {
        i = node.after;
      }
    }
  }

 private:
  static constexpr std::int32_t kProbe = -1;

  // In preorder. A leaf has a pattern and its anchor; any other node has a probe.
  struct Node {
    Point point;
    std::uint32_t after;  // the first node that is not below it
    std::int32_t pattern;
  };

  // Points of the pattern, from the anchor: the nearest first, since patterns differ least there.
  static std::vector<Point> probes_of(const Pattern& pattern, Point anchor) {
    Rects bars;
    for (const Rect& bar : pattern.parts.bars) bars.push_back(bar + -anchor);
    std::ranges::sort(bars, {}, [](const Rect& bar) {
      return std::pair(std::abs(bar.low.x) + std::abs(bar.low.y), bar.low);
    });
    std::vector<Point> probes;
    for (std::size_t i = 0; i < std::min(bars.size(), kMostLowProbes); ++i) {
      if (bars[i].low != Point{}) probes.push_back(bars[i].low);
    }
    for (std::size_t i = 0; i < std::min(bars.size(), kMostHighProbes); ++i) {
      probes.push_back(bars[bars.size() - 1 - i].high - Point{1, 1});
    }
    return probes;
  }

  std::vector<Node> nodes_;
};

void sort_bottom_up(std::vector<CharacterShot>& character_shots) {
  if (character_shots.empty()) return;
  const auto [lowest, highest] =
      std::ranges::minmax(character_shots, {}, [](const CharacterShot& shot) { return shot.at.y; });
  const Coord bottom = lowest.at.y;
  const Coord height = highest.at.y - bottom;
  int shift = 0;
  while (height >> shift > std::min<Coord>(std::ssize(character_shots) / 64, 4096)) ++shift;
  bucket_sort(
      character_shots, (height >> shift) + 1,
      [&](const CharacterShot& shot) { return (shot.at.y - bottom) >> shift; },
      [](const CharacterShot& a, const CharacterShot& b) {
        return (a.at.y < b.at.y) |
               ((a.at.y == b.at.y) &
                ((a.at.x < b.at.x) | ((a.at.x == b.at.x) & (a.pattern < b.pattern))));
      });
}

bool has_joined_bars(const Rects& bars) {
  const auto is_joined = [](const Rect& a, const Rect& b) { return touches(a, b); };
  return std::ranges::adjacent_find(bars, is_joined) != bars.end();
}

class Locator {
 public:
  Locator(const Figures& figures, std::span<const Pattern> patterns, Coord reach, const Poll& poll)
      : figures_(figures), patterns_(patterns), reach_(reach), poll_(poll) {
    for_each_upright_edge(figures.bars, [&](Point at, Coord length) {
      by_edge_[length].places.push_back(at);
      places_ += length > 0 ? 1 : 0;
    });
    for (const PlacedPiece& placed : figures.pieces) {
      by_piece_[placed.piece->hash].places.push_back(placed.at);
    }
  }

  std::vector<CharacterShot> locate() && {
    allowance_ = kBarsAtFirst + kBarsAtFirstPerPlace * places_;
    Coord largest = 0;
    for (std::int32_t pattern = 0; pattern < std::ssize(patterns_); ++pattern) {
      choose_anchors(pattern);
      largest = std::max({largest, patterns_[pattern].size.x, patterns_[pattern].size.y});
    }
    const Raster raster(figures_.bars, figures_.bounds(), largest);
    for (const auto& [length, group] : by_edge_) locate_group(group, raster);
    for (const auto& [hash, group] : by_piece_) locate_group(group, raster);
    for (const auto& [size, group] : by_wire_) locate_group(group, raster);
    sort_bottom_up(character_shots_);
    character_shots_.erase(std::unique(character_shots_.begin(), character_shots_.end()),
                           character_shots_.end());
    return std::move(character_shots_);
  }

 private:
  struct Group {
    std::vector<Point> places;
    std::vector<Anchor> anchors;
  };

  void choose_anchors(std::int32_t number) {
    const Pattern& pattern = patterns_[number];
    if (pattern.is_rectangle()) return;
    if (!pattern.parts.pieces.empty()) {
      const PlacedPiece& first = pattern.parts.pieces[0];
      const auto group = by_piece_.find(first.piece->hash);
      if (group != by_piece_.end()) group->second.anchors.push_back({number, first.at});
      return;
    }
    if (const auto axis = bundle_axis(pattern, reach_)) {
      const Rect& wire = pattern.parts.bars[0];
      wire_group(wire.high - wire.low, *axis).anchors.push_back({number, wire.low});
    }
    anchor_on_edges(number);
  }

  // An edge that a cut made is no edge of the layer, unless by chance. So several are taken.
  void anchor_on_edges(std::int32_t number) {
    const Rects& bars = patterns_[number].parts.bars;
    // Right edges add nothing, unless the left ones may be cuts.
    const bool is_tiny = patterns_[number].size.x <= reach_ / 4;
    const bool takes_right_edges =
        (is_tiny && has_joined_bars(bars)) || std::ranges::any_of(bars, [&](const Rect& bar) {
          return bar.low.x == 0 && bar.width() > reach_ / 8;
        });
    std::vector<std::pair<Group*, Point>> edges;
    for_each_upright_edge(bars, [&](Point at, Coord length) {
      const auto group = by_edge_.find(length);
      if (group == by_edge_.end() || (length < 0 && !takes_right_edges)) return;
      const auto is_known = [&](const auto& edge) { return edge.first == &group->second; };
      if (std::ranges::none_of(edges, is_known)) edges.emplace_back(&group->second, at);
    });
    std::ranges::stable_sort(edges, {}, [](const auto& edge) { return edge.first->places.size(); });
    std::size_t places = 0;
    for (std::size_t i = 0; i < std::min(edges.size(), kMostAnchors); ++i) {
      places += edges[i].first->places.size();
      if (i >= kFewestAnchors && places > places_ / kMostAnchors) break;
      edges[i].first->anchors.push_back({number, edges[i].second});
    }
  }

  Group& wire_group(Point size, Coord Point::*along) {
    const bool is_known = by_wire_.contains(size);
    Group& group = by_wire_[size];
    if (is_known) return group;
    const auto across = along == &Point::x ? &Point::y : &Point::x;
    const BundleLines lines(figures_.bars, along, size.*along);
    for (const Rect& bar : figures_.bars) {
      if (bar.high.*across - bar.low.*across != size.*across) continue;
      lines.for_each_stretch(bar,
                             [&](const Rect& stretch) { group.places.push_back(stretch.low); });
    }
    return group;
  }

  void locate_group(const Group& group, const Raster& raster) {
    if (group.anchors.empty()) return;
    const ProbeTree tree(group.anchors, patterns_);
    for (std::size_t first = 0; first < group.places.size(); first += kPlacesInAWave) {
      poll_();
      const std::size_t count = std::min(kPlacesInAWave, group.places.size() - first);
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, kPlacesInATask), [&](auto range) {
        for (std::size_t i = range.begin(); i < range.end(); ++i) {
          std::vector<CharacterShot> located =
              std::move(wave_[i]);  // off its neighbours' cache line
          tree.locate(group.places[first + i], raster, located);
          wave_[i] = std::move(located);
        }
      });
      for (std::size_t i = 0; i < count; ++i) keep_allowed(wave_[i]);
    }
  }

  // Takes the character shots of one place.
  void keep_allowed(std::vector<CharacterShot>& located) {
    const auto bars_of = [&](const CharacterShot& shot) {
      return patterns_[shot.pattern].parts.bars.size();
    };
    std::size_t bars = 0;
    for (const CharacterShot& shot : located) bars += bars_of(shot);
    allowance_ += kBarsPerPlace;
    if (bars > allowance_) {
      std::ranges::stable_sort(located, std::greater(), bars_of);
      for (; located.size() > 2 && bars > allowance_; located.pop_back())
        bars -= bars_of(located.back());
    }
    allowance_ -= std::min(bars, allowance_);
    character_shots_.insert(character_shots_.end(), located.begin(), located.end());
    located.clear();
  }

  const Figures& figures_;
  std::span<const Pattern> patterns_;
  Coord reach_;
  const Poll& poll_;
  std::map<Coord, Group> by_edge_;
  std::map<std::uint64_t, Group> by_piece_;
  std::map<Point, Group> by_wire_;
  std::size_t places_ = 0;  // of all left edges
  std::size_t allowance_ = 0;
  std::vector<std::vector<CharacterShot>> wave_{kPlacesInAWave};  // of each place
  std::vector<CharacterShot> character_shots_;
};

}  // namespace

std::vector<CharacterShot> locate_patterns(const Figures& figures,
                                           std::span<const Pattern> patterns, Coord reach,
                                           const Poll& poll) {
  if (patterns.empty() || figures.bounds().is_empty()) return {};
  return Locator(figures, patterns, reach, poll).locate();
}

}  // namespace eblow::osp::layout
