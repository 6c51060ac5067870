#include <bzlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>

#include "lp/support/file.hpp"
#include "lp/support/interrupt.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/random.hpp"
#include "lp/support/text.hpp"
#include "tests/support/encodings.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::testing {
namespace {

using namespace std::literals;

std::string path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : descriptor_(::memfd_create("input", 0)) {
    EXPECT_EQ(::write(descriptor_, bytes.data(), bytes.size()), std::ssize(bytes));
  }
  ~MemoryFile() { ::close(descriptor_); }
  std::string path() const { return path_of(descriptor_); }

 private:
  int descriptor_;
};

std::string read_bytes(std::string_view stored) { return read_file(MemoryFile(stored).path()); }

std::string noise(std::size_t size) {
  Random random(size);
  std::string bytes(size, ' ');
  for (char& byte : bytes) byte = static_cast<char>('0' + random.below(64));
  return bytes;
}

std::string bzipped(std::string bytes) {
  std::string packed(bytes.size() + bytes.size() / 100 + 600, '\0');
  unsigned size = packed.size();
  EXPECT_EQ(BZ2_bzBuffToBuffCompress(packed.data(), &size, bytes.data(), bytes.size(), 1, 0, 0),
            BZ_OK);
  return packed.substr(0, size);
}

TEST(ReadFile, GivesTheSameBytesPlainCompressedAndStreamed) {
  for (const std::size_t size : {0, 1, 2, 65'535, 65'536, 65'537, 300'000}) {
    SCOPED_TRACE(size);
    const std::string bytes = noise(size);
    EXPECT_TRUE(read_bytes(bytes) == bytes);
    EXPECT_TRUE(read_bytes(gzipped(bytes)) == bytes);
    EXPECT_TRUE(read_bytes(bzipped(bytes)) == bytes);

    const ByteStream stream = stream_file(MemoryFile(gzipped(bytes)).path());
    std::string streamed;
    for (std::string_view chunk = stream(); !chunk.empty(); chunk = stream()) streamed += chunk;
    EXPECT_TRUE(streamed == bytes);
  }
}

TEST(ReadFile, JoinsGzipMembersWhereverTheyMeet) {
  EXPECT_EQ(read_bytes(gzipped("ab") + gzipped("") + gzipped("cd") + "\0\0\0"s), "abcd");
  // Members of 21 bytes put a boundary at every offset from the reader's chunks.
  std::string members;
  for (const std::string member = gzipped("x"); members.size() < 22 * 65'536;) members += member;
  EXPECT_EQ(read_bytes(members).size(), members.size() / gzipped("x").size());
}

TEST(ReadFile, RefusesBrokenGzip) {
  std::string packed = gzipped(noise(1000));
  EXPECT_TRUE(is_refused([&] { read_bytes(packed.substr(0, packed.size() - 1)); }, "truncated"));
  EXPECT_TRUE(is_refused([&] { read_bytes(packed.substr(0, 2)); }, "truncated"));
  packed[packed.size() / 2] ^= 1;
  EXPECT_TRUE(is_refused([&] { read_bytes(packed); }, "damaged"));
}

TEST(ReadFile, JoinsBzip2StreamsAndRefusesBrokenOnes) {
  EXPECT_EQ(read_bytes(bzipped("ab") + bzipped("") + bzipped("cd") + "\0\0"s), "abcd");
  EXPECT_EQ(read_bytes("BZh,width"), "BZh,width");
  std::string packed = bzipped(noise(1000));
  for (const std::size_t size : {std::size_t{4}, packed.size() / 2, packed.size() - 1}) {
    EXPECT_TRUE(is_refused([&] { read_bytes(packed.substr(0, size)); }, "bzip2 file is truncated"));
  }
  packed[packed.size() / 2] ^= 1;
  EXPECT_TRUE(is_refused([&] { read_bytes(packed); }, "bzip2 file is damaged"));
}

TEST(ReadFile, RefusesAllButZerosAndWholeStreamsAfterAStream) {
  const std::string padding(70'000, '\0');
  for (const std::string& first : {gzipped("ab"), bzipped("ab")}) {
    const auto followed_by = [&](const std::string& rest) { return read_bytes(first + rest); };
    EXPECT_EQ(followed_by(padding), "ab");
    EXPECT_EQ(followed_by(padding + gzipped("cd") + bzipped("ef")), "abcdef");
    for (const std::string& rest : {"\n"s, "more,text\n"s, padding + 'x', "BZh,"s}) {
      EXPECT_TRUE(is_refused([&] { followed_by(rest); },
                             "stream, at byte " + std::to_string(first.size())));
    }
    for (std::size_t size = 1; size < first.size(); ++size) {
      EXPECT_TRUE(is_refused([&] { followed_by(first.substr(0, size)); }, "truncated")) << size;
    }
  }
}

TEST(SlowReadFile, LimitsTheGrowthOfBzip2) {
  const std::string member = bzipped(std::string(limits::kMiB, ' '));
  std::string bomb;
  for (std::size_t size = 0; size <= limits::kGzipFreeBytes; size += limits::kMiB) bomb += member;
  EXPECT_TRUE(is_refused([&] { read_bytes(bomb); }, "grows more than the limit"));
}

TEST(ReadFile, SaysWhyItCannotRead) {
  EXPECT_TRUE(is_refused([] { read_file("/no/such/file"); }, "/no/such/file: error: cannot read"));
  EXPECT_TRUE(is_refused([] { read_file("/"); }, "not a folder"));
}

TEST(ReadFile, AnInterruptEndsOnlyLongReadsAndWaits) {
  const std::atomic<bool> interrupt = true;
  EXPECT_EQ(read_file(MemoryFile("small").path(), &interrupt), "small");
  EXPECT_THROW(read_file(MemoryFile(std::string(5 * limits::kMiB, ' ')).path(), &interrupt),
               Interrupted);

  std::array<int, 2> ends{};
  ASSERT_EQ(::pipe(ends.data()), 0);
  EXPECT_THROW(read_file(path_of(ends[0]), &interrupt), Interrupted);
  ASSERT_EQ(::write(ends[1], "piped", 5), 5);
  ::close(ends[1]);
  EXPECT_EQ(read_file(path_of(ends[0])), "piped");
  ::close(ends[0]);
}

std::string decode(std::string_view bytes) { return decode_text(std::string(bytes), "f"); }

TEST(DecodeText, ReadsEveryUnicodeEncoding) {
  const std::string expected = "name,µ\n名😀,x\n";
  EXPECT_EQ(decode("\ufeff" + expected), expected);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode(wide_bytes(u"\ufeffname,µ\r\n名😀,x\r\n"sv, big_endian)), expected);
    EXPECT_EQ(decode(wide_bytes(u"name,µ\r\n名😀,x\r\n"sv, big_endian)), expected);
    EXPECT_EQ(decode(wide_bytes(U"\ufeffname,µ\n名😀,x\n"sv, big_endian)), expected);
  }
}

