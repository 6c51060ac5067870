#include "osp/formats/layout_writer.hpp"

#include <utility>

#include "lp/support/text.hpp"
#include "osp/formats/gds/gds_writer.hpp"
#include "osp/formats/oasis/oasis_writer.hpp"

namespace eblow::osp::layout {

LayoutFormat format_for_name(std::string_view path) {
  return to_lower(path).ends_with(".oas") ? LayoutFormat::oasis : LayoutFormat::gds;
}

std::unique_ptr<LayoutWriter> make_layout_writer(LayoutFormat format, std::string_view library_name,
                                                 double unit_in_um, ByteSink sink) {
  if (format == LayoutFormat::oasis) return make_oasis_writer(unit_in_um, std::move(sink));
  return make_gds_writer(library_name, unit_in_um, std::move(sink));
}

}  // namespace eblow::osp::layout
