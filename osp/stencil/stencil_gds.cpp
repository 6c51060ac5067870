#include "osp/stencil/stencil_gds.hpp"

#include <fmt/core.h>

#include <numeric>

#include "lp/support/input_error.hpp"

namespace eblow::osp::layout {
namespace {

// In ticks of the table's unit.
Coord choose_unit(const Artwork& artwork) {
  const Size stencil = artwork.plan.stencil;
  Coord coarsest = std::gcd(stencil.width.count(), stencil.height.count());
  for (const DrawnCharacter& drawn : artwork.characters) {
    for (const Coord step : {drawn.origin.x, drawn.origin.y, drawn.box.width(), drawn.box.height(),
                             common_step(drawn.openings)}) {
      coarsest = std::gcd(coarsest, step);
    }
  }
  const Length side = std::max(stencil.width, stencil.height);
  const auto holds = [&](Coord unit) {
    return side.count() / unit <= std::numeric_limits<std::int32_t>::max();
  };
  for (Coord round = nanometre(artwork.table.unit).count(); round <= side.count(); round *= 10) {
    if (holds(std::gcd(coarsest, round))) return std::gcd(coarsest, round);
  }
  if (holds(coarsest)) return coarsest;
  throw InputError(
      {},
      fmt::format("the 32 bits of GDSII cannot hold this stencil: its side is {0} {2}, and its "
                  "coordinates need steps of {1} {2}",
                  osp::to_string(side), osp::to_string(Length(coarsest)),
                  osp::to_string(artwork.table.unit)),
      "give the table's lengths fewer decimals, and plan again");
}

}  // namespace

std::string format_stencil(const Artwork& artwork, LayoutFormat format, std::string_view note) {
  const Coord unit = choose_unit(artwork);
  const auto on_grid = [&](Point point) { return point / unit; };
  std::string bytes;
  const auto writer = make_layout_writer(
      format, "EBLOW_STENCIL",
      static_cast<double>(unit) / (1000 * nanometre(artwork.table.unit).to_double()),
      [&](std::string_view piece) { bytes += piece; });
  const std::string top = writer->reserve_name("STENCIL");

  std::vector<std::string> cells;
  for (const DrawnCharacter& drawn : artwork.characters) {
    const std::string& name = artwork.table.characters[drawn.id].name;
    cells.push_back(writer->reserve_name(name));
    writer->begin_cell(cells.back());
    writer->add_geometry(kOpeningLayer, mapped(drawn.openings, on_grid));
    writer->add_rects(kBoxLayer, {Rect{{}, on_grid(drawn.box.high)}});
    writer->add_text(kNameLayer, on_grid((drawn.window.low + drawn.window.high) / 2), name);
    writer->end_cell();
  }

  const Size stencil = artwork.plan.stencil;
  writer->begin_cell(top);
  writer->add_rects(kOutlineLayer,
                    {Rect{{}, on_grid({stencil.width.count(), stencil.height.count()})}});
  if (!note.empty()) writer->add_text(kNameLayer, {}, note);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    writer->add_references(cells[i], {on_grid(artwork.characters[i].origin)});
  }
  writer->end_cell();
  writer->finish();
  return bytes;
}

}  // namespace eblow::osp::layout