TEST(DecodeText, TakesOtherLinesAsWindows1252) {
  std::int64_t line = 0;
  EXPECT_EQ(decode_text("é\n\xb5m \xd7 \x80\x9f\n", "f", &line), "é\nµm × €Ÿ\n");
  EXPECT_EQ(line, 2);
  EXPECT_EQ(decode("\xeb äö"), "ë äö");
  EXPECT_EQ(decode("\xdf\xb5 \xe9"), "ßµ é");
}

TEST(DecodeText, UnifiesLineEnds) {
  EXPECT_EQ(decode("a\r\nb\rc\n\r\nd\r"), "a\nb\nc\n\nd\n");
  EXPECT_EQ(decode("a\r\n\x1a"), "a\n");
}

TEST(DecodeText, NamesWhatIsNotText) {
  const std::vector<std::pair<std::string_view, std::string>> cases = {
      {"PK\x03\x04...", "workbook"},
      {"\xd0\xcf\x11\xe0...", "Save As"},
      {"\x00\x06\x00\x02\x02\x58"sv, "GDSII"},
      {"BZh91AY&SY", "bzip2"},
      {"first line\nsecond\0 line"sv, "f:2: error: this is not a text file"},
      {"\xff\xfex\0y"sv, "UTF-16 text is damaged"},
      {"\xff\xfe\x00\xd8x\0"sv, "UTF-16 text is damaged"}};
  for (const auto& one : cases) EXPECT_TRUE(is_refused([&] { decode(one.first); }, one.second));
}

TEST(Text, TellsValidUtf8) {
  EXPECT_TRUE(is_utf8("plain text of some length, é, 名, 😀, \U0010ffff"));
  for (const char* bad :
       {"\x80", "\xc0\xaf", "\xe0\x80\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "12345678\xc3"}) {
    EXPECT_FALSE(is_utf8(bad)) << printable(bad);
  }
}

TEST(Text, LinesAreNumberedAndLimited) {
  const std::string text = "a\n\n" + std::string(limits::kLineBytes + 1, 'x');
  LineReader lines(text, "f");
  EXPECT_EQ(lines.next(), "a");
  EXPECT_EQ(lines.next(), "");
  EXPECT_TRUE(is_refused([&] { lines.next(); }, "f:3: error: the line is longer"));
}

TEST(Text, QuotedTextIsShortAndHarmless) {
  EXPECT_EQ(trim("\u00a0 \tà b \u202f"), "à b");
  EXPECT_EQ(quote("a\x1b[2J\n"), R"('a\x1b[2J\x0a')");
  EXPECT_EQ(quote(std::string(99, 'x') + "éé"), '\'' + std::string(99, 'x') + "...'");
}

}  // namespace
}  // namespace eblow::testing
