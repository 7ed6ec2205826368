includes = include_directories('.', '..')

foreach folder : ['expr', 'problem', 'solve', 'analysis', 'plot', 'views', 'cli', 'app']
  subdir(folder)
endforeach

engine = static_library('uovo-engine',
  expr_sources, problem_sources, solve_sources, analysis_sources, plot_sources, views_sources,
  example_resources,
  c_args: '-fopenmp-simd',
  include_directories: includes,
  dependencies: engine_deps,
)
# Linked whole, so that the examples' resource registers itself.
engine_dep = declare_dependency(link_whole: engine, include_directories: includes,
  dependencies: engine_deps)

cli = executable('uovo-cli', cli_sources,
  dependencies: [engine_dep, json_dep, dependency('gio-unix-2.0')],
  install: true,
)

app = static_library('uovo-app', app_sources, ui_resources,
  include_directories: includes,
  dependencies: [engine_deps, gtk_deps],
)
app_dep = declare_dependency(link_whole: app, dependencies: [engine_dep, gtk_deps])
window = executable('uovo', 'app/main.c', dependencies: app_dep, install: true)
