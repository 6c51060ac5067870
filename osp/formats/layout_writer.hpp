#pragma once

#include <memory>
#include <string_view>

#include "osp/formats/common/writer.hpp"

namespace eblow::osp::layout {

enum class LayoutFormat { gds, oasis };

// OASIS for a name that ends in ".oas", in any case, and otherwise GDSII.
LayoutFormat format_for_name(std::string_view path);

std::unique_ptr<LayoutWriter> make_layout_writer(LayoutFormat format, std::string_view library_name,
                                                 double unit_in_um, ByteSink sink);

}  // namespace eblow::osp::layout
