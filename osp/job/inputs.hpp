#pragma once

#include <string>
#include <vector>

#include "osp/job/layer_work.hpp"

// From the options and the layouts' files to layers that are ready to be worked.
namespace eblow::osp::layout {

// Throws InputError for options that no layout could make right. The Writer checks its own.
void validate(const JobOptions& options);

// With the layers that the options name only. Throws InputError if none of the layouts has shapes
// on one of them, or if the window lies beside all.
std::vector<Chip> read_chips(const std::vector<std::string>& paths, const JobOptions& options,
                             const Control& control);

// For each chip, each of the layers, derived as the options say, on which it has shapes. They keep
// a reference to the writer. Throws InputError for a layer that is empty on every chip.
std::vector<LayerWork> prepare_layers(const std::vector<Chip>& chips, const Writer& writer,
                                      const JobOptions& options);

}  // namespace eblow::osp::layout
