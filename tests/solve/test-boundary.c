/* Boundary value problems, and initial value problems solved on the whole interval at once. */
#include "solve/mesh-history.h"
#include "solve/whole/mesh.h"
#include "support/fixtures.h"

#include <math.h>
#include <string.h>

static const char BRATU[] = "lambda = 1\ny'' = -lambda*exp(y)\ny(0) = 0\ny(1) = 0\n";
static const char LAYER[] =
    "eps = 1e-6\neps*y'' + y' = 0\ny(0) = 0\ny(1) = 1\nexact y = 1 - exp(-t/eps)";

static double state_at(const UovoRun *run, double t, size_t state)
{
  g_autofree double *y = g_new0(double, run->model->n_states);
  g_assert_true(uovo_trajectory_at(run->trajectory, t, y));
  return y[state];
}

static void assert_fails(const char *mathematics, const char *keys, const char *words)
{
  g_autoptr(UovoRun) run = fixture_try(mathematics, keys);
  g_assert_cmpint(run->status, ==, UOVO_RUN_FAILED);
  g_test_message("%s", run->message);
  g_assert_nonnull(strstr(run->message, words));
  g_assert_cmpuint(uovo_trajectory_length(run->trajectory), ==, 0);
}

typedef enum {
  MESH_EVEN,
  MESH_SMOOTH,
  MESH_ROUGH,
  N_MESHES
} MeshKind;

static double error_on_mesh(UovoModel *model, const UovoRunSpec *spec, MeshKind kind, size_t n)
{
  g_autofree double *mesh = g_new(double, n + 1);
  for (size_t i = 0; i <= n; i++) {
    double share = (double)i / (double)n;
    if (kind == MESH_SMOOTH)
      share *= 0.7 + 0.3 * share;
    else if (kind == MESH_ROUGH && i % 3 == 1)
      share += 0.15 / (double)n;
    mesh[i] = model->t0 + share * (model->t1 - model->t0);
  }
  g_autoptr(UovoRun) run =
      uovo_solve(model, spec, &(UovoSolveOptions){.mesh = mesh, .mesh_intervals = n});
  g_assert_cmpstr(run->message, ==, NULL);
  return run->error;
}

static void test_orders(void)
{
  static const char *const problems[] = {
      "y'' = 2*y^3\ny(0) = 1\ny(2) = 1/3\nexact y = 1/(1 + t)",
      "y' = -y^3\ny(0) = 1\nt in [0, 1]\nexact y = 1/sqrt(1 + 2t)",
  };
  static const struct {
    const char *method;
    int order;
  } methods[] = {
      {"gbdf(1)", 1},  {"gbdf(2)", 2},   {"gbdf(3)", 3},     {"gbdf(4)", 4}, {"gbdf(6)", 6},
      {"gam(1)", 2},   {"gam(2)", 3},    {"gam(4)", 5},      {"gam(6)", 7},  {"etr(3)", 4},
      {"etr(5)", 6},   {"etr2(3)", 4},   {"etr2(5)", 6},     {"tom(1)", 2},  {"tom(3)", 6},
      {"bdf(2)", 2},   {"midpoint", 2},  {"trapezoidal", 2}, {"rk4", 4},     {"gauss(2)", 4},
      {"radau(3)", 5}, {"hbvm(4,2)", 4},
  };
  for (size_t p = 0; p < G_N_ELEMENTS(problems); p++)
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++)
      for (MeshKind kind = 0; kind < N_MESHES; kind++) {
        g_autoptr(UovoModel) model = fixture_model(problems[p]);
        g_autofree char *keys = g_strdup_printf("method = %s | steps = 48", methods[i].method);
        UovoRunSpec spec = fixture_spec(model, keys);
        spec.global = true;
        double order =
            log2(error_on_mesh(model, &spec, kind, 48) / error_on_mesh(model, &spec, kind, 96));
        g_test_message("problem %zu, %s, mesh %d: order %.2f", p, methods[i].method, (int)kind,
                       order);
        g_assert_cmpfloat(order, >, 0.9 * methods[i].order - 0.1);
      }
}

