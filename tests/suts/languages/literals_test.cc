#include "suts/languages/native/shim/literals.h"

#include <gtest/gtest.h>

#include "suts/languages/node/forms.h"
#include "suts/languages/python/python_literal.h"
#include "suts/values/json.h"

namespace setbve {
namespace {

TEST(Literals, EachLanguageSpellsAValueInItsOwnWay) {
  // The type, the value as JSON, and then Python, JavaScript and C++.
  for (const auto& [type, json, in_python, in_javascript, in_cpp] :
       std::initializer_list<std::array<const char*, 5>>{
           {"bool", "true", "True", "true", "true"},
           {"f64", R"("-inf")", R"(float("-inf"))", "-Infinity", "-INFINITY"},
           {"bytes", R"("00ff")", R"(b'\x00\xff')", R"(Buffer.from("00ff", "hex"))",
            "{0x00, 0xff}"},
           {"list[optional[u8]]", "[1, null]", "[1, None]", "[1, null]", "{1, std::nullopt}"},
           {"tuple[u8]", "[1]", "(1,)", "[1]", "{1}"},
           {"set[u8]", "[]", "set()", "new Set([])", "{}"},
           {"set[list[u8]]", "[[1, 2]]", "{(1, 2)}", "new Set([[1, 2]])", "{{1, 2}}"},
           {"map[str,list[u8]]", R"({"a": [1]})", R"({"a": [1]})", R"({"a": [1]})",
            R"({{"a", {1}}})"},
           {"map[u8,u8]", "[[1, 2]]", "{1: 2}", "new Map([[1, 2]])", "{{1, 2}}"},
           {"record[qty:u8]", R"({"qty": 3})", R"({"qty": 3})", "{qty: 3}", "{.qty = 3}"},
           {"either[u8,str]", R"({"1": "x"})", R"("x")", R"("x")", R"("x")"},
       }) {
    const Argument argument = ParseArgument(type);
    const Value value = ReadJsonValue(argument, json);
    EXPECT_EQ(python::PythonLiteral(argument, value), in_python);
    EXPECT_EQ(node::JavaScriptLiteral(argument, value), in_javascript);
    EXPECT_EQ(native::CppLiteral(argument, value), in_cpp);
  }
}

}  // namespace
}  // namespace setbve
