#include "suts/versions/old_tree.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "suts/base/error.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

// Each test works in a new repository, which has room for others beside it.
class OldTreeTest : public testing::Test {
 protected:
  OldTreeTest() {
    fs::create_directory(scratch_.path() / "repo");
    fs::current_path(scratch_.path() / "repo");
    Shell("git init -qb main");
  }
  ~OldTreeTest() override { fs::current_path(before_); }

  static std::string Shell(const std::string& script) {
    const Finished shell = RunToEnd({{"sh", "-ec", R"sh(
      git() { command git -c user.name=t -c user.email=t@example.invalid \
                          -c protocol.file.allow=always "$@"; }
      save() { git add -A; git commit -qm work --allow-empty; }
      put() { mkdir -p "$(dirname "$1")"; printf '%s\n' "$2" > "$1"; }
      library() (git init -qb main "../$1"; cd "../$1"; put limit.h 1; put same.h 1; save)
    )sh" + script}});
    EXPECT_TRUE(shell.succeeded) << shell.errors;
    return shell.output;
  }

  // As git writes them, with "!" for a problem.
  static std::vector<std::string> Changes(const OldTree& tree) {
    std::vector<std::string> lines;
    for (const OldTree::ChangedFile& file : tree.ChangedFiles()) {
      std::string mark = file.is_in_new ? "A " : "D ";
      if (file.is_in_old && file.is_in_new) mark = "M ";
      lines.push_back((file.problem.empty() ? mark : "! ") + file.path);
    }
    return lines;
  }

  static std::string OldText(const OldTree& tree, const std::string& name) {
    return fs::exists(tree.root() / name) ? ReadFile(tree.root() / name, 1000) : "missing";
  }

  static auto Refusal(const std::string& words) {
    return ThrowsMessage<UsageError>(HasSubstr(words));
  }

  fs::path before_ = fs::current_path();
  Scratch scratch_{fs::temp_directory_path()};
};

TEST_F(OldTreeTest, ListsEveryFileWhoseContentDiffersAndOnlyReads) {
  Shell(R"(
    for f in edited staged hidden gone mode touched unlisted src/moved; do put $f 1; done
    ln -s mode link; put .gitignore '*.log'; put .gitattributes '*.txt eol=crlf'; put lf.txt 1; save
    put edited 2; put staged 2; git add staged; rm gone; chmod +x mode; touch touched
    git update-index --assume-unchanged hidden; put hidden 2; git rm -q --cached unlisted
    git mv src/moved src/there; ln -sf touched link; put 'src/new "é".json' 1; put a.log 1
    put node_modules/x/index.js 1; put env/pyvenv.cfg 1; put b/CMakeCache.txt 1; put f.setbve 1
    put src/__pycache__/a.pyc 1; put j.xml '<testsuites name="setbve diff">')");
  const std::string look = "find .git -type f -exec cksum {} + | sort";
  const std::string before = Shell(look);
  fs::current_path("src");
  const OldTree tree("HEAD");
  EXPECT_THAT(Changes(tree), ElementsAre("M ../edited", "D ../gone", "M ../hidden", "M ../link",
                                         "M ../staged", "D moved", "A new \"é\".json", "A there"));
  EXPECT_EQ(Changes(OldTree("HEAD", tree.root())), Changes(tree));
  EXPECT_EQ(Shell("cd ..; " + look), before);
  for (const char* shared : {"a.log", "node_modules/x/index.js", "env/pyvenv.cfg"}) {
    EXPECT_EQ(OldText(tree, shared), "1\n") << shared;
  }
}

TEST_F(OldTreeTest, NoUntrackedFileTakesThePlaceOfTheRevisionsOwn) {
  Shell(R"(
    put app.py 'import limits, rates, _version, data
try:
    import _fast
except ImportError: pass'
    put limits.py 1; put rates.py 1; put data.py 1; put fee.ts 1; put include/tax.h 1
    put .gitignore 'rates/
data/
*.js
/tax.h'
    save; rm limits.py rates.py include/tax.h
    for f in limits/__init__.py rates/__init__.py data/a.csv fee.js tax.h _fast.py _version.py; do
      put $f 2
    done)");
  const OldTree tree("HEAD");
  for (const char* name : {"limits", "rates", "fee.js", "tax.h", "_fast.py"}) {
    EXPECT_EQ(OldText(tree, name), "missing") << name;
  }
  EXPECT_EQ(OldText(tree, "data/a.csv"), "2\n");
  EXPECT_EQ(OldText(tree, "_version.py"), "2\n");
  EXPECT_THAT(Changes(tree), ElementsAre("A _fast.py", "! _version.py", "D include/tax.h",
                                         "D limits.py", "A limits/__init__.py", "D rates.py"));
}

TEST_F(OldTreeTest, HoldsEachSubmoduleAtItsOldCommit) {
  Shell(R"(
    library inner; library outer; library gone
    (cd ../outer; git submodule -q add ../inner inner; save)
    git submodule -q add ../outer outer; git submodule -q add ../gone gone
    git submodule -q update --init --recursive; save
    (cd outer/inner; put limit.h 2; save; cd ..; save; put limit.h 3; put new.h 1); git rm -q gone)");
  const OldTree tree("HEAD");
  for (const char* name : {"outer/inner/limit.h", "outer/limit.h", "gone/limit.h"}) {
    EXPECT_EQ(OldText(tree, name), "1\n") << name;
  }
  EXPECT_THAT(Changes(tree),
              ElementsAre("M .gitmodules", "D gone/limit.h", "D gone/same.h",
                          "M outer/inner/limit.h", "M outer/limit.h", "A outer/new.h"));
}

TEST_F(OldTreeTest, SaysWhenASubmoduleCannotBeCompared) {
  Shell(R"sh(
    library lib; git submodule -q add ../lib lib; mkdir absent unused
    for f in lib absent unused; do
      git update-index --add --cacheinfo "160000,$(printf '%040d' 1),$f"
    done
    git commit -qm old; git update-index --cacheinfo "160000,$(printf '%040d' 2),absent")sh");
  const OldTree tree("HEAD");
  EXPECT_THAT(Changes(tree), ElementsAre("! absent", "! lib"));
  EXPECT_EQ(OldText(tree, "lib/limit.h"), "missing");
}

TEST_F(OldTreeTest, LeavesOutWhatASparseCheckoutDoes) {
  Shell(R"(
    for f in in/a in/gone out/a out/gone; do put $f 1; done; save
    put out/a 2; put out/new 1; rm out/gone in/gone; save
    git sparse-checkout set --sparse-index in; put in/a 2)");
  const OldTree tree("HEAD~");
  EXPECT_THAT(Changes(tree), ElementsAre("M in/a", "D in/gone"));
  EXPECT_EQ(OldText(tree, "out"), "missing");
}

TEST_F(OldTreeTest, PathsLeadToTheSamePlacesAsInTheWorkTree) {
  Shell(
      R"(put a.py 1; put ../repo-deps/b.py 1; ln -s "$PWD/a.py" absolute; ln -s repo ../alias; save)");
  const OldTree tree("HEAD");
  EXPECT_THAT(Changes(tree), IsEmpty());
  Shell("put a.py 2");
  EXPECT_EQ(OldText(tree, "absolute"), "1\n");
  EXPECT_EQ(OldText(tree, "../repo-deps/b.py"), "1\n");
  const auto old_name = [&](const std::string& file) {
    return tree.Counterpart(SubjectSpec{.name = file + ":f"}).name;
  };
  const std::string repo = tree.work_tree();
  EXPECT_EQ(old_name(repo + "/a.py"), tree.root().native() + "/a.py:f");
  EXPECT_EQ(old_name("../alias/a.py"), tree.root().native() + "/a.py:f");
  EXPECT_EQ(old_name(repo + "-deps/b.py"), repo + "-deps/b.py:f");
  EXPECT_EQ(old_name("src" + repo + "/a.py"), "src" + repo + "/a.py:f");
}

TEST_F(OldTreeTest, ThreeDotsMeanTheMergeBase) {
  const std::string base = Shell(R"(
    put a 1; save; git rev-parse HEAD; git checkout -q --orphan apart; put a 0; save
    git checkout -qb topic main; put a 2; save; git checkout -q main; put a 3; save
    git checkout -q topic; git clone -q --depth 1 --no-single-branch "file://$PWD" ../shallow)");
  EXPECT_EQ(FindCommit("main...") + '\n', base);
  EXPECT_EQ(FindCommit("main...topic") + '\n', base);
  for (const char* range : {"main..", "main..HEAD", "main...apart"}) {
    EXPECT_THAT([&] { FindCommit(range); }, Refusal("'main...' for the merge base")) << range;
  }
  EXPECT_THAT([] { FindCommit("mian..."); }, Refusal("no revision 'mian'"));
  EXPECT_THAT([] { FindCommit("apart..."); }, Refusal("no common ancestor"));
  fs::current_path("../shallow");
  EXPECT_THAT([] { FindCommit("origin/main..."); }, Refusal("--unshallow"));
}

}  // namespace
}  // namespace setbve
