// The reader's quick paths, against the standard library.

#include "lp/io/mps_fields.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "lp/support/name_index.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {
namespace {

std::string random_text(Random& random, std::string_view letters, int length) {
  std::string text(length, ' ');
  for (char& letter : text) letter = random.pick(letters);
  return text;
}

TEST(MpsFields, SplitAsAStreamDoes) {
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const std::string line =
        random_text(random, trial % 2 == 0 ? "abcdefg~ " : "a!\t      ", trial % 80);
    const Fields fields = Fields::free_format(line);
    std::istringstream stream(line);
    std::size_t count = 0;
    for (std::string word; count < 8 && stream >> word; ++count) {
      ASSERT_LT(count, fields.size()) << line;
      ASSERT_EQ(fields[count], word) << line;
    }
    ASSERT_EQ(fields.size(), count) << line;
  }
}

TEST(MpsFields, NumbersAreRoundedAsByStrtod) {
  Random random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::string text = random_text(random, "-.0123456789012345678901234", 1 + trial % 20);
    char* end = nullptr;
    const double expected = std::strtod(text.c_str(), &end);
    ASSERT_EQ(parse_mps_number(text), *end == 0 ? std::optional(expected) : std::nullopt) << text;
  }
}

TEST(NameIndex, FindsWhatAMapFinds) {
  Random random(1);
  std::vector<std::string> names(4000);
  for (std::string& name : names) name = random_text(random, {"a\0\xff", 3}, random.below(12));
  NameIndex<int> index;
  std::map<std::string, int> plain;
  for (int i = 0; i < 2000; ++i) {
    ASSERT_EQ(index.insert(names[i], i), plain.emplace(names[i], i).second);
  }
  for (const std::string& name : names) {
    ASSERT_EQ(index.find(name).value_or(-1), plain.contains(name) ? plain[name] : -1);
  }
}

}  // namespace
}  // namespace eblow::lp
