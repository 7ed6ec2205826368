/* Fixed, adaptive and spectral steps: where they land, how they fail, and what a run reports. */
#include "solve/methods.h"
#include "support/fixtures.h"

#include <math.h>

static const char growth[] = "y' = y\ny(0) = 1\nt in [0, 1]\nexact y = exp(t)";
static const char pole[] = "y' = y^2\ny(0) = 1\nt in [0, 2]";
static const char spring[] = "H(q, p) = (q^2 + p^2)/2\nq(0) = 1\np(0) = 0\nt in [0, 1]";

static const char *const adapting[] = {
    "method = auto",       "method = dopri5",
    "method = rk4",        "method = trapezoidal",
    "method = hbvm(12,3)", "method = radau(3)",
    "method = gam(4)",     "method = gauss(6) | step = spectral",
};

static double end_time(const UovoRun *run)
{
  return uovo_trajectory_t(run->trajectory, uovo_trajectory_length(run->trajectory) - 1);
}

static void assert_fails(const UovoRun *run, const char *words)
{
  g_assert_cmpint(run->status, ==, UOVO_RUN_FAILED);
  if (!strstr(run->message, words))
    g_error("“%s” lacks “%s”", run->message, words);
}

static void test_last_step(void)
{
  static const struct {
    const char *key;
    size_t steps;
  } cases[] = {{"h = 0.1", 10}, {"h = 0.3", 4}, {"h = 1/49", 49}, {"steps = 23", 23}, {"h = 7", 1}};
  const UovoMethod *method;
  for (size_t i = 0; (method = uovo_method_at(i)); i++)
    for (size_t j = 0; method->stepper_new && j < G_N_ELEMENTS(cases); j++) {
      UovoMethodSpec spec;
      uovo_method_spec_init(&spec, method);
      g_autofree char *name = uovo_method_spec_to_text(&spec);
      g_autofree char *keys = g_strdup_printf("method = %s | %s", name, cases[j].key);
      g_autoptr(UovoRun) run = fixture_solve(spring, keys);
      g_assert_cmpuint(run->statistics.steps, ==, cases[j].steps);
      g_assert_cmpfloat(end_time(run), ==, 1);
      g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], cos(1), 0.6 / (double)cases[j].steps);
    }
}

static void test_given_mesh(void)
{
  static const double mesh[] = {0, 0.01, 0.1, 0.15, 0.3, 0.35, 0.5, 0.6, 0.8, 0.9, 1};
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autoptr(UovoModel) model = fixture_model(growth);
    UovoRunSpec spec = fixture_spec(model, adapting[i]);
    UovoSolveOptions options = {.mesh = mesh, .mesh_intervals = G_N_ELEMENTS(mesh) - 1};
    g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
    g_assert_cmpuint(uovo_trajectory_length(run->trajectory), ==, G_N_ELEMENTS(mesh));
    for (size_t point = 0; point < G_N_ELEMENTS(mesh); point++)
      g_assert_cmpfloat(uovo_trajectory_t(run->trajectory, point), ==, mesh[point]);
    g_assert_cmpfloat(run->error, <, 1e-2);
  }
}

static void test_compensated_sum(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("y' = 0.1\ny(0) = 1\nt in [0, 10]", "method = euler | steps = 200000");
  g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 2, 5e-16);
}

static void test_backwards(void)
{
  static const char text[] = "y' = y\ny(0) = 1\nt in [0, -1]";
  g_autoptr(UovoRun) fixed = fixture_solve(text, "h = 0.1");
  g_assert_cmpfloat_with_epsilon(fixture_end(fixed)[0], exp(-1), 1e-8);
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autoptr(UovoRun) run = fixture_solve(text, adapting[i]);
    g_assert_cmpfloat(end_time(run), ==, -1);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], exp(-1), 1e-5);
  }
}

static void test_not_a_number(void)
{
  static const char text[] = "x' = 1\ny' = sqrt(y)\nx(0) = 0\ny(0) = -1";
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autoptr(UovoRun) run = fixture_try(text, adapting[i]);
    assert_fails(run, "y' is not a number at t = 0");
  }
  g_autoptr(UovoRun) later =
      fixture_try("x' = 1\ny' = sqrt(1.1 - x)\nx(0) = 0\ny(0) = 0", "method = rk4 | h = 0.25");
  assert_fails(later, "y' is not a number within the step from t = 1 (h = 0.25)");
}

static void test_trial_leaves_domain(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autofree char *keys = g_strconcat(adapting[i], " | tol = 1e-10", NULL);
    g_autoptr(UovoRun) run = fixture_solve("y' = -y*log(y)^0.5\ny(0) = 3\nt in [0, 2]", keys);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 1.00232083, 1e-7);
  }
}

