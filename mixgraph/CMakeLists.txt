mixsynth_library(mixgraph analysis.h checker.h control.h graph.h number.h outcome.h problem.h
                 synthesize.h)

# The inner loops of the searches are optimised more than the rest, whose time is mostly GMP's.
get_target_property(sources mixsynth_mixgraph SOURCES)
set(hot_sources ${sources})
list(FILTER hot_sources INCLUDE REGEX "/mixgraph/(exact/|search/|margins/|core/planarity)")
list(REMOVE_ITEM sources ${hot_sources})
add_library(mixsynth_searches OBJECT ${hot_sources})
set_target_properties(mixsynth_mixgraph PROPERTIES SOURCES "${sources}")

foreach(target mixsynth_searches mixsynth_mixgraph)
  mixsynth_unite(${target})
  target_link_libraries(${target} PUBLIC PkgConfig::GMPXX
                        PRIVATE fmt::fmt Threads::Threads $<BUILD_INTERFACE:Boost::headers>)
  if(MIXSYNTH_CBC)
    target_link_libraries(${target} PRIVATE PkgConfig::CBC)
    target_compile_definitions(${target} PRIVATE MIXSYNTH_CBC)
  endif()
endforeach()

mixsynth_options(mixsynth_searches)
target_include_directories(mixsynth_searches PRIVATE ${mixsynth_SOURCE_DIR})
mixsynth_optimise(mixsynth_searches 2)
# Vector code for a droplet's lanes is all that the searches would gain from -O3.
target_compile_options(mixsynth_searches PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
mixsynth_precompile(mixsynth_searches <mixgraph/control.h> <mixgraph/outcome.h>)

target_sources(mixsynth_mixgraph PRIVATE $<TARGET_OBJECTS:mixsynth_searches>)
mixsynth_optimise(mixsynth_mixgraph 1)
target_precompile_headers(mixsynth_mixgraph REUSE_FROM mixsynth_searches)
