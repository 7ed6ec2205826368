schema_file = app_id + '.gschema.xml'
install_data('..' / 'data' / schema_file, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')

ui_resources = gnome.compile_resources('ui-resources', 'uovo.gresource.xml',
  source_dir: ['.', '..' / 'data'],
  c_name: 'uovo_ui',
)
if import('fs').exists('panes.gresource.xml')
  ui_resources += gnome.compile_resources('panes-resources', 'panes.gresource.xml',
    c_name: 'uovo_panes',
  )
endif
