#pragma once

#include <optional>
#include <string>

#include "osp/model/table.hpp"

// The invariants of Table and Box, for validate() and for the table reader, which knows the lines.
namespace eblow::osp {

struct TableFault {
  std::string fault{};
  std::string mend{};
  std::optional<CharId> character{};
  std::optional<CharId> namesake{};  // an earlier character of the same name
};

std::optional<TableFault> find_stencil_fault(Size stencil);

// Whether a table of this shape passes a limit.
std::optional<TableFault> find_shape_fault(std::size_t candidates, std::size_t regions);

// The first fault of any kind.
std::optional<TableFault> find_table_fault(const Table& table);

}  // namespace eblow::osp
