#pragma once

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <cstdint>
#include <string_view>
#include <vector>

#include "osp/model/control.hpp"
#include "osp/model/writing_time.hpp"
#include "osp/shots/job.hpp"

namespace eblow::osp::shots {

// Fields that lie side by side in one row of one region. They are read and worked together.
struct Stretch {
  int region = 0;
  std::int64_t row = 0;
  std::int64_t first_column = 0;
  std::int64_t last_column = 0;
  bool runs_left = false;
  std::int64_t first_field = 0;  // in writing order, from 0
};

struct Field {
  int region = 0;
  std::int64_t number = 0;  // in writing order, from 0. Only fields that have a shot count
  layout::Rect window{};
  std::vector<Shot> shots{};  // in writing order
  double path_length = 0;     // in database units
};

// The way through a job: region by region, and through the rows of fields from the bottom up, to
// the right and to the left in turn. It holds no shots, but reads them anew for each walk.
class Route {
 public:
  // Keeps references to both. Walks the job once, and warns of shots that are larger than a field.
  Route(const Job& job, Length field, const Control& control);

  const Job& job() const { return job_; }
  const Control& control() const { return control_; }

  // In no particular order, but always the same.
  std::vector<Shot> shots_of(const Stretch& stretch) const;
  std::vector<Field> fields_of(const Stretch& stretch) const;

  // Calls work(stretch) for each that has a shot, several at a time, and take(its result) in
  // writing order.
  template <typename Work, typename Take>
  void walk(std::string_view phase, const Work& work, const Take& take) const {
    const auto stretch_at = [&](std::size_t i) { return stretches_[i]; };
    walk(phase, stretches_.size(), stretch_at, work, take);
  }

 private:
  template <typename StretchAt, typename Work, typename Take>
  void walk(std::string_view phase, std::size_t count, const StretchAt& stretch_at,
            const Work& work, const Take& take) const {
    using Result = std::invoke_result_t<Work, Stretch>;
    const Poll poll = control_.poll();
    std::size_t begun = 0;
    std::size_t done = 0;
    const auto next = [&](tbb::flow_control& flow) {
      poll();
      if (begun < count) return stretch_at(begun++);
      flow.stop();
      return Stretch{};
    };
    const auto finish = [&](Result result) {
      take(std::move(result));
      control_.progress(phase, ++done, count);
    };
    control_.progress(phase, 0, std::max<std::size_t>(count, 1));
    tbb::parallel_pipeline(
        2 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
        tbb::make_filter<void, Stretch>(tbb::filter_mode::serial_in_order, next) &
            tbb::make_filter<Stretch, Result>(tbb::filter_mode::parallel, work) &
            tbb::make_filter<Result, void>(tbb::filter_mode::serial_in_order, finish));
  }

  struct Grid {
    FieldBands columns;
    FieldBands rows;
  };
  struct Block;

  Grid grid_of(int region) const;
  std::vector<Block> lay_out_blocks() const;
  void survey();
  void wind();

  const Job& job_;
  const Control& control_;
  layout::Coord side_;
  std::vector<Stretch> stretches_;
};

}  // namespace eblow::osp::shots
