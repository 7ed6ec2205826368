/* The usual faults of ODE solvers, tried on every method of the table.
 *
 * So that every method fits, y' = f(y) is typed as H = p f(y), from p = 0.
 */
#include "solve/methods.h"
#include "support/fixtures.h"

#include <math.h>

static UovoRun *attempt(const UovoMethod *method, const char *text, const char *keys)
{
  UovoMethodSpec spec;
  uovo_method_spec_init(&spec, method);
  g_autofree char *name = uovo_method_spec_to_text(&spec);
  g_autofree char *all = g_strdup_printf("method = %s | %s", name, keys);
  return fixture_try(text, all);
}

static UovoRun *attempt_scalar(const UovoMethod *method, const char *f, double start, double end,
                               const char *keys)
{
  g_autofree char *text =
      g_strdup_printf("H(y, p) = p*(%s)\ny(0) = %g\np(0) = 0\nt in [0, %g]", f, start, end);
  return attempt(method, text, keys);
}

static double end_time(const UovoRun *run)
{
  return uovo_trajectory_t(run->trajectory, uovo_trajectory_length(run->trajectory) - 1);
}

static void assert_ends_at(const UovoRun *run, double value, double error)
{
  g_assert_cmpstr(run->message, ==, NULL);
  g_assert_cmpfloat(end_time(run), ==, run->model->t1);
  g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], value, error);
}

static void test_fixed(const void *data)
{
  const UovoMethod *method = data;
  g_autoptr(UovoRun) mass =
      attempt(method, "H(q, p) = p^2/8\nq(0) = 0\np(0) = 1\nt in [0, 2]", "h = 0.1");
  assert_ends_at(mass, 0.5, 1e-13);

  g_autoptr(UovoRun) backwards = attempt_scalar(method, "y", 1, -1, "h = 0.1");
  assert_ends_at(backwards, exp(-1),
                 uovo_method_spec_order(&backwards->spec.method) > 1 ? 2e-3 : 2e-2);
  g_assert_cmpuint(backwards->statistics.steps, ==, 10);

  g_autoptr(UovoRun) undefined = attempt_scalar(method, "sqrt(y)", -1, 1, "h = 0.1");
  g_assert_cmpint(undefined->status, ==, UOVO_RUN_FAILED);
  g_assert_nonnull(strstr(undefined->message, "y' is not a number at t = 0"));

  /* An explicit method lags behind the solution, and overflows a few steps past the pole. */
  g_autoptr(UovoRun) pole = attempt_scalar(method, "y^2", 1, 2, "h = 0.01");
  g_assert_cmpint(pole->status, ==, UOVO_RUN_FAILED);
  g_assert_cmpfloat_with_epsilon(end_time(pole), 1, 0.21);
}

static void test_without_energy(const void *data)
{
  const UovoMethod *method = data;
  static const char text[] = "x' = v\nv' = -x\nx(0) = 1\nv(0) = 0\nt in [0, 1]";
  g_autoptr(UovoModel) model = fixture_model(text);
  g_autoptr(GError) error = NULL;
  if (uovo_method_fits(method, model->problem, &error)) {
    g_autoptr(UovoRun) run = attempt(method, text, "h = 0.01");
    assert_ends_at(run, cos(1), 1e-2);
  } else {
    g_assert_nonnull(strstr(error->message, "needs an energy"));
  }
}

static void test_adaptive(const void *data)
{
  const UovoMethod *method = data;
  g_autoptr(UovoRun) edge = attempt_scalar(method, "-y*log(y)^0.5", 3, 2, "tol = 1e-8");
  assert_ends_at(edge, 1.00232083, uovo_method_spec_order(&edge->spec.method) > 1 ? 1e-6 : 1e-4);

  g_autoptr(UovoRun) pulse = attempt_scalar(method, "10*(t > 3)*(t < 3.01)", 0, 8, "tol = 1e-6");
  assert_ends_at(pulse, 0.1, 1e-10);

  g_autoptr(UovoRun) pole = attempt_scalar(method, "y^2", 1, 2, "tol = 1e-5");
  g_assert_cmpint(pole->status, ==, UOVO_RUN_FAILED);
  g_assert_nonnull(strstr(pole->message, "blows up"));
  g_assert_cmpfloat_with_epsilon(end_time(pole), 1, 1e-2);
}

typedef struct {
  UovoObserver observer;
  GCancellable *cancellable;
  size_t n_points;
} Stopper;

static void cancel_at_third(UovoObserver *observer, double t G_GNUC_UNUSED,
                            const double *y G_GNUC_UNUSED, const double *gamma G_GNUC_UNUSED,
                            size_t n_terms G_GNUC_UNUSED)
{
  Stopper *stopper = (Stopper *)observer;
  if (++stopper->n_points == 3)
    g_cancellable_cancel(stopper->cancellable);
}

static void test_cancel(const void *data)
{
  g_autoptr(UovoModel) model = fixture_model("H(q, p) = p^2/2 - cos(q)\nq(0) = 1\np(0) = 0");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  Stopper stopper = {{.point = cancel_at_third}, cancellable, 0};
  UovoRunSpec spec = fixture_spec(model, "method = euler | steps = 1e8");
  uovo_method_spec_init(&spec.method, data);
  UovoSolveOptions options = {.cancellable = cancellable, .observer = &stopper.observer};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
  g_assert_cmpint(run->status, ==, UOVO_RUN_CANCELLED);
  g_assert_cmpuint(run->statistics.steps, ==, 2);
}

static void add(const char *name, const UovoMethod *method, GTestDataFunc test)
{
  g_autofree char *path = g_strdup_printf("/pitfalls/%s/%s", name, method->name);
  g_test_add_data_func(path, method, test);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  const UovoMethod *method;
  for (size_t i = 0; (method = uovo_method_at(i)); i++) {
    if (method->family == UOVO_FAMILY_RECURRENCE)
      continue;
    add("fixed", method, test_fixed);
    add("without-energy", method, test_without_energy);
    add("cancel", method, test_cancel);
    if (!(method->flags & UOVO_METHOD_EQUAL_STEPS))
      add("adaptive", method, test_adaptive);
  }
  return g_test_run();
}
