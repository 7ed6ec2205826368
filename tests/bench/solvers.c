/* Runs Uovo, GSL's rk8pd and SUNDIALS' CVODE on a course. */
#include "race.h"

#include "support/fixtures.h"

#include <cvode/cvode.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

static const double REFERENCE_TOLERANCE = 3e-17;

enum {
  MAX_CVODE_STEPS = 200000
};

static double end_error(const Course *course, const double *y)
{
  double error = 0;
  for (size_t i = 0; i < course->model->n_states; i++) {
    double scale = course->problem->jacobian ? fabs(course->solution[i]) : 1;
    error = fmax(error, fabs(y[i] - course->solution[i]) / scale);
  }
  return error;
}

Sample run_uovo(const Racer *racer)
{
  const Course *course = racer->course;
  double start = thread_seconds();
  g_autoptr(UovoModel) model = fixture_model(course ? course->text : racer->text);
  UovoRunSpec spec = fixture_spec(model, racer->keys);
  if (course) {
    spec.rtol = racer->tolerance;
    spec.atol = racer->tolerance * course->problem->atol_per_rtol;
  }
  double reading = thread_seconds() - start;
  g_autoptr(UovoRun) run =
      uovo_solve(model, &spec, &(UovoSolveOptions){.ends_only = course && !racer->keeps_steps});

  Sample sample = {thread_seconds() - start, reading, INFINITY, run->drift[0]};
  if (run->status == UOVO_RUN_DONE)
    sample.error = course ? end_error(course, fixture_end(run)) : run->error;
  return sample;
}

static int gsl_rhs(double t G_GNUC_UNUSED, const double *y, double *f, void *data)
{
  ((const BenchProblem *)data)->rhs(y, f);
  return GSL_SUCCESS;
}

static bool solve_rk8pd(const Course *course, double tolerance, double *y)
{
  const UovoModel *model = course->model;
  gsl_odeiv2_system system = {gsl_rhs, NULL, model->n_states, (void *)course->problem};
  gsl_odeiv2_driver *driver =
      gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-4, tolerance, tolerance);
  double t = model->t0;
  memcpy(y, model->y0, model->n_states * sizeof(double));
  int status = gsl_odeiv2_driver_apply(driver, &t, model->t1, y);
  gsl_odeiv2_driver_free(driver);
  return status == GSL_SUCCESS;
}

Sample run_rk8pd(const Racer *racer)
{
  double y[BENCH_MAX_STATES];
  double start = thread_seconds();
  bool done = solve_rk8pd(racer->course, racer->tolerance, y);
  return (Sample){.seconds = thread_seconds() - start,
                  .error = done ? end_error(racer->course, y) : (double)INFINITY};
}

static int cvode_rhs(double t G_GNUC_UNUSED, N_Vector y, N_Vector f, void *data)
{
  ((const BenchProblem *)data)->rhs(NV_DATA_S(y), NV_DATA_S(f));
  return 0;
}

static int cvode_jacobian(double t G_GNUC_UNUSED, N_Vector y, N_Vector f G_GNUC_UNUSED,
                          SUNMatrix jacobian, void *data, N_Vector first G_GNUC_UNUSED,
                          N_Vector second G_GNUC_UNUSED, N_Vector third G_GNUC_UNUSED)
{
  ((const BenchProblem *)data)->jacobian(NV_DATA_S(y), SM_DATA_D(jacobian));
  return 0;
}

Sample run_cvode(const Racer *racer)
{
  const Course *course = racer->course;
  const UovoModel *model = course->model;
  sunindextype m = (sunindextype)model->n_states;
  double start = thread_seconds();
  SUNContext context;
  SUNContext_Create(NULL, &context);
  N_Vector y = N_VNew_Serial(m, context);
  memcpy(NV_DATA_S(y), model->y0, model->n_states * sizeof(double));
  SUNMatrix matrix = SUNDenseMatrix(m, m, context);
  SUNLinearSolver linear = SUNLinSol_Dense(y, matrix, context);

  void *cvode = CVodeCreate(CV_BDF, context);
  CVodeSetErrFile(cvode, NULL);
  CVodeInit(cvode, cvode_rhs, model->t0, y);
  CVodeSetUserData(cvode, (void *)course->problem);
  CVodeSStolerances(cvode, racer->tolerance, racer->tolerance * course->problem->atol_per_rtol);
  CVodeSetLinearSolver(cvode, linear, matrix);
  CVodeSetJacFn(cvode, cvode_jacobian);
  CVodeSetMaxNumSteps(cvode, MAX_CVODE_STEPS);
  double t = model->t0;
  bool done = CVode(cvode, model->t1, y, &t, CV_NORMAL) == CV_SUCCESS;
  Sample sample = {.seconds = thread_seconds() - start,
                   .error = done ? end_error(course, NV_DATA_S(y)) : (double)INFINITY};

  CVodeFree(&cvode);
  SUNLinSolFree(linear);
  SUNMatDestroy(matrix);
  N_VDestroy(y);
  SUNContext_Free(&context);
  return sample;
}

void course_init(Course *course, const BenchProblem *problem)
{
  course->problem = problem;
  course->text = problem->text();
  course->model = fixture_model(course->text);
  if (problem->solution)
    memcpy(course->solution, problem->solution, course->model->n_states * sizeof(double));
  else if (!solve_rk8pd(course, REFERENCE_TOLERANCE, course->solution))
    g_error("%s has no reference solution", problem->name);
}

void course_clear(Course *course)
{
  g_free(course->text);
  uovo_model_unref(course->model);
}
