#pragma once

#include <functional>
#include <string>
#include <vector>

#include "osp/check/findings.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/stencil/stencil_gds.hpp"
#include "osp/stencil/stencil_reader.hpp"

// Small files that are drawn by hand, on a grid of 1 nm.
namespace eblow::osp::layout::check {

constexpr Length nm(Coord count) { return Length(count * (kTicksPerUnit / 1000)); }

inline std::string drawn_file(const std::function<void(LayoutWriter&)>& draw,
                              LayoutFormat format = LayoutFormat::gds, double unit = 0.001) {
  std::string bytes;
  const auto writer =
      make_layout_writer(format, "TEST", unit, [&](std::string_view more) { bytes += more; });
  draw(*writer);
  writer->finish();
  return bytes;
}

inline void draw_shapes(LayoutWriter& writer, Layer layer, const Shapes& shapes) {
  writer.add_rects(layer, shapes.rects);
  writer.add_contours(layer, shapes.contours);
}

// Its openings are seen from the corner of its box, whose side is 1000.
struct PlantedCharacter {
  Shapes openings{};
  Point at{};
};

inline Stencil planted_stencil(const std::vector<PlantedCharacter>& characters,
                               const Shapes& strays = {}) {
  const auto draw = [&](LayoutWriter& writer) {
    for (std::size_t i = 0; i < characters.size(); ++i) {
      writer.begin_cell("C" + std::to_string(i));
      draw_shapes(writer, kOpeningLayer, characters[i].openings);
      writer.add_rects(kBoxLayer, {{{0, 0}, {1000, 1000}}});
      writer.end_cell();
    }
    writer.begin_cell("STENCIL");
    writer.add_rects(kOutlineLayer, {{{0, 0}, {5000, 5000}}});
    draw_shapes(writer, kOpeningLayer, strays);
    for (std::size_t i = 0; i < characters.size(); ++i) {
      writer.add_references("C" + std::to_string(i), {characters[i].at});
    }
    writer.end_cell();
  };
  return survey_stencil(parse_layout(drawn_file(draw), "stencil"));
}

// "min_bridge 2, island 1", or "none".
inline std::string faults_in(const Findings& findings) {
  std::string text;
  for (const Rule rule : findings.broken_rules()) {
    text += (text.empty() ? "" : ", ") + std::string(text_of(rule).key) + ' ' +
            std::to_string(findings.count(rule));
  }
  return text.empty() ? "none" : text;
}

}  // namespace eblow::osp::layout::check
