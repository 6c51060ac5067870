#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/model/measure.hpp"
#include "osp/model/writer_settings.hpp"

// What listing a job's shots takes and gives. Lengths are in um. cli/shots.md has the formats.
namespace eblow::osp {

struct ShotOptions {
  WriterSettings writer{};  // its keys on doses and time
  int threads = 0;          // 0: all cores. No result depends on it

  const std::atomic<bool>* interrupt = nullptr;
  // They are called from any thread, but from one at a time.
  std::function<void(std::string_view phase, std::size_t done, std::size_t total)> on_progress{};
  std::function<void(const std::string&)> on_warning{};
};

// Each takes the next bytes of a file. One that is left empty is not made.
struct ShotOutputs {
  using Sink = std::function<void(std::string_view)>;

  Sink list{};        // CSV
  Sink dosed_job{};   // a layout, with dose classes as datatypes
  Sink dose_table{};  // CSV: the dose of each datatype
  Sink report{};      // HTML
  bool gzips_list = false;
  bool writes_oasis = false;  // for the dosed job, in place of GDSII
};

// In seconds.
struct WritingTime {
  double exposure = 0;
  double settling = 0;
  double field_moves = 0;

  double total() const { return exposure + settling + field_moves; }
};

struct ShotSummary {
  struct Region {
    Shots shots{};
    std::int64_t fields = 0;  // that have a shot
    std::optional<WritingTime> time{};
  };
  struct DoseClass {
    int datatype = 0;
    double dose = 1;
    Shots shots{};
  };
  // A share of the wanted energy, at the shot whose centre is (x, y).
  struct Deviation {
    double share = 0;
    Length x{};
    Length y{};
    std::string character{};  // empty for a shaped shot
  };

  Shots shots{};  // of all regions
  std::int64_t fields = 0;
  std::vector<Region> regions{};
  std::optional<double> seconds{};  // of the slowest region; absent without the writer's values
  std::vector<DoseClass> doses{};   // those in use, rising
  double path_length = 0;           // from centre to centre, within the fields

  // What the doses leave. Without backscatter, there is none of either.
  std::optional<Deviation> largest_error{};    // at a shot's centre
  std::vector<Deviation> uneven_characters{};  // the range over its openings; the widest first
};

}  // namespace eblow::osp
