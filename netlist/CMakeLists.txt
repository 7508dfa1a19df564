# Each style sheet, script and page is built in under its own name: report.css as "embedded/report_css.h".
file(GLOB_RECURSE assets CONFIGURE_DEPENDS *.css *.js *.html)
foreach(asset ${assets})
  get_filename_component(name ${asset} NAME)
  string(MAKE_C_IDENTIFIER ${name} name)
  mixsynth_embed(${name} ${asset})
endforeach()

mixsynth_library(netlist board.h netlist.h place.h retime.h route.h schedule.h simulate.h technology.h verdict.h verify.h wire.h write_options.h)
target_link_libraries(mixsynth_netlist PUBLIC mixsynth::mixgraph
                      PRIVATE fmt::fmt PkgConfig::UTF8PROC Threads::Threads $<BUILD_INTERFACE:Boost::headers>
                              $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Eigen's vector code adds in an order that depends on the processor, and a few of its parts are LGPL.
target_compile_definitions(mixsynth_netlist PRIVATE EIGEN_DONT_VECTORIZE EIGEN_MPL2_ONLY)
mixsynth_compile(mixsynth_netlist <netlist/netlist.h> 2 "netlist/(route/(start|finish|model)|boards|physics)/"
                 1 "netlist/(route|place|model)/" 1 "netlist/(checks|text|io/reading|io/masks)/")
