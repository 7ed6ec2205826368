example_resources = gnome.compile_resources('example-resources', 'examples/examples.gresource.xml',
  source_dir: 'examples',
  c_name: 'uovo_examples',
)