static void test_blow_up(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autoptr(UovoRun) run = fixture_try(pole, adapting[i]);
    assert_fails(run, "blows up");
    g_assert_cmpfloat_with_epsilon(end_time(run), 1, 1e-4);
  }
  g_autoptr(UovoRun) fixed = fixture_try(pole, "method = rk4 | h = 0.01");
  assert_fails(fixed, "blows up");
}

static void test_no_root(void)
{
  g_autoptr(UovoRun) run = fixture_try(pole, "method = midpoint | h = 1");
  assert_fails(run, "No convergence at t = 0");
  g_assert_cmpuint(uovo_trajectory_length(run->trajectory), ==, 1);
}

static void test_pulse(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autoptr(UovoRun) run =
        fixture_solve("u' = 10*(t > 3)*(t < 3.01)\nu(0) = 0\nt in [0, 8]", adapting[i]);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 0.1, 1e-12);
    g_assert_cmpuint(run->statistics.rejected, ==, 0);
  }
}

/* None of these changes is at a time that the text gives away. */
static void test_hidden_changes(void)
{
  static const char *const problems[] = {
      "x'' = -sign(x)\nx(0) = 0\nx'(0) = 1\nt in [0, 9]\n"
      "exact x = (-1)^floor(t/2)*mod(t, 2)*(2 - mod(t, 2))/2",
      "x' = 1\ny' = 10*(x > 3)*(x < 3.01)\nx(0) = 0\ny(0) = 0\nexact y = 10*min(max(t - 3, 0), "
      "0.01)",
      "x' = 1\ny' = abs(x + 0.37)\nx(0) = 0\ny(0) = 0\nt in [0, -2]\n"
      "exact y = ((t + 0.37)*abs(t + 0.37) - 0.37^2)/2",
      "x' = 1\ny' = mod(x, 1)\nx(0) = 0\ny(0) = 0\nt in [0, 4.5]\nexact y = (floor(t) + mod(t, "
      "1)^2)/2",
      "y' = 100*exp(-(100*(t - 43))^2)\ny(0) = 0\nt in [0, 100]\n"
      "exact y = sqrt(pi)/2*(1 + erf(100*(t - 43)))",
  };
  for (size_t p = 0; p < G_N_ELEMENTS(problems); p++)
    for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
      g_autofree char *keys = g_strconcat(adapting[i], " | tol = 1e-8", NULL);
      g_autoptr(UovoRun) run = fixture_solve(problems[p], keys);
      g_assert_cmpfloat(run->error, <, strstr(keys, "trapezoidal") ? 5e-6 : 2e-7);
    }
}

static void test_sliding(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    g_autoptr(UovoRun) run = fixture_try("v' = -sign(v)\nv(0) = 1\nt in [0, 3]", adapting[i]);
    if (run->status == UOVO_RUN_FAILED)
      assert_fails(run, "jump");
    g_assert_cmpfloat(end_time(run), >, 1 - 1e-6);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 0, 1e-6);
  }
}

static void test_periods(void)
{
  static const char text[] = "x'' = -x\nx(0) = 1\nx'(0) = 0\nperiod 2*pi\nt in [0, 20]";
  g_autoptr(UovoRun) run = fixture_solve(text, "method = dopri5 | tol = 1e-6");
  size_t third = uovo_trajectory_locate(run->trajectory, 6 * G_PI - 1e-9);
  const double *y = uovo_trajectory_y(run->trajectory, third);
  g_assert_cmpfloat_with_epsilon(uovo_trajectory_t(run->trajectory, third), 6 * G_PI, 1e-14);
  g_assert_cmpfloat(run->error, ==, fmax(fabs(y[0] - 1), fabs(y[1])));

  g_autoptr(UovoRun) between = fixture_solve(text, "method = gauss(5) | h = 0.1");
  g_assert_cmpfloat(between->error, <, 1e-10);

  /* Only near t = 0 is this period longer than round-off. */
  g_autoptr(UovoRun) fleeting =
      fixture_solve("y' = -y\ny(-1) = 1\nt in [-1, 1]\nperiod 1e-15", "method = midpoint");
  g_assert_cmpfloat_with_epsilon(fixture_end(fleeting)[0], exp(-2), 1e-5);
}

