#pragma once

#include <unordered_map>
#include <vector>

#include "osp/design/learn/housing.hpp"
#include "osp/job/match/glyph.hpp"

namespace eblow::osp::design {

// Characters that are of use together, such as the windows that one cell is cut into.
struct Proposal {
  std::vector<Field> parts{};
  double uses = 0;  // a guess, for each of them
  double gain = 0;  // a guess at the shots that they save in all, which only ranks them
};

using Proposals = std::vector<Proposal>;

// Cuts a field into few parts that each fit the reach. None if a piece does not.
std::vector<Field> cut_into_windows(const Field& field, Coord reach);

// The glyphs that compete for the stencil. Each is one that a stencil can hold and `expose` can
// find.
class Pool {
 public:
  explicit Pool(const Housing& housing) : housing_(housing) {}

  void add(const Glyph& glyph, double uses);
  // Takes those of most gain for their area, until they have added `area`. A pattern with an island
  // is split in two.
  void add(Proposals proposals, double area);

  const std::vector<Glyph>& glyphs() const { return glyphs_; }
  const std::vector<double>& uses() const { return uses_; }

 private:
  void add(const Field& parts, double uses, int splits);

  const Housing& housing_;
  std::vector<Glyph> glyphs_;
  std::vector<double> uses_;
  std::unordered_map<Glyph, std::size_t, Glyph::Hash> numbers_;
  double area_ = 0;
};

}  // namespace eblow::osp::design
