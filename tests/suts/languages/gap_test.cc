// Each watcher measures gaps itself, since operands are too large to send. They must agree.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "suts/languages/native/watch/text_gap.h"
#include "suts/loading/load_subject.h"

namespace setbve {
namespace {

void ExpectGapsOfTexts(
    const std::function<double(const std::string&, const std::string&)>& measure) {
  const std::string start(70, 'x');
  for (const auto& [left, right, gap] :
       std::initializer_list<std::tuple<std::string, std::string, double>>{
           {"", "", 0},
           {"never", "never", 0},
           {"mever", "never", -1},
           {"never", "kever", 1},
           {"nova", "never", 3},
           {"xnever", "never", 6},
           {"", "never", -5},
           {start, start + "ab", -2},
           {"a" + start + "a", "b" + start + "z", -1},
       }) {
    EXPECT_EQ(measure(left, right), gap) << left << " and " << right;
  }
}

TEST(Gaps, OfTextsInCpp) {
  ExpectGapsOfTexts([](const std::string& left, const std::string& right) {
    return native::TextGap(left.substr(0, 64), right.substr(0, 64),
                           std::ssize(left) - std::ssize(right));
  });
}

TEST(Gaps, OfTextsInScripts) {
  std::string folder = testing::TempDir() + "setbve-XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  setenv("XDG_CACHE_HOME", folder.c_str(), 1);
  for (const auto& [file, source] : {std::pair("/f.py", "def f(a, b): return a == b"),
                                     {"/f.js", "exports.f = (a, b) => a === b;"}}) {
    SCOPED_TRACE(file);
    std::ofstream(folder + file) << source;
    const Subject subject = LoadSubject(
        {.name = folder + file + ":f", .arguments = "str,str", .watch = true, .confine = false});
    const std::unique_ptr<Sut> watcher = subject.watched.value().instantiate(Purpose::kAnswers);
    ExpectGapsOfTexts([&](const std::string& left, const std::string& right) {
      const std::array input = {subject.signature[0].Parse(left),
                                subject.signature[1].Parse(right)};
      return Path(Answers(*watcher, input, 2).front().View()).passages().at(0).gap;
    });
  }
  std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace setbve
