#include "osp/extract/extraction.hpp"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>

#include <deque>
#include <map>
#include <numeric>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
#include "osp/extract/overlap.hpp"
#include "osp/extract/shot_count.hpp"
#include "osp/extract/source.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/model/table_rules.hpp"
#include "osp/model/threads.hpp"

namespace eblow::osp::layout {
namespace {

// Runs the tasks 0 to count - 1 in parallel. Each returns a step that files its result, and those
// steps run one at a time, in order.
using Filing = std::function<void()>;
void run_in_order(std::string_view phase, std::size_t count, const Control& control,
                  const std::function<Filing(std::size_t)>& task) {
  // Enough that one slow task idles no thread, and a bound on the results that wait for it.
  constexpr std::size_t kTasksInFlight = 256;
  std::size_t begun = 0;
  std::size_t done = 0;
  const auto begin = [&](tbb::flow_control& flow) {
    if (begun == count) flow.stop();
    return begun++;
  };
  const auto finish = [&](const Filing& file) {
    file();
    control.progress(phase, ++done, count);
  };
  control.progress(phase, 0, count);
  tbb::parallel_pipeline(
      kTasksInFlight,
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, begin) &
          tbb::make_filter<std::size_t, Filing>(tbb::filter_mode::parallel, task) &
          tbb::make_filter<Filing, void>(tbb::filter_mode::serial_in_order, finish));
}

void refuse_if(const std::optional<TableFault>& fault) {
  if (fault) throw InputError({}, "the table cannot be made: " + fault->fault, fault->mend);
}

void add_counts(std::vector<std::int64_t>& sums, const std::vector<std::int64_t>& counts) {
  for (std::size_t region = 0; region < sums.size(); ++region) {
    add_capped(sums[region], counts[region], 1);
  }
}

class Extractor {
 public:
  Extractor(const std::vector<Chip>& chips, const ExtractOptions& options,
            const std::vector<PatternSet>& known, const Control& control)
      : chips_(chips),
        layers_(options.layers),
        writer_(options.writer),
        known_(known),
        control_(control) {}

  Extraction run() && {
    check_options();
    for (const Chip& chip : chips_) add_sources(chip);
    sort_sources();
    cut_sources();
    fracture_candidates();
    name_candidates();
    make_table();
    warn_of_lost_savings();
    return std::move(result_);
  }

 private:
  void check_options() {
    refuse_if(find_shape_fault(0, writer_.regions().total()));
    for (const Layer layer : layers_) check_layer(layer);
    for (const Chip& chip : chips_) {
      if (std::min(writer_.aperture(), writer_.max_shot()) >= chip.library.unit) continue;
      throw InputError({chip.library.file},
                       fmt::format("the aperture or the largest shot is smaller than the database "
                                   "unit of {} um",
                                   osp::to_string(chip.library.unit)),
                       "give --aperture and --max-shot in um");
    }
  }

  void check_layer(Layer layer) {
    std::string listing;
    std::size_t lacking = 0;
    for (const Chip& chip : chips_) {
      if (chip.has_shapes_on(layer)) continue;
      ++lacking;
      result_.warnings.push_back(fmt::format("{}: layer {} is empty in and below cell '{}'",
                                             chip.library.file, to_string(layer), chip.top().name));
      listing += "\n  " + describe_layers(chip.library);
    }
    if (lacking < chips_.size()) return;
    throw InputError({chips_.size() == 1 ? chips_.front().library.file : ""},
                     fmt::format("layer {} is empty in and below the top cell", to_string(layer)),
                     "name a layer that has shapes" + listing);
  }

  void add_sources(const Chip& chip) {
    const Library& library = chip.library;
    Quota steps(library.file, limits::kLayoutSteps, "steps to count repeats by region",
                "use fewer regions, or check for arrays of overlapping cells");
    Quota pieces(library.file, limits::kLayoutPieces, "pieces when its cells are cut up",
                 "check --aperture and --max-shot, or name a smaller cell with --top");
    const Census& census =
        censuses_.emplace_back(take_census(library, chip.hierarchy, writer_.regions(), steps));
    result_.warnings.insert(result_.warnings.end(), library.warnings.begin(),
                            library.warnings.end());
    if (census.irregular_placements > 0) {
      result_.warnings.push_back(fmt::format(
          "{}: {} placement{} magnified or at an odd angle; no character can write such a one, so "
          "its shots count as uncovered",
          library.file, census.irregular_placements,
          census.irregular_placements == 1 ? " is" : "s are"));
    }

    const auto& merged = merged_.emplace_back(merge_cells(chip));
    for (const Occurrences& occurrences : census.occurrences) {
      for (const auto& [layer, geometry] : merged[occurrences.cell]) {
        if (geometry.empty()) continue;
        sources_.push_back({&chip, &occurrences, layer, &geometry});
        charge(sources_.back(), writer_, pieces, steps);
      }
    }
  }

