#include "osp/report/stencil_svg.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/report/colouring.hpp"
#include "osp/report/markup.hpp"

namespace eblow::osp::report {
namespace {

// In pixels.
constexpr double kSide = 840;
constexpr double kMargin = 20;
constexpr double kLineHeight = 24;
constexpr double kLetterWidth = 8;
constexpr double kSwatch = 12;

std::string decimal(layout::Coord ticks) { return to_string(Length(ticks)); }

std::string boxes(const layout::Artwork& artwork) {
  std::string svg =
      fmt::format("<g id=\"boxes\" fill=\"{}\" fill-opacity=\"{}\">\n", kBoxColour, kBoxOpacity);
  for (const layout::DrawnCharacter& drawn : artwork.characters) {
    svg += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"/>\n",
                       decimal(drawn.origin.x), decimal(drawn.origin.y), decimal(drawn.box.width()),
                       decimal(drawn.box.height()));
  }
  return svg + "</g>\n";
}

std::string openings(const layout::Artwork& artwork, const Colouring& colouring) {
  std::string svg = "<g id=\"patterns\">\n";
  for (std::size_t i = 0; i < artwork.characters.size(); ++i) {
    const layout::DrawnCharacter& drawn = artwork.characters[i];
    svg += fmt::format(
        "<path transform=\"translate({} {})\" fill=\"{}\" d=\"{}\"><title>{}</title></path>\n",
        decimal(drawn.origin.x), decimal(drawn.origin.y),
        colouring.groups[colouring.group_of_figure[i]].colour, path_data(drawn.openings),
        escape_markup(artwork.table.characters[drawn.id].name));
  }
  return svg + "</g>\n";
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string caption(const layout::Artwork& artwork) {
  const Plan& plan = artwork.plan;
  return fmt::format("{} × {} {}, {}: {}, down from {}", to_string(plan.stencil.width),
                     to_string(plan.stencil.height), to_string(artwork.table.unit),
                     counted(std::ssize(artwork.characters), "character"),
                     counted(plan.shots.count(), "shot"), with_commas(plan.vsb_only_shots.count()));
}

// Writes lines of text and swatches below the stencil.
class Legend {
 public:
  explicit Legend(double top) : baseline_(top + kLineHeight) {}

  void add_text(std::string_view text) {
    svg_ += fmt::format("<text x=\"{:.0f}\" y=\"{:.0f}\">{}</text>\n", x_, baseline_, text);
    x_ += width_of(text);
  }

  void add_group(const Colouring::Group& group) {
    if (x_ + kSwatch + width_of(group.label) > kMargin + kSide) start_line();
    svg_ += fmt::format("<path d=\"M{0:.0f} {1:.0f}h{2}v-{2}h-{2}z\" fill=\"{3}\"/>\n", x_,
                        baseline_ + 1, kSwatch, group.colour);
    x_ += kSwatch + kLetterWidth;
    add_text(group.label);
  }

  void start_line() {
    x_ = kMargin;
    baseline_ += kLineHeight;
  }

  double bottom() const { return baseline_; }
  const std::string& svg() const { return svg_; }

 private:
  static double width_of(std::string_view text) {
    return kLetterWidth * static_cast<double>(text.size() + 2);
  }

  std::string svg_;
  double x_ = kMargin;
  double baseline_;
};

}  // namespace

std::string to_svg(const layout::Artwork& artwork) {
  const Size stencil = artwork.plan.stencil;
  const double pixels_per_tick = kSide / std::max(stencil.width, stencil.height).to_double();
  const double bottom = kMargin + pixels_per_tick * stencil.height.to_double();
  const Colouring colouring = colourings(artwork).front();

  Legend legend(bottom);
  legend.add_text(caption(artwork));
  if (!colouring.groups.empty()) {
    legend.start_line();
    legend.add_text(colouring.title + ':');
    for (const Colouring::Group& group : colouring.groups) legend.add_group(group);
  }

  return fmt::format(
      R"svg(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height:.0f}" viewBox="0 0 {width} {height:.0f}">
<rect width="100%" height="100%" fill="{membrane}"/>
<g transform="matrix({scale:.9g} 0 0 -{scale:.9g} {margin} {bottom:.3f})">
<rect id="outline" width="{stencil_width}" height="{stencil_height}" fill="none" stroke="{line}" stroke-width="{pixel:.9g}"/>
{boxes}{openings}</g>
<g font-family="sans-serif" font-size="13" fill="#d5deee">
{legend}</g>
</svg>
)svg",
      fmt::arg("width", kSide + 2 * kMargin), fmt::arg("height", legend.bottom() + kMargin),
      fmt::arg("membrane", kMembraneColour), fmt::arg("line", kBoxColour),
      fmt::arg("scale", pixels_per_tick * kTicksPerUnit),
      fmt::arg("pixel", 1 / (pixels_per_tick * kTicksPerUnit)), fmt::arg("margin", kMargin),
      fmt::arg("bottom", bottom), fmt::arg("stencil_width", to_string(stencil.width)),
      fmt::arg("stencil_height", to_string(stencil.height)), fmt::arg("boxes", boxes(artwork)),
      fmt::arg("openings", openings(artwork, colouring)), fmt::arg("legend", legend.svg()));
}

}  // namespace eblow::osp::report
