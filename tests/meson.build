test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'fatal-warnings',
  'LANG': 'C.UTF-8',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'PYTHONDONTWRITEBYTECODE': '1',
  'UOVO_CLI': cli.full_path(),
})

support_sources = files(run_command(find_sources, 'support', check: true).stdout().split())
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

foreach source : run_command(find_sources, 'expr', 'problem', 'solve', 'analysis', 'plot', 'views', 'cli', '-name', 'test-*', check: true).stdout().split()
  name = source.replace('/test-', '-').replace('.c', '')
  test(name, executable(name, source, dependencies: support_dep),
    suite: source.split('/')[0], env: test_env, protocol: 'tap', timeout: 600, depends: cli)
endforeach

# Window tests each get their own X server and home folder.
headless = find_program('../build-aux/headless')
gui_support = files(run_command(find_sources, 'gui', '!', '-name', 'test-*', check: true).stdout().split())
foreach source : run_command(find_sources, 'app', 'gui', '-name', 'test-*', check: true).stdout().split()
  name = source.replace('/test-', '-').replace('.c', '')
  test(name, headless, args: executable(name, source, gui_support, dependencies: [support_dep, app_dep]),
    suite: [source.split('/')[0], name in ['app-painter', 'app-workspace'] ? ['threads'] : []],
    env: test_env, protocol: 'tap', timeout: 600)
endforeach

foreach name : ['manual', 'install']
  test('data-' + name, find_program('data' / 'check-' + name + '.py'),
    suite: 'data', env: test_env, protocol: 'tap', timeout: 600, depends: [cli, window])
endforeach

foreach folder : ['bench', 'fuzz']
  if import('fs').exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach

empty_window = executable('empty-window', 'gui-bench/empty-window.c',
  dependencies: dependency('libadwaita-1'), build_by_default: false)
executable('window-bench', 'gui-bench/window-bench.c', gui_support,
  dependencies: [support_dep, app_dep], link_depends: empty_window, build_by_default: false)
