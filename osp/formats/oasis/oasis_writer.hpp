#pragma once

#include <memory>

#include "osp/formats/common/writer.hpp"

namespace eblow::osp::layout {

// Writes equal shapes and placements as repetitions, and each cell's content in compressed blocks.
// Cells go by number, and their names come last.
std::unique_ptr<LayoutWriter> make_oasis_writer(double unit_in_um, ByteSink sink);

}  // namespace eblow::osp::layout
