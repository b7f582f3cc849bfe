#include "suts/languages/native/shim/library.h"

#include <dlfcn.h>
#include <ffi.h>

#include <memory>

#include "setbve/detail/call.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

static_assert(int{detail::kNone} == int(Sort::kNone) && int{detail::kFault} == int(Sort::kFault));

using Printer = detail::ResultSort (*)(const void* result, detail::Writer& out);

template <typename T>
detail::ResultSort Print(const void* result, detail::Writer& out) {
  T value;
  std::memcpy(&value, result, sizeof value);
  detail::Render(value, out);
  return detail::SortOf(value);
}

using Maker = void (*)(detail::Reader& reader, void* argument);

template <typename T>
void Make(detail::Reader& reader, void* argument) {
  detail::Make(reader, *new (argument) T);
}

struct CType {
  std::string_view name;
  ffi_type* type;
  Printer print;
  Maker make = nullptr;
};

const CType* FindCType(std::string_view name) {
  static const std::array<CType, 13> types = {{
      {"bool", &ffi_type_uint8, Print<bool>, Make<bool>},
      {"i8", &ffi_type_sint8, Print<int8_t>, Make<int8_t>},
      {"u8", &ffi_type_uint8, Print<uint8_t>, Make<uint8_t>},
      {"i16", &ffi_type_sint16, Print<int16_t>, Make<int16_t>},
      {"u16", &ffi_type_uint16, Print<uint16_t>, Make<uint16_t>},
      {"i32", &ffi_type_sint32, Print<int32_t>, Make<int32_t>},
      {"u32", &ffi_type_uint32, Print<uint32_t>, Make<uint32_t>},
      {"i64", &ffi_type_sint64, Print<int64_t>, Make<int64_t>},
      {"u64", &ffi_type_uint64, Print<uint64_t>, Make<uint64_t>},
      {"f32", &ffi_type_float, Print<float>, Make<float>},
      {"f64", &ffi_type_double, Print<double>, Make<double>},
      {"str", &ffi_type_pointer, Print<const char*>, Make<const char*>},
      {"void", &ffi_type_void,
       [](const void*, detail::Writer& out) {
         out.Put("void", "null");
         return detail::kNone;
       }},
  }};
  const auto* const found = std::ranges::find(types, name, &CType::name);
  return found == types.end() ? nullptr : found;
}

OpenFunction ThroughFfi(void* address, const std::string& types, const std::string& returns) {
  struct Prepared {
    ffi_cif interface;
    std::vector<ffi_type*> parameters;
    std::vector<Maker> makers;
  };
  const auto prepared = std::make_shared<Prepared>();
  for (const std::string_view name : Split(types, ',')) {
    if (FindCType(name) == nullptr || name == "void") return {};
    prepared->parameters.push_back(FindCType(name)->type);
    prepared->makers.push_back(FindCType(name)->make);
  }
  const CType* const result = FindCType(returns);
  if (result == nullptr ||
      ffi_prep_cif(&prepared->interface, FFI_DEFAULT_ABI, prepared->parameters.size(), result->type,
                   prepared->parameters.data()) != FFI_OK) {
    return {};
  }
  const auto call = [address, prepared, result](const NativeArguments& given, std::string& text) {
    return static_cast<Sort>(detail::Answer(given, text, [&] {
      detail::Reader reader(given);
      std::array<Value, kMaxArguments> values;
      std::array<void*, kMaxArguments> arguments{};
      for (size_t i = 0; i < prepared->parameters.size(); ++i) {
        arguments[i] = &values[i];
        prepared->makers[i](reader, arguments[i]);
      }
      Value returned = 0;
      ffi_call(&prepared->interface, reinterpret_cast<void (*)()>(address), &returned,
               arguments.data());
      detail::Writer out(text, given.wants_value);
      return result->print(&returned, out);
    }));
  };
  return {call, "types " + types};
}

void* Load(const std::string& path) {
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    throw UsageError("%s; check the library's name or path", Printable(dlerror()));
  }
  return library;
}

// The shim may have been built against another standard library, so only C types cross.
OpenFunction FromCppShim(void* library, const std::string& names, const std::string& entry) {
  auto* const greet = reinterpret_cast<const char* (*)(const char*)>(
      dlsym(library, ("setbve_greet" + entry).c_str()));
  auto* const shim = reinterpret_cast<int (*)(const NativeArguments*, const char**, size_t*)>(
      dlsym(library, ("setbve_call" + entry).c_str()));
  const auto call = [shim](const NativeArguments& arguments, std::string& result) {
    const char* data = nullptr;
    size_t size = 0;
    const int sort = shim(&arguments, &data, &size);
    result.clear();  // With append, this is quicker than assign.
    result.append(data, size);
    return static_cast<Sort>(sort);
  };
  return {call, greet(names.c_str())};
}

OpenFunction FromLibrary(void* library, const LibraryFunction& function) {
  if (!function.symbol.empty()) {
    void* const address = dlsym(library, function.symbol.c_str());
    if (address == nullptr) {
      throw UsageError("the library has no symbol %s; `nm -D` lists them", Quoted(function.symbol));
    }
    return ThroughFfi(address, function.types, function.returns);
  }
  auto* const address =
      static_cast<void**>(dlsym(library, ("setbve_c_function" + function.entry).c_str()));
  if (address == nullptr) return FromCppShim(library, function.names, function.entry);
  if (function.caller.empty()) return ThroughFfi(*address, function.types, function.returns);
  void* const caller = Load(function.caller);
  reinterpret_cast<void (*)(void*)>(dlsym(caller, "setbve_aim"))(*address);
  return FromCppShim(caller, function.names, "");
}

}  // namespace

std::vector<std::string> CommandFor(const std::string& program, const LibraryFunction& function) {
  return {program,          function.library, function.symbol, function.types,
          function.returns, function.caller,  function.names,  function.entry};
}

LibraryFunction FunctionOf(const std::vector<std::string>& command) {
  if (command.size() != CommandFor("", {}).size()) {
    throw UsageError("only setbve starts its workers");
  }
  return {command[1], command[2], command[3], command[4], command[5], command[6], command[7]};
}

OpenFunction Open(const LibraryFunction& function) {
  void* const library = Load(function.library);
  OpenFunction open = FromLibrary(library, function);
  if (Dl_info runtime{}; dladdr(dlsym(library, "__asan_init"), &runtime) != 0) {
    open.greeting.append("\npreload ").append(runtime.dli_fname);
  }
  return open;
}

}  // namespace setbve::native