  MergedCells merge_cells(const Chip& chip) const {
    std::vector<std::pair<CellId, Layer>> tasks;
    for (const CellId id : chip.hierarchy.cells) {
      for (const Layer layer : layers_) {
        if (chip.library.cells[id].shapes.contains(layer)) tasks.emplace_back(id, layer);
      }
    }
    MergedCells merged(chip.library.cells.size());
    run_in_order("merging shapes", tasks.size(), control_, [&](std::size_t i) -> Filing {
      const Cell& cell = chip.library.cells[tasks[i].first];
      const Shapes shapes = cell.shapes.at(tasks[i].second).unpack();
      check_crossings(chip.library, cell, shapes);
      return [&, i, geometry = merge(shapes)]() mutable {
        merged[tasks[i].first][tasks[i].second] = std::move(geometry);
      };
    });
    return merged;
  }

  // The first source of a candidate gives it its name and its blanks.
  void sort_sources() {
    const auto rank = [](const Source& source) {
      return std::tie(source.layer, source.cell().name, source.occurrences->pose);
    };
    std::stable_sort(sources_.begin(), sources_.end(),
                     [&](const Source& a, const Source& b) { return rank(a) < rank(b); });
  }

  // Equal shapes must be cut alike in every layout, and as they were for the known patterns.
  std::vector<Length> cutting_grids() const {
    std::vector<Length> grids;
    grids.reserve(known_.size() + chips_.size());
    for (const PatternSet& set : known_) grids.push_back(set.unit);
    for (const Chip& chip : chips_) grids.push_back(chip.library.unit);
    std::sort(grids.end() - std::ssize(chips_), grids.end(), std::greater<>());
    return grids;
  }

  void cut_sources() {
    const std::vector<Length> grids = cutting_grids();
    std::unordered_map<LayerPattern, std::size_t, LayerPattern::Hash> positions;
    const auto file = [&](Candidate& candidate) {
      const auto [entry, is_new] = positions.try_emplace(candidate.pattern, candidates_.size());
      if (is_new) {
        refuse_if(find_shape_fault(candidates_.size() + 1, writer_.regions().total()));
        candidates_.push_back(std::move(candidate));
      } else {
        add_counts(candidates_[entry->second].character.repeats, candidate.character.repeats);
      }
    };
    uncovered_.assign(writer_.regions().total(), 0);
    run_in_order("cutting tiles", sources_.size(), control_, [&](std::size_t i) -> Filing {
      if (!sources_[i].is_coverable()) {
        return [&, shots = count_uncovered_shots(sources_[i], writer_)] {
          add_counts(uncovered_, shots);
        };
      }
      return [&, tiles = cut_candidates(sources_[i], writer_, grids)]() mutable {
        for (Candidate& tile : tiles) file(tile);
      };
    });
  }

  void fracture_candidates() {
    std::size_t islands = 0;
    run_in_order("counting shots", candidates_.size(), control_, [&](std::size_t i) -> Filing {
      const LayerPattern& pattern = candidates_[i].pattern;
      Character& character = candidates_[i].character;
      const auto blocks = fracture(pattern.geometry(), pattern.unit(), writer_.max_shot());
      character.vsb_shots = Shots(std::max(count_shots(blocks), std::int64_t{1}));
      if (encloses_island(pattern.geometry())) character.use = Use::never;
      return [&, i] { islands += candidates_[i].character.use == Use::never ? 1 : 0; };
    });
    if (islands == 0) return;
    result_.warnings.push_back(fmt::format(
        "{} pattern{} an island, which would fall out of the membrane; marked 'never' in the "
        "column 'use'",
        islands, islands == 1 ? " encloses" : "s enclose"));
  }