/* The mesh points of this problem are right with steps of any length, but not the curve. */
static void test_stiff_dense_output(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(adapting); i++) {
    if (strstr(adapting[i], "dopri5") || strstr(adapting[i], "rk4"))
      continue;
    g_autofree char *keys = g_strconcat(adapting[i], " | tol = 1e-5", NULL);
    g_autoptr(UovoRun) run =
        fixture_solve("y' = -1e7*(y - sin(20t)) + 20cos(20t)\ny(0) = 0\nt in [0, 20]", keys);
    for (int sample = 0; sample < 2000; sample++) {
      double y;
      g_assert_true(uovo_trajectory_at(run->trajectory, sample / 100.0, &y));
      g_assert_cmpfloat_with_epsilon(y, sin(sample / 5.0), 1e-3);
    }
  }
}

static void test_limits(void)
{
  g_autoptr(UovoRun) many = fixture_try(growth, "method = euler | h = 1e-12");
  assert_fails(many, "limit");
  g_autoptr(UovoRun) crawl = fixture_try("y' = -1e12*(y - 1)\ny(0) = 0", "method = dopri5");
  assert_fails(crawl, "stiff");

  g_autoptr(UovoModel) model = fixture_model(growth);
  UovoRunSpec spec = fixture_spec(model, "method = euler");
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &(UovoSolveOptions){.max_steps = 50});
  assert_fails(run, "limit of 50 steps");
  g_assert_cmpuint(run->statistics.steps, ==, 50);
}

typedef struct {
  UovoObserver observer;
  GCancellable *cancellable;
  size_t n_points;
  UovoRun *partial;
} Listener;

static void hear_point(UovoObserver *observer, double t G_GNUC_UNUSED,
                       const double *y G_GNUC_UNUSED, const double *gamma G_GNUC_UNUSED,
                       size_t n_terms G_GNUC_UNUSED)
{
  ((Listener *)observer)->n_points++;
}

static void hear_partial(UovoObserver *observer, UovoRun *run)
{
  Listener *listener = (Listener *)observer;
  listener->partial = uovo_run_ref(run);
  g_cancellable_cancel(listener->cancellable);
}

static void test_partial_and_cancel(void)
{
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  Listener listener = {.observer = {hear_point, hear_partial}, .cancellable = cancellable};
  g_autoptr(UovoModel) model = fixture_model(spring);
  UovoRunSpec spec = fixture_spec(model, "method = gauss(2) | steps = 1e9");
  UovoSolveOptions options = {.cancellable = cancellable, .observer = &listener.observer};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
  g_autoptr(UovoRun) partial = listener.partial;

  g_assert_cmpint(run->status, ==, UOVO_RUN_CANCELLED);
  g_assert_cmpint(partial->status, ==, UOVO_RUN_RUNNING);
  g_assert_cmpuint(run->statistics.steps, ==, partial->statistics.steps);
  g_assert_cmpuint(listener.n_points, ==, run->statistics.steps + 1);
  g_assert_cmpfloat(partial->progress, ==, end_time(partial));
}

static void test_ends_only(void)
{
  g_autoptr(UovoModel) model = fixture_model(growth);
  UovoRunSpec spec = fixture_spec(model, "method = rk4 | steps = 100");
  g_autoptr(UovoRun) whole = uovo_solve(model, &spec, NULL);
  g_autoptr(UovoRun) ends = uovo_solve(model, &spec, &(UovoSolveOptions){.ends_only = true});
  g_assert_cmpuint(uovo_trajectory_length(ends->trajectory), ==, 2);
  g_assert_cmpuint(ends->statistics.f_evals, ==, 400);
  g_assert_cmpfloat(fixture_end(ends)[0], ==, fixture_end(whole)[0]);
  g_assert_cmpfloat_with_epsilon(ends->error, fabs(fixture_end(whole)[0] - G_E), 1e-15);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/marching/last-step", test_last_step);
  g_test_add_func("/marching/given-mesh", test_given_mesh);
  g_test_add_func("/marching/compensated-sum", test_compensated_sum);
  g_test_add_func("/marching/backwards", test_backwards);
  g_test_add_func("/marching/not-a-number", test_not_a_number);
  g_test_add_func("/marching/trial-leaves-domain", test_trial_leaves_domain);
  g_test_add_func("/marching/blow-up", test_blow_up);
  g_test_add_func("/marching/no-root", test_no_root);
  g_test_add_func("/marching/pulse", test_pulse);
  g_test_add_func("/marching/hidden-changes", test_hidden_changes);
  g_test_add_func("/marching/sliding", test_sliding);
  g_test_add_func("/marching/periods", test_periods);
  g_test_add_func("/marching/stiff-dense-output", test_stiff_dense_output);
  g_test_add_func("/marching/limits", test_limits);
  g_test_add_func("/marching/partial-and-cancel", test_partial_and_cancel);
  g_test_add_func("/marching/ends-only", test_ends_only);
  return g_test_run();
}
