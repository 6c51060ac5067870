#pragma once

#include <memory>
#include <string_view>

#include "osp/formats/common/writer.hpp"

namespace eblow::osp::layout {

// Writes GDSII that strict readers accept: no record of 32 KiB or more, and no array with a side
// above 32767. It holds no clock time.
std::unique_ptr<LayoutWriter> make_gds_writer(std::string_view library_name, double unit_in_um,
                                              ByteSink sink);

}  // namespace eblow::osp::layout