  void name_candidates() {
    std::unordered_set<std::string> taken;
    std::unordered_map<LayerPattern, std::string, LayerPattern::Hash> known_names;
    for (const PatternSet& set : known_) {
      for (const auto& [name, pattern] : set.patterns) {
        if (taken.insert(name).second) known_names.try_emplace(pattern, name);
      }
    }
    for (auto& [pattern, character] : candidates_) {
      if (const auto known = known_names.find(pattern); known != known_names.end()) {
        character.name = known->second;
        ++result_.known_names;
        continue;
      }
      const std::string plain = character.name;
      for (int copy = 2; !taken.insert(character.name).second; ++copy) {
        character.name = fmt::format("{}~{}", plain, copy);
      }
    }
  }

  void make_table() {
    Table& table = result_.table;
    table.stencil = writer_.stencil();
    for (std::size_t region = 1; region <= writer_.regions().total(); ++region) {
      table.regions.push_back(std::to_string(region));
    }
    for (auto& [pattern, character] : candidates_) {
      result_.patterns.unit =
          Length(std::gcd(result_.patterns.unit.count(), pattern.unit().count()));
      result_.patterns.patterns.push_back({character.name, std::move(pattern)});
      table.characters.push_back(std::move(character));
    }
    if (writer_.rows()) level_vertical_blanks(table);
    if (std::any_of(uncovered_.begin(), uncovered_.end(), [](auto shots) { return shots > 0; })) {
      table.characters.push_back(
          {.name = std::string(kUncoveredName),
           .box = {.width = writer_.aperture(), .height = writer_.aperture()},
           .repeats = uncovered_});
    }
    refuse_if(find_table_fault(table));

    const std::vector<Shots> shots = vsb_region_shots(table);
    result_.uncovered_shots =
        Shots(std::accumulate(uncovered_.begin(), uncovered_.end(), std::int64_t{0}));
    result_.shots_in_cells = std::accumulate(shots.begin(), shots.end(), -result_.uncovered_shots);
  }

  void warn_of_lost_savings() {
    // The share is estimated from random probes, and a smaller one would rest on very few hits.
    constexpr double kNotableSurplus = 0.02;
    const double uncovered = result_.uncovered_shots.to_double();
    if (result_.uncovered_shots > result_.shots_in_cells) {
      result_.warnings.push_back(
          fmt::format("{:.0f}% of the shots are in no candidate, since 'extract' takes candidates "
                      "from placed cells "
                      "only; 'design' finds repeats in any geometry",
                      100 * uncovered / (uncovered + result_.shots_in_cells.to_double())));
    }
    for (std::size_t i = 0; i < chips_.size(); ++i) {
      std::string layers;
      for (const Layer layer : layers_) {
        const double share = estimate_surplus_share(chips_[i], censuses_[i], merged_[i], layer);
        if (share < kNotableSurplus) continue;
        layers += fmt::format("{}{:.0f}% of {}", layers.empty() ? "" : ", ", 100 * share,
                              to_string(layer));
      }
      if (layers.empty()) continue;
      result_.warnings.push_back(fmt::format(
          "{}: cells overlap, so the counts are too high (by area, about {} is counted again); "
          "'design' merges each layer first",
          chips_[i].library.file, layers));
    }
  }

  static void level_vertical_blanks(Table& table) {
    Length smallest = kMaxLength;
    for (const Character& character : table.characters) {
      smallest = std::min({smallest, character.box.bottom, character.box.top});
    }
    for (Character& character : table.characters) {
      character.box.bottom = character.box.top = smallest;
    }
  }

  const std::vector<Chip>& chips_;
  const std::vector<Layer>& layers_;
  Writer writer_;
  const std::vector<PatternSet>& known_;
  const Control& control_;
  // One of each for every chip. The sources point into them.
  std::deque<Census> censuses_;
  std::deque<MergedCells> merged_;
  std::vector<Source> sources_;
  std::vector<Candidate> candidates_;
  std::vector<std::int64_t> uncovered_;
  Extraction result_;
};

}  // namespace

Extraction extract(const std::vector<Chip>& chips, const ExtractOptions& options,
                   const std::vector<PatternSet>& known, const Control& control) {
  return with_threads(options.threads,
                      [&] { return Extractor(chips, options, known, control).run(); });
}

}  // namespace eblow::osp::layout
