// Debian's TBB is not instrumented, so ThreadSanitizer cannot see it hand work from one thread to
// another. The linker sends our calls of its runtime through these wrappers, which declare just the
// orderings that TBB promises. Nothing is suppressed.
#include <sanitizer/tsan_interface.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_group.h>

#include <cstdlib>
#include <deque>
#include <new>
#include <utility>

// Declares TBB's own function as real_NAME, and begins the definition of its wrapper.
#define WRAP(Result, name, parameters, symbol)         \
  Result real_##name parameters asm("__real_" symbol); \
  Result name parameters asm("__wrap_" symbol);        \
  Result name parameters

namespace eblow::annotations {

using namespace tbb::detail::d1;

// What came before a task was spawned comes before it runs.
class WatchedTask : public task {
 public:
  explicit WatchedTask(task& inner) : inner_(inner) {}

  static task& around(task& inner) {
    task* const watched = new WatchedTask(inner);
    __tsan_release(watched);
    return *watched;
  }

 private:
  // If it throws, TBB goes on to cancel it.
  task* execute(execution_data& data) override {
    __tsan_acquire(this);
    return finish(inner_.execute(data));
  }
  task* cancel(execution_data& data) override {
    __tsan_acquire(this);
    return finish(inner_.cancel(data));
  }
  task* finish(task* next) {
    delete this;
    return next;
  }

  task& inner_;
};

// Tasks count themselves off in code that is instrumented. Only the waiter's last look is not.
struct EndOfWait {
  wait_context& context;
  ~EndOfWait() { __tsan_acquire(reinterpret_cast<std::uint64_t*>(&context) + 1); }  // its counter
};

WRAP(void, spawn, (task & work, task_group_context& group),
     "_ZN3tbb6detail2r15spawnERNS0_2d14taskERNS2_18task_group_contextE") {
  real_spawn(WatchedTask::around(work), group);
}

WRAP(void, spawn_at, (task & work, task_group_context& group, slot_id slot),
     "_ZN3tbb6detail2r15spawnERNS0_2d14taskERNS2_18task_group_contextEt") {
  real_spawn_at(WatchedTask::around(work), group, slot);
}

WRAP(void, run_and_wait,
     (task & work, task_group_context& group, wait_context& context, task_group_context& waiter),
     "_ZN3tbb6detail2r116execute_and_waitERNS0_2d14taskERNS2_18task_group_contextERNS2_12wait_"
     "contextES6_") {
  const EndOfWait end{context};
  real_run_and_wait(work, group, context, waiter);
}

WRAP(void, wait_for, (wait_context & context, task_group_context& group),
     "_ZN3tbb6detail2r14waitERNS0_2d112wait_contextERNS2_18task_group_contextE") {
  const EndOfWait end{context};
  real_wait_for(context, group);
}

// TBB's pools pass memory between threads unseen, so it comes from malloc instead.
WRAP(void*, take_memory, (std::size_t size), "_ZN3tbb6detail2r115allocate_memoryEm") {
  return std::aligned_alloc(task_alignment, (size / task_alignment + 1) * task_alignment);
}

WRAP(void, give_memory, (void* memory), "_ZN3tbb6detail2r117deallocate_memoryEPv") {
  std::free(memory);
}

WRAP(void*, take_object, (small_object_pool*&, std::size_t size),
     "_ZN3tbb6detail2r18allocateERPNS0_2d117small_object_poolEm") {
  return take_memory(size);
}

WRAP(void*, take_in_task, (small_object_pool*&, std::size_t size, const execution_data&),
     "_ZN3tbb6detail2r18allocateERPNS0_2d117small_object_poolEmRKNS2_14execution_dataE") {
  return take_memory(size);
}

WRAP(void, give_object, (small_object_pool*, void* memory, std::size_t),
     "_ZN3tbb6detail2r110deallocateERNS0_2d117small_object_poolEPvm") {
  give_memory(memory);
}

WRAP(void, give_in_task, (small_object_pool*, void* memory, std::size_t, const execution_data&),
     "_ZN3tbb6detail2r110deallocateERNS0_2d117small_object_poolEPvmRKNS2_14execution_dataE") {
  give_memory(memory);
}

// A stage of a pipeline comes after the stage before it and, if it is serial, after itself.
class WatchedStage : public base_filter {
 public:
  static inline thread_local WatchedStage* running = nullptr;

  WatchedStage(base_filter* inner, void* mark, void* mark_before)
      : base_filter((inner->is_serial() ? filter_is_serial : 0) |
                    (inner->is_ordered() ? 0 : filter_is_out_of_order) |
                    (inner->object_may_be_null() ? filter_may_emit_null : 0)),
        inner_(inner),
        mark_(mark),
        mark_before_(mark_before) {
    __tsan_release(this);
  }
  ~WatchedStage() override {
    __tsan_acquire(mark_);
    inner_->~base_filter();
    give_memory(inner_);
  }

 private:
  struct Turn {
    explicit Turn(WatchedStage& stage) : outer(std::exchange(running, &stage)) {
      __tsan_acquire(&stage);
      __tsan_acquire(stage.mark_before_);
      if (stage.is_serial()) __tsan_acquire(stage.mark_);
    }
    ~Turn() { __tsan_release(std::exchange(running, outer)->mark_); }
    WatchedStage* outer;
  };

  void* operator()(void* item) override {
    const Turn turn(*this);
    return (*inner_)(item);
  }
  void finalize(void* item) override {
    const Turn turn(*this);
    inner_->finalize(item);
  }

  base_filter* inner_;
  void* mark_;
  void* mark_before_;
};

// A pipeline is a tree of these, with a stage at each leaf.
class WatchedNode : public filter_node {
 public:
  WatchedNode(const filter_node& inner, std::deque<std::uint64_t>& marks) : inner_(inner) {
    if (inner.left && inner.right) {
      left = new (take_memory(sizeof *this)) WatchedNode(*inner.left, marks);
      right = new (take_memory(sizeof *this)) WatchedNode(*inner.right, marks);
    } else {
      mark_before_ = &marks.back();
      mark_ = &marks.emplace_back();
    }
  }

  base_filter* create_filter() const override {
    return new (real_take_memory(sizeof(WatchedStage)))
        WatchedStage(inner_.create_filter(), mark_, mark_before_);
  }

 private:
  const filter_node& inner_;
  void* mark_ = nullptr;
  void* mark_before_ = nullptr;
};

WRAP(void, run_pipeline, (task_group_context & group, std::size_t tokens, const filter_node& root),
     "_ZN3tbb6detail2r117parallel_pipelineERNS0_2d118task_group_contextEmRKNS2_11filter_nodeE") {
  std::deque<std::uint64_t> marks(1);
  real_run_pipeline(group, tokens, WatchedNode(root, marks));
}

WRAP(void, end_input, (base_filter&),
     "_ZN3tbb6detail2r116set_end_of_inputERNS0_2d111base_filterE") {
  real_end_input(*WatchedStage::running);
}

}  // namespace eblow::annotations
