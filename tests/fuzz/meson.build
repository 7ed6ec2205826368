# Built by build-aux/fuzz, which configures a folder of its own with clang and the sanitizers.
# Any other compiler only checks that the targets still compile.
fuzzing = cc.get_id() == 'clang' and get_option('b_sanitize') != 'none'

if fuzzing
  readers = static_library('readers',
    expr_sources, problem_sources,
    c_args: ['-fsanitize=fuzzer-no-link', '-fopenmp-simd'],
    include_directories: includes, dependencies: engine_deps, build_by_default: false)
endif

foreach name : ['language', 'document', 'xppaut']
  target = 'fuzz-' + name
  if fuzzing
    executable(target, target + '.c',
      c_args: '-fsanitize=fuzzer', link_args: '-fsanitize=fuzzer', link_with: readers,
      include_directories: includes, dependencies: engine_deps, build_by_default: false)
  else
    static_library(target, target + '.c', include_directories: includes, dependencies: engine_deps)
  endif
endforeach
