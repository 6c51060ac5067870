#pragma once

#include <tbb/parallel_for.h>

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cstddef>
#include <numeric>
#include <vector>

namespace eblow::osp::layout {

// Sorts in parallel. bucket_of(value) is below `buckets`, and never falls as the values rise.
template <typename Value, typename BucketOf, typename Less>
void bucket_sort(std::vector<Value>& values, std::size_t buckets, const BucketOf& bucket_of,
                 const Less& less) {
  std::vector<std::size_t> starts(buckets + 2);
  for (const Value& value : values) ++starts[bucket_of(value) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Value> sorted(values.size());
  for (const Value& value : values) sorted[starts[bucket_of(value) + 1]++] = value;
  values = std::move(sorted);
  tbb::parallel_for(std::size_t{0}, buckets, [&](std::size_t bucket) {
    boost::sort::pdqsort_branchless(values.data() + starts[bucket],
                                    values.data() + starts[bucket + 1], less);
  });
}

}  // namespace eblow::osp::layout
