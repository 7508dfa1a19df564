mixsynth_library(mixgraph analysis.h checker.h control.h graph.h number.h outcome.h problem.h
                 synthesize.h)
mixsynth_precompile(mixsynth_mixgraph <mixgraph/control.h> <mixgraph/outcome.h>)
target_link_libraries(mixsynth_mixgraph PUBLIC PkgConfig::GMPXX
                      PRIVATE fmt::fmt Threads::Threads $<BUILD_INTERFACE:Boost::headers>)
if(MIXSYNTH_CBC)
  target_link_libraries(mixsynth_mixgraph PRIVATE PkgConfig::CBC)
  target_compile_definitions(mixsynth_mixgraph PRIVATE MIXSYNTH_CBC)
endif()
