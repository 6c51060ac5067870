#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "cli/framework/syntax.hpp"
#include "osp/model/options.hpp"
#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

// Arguments and input files that several commands have in common.
namespace eblow::cli {

void describe_table(Syntax& syntax, std::string& path);
Argument& describe_stencil(Syntax& syntax, std::optional<osp::Size>& stencil, std::string help);
void describe_shot_time(Syntax& syntax, std::optional<double>& nanoseconds);

// Reading and preparing a large table takes seconds, and leaves nothing to save. So until the
// search first reports, a signal ends the process. Call it once the options have their callbacks.
void stop_at_once_until_progress(osp::Options& options);

// They print the readers' warnings.
osp::Table load_table(const std::string& path, const std::atomic<bool>* interrupt = nullptr);
// In the table's unit. A plan that names no unit or stencil takes the table's.
osp::Plan load_plan(const std::string& path, const osp::Table& table,
                    const std::atomic<bool>* interrupt = nullptr);

// For commands that judge a plan on its own stencil: warns if the table names another.
osp::Plan load_finished_plan(const std::string& path, const osp::Table& table);

// The option if it is given, or else the table's. Throws InputError if there is neither.
osp::Size choose_stencil(const std::optional<osp::Size>& option, const osp::Table& table,
                         const std::string& table_path);

}  // namespace eblow::cli
