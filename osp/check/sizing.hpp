#pragma once

#include <vector>

#include "osp/check/strips.hpp"

// The check's own bias, and where rounding leaves a derived layer in doubt.
namespace eblow::osp::layout::check {

// How far a slanted edge of a derived layer's job may lie from its true place, in database units.
// Merging, combining, moving and cutting each round it before the shots do.
inline constexpr Coord kDerivedRounding = kRounding + 3;

// No square corner goes farther than sqrt(2) times the bias, and no other one does.
constexpr Coord corner_reach(Coord bias) { return 3 * bias / 2 + 1; }
// Around a contact. It includes the corner at the far end of a short edge that rounding turns.
constexpr Coord contact_reach(Coord bias) { return 2 * bias + kDerivedRounding; }

// Adds the strips, a band along each edge of their outline, and a wedge at each corner where two
// bands part. Adds the edges that this makes of slanted ones to `slants`, be they covered or not.
void add_grown(const std::vector<Strip>& strips, double by, Expression& grown,
               std::vector<Slant>& slants);

// The slanted edges that touch the area.
std::vector<Slant> find_slants(const std::vector<Shapes>& terms, const Rect& area);

// The stretches of those where another edge comes so close that rounding decides whether a sliver
// lies between the two. A bias would widen that sliver.
std::vector<Slant> find_contacts(const std::vector<Shapes>& terms, const Rect& area, Coord bias);

}  // namespace eblow::osp::layout::check
