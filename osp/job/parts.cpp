#include "osp/job/parts.hpp"

#include <fmt/core.h>

#include <span>

#include "lp/support/input_error.hpp"
#include "osp/job/checked_job.hpp"
#include "osp/job/part_format.hpp"

namespace eblow::osp::layout {
namespace {

// For each layer, the part of each kind of tile: that in whose share the middle of its weight lies.
std::vector<std::vector<int>> share_out(const std::vector<LayerWork>& layers, int count) {
  const double total = weight_of(layers);
  std::vector<std::vector<int>> parts;
  double before = 0;
  for (const LayerWork& work : layers) {
    parts.emplace_back();
    for (const TileKind& kind : work.tiling.kinds) {
      parts.back().push_back(
          std::min(1 + static_cast<int>((before + kind.weight / 2) / total * count), count));
      before += kind.weight;
    }
  }
  return parts;
}

std::string part_path(const std::string& folder, Part part) {
  return folder + (folder.ends_with('/') ? "" : "/") + part_file_name(part);
}

void require_parts(PartHead head, const std::string& folder, int count, const Poll& poll) {
  std::string faults;
  int faulty = 0;
  for (int number = 1; number <= count; ++number) {
    poll();
    head.part = fmt::format("{}/{}", number, count);
    if (const auto fault = find_part_fault(part_path(folder, {number, count}), head)) {
      faults +=
          fmt::format("\n    part {} ({}) {}", head.part, part_file_name({number, count}), *fault);
      ++faulty;
    }
  }
  if (faulty == 0) return;
  throw InputError({folder},
                   fmt::format("{} of the {} parts cannot be joined:{}", faulty, count, faults),
                   "run each of them again with --part, and with the join's own files and options");
}

}  // namespace

std::string part_file_name(Part part) {
  return fmt::format("part-{}-of-{}.eblow", part.number, part.count);
}

void write_part(const std::vector<LayerWork>& layers, const Stencil& stencil, Part part,
                const ByteSink& sink, const Pace& pace, const Control& control) {
  const std::vector<std::vector<int>> parts = share_out(layers, part.count);
  PartWriter writer(part_head(layers, stencil, part.number, part.count), sink);
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const auto [from, to] = std::equal_range(parts[layer].begin(), parts[layer].end(), part.number);
    const std::span own(from, to);
    if (own.empty()) continue;
    const std::size_t first = from - parts[layer].begin();
    const std::string phase =
        "matching and checking layer " + to_string(layers[layer].view.layer());
    control.progress(phase, 0, own.size());
    const CharacterSet set(stencil, layers[layer]);
    const KindCheck check(layers[layer], set);
    work_kinds(
        layers[layer], set, first, first + own.size(), pace,
        [&](std::size_t kind, const KindResult& result) {
          writer.add(result);
          control.progress(phase, kind + 1 - first, own.size());
          return true;
        },
        std::cref(check));
  }
  writer.finish();
}

std::vector<Tally> join_parts(const std::vector<LayerWork>& layers, const Stencil& stencil,
                              const std::string& folder, int count, JobFormat format,
                              const OpenResult& open, const Poll& poll, const Control& control) {
  control.progress("checking the parts");
  require_parts(part_head(layers, stencil, 1, count), folder, count, poll);
  const std::vector<std::vector<int>> parts = share_out(layers, count);
  std::optional<PartReader> reader;
  int open_part = 0;
  std::vector<Tally> tallies;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const LayerWork& work = layers[layer];
    const CharacterSet set(stencil, work);
    const std::vector<int>& part_of = parts[layer];
    const auto read_kinds = [&](std::size_t kind, const TakeKind& take) {
      for (bool is_wanted = true; is_wanted && kind < part_of.size(); ++kind) {
        poll();
        control.progress("joining layer " + to_string(work.view.layer()), kind, part_of.size());
        if (std::exchange(open_part, part_of[kind]) != part_of[kind]) {
          reader.emplace(part_path(folder, {open_part, count}));
        }
        is_wanted = take(kind, reader->next(work.regions.size(), set.characters.size()));
      }
      return kind;
    };
    tallies.push_back(write_checked_job(work, set, format,
                                        open(job_file_name(work.view.layer(), format)), read_kinds,
                                        poll, control));
  }
  return tallies;
}

}  // namespace eblow::osp::layout
