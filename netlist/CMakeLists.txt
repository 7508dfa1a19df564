mixsynth_embed(report_css ${CMAKE_CURRENT_SOURCE_DIR}/formats/report.css)
mixsynth_embed(report_js ${CMAKE_CURRENT_SOURCE_DIR}/formats/report.js)
mixsynth_library(netlist netlist.h place.h technology.h verify.h)
target_link_libraries(mixsynth_netlist PUBLIC mixsynth::mixgraph
                      PRIVATE fmt::fmt $<BUILD_INTERFACE:Boost::headers>
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
