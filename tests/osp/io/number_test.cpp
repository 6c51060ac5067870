#include "osp/io/number.hpp"

#include <fmt/core.h>

#include "lp/support/random.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp {
namespace {

using eblow::testing::is_refused;

// The length in our own spelling, or "?" for any fault.
std::string reading(std::string_view text, DecimalMark mark = DecimalMark::unknown) {
  const auto [length, fault] = try_parse_length(text, mark);
  return fault == NumberFault::none ? to_string(length) : "?";
}

NumberFault fault_of(std::string_view text) {
  return try_parse_length(text, DecimalMark::unknown).fault;
}

TEST(Number, ReadsWhatPeopleWrite) {
  const std::vector<std::pair<const char*, const char*>> cases = {{"12.0", "12"},
                                                                  {"+7", "7"},
                                                                  {"−2,5", "-2.5"},
                                                                  {".5", "0.5"},
                                                                  {"5.", "5"},
                                                                  {"007", "7"},
                                                                  {"1.2E+3", "1200"},
                                                                  {"1,234E+03", "1234"},
                                                                  {"25e-6", "0.000025"},
                                                                  {"0e999999999999", "0"},
                                                                  {"1 200", "1200"},
                                                                  {"1\u00a0200,5", "1200.5"},
                                                                  {"1\u202f200", "1200"},
                                                                  {"1'200.25", "1200.25"},
                                                                  {"1,200.5", "1200.5"},
                                                                  {"1.200,5", "1200.5"},
                                                                  {"1,200,000", "1200000"},
                                                                  {"12,34,567", "1234567"},
                                                                  {"0,125", "0.125"},
                                                                  {"1234.567", "1234.567"},
                                                                  {"1000000000", "1000000000"}};
  for (const auto& [text, expected] : cases) {
    for (const DecimalMark mark : {DecimalMark::unknown, DecimalMark::point, DecimalMark::comma}) {
      EXPECT_EQ(reading(text, mark), expected) << text;
    }
  }
}

TEST(Number, RefusesWhatIsNoNumber) {
  for (const char* text : {"", "-", ".", "e5", "1e", "nan", "inf", "0x10", "1 2", "12 34", "1.2.3",
                           "1,20,0", "1,200 000", "1234 567", "--1", "5%", "4-"}) {
    EXPECT_EQ(fault_of(text), NumberFault::not_a_number) << text;
    EXPECT_EQ(try_parse_count(text, DecimalMark::point).fault, NumberFault::not_a_number) << text;
  }
  for (const char* text :
       {"1000000000.000001", "1e18", "1e999999999999", "-99999999999999999999"}) {
    EXPECT_EQ(fault_of(text), NumberFault::too_large) << text;
  }
  EXPECT_EQ(try_parse_count("9223372036854775808", DecimalMark::point).fault,
            NumberFault::too_large);
  EXPECT_EQ(try_parse_count("2.5", DecimalMark::point).fault, NumberFault::not_whole);
}

TEST(Number, TheMarkSettlesOnlyWhatIsAmbiguous) {
  EXPECT_EQ(fault_of("1,200"), NumberFault::ambiguous);
  EXPECT_EQ(fault_of("1.200"), NumberFault::ambiguous);
  EXPECT_EQ(reading("1,200", DecimalMark::point), "1200");
  EXPECT_EQ(reading("1,200", DecimalMark::comma), "1.2");
  EXPECT_EQ(reading("1.200", DecimalMark::comma), "1200");
  EXPECT_EQ(mark_shown_by("1,200"), DecimalMark::unknown);
  EXPECT_EQ(mark_shown_by("1,200,000"), DecimalMark::point);
  EXPECT_EQ(mark_shown_by("1,20"), DecimalMark::comma);
}

TEST(Number, SnapsNoiseAndNothingElse) {
  EXPECT_EQ(reading("9.100000000000001"), "9.1");
  EXPECT_EQ(reading("39.99999999999999"), "40");
  EXPECT_EQ(reading("-1.1102230246251565E-16"), "0");
  EXPECT_EQ(reading("1.000000001"), "1");
  EXPECT_EQ(fault_of("1.000000002"), NumberFault::too_many_decimals);
  EXPECT_EQ(fault_of("0.1234567"), NumberFault::too_many_decimals);
  EXPECT_EQ(try_parse_count("11.999999999999998", DecimalMark::point).value, 12);
}

TEST(Number, EveryLengthSurvivesWritingAndADouble) {
  Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const Length any(random.next() % kMaxLength.count());
    ASSERT_EQ(try_parse_length(to_string(any), DecimalMark::point).value, any);
    const Length usual = any % Length{1'000'000 * kTicksPerUnit};
    const std::string noisy = fmt::format("{:.17g}", usual.to_double() / kTicksPerUnit);
    ASSERT_EQ(try_parse_length(noisy, DecimalMark::point).value, usual) << noisy;
  }
}

TEST(Number, SizesOnTheCommandLine) {
  for (const char* text : {"40x2.5", "40 X 2,5", "4e1×2.500", "40*2.5"}) {
    EXPECT_EQ(parse_size(text, {}), (Size{Length{40'000'000}, Length{2'500'000}})) << text;
  }
  EXPECT_TRUE(is_refused([] { parse_size("40", {}); }, "not a size"));
  EXPECT_TRUE(is_refused([] { parse_size("40x0", {}); }, "above 0"));
  EXPECT_TRUE(is_refused([] { parse_size("1,200x5", {}); }, "ambiguous"));
}

}  // namespace
}  // namespace eblow::osp
