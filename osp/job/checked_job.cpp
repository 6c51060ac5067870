#include "osp/job/checked_job.hpp"

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <deque>
#include <stdexcept>

#include "lp/support/input_error.hpp"
#include "osp/check/job_judge.hpp"
#include "osp/formats/gds/gds_reader.hpp"
#include "osp/formats/oasis/oasis_reader.hpp"

namespace eblow::osp::layout {
namespace {

// The threads wait for the slowest tile before the reader catches up, so this is several tiles.
constexpr std::size_t kUnreadBytesPerThread = std::size_t{24} << 20;

[[noreturn]] void fail_job(const LayerWork& work, const std::string& what) {
  throw std::logic_error(fmt::format("the job for layer {} of {} {}", to_string(work.view.layer()),
                                     work.view.chip().library.file, what));
}

void require_no_fault(const LayerWork& work, const check::Findings& findings) {
  for (const check::Rule rule : findings.broken_rules()) {
    fail_job(work, check::describe_first(findings, rule, work.unit()));
  }
}

// The reader sets the pace: whenever it has run out of bytes, more of the job is made.
class JobStream {
 public:
  JobStream(const LayerWork& work, const CharacterSet& set, JobFormat format, const ByteSink& sink,
            const KindSource& source)
      : work_(work),
        source_(source),
        file_(work, set, format, [this, &sink](std::string_view bytes) {
          sink(bytes);
          if (!bytes.empty()) unread_bytes_ += unread_.emplace_back(bytes).size();
        }) {}

  Library read_back(JobFormat format, const Poll& poll) {
    const ByteStream stream = [&] {
      poll();
      return next_piece();
    };
    try {
      return format == JobFormat::oasis ? parse_oasis(stream, "the job", {})
                                        : parse_gds(stream, "the job", {});
    } catch (const InputError& error) {
      if (is_making_) throw;
      fail_job(work_, fmt::format("cannot be read back: {}", error.what()));
    }
  }

  Tally tally() && { return std::move(file_).tally(); }

 private:
  std::string_view next_piece() {
    is_making_ = true;
    while (unread_.empty() && !is_finished_) make_more();
    is_making_ = false;
    if (unread_.empty()) return {};
    piece_ = std::move(unread_.front());
    unread_.pop_front();
    unread_bytes_ -= piece_.size();
    return piece_;
  }

  void make_more() {
    is_finished_ = next_kind_ == work_.tiling.kinds.size();
    if (is_finished_) return file_.finish();
    const std::size_t most = kUnreadBytesPerThread * tbb::this_task_arena::max_concurrency();
    next_kind_ = source_(next_kind_, [&](std::size_t kind, KindResult result) {
      file_.add(kind, std::move(result));
      return unread_bytes_ < most;
    });
  }

  const LayerWork& work_;
  const KindSource& source_;
  std::deque<std::string> unread_;
  std::size_t unread_bytes_ = 0;
  std::string piece_;  // that the reader has now
  std::size_t next_kind_ = 0;
  bool is_making_ = false;  // an error is then the maker's or the sink's, and not the reader's
  bool is_finished_ = false;
  JobFile file_;
};

std::vector<check::CharacterCell> to_cells(const CharacterSet& set) {
  std::vector<check::CharacterCell> cells;
  cells.reserve(set.characters.size());
  for (const JobCharacter& one : set.characters)
    cells.push_back({one.name, one.geometry, one.size});
  return cells;
}

}  // namespace

Tally write_checked_job(const LayerWork& work, const CharacterSet& set, JobFormat format,
                        const ByteSink& sink, const KindSource& source, const Poll& poll,
                        const Control& control) {
  const Poll safe_poll = poll ? poll : [] {};
  JobStream stream(work, set, format, sink, source);
  const check::FinishedJob job(stream.read_back(format, safe_poll), work.view.layer().number);
  Tally tally = std::move(stream).tally();

  const std::string phase = "checking layer " + to_string(work.view.layer());
  const check::JobVerdict verdict = check::judge_job(
      job, set.stencil, check::WantedLayer(work.view), work.writer, work.regions,
      {safe_poll,
       [&](std::size_t done, std::size_t total) { control.progress(phase, done, total); },
       [&](const auto& centres, const auto& shifts) { tally.add_slivers(centres, shifts); }});
  require_no_fault(work, verdict.findings);
  if (verdict.character_shots != tally.character_shots() ||
      verdict.shaped_shots != tally.shaped_shots) {
    fail_job(work, "holds other shots than were counted");
  }
  tally.figures = verdict.figures;
  return tally;
}

KindCheck::KindCheck(const LayerWork& work, const CharacterSet& set)
    : work_(work),
      wanted_(work.view),
      cells_(to_cells(set)),
      judge_(wanted_, work.writer, cells_, std::vector<bool>(cells_.size())) {}

void KindCheck::operator()(const TileKind& kind, const TileShots& shots) const {
  const Rect window = work_.tiling.grid.window(kind.tiles.front());
  check::FoundShots found;
  for (const ShotList* list : {&shots.own, &shots.guests}) {
    for (const auto& [at, cell] : list->character_shots) {
      found.characters.push_back({at + window.low, static_cast<std::uint32_t>(cell)});
    }
    for (const Rect& rect : list->rects) found.shaped.rects.push_back(rect + window.low);
    for (const Contour& corners : list->trapezoids) {
      for (Point& corner : found.shaped.contours.emplace_back(corners))
        corner = corner + window.low;
    }
  }
  require_no_fault(work_, judge_.judge(window, std::move(found), 0).findings);
}

}  // namespace eblow::osp::layout
