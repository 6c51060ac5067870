#include "osp/rows/best/side_search.hpp"

namespace eblow::osp::rows {
namespace {

Options side_options(Search& main, int replicas) {
  Options options = main.options();
  options.seed = main.random().next();
  options.replicas = replicas;
  return options;
}

void hand_over(const Search& from, Search& to) {
  if (from.best()) to.offer(*from.best());
  to.raise_bound(from.lower_bound().to_double());
}

}  // namespace

SideSearch::SideSearch(Search& main, int replicas)
    : options_(side_options(main, replicas)),
      search_(main.problem(), options_, main.deadline(), {}) {
  hand_over(main, search_);
}

void SideSearch::report_to(Search& main) const { hand_over(search_, main); }

}  // namespace eblow::osp::rows
