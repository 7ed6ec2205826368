cli_sources = files(
  'command.c',
  'convert.c',
  'input.c',
  'list.c',
  'main.c',
  'method.c',
  'output.c',
  'plot.c',
  'solve.c',
  'stiffness.c',
)
