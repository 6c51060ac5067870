#pragma once

#include <string>

#include "osp/shots/listing.hpp"

namespace eblow::osp::report {

// One self-contained HTML page: the doses, the fields, the path in one field, and the seconds.
// The listing has its picture.
std::string to_html(const shots::Listing& listing, const std::string& title);

}  // namespace eblow::osp::report
