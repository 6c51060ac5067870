#include "osp/stencil/stencil_gds.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <tuple>

#include "lp/support/input_error.hpp"
#include "osp/formats/common/spelling.hpp"
#include "osp/stencil/marks.hpp"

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

// It is enlarged exactly: by its coordinates where those stay whole and fit, and else by its unit.
std::string draw_stencil(const Artwork& artwork, LayoutFormat format, const Marks& texts,
                         double scale) {
  const Coord unit = choose_unit(artwork);
  const Size stencil = artwork.plan.stencil;
  const Coord side = std::max(stencil.width, stencil.height).count() / unit;
  const bool fits = static_cast<double>(side) * scale <= std::numeric_limits<std::int32_t>::max();
  const double factor = fits && scale == std::floor(scale) ? scale : 1;
  const auto on_grid = [&](Point point) { return point / unit * static_cast<Coord>(factor); };
  std::string bytes;
  const auto writer = make_layout_writer(format, "EBLOW_STENCIL",
                                         scale / factor * static_cast<double>(unit) /
                                             (1000 * nanometre(artwork.table.unit).to_double()),
                                         [&](std::string_view piece) { bytes += piece; });
  const std::string top = writer->reserve_name("STENCIL");

  std::vector<std::string> cells;
  for (const DrawnCharacter& drawn : artwork.characters) {
    const std::string& name = artwork.table.characters[drawn.id].name;
    cells.push_back(writer->reserve_name(name));
    writer->begin_cell(cells.back());
    writer->add_geometry(kOpeningLayer, mapped(drawn.openings, on_grid));
    writer->add_rects(kBoxLayer, {Rect{{}, on_grid(drawn.box.high)}});
    writer->add_text(kNameLayer, on_grid((drawn.window.low + drawn.window.high) / 2),
                     legal_label(name));
    writer->end_cell();
  }

  writer->begin_cell(top);
  writer->add_rects(kOutlineLayer,
                    {Rect{{}, on_grid({stencil.width.count(), stencil.height.count()})}});
  for (const std::string& text : texts) writer->add_text(kNameLayer, {}, text);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    writer->add_references(cells[i], {on_grid(artwork.characters[i].origin)});
  }
  writer->end_cell();
  writer->finish();
  return bytes;
}

}  // namespace

std::string format_stencil(const Artwork& artwork, LayoutFormat format, std::string_view note,
                           const WriterSettings& rules) {
  Marks texts = to_marks(rules);
  if (!note.empty()) texts.emplace(texts.begin(), note);  // 1.1.0 reads the first text alone
  return draw_stencil(artwork, format, texts, 1);
}

std::string format_mask(const Artwork& artwork, LayoutFormat format, double reduction) {
  return draw_stencil(artwork, format, {make_mark(kMaskMark, fmt::format("{}", reduction))},
                      reduction);
}

std::string format_layer_properties() {
  constexpr std::string_view kSolid = "I0";
  constexpr std::string_view kHollow = "I1";
  std::string text = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<layer-properties>\n";
  for (const auto& [layer, name, colour, fill] :
       {std::tuple(kOpeningLayer, "Openings", "#0072b2", kSolid),
        {kOutlineLayer, "Stencil outline", "#808080", kHollow},
        {kBoxLayer, "Character boxes", "#e69f00", kHollow},
        {kNameLayer, "Names and marks", "#009e73", kHollow}}) {
    text += fmt::format(
        " <properties>\n  <frame-color>{0}</frame-color>\n  <fill-color>{0}</fill-color>\n"
        "  <dither-pattern>{1}</dither-pattern>\n  <visible>true</visible>\n"
        "  <name>{2} {3}</name>\n  <source>{3}@1</source>\n </properties>\n",
        colour, fill, name, to_string(layer));
  }
  return text + "</layer-properties>\n";
}

}  // namespace eblow::osp::layout
