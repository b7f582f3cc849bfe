#include "engine/campaign/schedule.h"

#include <gtest/gtest.h>

#include <fstream>

#include "engine/campaign/machine.h"
#include "suts/base/units.h"

namespace setbve {
namespace {

constexpr PhaseSplit kSet = {0.1, 0.8, 0.1};

TEST(Schedule, SplitsTheBudget) {
  const Budget budget = {Budget::Unit::kPairs, 1000};
  EXPECT_EQ(StageAt(0, budget, kSet, false).end, 100);
  EXPECT_EQ(StageAt(100, budget, kSet, false).phase, Phase::kExplorer);
  EXPECT_EQ(StageAt(899, budget, kSet, false).end, 900);
  EXPECT_EQ(StageAt(900, budget, {0.9, 0, 0.1}, false).phase, Phase::kTracer);
}

TEST(Schedule, AnEndlessBudgetKeepsItsSharesInRounds) {
  std::array<double, 3> seconds{};
  double spent = 0;
  for (int i = 0; i < 3000; ++i) {
    const Stage stage = StageAt(spent, {Budget::Unit::kSeconds, INFINITY}, kSet, false);
    ASSERT_LT(stage.end - spent, 600);
    seconds[static_cast<size_t>(stage.phase)] += stage.end - spent;
    spent = stage.end;
  }
  EXPECT_NEAR(seconds[2] / spent, 0.1, 1e-3);
}

TEST(Units, ReadAsPeopleWriteThem) {
  EXPECT_EQ(ParseDuration("30").count(), 30);
  EXPECT_EQ(ParseDuration("1h30m").count(), 5400);
  EXPECT_EQ(ParseDuration("1.5d").count(), 129600);
  EXPECT_EQ(ParseDuration("250ms").count(), 0.25);
  for (const char* bad : {"", "0", "-5s", "1h30", "5x", "inf", "nan", "s", "1e999", "99999999d"}) {
    EXPECT_THROW(ParseDuration(bad), UsageError) << bad;
  }
  EXPECT_EQ(ParseSize("1.5GiB"), 3U << 29);
  EXPECT_EQ(ParseSize("200 mb"), 200U << 20);
  for (const char* bad : {"", "-1G", "1X", "1G1", "inf"}) {
    EXPECT_THROW(ParseSize(bad), UsageError) << bad;
  }
  EXPECT_EQ(ParseCount("2e6", 1, 1e9), 2'000'000);
  for (const char* bad : {"", "0", "-1", "1.5", "1e30"}) {
    EXPECT_THROW(ParseCount(bad, 1, 1e9), UsageError) << bad;
  }
}

TEST(Units, NeverPrintAThousandOfAUnit) {
  EXPECT_EQ(PrintAmount(999'499), "999k");
  EXPECT_EQ(PrintAmount(999'999), "1M");
  EXPECT_EQ(PrintDuration(Seconds(119.999)), "2m00s");
}

TEST(Machine, ObeysTheLimitsOfAParentCgroup) {
  const std::filesystem::path root = testing::TempDir() + "cgroups-" + std::to_string(getpid());
  const auto write = [&](const char* path, const char* text) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  };
  write("proc/self/cgroup", "0::/slice/unit\n");
  write("sys/fs/cgroup/slice/cpu.max", "50000 100000\n");
  write("sys/fs/cgroup/slice/unit/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/slice/memory.max", "123456\n");
  EXPECT_EQ(UsableCpus(root), 1);
  EXPECT_EQ(UsableMemory(root), 123456);
  write("proc/self/cgroup", "0::/pod.slice:cri-containerd:1f\n");
  write("sys/fs/cgroup/pod.slice:cri-containerd:1f/memory.max", "654321\n");
  EXPECT_EQ(UsableMemory(root), 654321);
  write("proc/self/cgroup", "3:cpu,cpuacct:/\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(UsableCpus(root), 1);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace setbve
