add_library(fuzz_readers STATIC fuzz/readers.cpp)
mixsynth_options(fuzz_readers)
target_compile_definitions(fuzz_readers PRIVATE SOURCE_DIR="${mixsynth_SOURCE_DIR}")
target_link_libraries(fuzz_readers PUBLIC mixsynth::synth fmt::fmt PkgConfig::WORKBOOKS)

add_library(fuzzer_entry OBJECT fuzz/fuzzer.cpp)
mixsynth_options(fuzzer_entry)
target_link_libraries(fuzzer_entry PUBLIC fuzz_readers)
if(MIXSYNTH_FUZZ)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzzer_entry -fsanitize=fuzzer)
endif()

find_package(doctest REQUIRED)
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(unit_tests ${unit_sources})
mixsynth_options(unit_tests)
mixsynth_optimise(unit_tests 1)
mixsynth_precompile(unit_tests <filesystem> <sstream> <doctest/doctest.h>)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_compile_definitions(unit_tests PRIVATE SOURCE_DIR="${mixsynth_SOURCE_DIR}" DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           $<$<BOOL:${MIXSYNTH_CBC}>:MIXSYNTH_CBC>)
target_link_libraries(unit_tests PRIVATE fuzz_readers doctest::doctest PkgConfig::WORKBOOKS)

# One test for each file. Those labelled "unit" also run under the sanitizers.
list(FILTER unit_sources INCLUDE REGEX "_test\\.cpp$")
foreach(source ${unit_sources})
  file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  string(REPLACE "_test.cpp" "" name ${path})
  add_test(NAME ${name} COMMAND unit_tests "--source-file=*/${path}")
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "assertions: +0 \\|")
  if(NOT name MATCHES quality)
    set_tests_properties(${name} PROPERTIES LABELS unit)
  endif()
endforeach()

# Debian's own Python is the one that sees Debian's modules. It need not be there until tests run.
set(MIXSYNTH_PYTHON /usr/bin/python3 CACHE FILEPATH "Runs the end-to-end tests")
file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME e2e/${name} COMMAND ${MIXSYNTH_PYTHON} -B -m unittest -v ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(e2e/${name} PROPERTIES ENVIRONMENT "MIXSYNTH_BUILD=${mixsynth_BINARY_DIR}" COST 100)
endforeach()

add_executable(bench_layout bench/layout.cpp)
mixsynth_options(bench_layout)
target_link_libraries(bench_layout PRIVATE mixsynth::synth fmt::fmt)
