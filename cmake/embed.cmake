# Compiles files into `target`. For each NAME FILE, it defines setbve::embedded::NAME(), which
# returns the file's bytes as a std::string_view.
function(setbve_embed target)
  set(code "#include <string_view>\nnamespace setbve::embedded {\n")
  while(ARGN)
    list(POP_FRONT ARGN name file)
    cmake_path(ABSOLUTE_PATH file)
    list(APPEND files ${file})
    string(CONFIGURE [[
asm(R"(.pushsection .rodata
setbve_@name@_start: .incbin "@file@"
setbve_@name@_end: .popsection)");
extern "C" __attribute__((visibility("hidden"))) const char setbve_@name@_start[], setbve_@name@_end[];
std::string_view @name@() { return {setbve_@name@_start, setbve_@name@_end}; }
]] definition @ONLY)
    # A compiler cache looks only at the source, so the source changes with the file.
    file(SHA256 ${file} digest)
    string(APPEND code "static_assert(\"${digest}\"[0] != 0);\n${definition}")
  endwhile()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${target}_embedded.cc)
  file(CONFIGURE OUTPUT ${source} CONTENT "${code}}\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} TARGET_DIRECTORY ${target}
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # Not for lint.
endfunction()