static void test_conditions(void)
{
  static const char *const problems[] = {
      "y'' = 0\ny(0) = 0\ny(1)^3 + y(1) = 10\nexact y = 2t",
      "y'' = y\ny'(0) + 2*y(0) = 3\ny'(1) = e\nexact y = exp(t)",
      "y'' = y^3 - sin(t) - sin(t)^3\ny(0) = y(2pi)\ny'(0) = y'(2pi)\nexact y = sin(t)",
      "y' = -y\ny(0) + y(1) = 1 + 1/e\nexact y = exp(-t)",
      "y'' = y\ny(1) = 1\ny(0) = 0\nt in [1, 0]\nexact y = sinh(t)/sinh(1)",
      "y'''' = 24\ny(0) = 0\ny'(0) = 0\ny''(1) = 0\ny'''(1) = 0\nexact y = t^2*(t^2 - 4t + 6)",
      "u' = v*w\nv' = -u\nw' = 0\nu(0) = 0\nv(0) = 1\nu(1) = sin(1)\nguess w = 0.7\nexact w = 1",
      "y'' = sign(t - 0.3)\ny(0) = -0.045\ny(1) = 0.245\nexact y = (t - 0.3)*abs(t - 0.3)/2",
      "y*y'' = 1 + y'^2\ny(-0.5) = cosh(0.5)\ny(0.5) = cosh(0.5)\nexact y = cosh(t)",
  };
  static const char *const runs[] = {"tol = 1e-7", "method = gam(5) | step = adaptive | tol = 1e-7",
                                     "method = gauss(3) | step = hybrid | tol = 1e-7"};
  for (size_t p = 0; p < G_N_ELEMENTS(problems); p++)
    for (size_t r = 0; r < G_N_ELEMENTS(runs); r++) {
      g_test_message("problem %zu, %s", p, runs[r]);
      g_autoptr(UovoRun) run = fixture_solve(problems[p], runs[r]);
      g_assert_cmpfloat(run->error, <, 1e-6);
    }
}

static void test_singular_end(void)
{
  static const char emden[] =
      "y'' + 2*y'/t + y^5 = 0\ny'(0) = 0\ny(1) = sqrt(3)/2\nexact y = 1/sqrt(1 + t^2/3)";
  g_autoptr(UovoRun) run = fixture_solve(emden, "tol = 1e-8");
  g_assert_cmpfloat(run->error, <, 1e-7);
  assert_fails(emden, "method = gam(3) | steps = 20", "try gauss(s)");
}

/* Neither a straight line nor a constant is any use as a guess here. */
static void test_eigenvalue(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("y'' = -k*y\nk' = 0\ny(0) = 0\ny(pi) = 0\ny'(0) = 1\nexact k = 1", NULL);
  g_assert_cmpfloat(run->error, <, 1e-6);
}

/* The middle value of Bratu's solution is 2 log cosh(theta / 4), where theta is a root of
 * theta = sqrt(2 lambda) cosh(theta / 4). */
static double bratu_middle(double lambda, bool upper)
{
  double theta = upper ? 20 : 0;
  for (int i = 0; i < 500; i++)
    theta = upper ? 4 * acosh(theta / sqrt(2 * lambda)) : sqrt(2 * lambda) * cosh(theta / 4);
  return 2 * log(cosh(theta / 4));
}

static void test_bratu(void)
{
  g_autoptr(UovoRun) lower = fixture_solve(BRATU, "tol = 1e-6");
  g_assert_cmpfloat_with_epsilon(state_at(lower, 0.5, 0), bratu_middle(1, false), 1e-6);
  g_autofree char *text = g_strconcat(BRATU, "guess y = 16*t*(1 - t)", NULL);
  g_autoptr(UovoRun) upper = fixture_solve(text, "tol = 1e-6");
  g_assert_cmpfloat_with_epsilon(state_at(upper, 0.5, 0), bratu_middle(1, true), 5e-6);
}

