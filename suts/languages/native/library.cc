#include "suts/languages/native/library.h"

#include <dlfcn.h>
#include <ffi.h>

#include "setbve/detail/call.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve {
namespace {

static_assert(int{detail::kNone} == int(Sort::kNone) && int{detail::kFault} == int(Sort::kFault));

using Printer = Sort (*)(const void* result, std::string& text);

template <typename T>
Sort Print(const void* result, std::string& text) {
  T value;
  std::memcpy(&value, result, sizeof value);
  detail::Render(value, text);
  return static_cast<Sort>(detail::SortOf(value));
}

struct CType {
  std::string_view name;
  ffi_type* type;
  Printer print;
};

const CType* FindCType(std::string_view name) {
  static const std::array<CType, 13> types = {{
      {"bool", &ffi_type_uint8, Print<bool>},
      {"i8", &ffi_type_sint8, Print<int8_t>},
      {"u8", &ffi_type_uint8, Print<uint8_t>},
      {"i16", &ffi_type_sint16, Print<int16_t>},
      {"u16", &ffi_type_uint16, Print<uint16_t>},
      {"i32", &ffi_type_sint32, Print<int32_t>},
      {"u32", &ffi_type_uint32, Print<uint32_t>},
      {"i64", &ffi_type_sint64, Print<int64_t>},
      {"u64", &ffi_type_uint64, Print<uint64_t>},
      {"f32", &ffi_type_float, Print<float>},
      {"f64", &ffi_type_double, Print<double>},
      {"str", &ffi_type_pointer, Print<const char*>},
      {"void", &ffi_type_void,
       [](const void*, std::string& text) {
         text = "void";
         return Sort::kNone;
       }},
  }};
  const auto* const found = std::ranges::find(types, name, &CType::name);
  return found == types.end() ? nullptr : found;
}

OpenFunction ThroughFfi(void* address, const std::string& types, const std::string& returns) {
  struct Prepared {
    ffi_cif interface;
    std::vector<ffi_type*> parameters;
  };
  const auto prepared = std::make_shared<Prepared>();
  for (const std::string_view name : Split(types, ',')) {
    if (FindCType(name) == nullptr || name == "str" || name == "void") return {};
    prepared->parameters.push_back(FindCType(name)->type);
  }
  const CType* const result = FindCType(returns);
  if (result == nullptr ||
      ffi_prep_cif(&prepared->interface, FFI_DEFAULT_ABI, prepared->parameters.size(), result->type,
                   prepared->parameters.data()) != FFI_OK) {
    return {};
  }
  const auto call = [address, prepared, result](const Value* slots, std::string& text) {
    // On a little-endian machine a slot begins with its value in every type but float.
    std::array<float, kMaxArguments> floats{};
    std::array<void*, kMaxArguments> arguments{};
    for (size_t i = 0; i < prepared->parameters.size(); ++i) {
      const bool is_float = prepared->parameters[i] == &ffi_type_float;
      if (is_float) floats[i] = detail::FromSlot<float>(slots[i]);
      arguments[i] = is_float ? static_cast<void*>(&floats[i]) : const_cast<Value*>(&slots[i]);
    }
    Value returned = 0;
    ffi_call(&prepared->interface, reinterpret_cast<void (*)()>(address), &returned,
             arguments.data());
    text.clear();
    return result->print(&returned, text);
  };
  return {call, types, returns};
}

OpenFunction FromShim(void* library) {
  const auto text = [&](const char* symbol) {
    return std::string(reinterpret_cast<const char* (*)()>(dlsym(library, symbol))());
  };
  if (void* const pointer = dlsym(library, "setbve_c_function"); pointer != nullptr) {
    return ThroughFfi(*static_cast<void**>(pointer), text("setbve_types"), text("setbve_returns"));
  }
  // The shim may have been built against another standard library, so only C types cross.
  auto* const shim =
      reinterpret_cast<int (*)(const void*, const char**, size_t*)>(dlsym(library, "setbve_call"));
  const auto call = [shim](const Value* slots, std::string& result) {
    const char* data = nullptr;
    size_t size = 0;
    const int sort = shim(slots, &data, &size);
    result.assign(data, size);
    return static_cast<Sort>(sort);
  };
  return {call, text("setbve_types")};
}

}  // namespace

OpenFunction Open(const LibraryFunction& function) {
  void* const library = dlopen(function.library.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    throw UsageError("%s; check the library's name or path", Printable(dlerror()));
  }
  if (function.symbol.empty()) return FromShim(library);
  void* const address = dlsym(library, function.symbol.c_str());
  if (address == nullptr) {
    throw UsageError("the library has no symbol %s; `nm -D` lists them", Quoted(function.symbol));
  }
  return ThroughFfi(address, function.types, function.returns);
}

}  // namespace setbve
