#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "osp/geometry/geometry.hpp"
#include "osp/layout/library.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp::layout {

// What one character writes. Two are equal when they are on the same layer and cover the same
// area up to translation, whatever their grids.
// Invariant: the geometry is not empty, and its bounds start at (0, 0).
class LayerPattern {
 public:
  // `unit` is the geometry's grid step, in ticks of a table in um.
  LayerPattern(Layer layer, Geometry geometry, Length unit);

  Layer layer() const { return layer_; }
  const Geometry& geometry() const { return geometry_; }
  Length unit() const { return unit_; }
  Size size() const { return size_; }

  bool operator==(const LayerPattern& other) const;

  struct Hash {
    std::size_t operator()(const LayerPattern& pattern) const noexcept { return pattern.hash_; }
  };

 private:
  Layer layer_;
  Geometry geometry_;
  Length unit_;
  Size size_;
  std::size_t hash_ = 0;
};

// The same geometry on another grid; absent unless all its points lie on that.
std::optional<Geometry> regridded(const Geometry& geometry, Length from, Length to);

struct NamedPattern {
  std::string name;
  LayerPattern pattern;
};

// What a patterns file holds.
struct PatternSet {
  std::string file{};
  Length unit{};  // a grid on which all patterns lie
  std::vector<NamedPattern> patterns{};
  std::vector<std::string> warnings{};  // from reading the file
};

}  // namespace eblow::osp::layout
