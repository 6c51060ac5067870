#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/layout/chip.hpp"
#include "osp/model/writer.hpp"

// A mark is a text "eblow:KEY=VALUE" in a stencil or a job. cli/check.md lists the keys. A reader
// passes over those that it does not know.
namespace eblow::osp::layout {

using Marks = std::vector<std::string>;

std::string make_mark(std::string_view key, std::string_view value);
std::optional<std::string> find_mark(const Marks& marks, std::string_view key);
[[noreturn]] void refuse_mark(std::string_view key, std::string_view value,
                              const std::string& file);

// Those of the top cell. Where a tool has wrapped that in another, those of the cell within.
const Marks& marks_of(const Chip& chip);

// One for each value that is given.
Marks to_marks(const WriterSettings& settings);
// Throws InputError for a value that its key does not take.
WriterSettings settings_in(const Marks& marks, const std::string& file);

// What holds on a grid of this unit, with every default filled in. The first gives the stencil's
// rules, and the second min-shot, shot-shapes and tolerance.
WriterSettings stencil_rules_in_force(const Writer& writer, Length unit);
WriterSettings cutting_rules_in_force(const Writer& writer, Length unit);
// Both, which is what a designed stencil carries.
WriterSettings rules_in_force(const Writer& writer, Length unit);
// What a job carries: the second, with max-shot and the regions.
WriterSettings shot_rules_in_force(const Writer& writer, Length unit);

// `given`, and what a file's marks say where that is silent. A mark never contradicts what is
// given.
WriterSettings with_marked(WriterSettings given, WriterSettings marked);

}  // namespace eblow::osp::layout
