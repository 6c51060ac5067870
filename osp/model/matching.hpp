#pragma once

#include <optional>
#include <vector>

#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

// Laying a plan beside a table, which need not be the one that it was made for.
namespace eblow::osp {

// For each placement, the character of its name, if the table has one.
std::vector<std::optional<CharId>> match_placements(const Table& table, const Plan& plan);

// Whether each character is among the matches.
IndexedVector<CharId, bool> placed_characters(const Table& table,
                                              const std::vector<std::optional<CharId>>& matches);

// Each region's shots with these characters on the stencil.
std::vector<Shots> region_shots(const Table& table, const IndexedVector<CharId, bool>& placed);

// The same plan with its lengths in another unit.
// Throws InputError if one would need more than six decimals there, or pass kMaxLength.
Plan in_unit(Plan plan, Unit unit);

}  // namespace eblow::osp
