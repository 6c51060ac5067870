#pragma once

#include "lp/model.hpp"
#include "osp/search/problem.hpp"

namespace eblow::osp {

// The objective, without any geometry:
//
//   minimise T
//   T + sum of R_ic a_i >= T_c^VSB     for each region c
//   0 <= a_i <= 1,  and a_i = 1 if i is required.
//
// Row c is region c. Column i is item i, and the last one is T.
lp::Model region_model(const Problem& problem);

// The same, where a column stands for a group of items that are chosen together.
lp::Model region_model(const Problem& problem, const IndexedVector<Item, lp::Col>& group_of,
                       std::size_t groups);

}  // namespace eblow::osp
