foreach(name default su8 printed)
  mixsynth_embed(${name}_technology ${mixsynth_SOURCE_DIR}/configs/technology/${name}.yaml)
endforeach()
mixsynth_library(synth error.h flow.h play.h saved.h spec.h)
# Boost.Asio is slow to compile, so it is kept from all other files.
set_source_files_properties(flow/serial_port.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(mixsynth_synth PUBLIC mixsynth::netlist
                      PRIVATE fmt::fmt Iconv::Iconv PkgConfig::WORKBOOKS PkgConfig::UTF8PROC Threads::Threads $<BUILD_INTERFACE:Boost::headers>
                              $<TARGET_NAME_IF_EXISTS:yaml-cpp::yaml-cpp> $<TARGET_NAME_IF_EXISTS:yaml-cpp>)
mixsynth_compile(mixsynth_synth <synth/spec.h> 1 "synth/(text|yaml|quantity|tables)/")

# The Python package brings the command too, so all of it but `main` is a library.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(mixsynth_cli STATIC ${cli_sources})
mixsynth_options(mixsynth_cli)
mixsynth_optimise(mixsynth_cli g)
set_target_properties(mixsynth_cli PROPERTIES UNITY_BUILD ${MIXSYNTH_UNITY} UNITY_BUILD_BATCH_SIZE 0)
# The compiled spdlog needs a newer libstdc++ than a manylinux wheel may.
target_link_libraries(mixsynth_cli PUBLIC mixsynth::synth PRIVATE CLI11::CLI11 fmt::fmt Threads::Threads
                      $<IF:$<BOOL:${MIXSYNTH_MANYLINUX}>,spdlog::spdlog_header_only,spdlog::spdlog>)

add_executable(mixsynth cli/main.cpp)
mixsynth_options(mixsynth)
set_target_properties(mixsynth PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${mixsynth_BINARY_DIR})
target_link_libraries(mixsynth PRIVATE mixsynth_cli)
install(TARGETS mixsynth)

if(MIXSYNTH_BINDINGS)
  add_subdirectory(python)
endif()
