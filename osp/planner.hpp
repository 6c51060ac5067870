#pragma once

#include <optional>

#include "osp/model/options.hpp"
#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp {

// Chooses and places characters. The plan has passed check_plan().
// Throws InputError for a bad table or options, and std::logic_error for a fault of our own.
Result plan_stencil(const Table& table, const Options& options = {});

// The bound that plans for this table report, without a search. Uses the options' stencil, time
// limit and interrupt. Absent when the required characters provably do not fit.
std::optional<Shots> lower_bound(const Table& table, const Options& options = {});

}  // namespace eblow::osp