static void test_last_solution_as_guess(void)
{
  g_autofree char *text = g_strconcat(BRATU, "guess y = 16*t*(1 - t)", NULL);
  g_autoptr(UovoRun) run = fixture_solve(text, NULL);
  g_autoptr(UovoModel) plain = fixture_model(BRATU);
  for (int step = 1; step <= 9; step++) {
    double lambda = 1 + 0.25 * step;
    g_autoptr(UovoModel) model = uovo_model_new(plain->problem, &lambda, NULL);
    g_autoptr(UovoRun) before = run;
    UovoRunSpec spec = fixture_spec(model, step % 2 ? NULL : "method = gam(5) | step = adaptive");
    run = uovo_solve(model, &spec, &(UovoSolveOptions){.guess = before->trajectory});
    g_assert_cmpfloat_with_epsilon(state_at(run, 0.5, 0), bratu_middle(lambda, true), 1e-5);
  }
}

/* The slope at 0 follows from the solution in Jacobi's elliptic functions. */
static void test_troesch(void)
{
  g_autoptr(UovoRun) run = fixture_solve("y'' = 10*sinh(10*y)\ny(0) = 0\ny(1) = 1", "tol = 1e-6");
  g_assert_cmpfloat_with_epsilon(state_at(run, 0, 1), 3.583377846e-4, 1e-9);
}

static void test_no_solution(void)
{
  static const char *const runs[] = {NULL, "method = gam(3) | step = adaptive",
                                     "method = gam(1) | steps = 30", "step = hybrid"};
  for (size_t r = 0; r < G_N_ELEMENTS(runs); r++) {
    assert_fails("y'' = -4*exp(y)\ny(0) = 0\ny(1) = 0", runs[r], "found no solution");
    assert_fails("y'' = 0\ny(0) = 0\ny(1)^2 = -1", runs[r], "found no solution");
    assert_fails("y'' = -y\ny(0) = 0\ny(pi) = 1", runs[r], "singular");
    assert_fails("y'' = -y\ny(0) = 0\ny(pi) = 0", runs[r], "singular");
    assert_fails("y'' = 1\ny'(0) = 0\ny'(1) = 0", runs[r], "singular");
    assert_fails("y'' = sqrt(y - 5)\ny(0) = 0\ny(1) = 0", runs[r], "not a number");
  }
}

static void test_unsuited_method(void)
{
  assert_fails("1e-8*y'' = y\ny(0) = 1\ny(1) = 2", "method = gbdf(4) | step = hybrid",
               "The problem has a solution");
  assert_fails(LAYER, "method = tom(5) | steps = 4", "at least 9 steps");
  assert_fails(LAYER, "method = gam(3) | steps = 1e9", "at most");
}

static void test_strategies(void)
{
  static const char *const methods[] = {"gam(3)", "gam(4)",   "gbdf(5)", "etr2(5)",
                                        "tom(3)", "gauss(3)", "radau(3)"};
  static const char *const problems[] = {
      LAYER,
      "y' = -1e4*(y - cos(t)) - sin(t)\ny(0) = 0\nt in [0, 3]\nexact y = cos(t) - exp(-1e4*t)",
      "y' = 30*y*(1 - y)\ny(0) = 0.01\nt in [0, 3]\nexact y = 1/(1 + 99*exp(-30t))",
  };
  for (size_t p = 0; p < G_N_ELEMENTS(problems); p++)
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(methods); i++) {
      g_autofree char *keys =
          g_strdup_printf("method = %s | step = %s | tol = 1e-6%s", methods[i / 2],
                          i % 2 ? "hybrid" : "adaptive", p > 0 ? " | block = global" : "");
      g_test_message("problem %zu, %s", p, keys);
      g_autoptr(UovoRun) run = fixture_solve(problems[p], keys);
      g_assert_cmpfloat(run->error, <, 2e-6);
      g_assert_cmpuint(run->statistics.steps, <, 1500);
    }
}

static size_t count_points_below(const GArray *mesh, double t)
{
  size_t count = 0;
  while (uovo_mesh_points(mesh)[count] < t)
    count++;
  return count;
}

