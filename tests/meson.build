test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'fatal-warnings',
  # GIO's optional modules are of no use here, and it leaks them.
  'GIO_MODULE_DIR': meson.current_build_dir() / 'no-modules',
  'LANG': 'C.UTF-8',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'PYTHONDONTWRITEBYTECODE': '1',
  'UOVO_CLI': cli.full_path(),
})

support_sources = files(
  'support/documents.c',
  'support/figures.c',
  'support/fixtures.c',
  'support/formulas.c',
  'support/groups.c',
  'support/race-hints.c',
  'support/refusals.c',
  'support/scenes.c',
  'support/scratch.c',
)
support = static_library('support', support_sources,
  include_directories: includes, dependencies: [engine_deps, json_dep])
wraps = []
if get_option('b_sanitize') == 'thread'
  foreach name : ['mutex_lock', 'mutex_unlock', 'once_init_enter', 'once_init_leave',
      'idle_add_full', 'thread_pool_new', 'thread_pool_push', 'atomic_rc_box_release_full']
    wraps += '-Wl,--wrap=g_' + name
  endforeach
endif
support_dep = declare_dependency(link_whole: support, link_args: wraps,
  dependencies: [engine_dep, json_dep],
  include_directories: include_directories('.'))

# Each name stands for FOLDER/test-NAME.c, and gives the test FOLDER-NAME.
engine_tests = {
  'expr': ['derivative', 'evaluator', 'interval', 'parser'],
  'problem': ['document', 'language', 'lesson', 'limits', 'messages', 'storage', 'structure',
    'xppaut'],
  'solve': ['auto', 'boundary', 'geometric', 'hbvm', 'large-systems', 'layers', 'marching',
    'multistep-march', 'multistep-rows', 'orders', 'pitfalls', 'recurrence', 'run-spec',
    'stiff', 'trajectory'],
  'analysis': ['conditioning', 'equilibria', 'method-card', 'reference', 'section'],
  'plot': ['contour', 'export', 'label', 'layout', 'ticks'],
  'views': ['curves', 'every-view', 'examples', 'format', 'instruments', 'layout', 'lessons',
    'phase', 'stability', 'stiffness', 'thinning'],
  'cli': ['commands'],
}
window_tests = {
  'app': ['painter', 'released', 'slider-range', 'workspace'],
  'gui': ['access', 'export', 'files', 'gestures', 'lessons', 'panes', 'sidebar', 'stress',
    'timeline', 'workbench'],
}
thread_tests = ['app-painter', 'app-workspace']

foreach folder, names : engine_tests
  foreach name : names
    target = f'@folder@-@name@'
    test(target, executable(target, f'@folder@/test-@name@.c', dependencies: support_dep),
      suite: folder, env: test_env, protocol: 'tap', timeout: 600, depends: cli)
  endforeach
endforeach

gui_support = static_library('gui-support', 'gui/gui.c', 'gui/leaks.c', 'gui/plots.c', 'gui/state.c',
  include_directories: includes, dependencies: [engine_deps, gtk_deps])
gui_dep = declare_dependency(link_whole: gui_support, dependencies: [support_dep, app_dep])

# Window tests each get their own X server and home folder.
headless = find_program('../build-aux/headless')
foreach folder, names : window_tests
  foreach name : names
    target = f'@folder@-@name@'
    test(target, headless, args: executable(target, f'@folder@/test-@name@.c', dependencies: gui_dep),
      suite: target in thread_tests ? [folder, 'threads'] : [folder],
      env: test_env, protocol: 'tap', timeout: 600, depends: [cli, window])
  endforeach
endforeach

foreach name : ['manual', 'install']
  test('data-' + name, find_program('data' / 'check-' + name + '.py'),
    suite: 'data', env: test_env, protocol: 'tap', timeout: 600, depends: [cli, window])
endforeach

subdir('bench')
subdir('fuzz')

empty_window = executable('empty-window', 'gui-bench/empty-window.c',
  dependencies: dependency('libadwaita-1'), build_by_default: false)
executable('window-bench', 'gui-bench/window-bench.c',
  dependencies: gui_dep, link_depends: empty_window, build_by_default: false)
