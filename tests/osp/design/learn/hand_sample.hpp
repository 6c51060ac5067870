#pragma once

#include <vector>

#include "osp/design/learn/groups.hpp"
#include "tests/osp/check/planted.hpp"
#include "tests/support/gds_builder.hpp"
#include "tests/support/job_judge.hpp"

// Layers that are drawn by hand, on a grid of 1 nm, and what the learner's steps need of them.
namespace eblow::osp::design {

using check::nm;
using osp::testing::GdsBuilder;

inline constexpr Coord kHandReach = 960;
inline constexpr Coord kHandShot = 200;

// Its stencil is so many apertures wide and high.
inline WriterSettings hand_rules(Coord apertures = 10) {
  return {.apertures = {nm(1000)},
          .stencils = {{nm(1000 * apertures), nm(1000 * apertures)}},
          .max_shot = nm(kHandShot),
          .clearance = nm(20),
          .min_opening = nm(20),
          .min_bridge = nm(20),
          .min_shot = nm(10)};
}

inline GridWriter hand_writer() { return Writer(hand_rules()).on_grid(nm(1)); }

inline Rects squares_at(const std::vector<Point>& corners, Coord side = 50) {
  Rects squares;
  squares.reserve(corners.size());
  for (const Point corner : corners) squares.push_back({corner, corner + Point{side, side}});
  return squares;
}

inline Pattern pattern_of(const Rects& bars) { return make_pattern(Figures{bars}, kHandShot); }

inline bool are_one_area(const Rects& parts, const Rects& whole) {
  return subtract(parts, whole).empty() && subtract(whole, parts).empty() &&
         summed_area({parts}) == summed_area({disjoint_union(whole)});
}

// Lays motifs out in a row, too far apart for a character to take two, and at no fixed pitch.
class MotifRow {
 public:
  MotifRow& add(const Rects& motif, int copies) {
    for (int copy = 0; copy < copies; ++copy) {
      for (const Rect& bar : motif) bars_.push_back(bar + Point{x_, 0});
      x_ += bounds_of(motif).high.x + 5 * kHandReach + std::ssize(bars_);
    }
    return *this;
  }
  const Rects& bars() const { return bars_; }

 private:
  Rects bars_;
  Coord x_ = 0;
};

inline std::string flat_layout(const Rects& bars) {
  GdsBuilder file;
  file.cell("TOP");
  for (const Rect& bar : bars) file.rect(bar.low.x, bar.low.y, bar.high.x, bar.high.y);
  return file.bytes();
}

// All of a layer as the sample, with its plain job. Area is free at first.
struct HandSample {
  explicit HandSample(const std::string& layout, const WriterSettings& rules = hand_rules())
      : chip(chip_of(layout)), writer(rules), space(writer, writer.stencil(), nm(1)) {
    layers.emplace_back(LayerView(chip, {1, 0}, kHandShot), writer, std::nullopt);
    sample = take_sample(layers, space, 1e9, 1, poll);
    for (const Clip& clip : sample.clips) job.covers.push_back({.shaped = clip.figures});
    prices.region_weights.assign(writer.regions().total(), 1);
  }
  explicit HandSample(const Rects& bars, const WriterSettings& rules = hand_rules())
      : HandSample(flat_layout(bars), rules) {}
  HandSample(const HandSample&) = delete;
  HandSample& operator=(const HandSample&) = delete;

  Grouping grouping() const {
    return {sample, job, space, prices, rect_characters, {kHandReach, kHandReach}, poll};
  }

  Poll poll = [] {};
  Chip chip;
  Writer writer;
  StencilSpace space;
  std::vector<LayerWork> layers;
  Sample sample;
  SampleJob job;
  ShotPrices prices;
  std::vector<Point> rect_characters;
};

// Null if the motif is not among them.
inline const Candidate* candidate_for(const std::vector<Candidate>& candidates,
                                      const Rects& motif) {
  const auto found = std::ranges::find(candidates, pattern_of(motif), &Candidate::pattern);
  return found == candidates.end() ? nullptr : &*found;
}

}  // namespace eblow::osp::design
