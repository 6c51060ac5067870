// Shows that ThreadSanitizer, with our annotations, tells a race from a correct use of TBB.
// usage: planted_races loop|pipeline racy|sound
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>

#include <array>
#include <atomic>
#include <string_view>
#include <thread>

namespace {

constexpr int kJobs = 2;

std::array<long, kJobs> results{};
std::atomic<int> begun{0};

// Each waits for the other, in a way that orders nothing, so that they run on two threads.
void do_job(int job, bool is_racy) {
  begun.fetch_add(1, std::memory_order_relaxed);
  while (begun.load(std::memory_order_relaxed) < kJobs) std::this_thread::yield();
  if (job > 0) std::this_thread::sleep_for(std::chrono::milliseconds(20));
  ++results[is_racy ? 0 : job];
}

void run_pipeline(bool is_racy) {
  int next = 0;
  const auto hand_out = [&](tbb::flow_control& flow) {
    if (next == kJobs) flow.stop();
    return next++;
  };
  const auto work = [&](int job) { do_job(job, is_racy); };
  tbb::parallel_pipeline(kJobs,
                         tbb::make_filter<void, int>(tbb::filter_mode::serial_in_order, hand_out) &
                             tbb::make_filter<int, void>(tbb::filter_mode::parallel, work));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const bool is_racy = std::string_view(argv[2]) == "racy";
  results.fill(1);
  if (std::string_view(argv[1]) == "loop") {
    tbb::parallel_for(0, kJobs, [&](int job) { do_job(job, is_racy); });
  } else {
    run_pipeline(is_racy);
  }
  return results[0] + results[1] == 4 ? 0 : 1;
}
