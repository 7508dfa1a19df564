mixsynth_library(mixgraph analysis.h checker.h control.h graph.h number.h outcome.h problem.h
                 synthesize.h)
target_link_libraries(mixsynth_mixgraph PUBLIC PkgConfig::GMPXX
                      PRIVATE fmt::fmt Threads::Threads $<BUILD_INTERFACE:Boost::headers>)
set_source_files_properties(published/dinh.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(MIXSYNTH_CBC)
  # Only this file changes with the option.
  list(TRANSFORM CBC_INCLUDE_DIRS PREPEND -isystem)
  set_source_files_properties(published/dinh.cpp PROPERTIES COMPILE_DEFINITIONS MIXSYNTH_CBC COMPILE_OPTIONS "${CBC_INCLUDE_DIRS}")
  target_link_libraries(mixsynth_mixgraph INTERFACE $<LINK_ONLY:PkgConfig::CBC>)
endif()
# Vector code for a droplet's lanes is all that the searches would gain from -O3.
target_compile_options(mixsynth_mixgraph PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
mixsynth_compile(mixsynth_mixgraph "<mixgraph/control.h>;<mixgraph/outcome.h>"
                 2 mixgraph/search/ 2 "mixgraph/(exact/|margins/|core/planarity)" 1 "mixgraph/(analysis|core/|construct/|proofs/)")
