#pragma once

#include <string>
#include <string_view>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::report {

// Text that is not UTF-8 has all but its ASCII replaced.
std::string as_utf8(std::string_view bytes);

// Any bytes as text for XML or HTML, in an element or an attribute.
std::string escape_markup(std::string_view bytes);

// Geometry in ticks as SVG path data in the table's unit, exactly.
std::string path_data(const layout::Geometry& geometry);

// "1,234,567"
std::string with_commas(long long count);

// In UTF-8. A page may be passed on, so it names no folder.
std::string name_without_folder(const std::string& path);

}  // namespace eblow::osp::report
