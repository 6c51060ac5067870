#pragma once

#include <string>
#include <string_view>

#include "osp/io/read_options.hpp"
#include "osp/model/table.hpp"

// The character table as CSV. data/tables.md describes the format.
namespace eblow::osp {

// The result passes validate(). The file may be gzipped.
Table read_table(const std::string& path, const ReadOptions& options = {});

// From a file's bytes, in any encoding that read_table() takes. `file` names it in messages.
Table parse_table(std::string_view bytes, const std::string& file = "table",
                  const ReadOptions& options = {});

// Clean CSV: UTF-8, commas, decimal points.
std::string format_table(const Table& table);

}  // namespace eblow::osp
