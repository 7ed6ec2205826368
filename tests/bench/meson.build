# Built only on request, and only where its peers are installed: see docs/performance.md.
gsl_dep = dependency('gsl', required: false)
cvode_dep = cc.find_library('sundials_cvode', has_headers: 'cvode/cvode.h', required: false)

if gsl_dep.found() and cvode_dep.found()
  executable('uovo-bench',
    'bench.c', 'chart.c', 'outside.c', 'problems.c', 'race.c', 'solvers.c', 'svg.c',
    c_args: '-O3',
    dependencies: [support_dep, gsl_dep, cvode_dep],
    build_by_default: false,
  )
endif