static void test_points_gather(void)
{
  g_autoptr(UovoRun) run = fixture_solve(LAYER, "method = gam(3) | step = conditioning");
  const UovoMeshPass *first = uovo_mesh_history_pass(run->meshes, 0);
  const UovoMeshPass *last =
      uovo_mesh_history_pass(run->meshes, uovo_mesh_history_length(run->meshes) - 1);
  g_assert_cmpuint(count_points_below(first->mesh, 1e-5), ==, 1);
  g_assert_cmpuint(count_points_below(last->mesh, 1e-5), >, 30);
  g_assert_cmpuint(last->mesh->len, ==, run->statistics.steps + 1);
  g_assert_cmpfloat_with_epsilon(last->kappa, 2e6, 1e5);
  g_assert_cmpfloat_with_epsilon(last->gamma, 3, 0.3);
}

/* Where the solution has decayed, its relative error is large and says nothing. */
static void test_conditioning_notes_its_error(void)
{
  static const char *const problems[] = {
      "y' = -1e4*y\ny(0) = 50\nt in [0, 1]\nexact y = 50*exp(-1e4*t)", LAYER};
  static const char *const runs[] = {"method = implicit-euler | step = conditioning",
                                     "method = trapezoidal | step = conditioning"};
  for (size_t i = 0; i < G_N_ELEMENTS(problems); i++) {
    g_autoptr(UovoRun) run = fixture_solve(problems[i], runs[i]);
    double noted = g_ascii_strtod(strrchr(run->note, ' '), NULL);
    g_assert_cmpfloat_with_epsilon(noted / run->error, 1, 0.2);
  }
}

/* A dense matrix for these would take 320 GB. */
static void test_large_mesh(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("y'' = y - 2*sin(t)\ny(0) = y(2pi)\ny'(0) = y'(2pi)\nexact y = sin(t)",
                    "method = gam(1) | steps = 100000");
  g_assert_cmpfloat(run->error, <, 1e-9);
}

static void test_meshes_out_of_reach(void)
{
  assert_fails("y'' = y\ny(1e9) = 0\ny(1e9 + 1e-4) = 1", "steps = 10000", "too short");

  /* The stages of each interval would take 120 MB. */
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 30; i++)
    g_string_append_printf(text, "y%d'' = y%d\ny%d(0) = 0\ny%d(1) = 1\n", i, i, i, i);
  assert_fails(text->str, "method = gauss(64)", "too many");
}

static void test_cancelled(void)
{
  g_autoptr(UovoModel) model = fixture_model(LAYER);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  UovoRunSpec spec = fixture_spec(model, NULL);
  g_autoptr(UovoRun) run =
      uovo_solve(model, &spec, &(UovoSolveOptions){.cancellable = cancellable});
  g_assert_cmpint(run->status, ==, UOVO_RUN_CANCELLED);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/boundary/orders", test_orders);
  g_test_add_func("/boundary/conditions", test_conditions);
  g_test_add_func("/boundary/singular-end", test_singular_end);
  g_test_add_func("/boundary/eigenvalue", test_eigenvalue);
  g_test_add_func("/boundary/bratu", test_bratu);
  g_test_add_func("/boundary/last-solution-as-guess", test_last_solution_as_guess);
  g_test_add_func("/boundary/troesch", test_troesch);
  g_test_add_func("/boundary/no-solution", test_no_solution);
  g_test_add_func("/boundary/unsuited-method", test_unsuited_method);
  g_test_add_func("/boundary/strategies", test_strategies);
  g_test_add_func("/boundary/points-gather", test_points_gather);
  g_test_add_func("/boundary/conditioning-notes-its-error", test_conditioning_notes_its_error);
  g_test_add_func("/boundary/large-mesh", test_large_mesh);
  g_test_add_func("/boundary/meshes-out-of-reach", test_meshes_out_of_reach);
  g_test_add_func("/boundary/cancelled", test_cancelled);
  return g_test_run();
}
