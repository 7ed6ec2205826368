example_resources = gnome.compile_resources('example-resources', 'examples/examples.gresource.xml',
  source_dir: 'examples',
  c_name: 'uovo_examples',
)

datadir = get_option('datadir')

desktop_file = i18n.merge_file(input: app_id + '.desktop.in', output: app_id + '.desktop',
  type: 'desktop', po_dir: '../po', install: true, install_dir: datadir / 'applications')
metainfo_file = i18n.merge_file(input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml',
  po_dir: '../po', install: true, install_dir: datadir / 'metainfo')
mime_file = i18n.merge_file(input: app_id + '.mime.xml.in', output: app_id + '.xml',
  po_dir: '../po', install: true, install_dir: datadir / 'mime' / 'packages')

install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('icons' / app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')
install_man('man/uovo.1', 'man/uovo-cli.1')

completion_dir = datadir / 'bash-completion' / 'completions'
install_data('completion/uovo-cli', install_dir: completion_dir)
install_symlink('uovo', pointing_to: 'uovo-cli', install_dir: completion_dir)
