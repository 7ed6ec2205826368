project('uovo', 'c',
  version: '0.1.0',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu17', 'buildtype=release', 'warning_level=2', 'b_ndebug=false'],
)

app_id = 'org.uovo.Uovo'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

gio_dep = dependency('gio-2.0', version: '>= 2.74')
json_dep = dependency('json-glib-1.0', version: '>= 1.6')
engine_deps = [
  gio_dep,
  dependency('pangocairo', version: '>= 1.50'),
  dependency('cairo', version: '>= 1.16'),
  dependency('lapacke'),
  cc.find_library('m'),
]
gtk_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('gtksourceview-5', version: '>= 5.6', include_type: 'system'),
]

config = configuration_data()
config.set_quoted('GETTEXT_PACKAGE', 'uovo')
config.set_quoted('UOVO_APP_ID', app_id)
config.set_quoted('UOVO_RESOURCE_PATH', '/' + app_id.replace('.', '/'))
config.set_quoted('UOVO_VERSION', meson.project_version())
config.set_quoted('UOVO_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

# The API levels are Debian 12's, so newer libraries raise no deprecation warnings.
add_project_arguments(
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-D_GNU_SOURCE',
  # Lets sqrt vectorise. Never add -ffast-math: compensated sums and NaN checks need IEEE rules.
  '-fno-math-errno',
  cc.get_supported_arguments(
    '-Wcast-align', '-Wdouble-promotion', '-Wduplicated-cond', '-Wfloat-conversion', '-Wformat=2',
    '-Wimplicit-fallthrough', '-Winit-self', '-Wlogical-op', '-Wmissing-declarations',
    '-Wmissing-prototypes', '-Wold-style-definition', '-Wpointer-arith', '-Wshadow',
    '-Wstrict-prototypes', '-Wundef', '-Wvla', '-Wwrite-strings',
    '-Wno-error=deprecated-declarations',
  ),
  language: 'c',
)

subdir('po')
subdir('data')
subdir('ui')
subdir('src')
subdir('tests')

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
