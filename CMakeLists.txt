cmake_minimum_required(VERSION 3.22)
project(mixsynth VERSION 1.3.0 LANGUAGES CXX
        DESCRIPTION "Exact mixing graphs and netlists for droplet biochips")

option(MIXSYNTH_CBC "Link Cbc, for the algorithm dinh" ON)
option(MIXSYNTH_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(MIXSYNTH_BINDINGS "Build the Python package" OFF)
option(MIXSYNTH_WERROR "Treat warnings as errors" OFF)
option(MIXSYNTH_UNITY "Compile several folders as one file, which is faster for a whole build" ON)
option(MIXSYNTH_FUZZ "Build the fuzzers; needs Clang" OFF)
set(MIXSYNTH_MANYLINUX "" CACHE PATH "The conda environment from which to build the Python package for any Linux")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(CheckCXXCompilerFlag)
include(GNUInstallDirs)
check_cxx_compiler_flag(-munroll-only-small-loops MIXSYNTH_UNROLL_OPTION)
find_package(Threads REQUIRED)

# Each of these two looks for a dependency with its other arguments, and names the Debian package if
# that is missing.
macro(mixsynth_find debian name)
  find_package(${name} ${ARGN})
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "mixsynth needs ${name}. On Debian: sudo apt install ${debian}\nenvironment.yml has it for any other Linux.")
  endif()
endmacro()
macro(mixsynth_find_module debian prefix)
  pkg_check_modules(${prefix} IMPORTED_TARGET GLOBAL ${ARGN})
  if(NOT ${prefix}_FOUND)
    message(FATAL_ERROR "mixsynth needs ${ARGN}. On Debian: sudo apt install ${debian}\nenvironment.yml has it for any other Linux.")
  endif()
endmacro()

mixsynth_find(pkg-config PkgConfig)
mixsynth_find(libboost-graph-dev Boost 1.74 CONFIG)
mixsynth_find(libc6-dev Iconv)
mixsynth_find(libfmt-dev fmt)
mixsynth_find(libspdlog-dev spdlog)
mixsynth_find(libyaml-cpp-dev yaml-cpp)
mixsynth_find(nlohmann-json3-dev nlohmann_json)
mixsynth_find(libcli11-dev CLI11)
mixsynth_find(libeigen3-dev Eigen3 CONFIG)
mixsynth_find_module(libgmp-dev GMPXX gmpxx)
mixsynth_find_module(libutf8proc-dev UTF8PROC libutf8proc)
mixsynth_find_module("libzip-dev libpugixml-dev" WORKBOOKS libzip pugixml)
if(MIXSYNTH_CBC)
  mixsynth_find_module(zlib1g-dev ZLIB_MODULE zlib)
  # conda-forge's coinutils.pc names this variable in flags that we do not use.
  list(APPEND PKG_CONFIG_ARGN --define-variable=PREFIX=unused)
  mixsynth_find_module(coinor-libcbc-dev CBC cbc osi-clp coinutils)
endif()

# What all of our own code is compiled with. Search scores use floating point, and must round alike
# on every machine, so no multiply and add is fused.
function(mixsynth_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                         $<$<BOOL:${MIXSYNTH_WERROR}>:-Werror>)
  # g++ 12 sees an overlapping copy in every "text" + std::string (GCC bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # g++ spends a twentieth of its time collecting garbage, unless it may first take this many kB.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=600000>)
  # From fmt 12.2, <fmt/core.h> has fmt::format only if asked.
  target_compile_definitions(${target} PRIVATE FMT_DEPRECATED_HEAVY_CORE)
  target_include_directories(${target} PRIVATE ${mixsynth_BINARY_DIR})
endfunction()

# Most of a build's time goes to optimising, which pays only in inner loops. So each target says how
# much it takes in a release.
function(mixsynth_optimise target level)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
endfunction()

# Parsing these takes longer than compiling most of our files. g++ needs them precompiled with the
# very flags of their user, so each target has its own copy. The other arguments are further headers
# that nearly all of its files include.
function(mixsynth_precompile target)
  target_precompile_headers(${target} PRIVATE <algorithm> <array> <atomic> <cmath> <functional> <map>
                            <memory> <numeric> <optional> <set> <span> <string> <unordered_map>
                            <ranges> <vector> <fmt/core.h> <gmpxx.h> ${ARGN})
  # g++ forgets the pragmas by which a precompiled <string> silences false alarms (GCC bug 64117).
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    target_compile_options(${target} PRIVATE -Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread)
  endif()
endfunction()

