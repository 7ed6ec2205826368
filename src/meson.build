includes = include_directories('.', '..')

engine_sources = files(run_command(find_sources, 'expr', 'problem', 'solve', 'analysis', 'plot', 'views', check: true).stdout().split())
engine = static_library('uovo-engine', engine_sources, example_resources,
  c_args: '-fopenmp-simd',
  include_directories: includes,
  dependencies: engine_deps,
)
# Linked whole, so that the examples' resource registers itself.
engine_dep = declare_dependency(link_whole: engine, include_directories: includes,
  dependencies: engine_deps)

cli_sources = files(run_command(find_sources, 'cli', check: true).stdout().split())
if cli_sources.length() > 0
  cli = executable('uovo-cli', cli_sources, dependencies: [engine_dep, json_dep, dependency('gio-unix-2.0')], install: true)
endif

app_sources = files(run_command(find_sources, 'app', '!', '-name', 'main.c', check: true).stdout().split())
app = static_library('uovo-app', app_sources, ui_resources,
  include_directories: includes,
  dependencies: [engine_deps, gtk_deps],
)
app_dep = declare_dependency(link_whole: app, dependencies: [engine_dep, gtk_deps])
if import('fs').exists('app/main.c')
  window = executable('uovo', 'app/main.c', dependencies: app_dep, install: true)
endif
