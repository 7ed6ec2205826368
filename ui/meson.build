schema = files('..' / 'data' / app_id + '.gschema.xml')
install_data(schema, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')

ui_resources = gnome.compile_resources('ui-resources', 'uovo.gresource.xml',
  source_dir: ['.', '..' / 'data'],
  c_name: 'uovo_ui',
)

# src/app/settings.c finds this copy, so the program runs from the build folder as it is.
ui_resources += custom_target('schemas',
  output: 'gschemas.compiled',
  depend_files: schema,
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir', '@OUTDIR@',
    meson.project_source_root() / 'data'],
)