# Compiles a library, whose dependencies are set, with `headers` precompiled. The other arguments are
# pairs of an optimisation level and a pattern. The files that no pattern takes get -Og, since their
# time is mostly GMP's, or too short to matter.
#
# The files of each pattern are compiled as one, and so are the rest, so that the templates which they
# share are made once. Names in unnamed namespaces must therefore differ among them.
function(mixsynth_compile target headers)
  get_target_property(cold ${target} SOURCES)
  set(parts)
  set(tiers ${ARGN})
  while(tiers)
    list(POP_FRONT tiers level pattern)
    set(hot ${cold})
    list(FILTER hot INCLUDE REGEX "/${pattern}")
    list(REMOVE_ITEM cold ${hot})
    list(LENGTH parts count)
    set(part ${target}_${count})
    add_library(${part} OBJECT ${hot})
    foreach(property LINK_LIBRARIES COMPILE_DEFINITIONS COMPILE_OPTIONS COMPILE_FEATURES INCLUDE_DIRECTORIES)
      get_property(value TARGET ${target} PROPERTY ${property})
      set_property(TARGET ${part} PROPERTY ${property} ${value})
    endforeach()
    mixsynth_optimise(${part} ${level})
    list(APPEND parts ${part})
  endwhile()
  set_target_properties(${target} PROPERTIES SOURCES "${cold}")
  mixsynth_optimise(${target} g)

  list(GET parts 0 first)
  foreach(part ${parts} ${target})
    set_target_properties(${part} PROPERTIES UNITY_BUILD ${MIXSYNTH_UNITY} UNITY_BUILD_BATCH_SIZE 0)
    mixsynth_precompile(${part} ${headers})
    # Only g++ takes a header that was precompiled at another level, and only if the levels agree on
    # the processor's options. Where they do not, it reads the text.
    target_compile_options(${part} PRIVATE $<$<BOOL:${MIXSYNTH_UNROLL_OPTION}>:-munroll-only-small-loops>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT part STREQUAL first)
      set_property(TARGET ${part} PROPERTY PRECOMPILE_HEADERS)
      set_property(TARGET ${part} PROPERTY PCH_WARN_INVALID OFF)
      target_precompile_headers(${part} REUSE_FROM ${first})
    endif()
  endforeach()
  foreach(part ${parts})
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${part}>)
  endforeach()
endfunction()

# Makes the current folder the library mixsynth::NAME. The other arguments are its stable headers.
function(mixsynth_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/synth/(cli|python)/[^/]*$")
  add_library(mixsynth_${name} STATIC ${sources})
  add_library(mixsynth::${name} ALIAS mixsynth_${name})
  set_target_properties(mixsynth_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(mixsynth_${name} PUBLIC $<BUILD_INTERFACE:${mixsynth_SOURCE_DIR}>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/mixsynth>)
  mixsynth_options(mixsynth_${name})
  install(TARGETS mixsynth_${name} EXPORT mixsynth)
  install(FILES ${ARGN} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mixsynth/${name})
endfunction()

# Builds a text file into the program: "embedded/NAME.h" holds it as embedded::NAME.
function(mixsynth_embed name file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  file(CONFIGURE OUTPUT ${mixsynth_BINARY_DIR}/embedded/${name}.h @ONLY CONTENT [[
#pragma once
#include <string_view>
namespace embedded {
inline constexpr std::string_view @name@ = R"embedded(@text@)embedded";
}
]])
endfunction()

file(CONFIGURE OUTPUT ${mixsynth_BINARY_DIR}/embedded/version.h @ONLY CONTENT [[
#pragma once
inline constexpr const char* mixsynth_version = "@PROJECT_VERSION@";
]])

add_subdirectory(mixgraph)
add_subdirectory(netlist)
add_subdirectory(synth)

if(MIXSYNTH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

install(DIRECTORY configs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/mixsynth/examples)
install(DIRECTORY docs/schema DESTINATION ${CMAKE_INSTALL_DATADIR}/mixsynth)
install(FILES docs/mixsynth.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN mixsynth.1 EXCLUDE)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mixsynth)
write_basic_package_version_file(mixsynth-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(CONFIGURE OUTPUT mixsynth-config.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
foreach(dependency Threads PkgConfig Iconv fmt yaml-cpp)
  find_dependency(${dependency})
endforeach()
pkg_check_modules(GMPXX REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(WORKBOOKS REQUIRED IMPORTED_TARGET libzip pugixml)
if("@MIXSYNTH_CBC@")
  pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc osi-clp coinutils)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/mixsynth-targets.cmake)
]])
install(EXPORT mixsynth NAMESPACE mixsynth:: FILE mixsynth-targets.cmake DESTINATION ${package_folder})
install(FILES ${mixsynth_BINARY_DIR}/mixsynth-config.cmake
              ${mixsynth_BINARY_DIR}/mixsynth-config-version.cmake DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_PACKAGE_CONTACT "The mixsynth project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Turns a YAML spec of stocks and targets into a checked graph of 1:1 mixers,\nand into files for layout tools.")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pkg-config, libgmp-dev, libfmt-dev, libyaml-cpp-dev, coinor-libcbc-dev, zlib1g-dev, libzip-dev, libpugixml-dev, libutf8proc-dev")
  include(CPack)
endif()
