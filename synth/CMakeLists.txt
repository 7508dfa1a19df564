foreach(name default su8 printed)
  mixsynth_embed(${name}_technology ${mixsynth_SOURCE_DIR}/configs/technology/${name}.yaml)
endforeach()
mixsynth_library(synth error.h flow.h saved.h spec.h)
mixsynth_optimise(mixsynth_synth 1)
mixsynth_precompile(mixsynth_synth spec.h)
target_link_libraries(mixsynth_synth PUBLIC mixsynth::netlist
                      PRIVATE fmt::fmt PkgConfig::WORKBOOKS
                              $<TARGET_NAME_IF_EXISTS:yaml-cpp::yaml-cpp> $<TARGET_NAME_IF_EXISTS:yaml-cpp>)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(mixsynth ${cli_sources})
mixsynth_options(mixsynth)
mixsynth_optimise(mixsynth 1)
mixsynth_precompile(mixsynth flow.h)
set_target_properties(mixsynth PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${mixsynth_BINARY_DIR})
target_compile_definitions(mixsynth PRIVATE MIXSYNTH_VERSION="${PROJECT_VERSION}")
target_link_libraries(mixsynth PRIVATE mixsynth::synth CLI11::CLI11 spdlog::spdlog fmt::fmt Threads::Threads)
install(TARGETS mixsynth)
