mixsynth_library(mixgraph analysis.h checker.h control.h graph.h number.h outcome.h problem.h
                 synthesize.h)
target_link_libraries(mixsynth_mixgraph PUBLIC PkgConfig::GMPXX
                      PRIVATE fmt::fmt Threads::Threads $<BUILD_INTERFACE:Boost::headers>)
if(MIXSYNTH_CBC)
  target_link_libraries(mixsynth_mixgraph PRIVATE PkgConfig::CBC)
  target_compile_definitions(mixsynth_mixgraph PRIVATE MIXSYNTH_CBC)
endif()
# Vector code for a droplet's lanes is all that the searches would gain from -O3.
target_compile_options(mixsynth_mixgraph PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
mixsynth_compile(mixsynth_mixgraph "<mixgraph/control.h>;<mixgraph/outcome.h>"
                 2 "mixgraph/(exact/|search/|margins/|core/planarity)" 1 "mixgraph/(core|construct|proofs)/")
