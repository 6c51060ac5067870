#pragma once

#include "osp/io/table_head.hpp"

namespace eblow::osp {

// Goes through all the numbers of a table for what a mark such as that of 1,200 means there.
// Unknown if they do not tell, or disagree.
DecimalMark infer_decimal_mark(const TableHead& head, const ReadOptions& options);

}  // namespace eblow::osp
