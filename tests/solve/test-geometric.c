/* Each geometric method keeps what it promises, and visibly loses the rest. */
#include "support/fixtures.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum {
  M = 4,
};

typedef enum {
  ENERGY = 1 << 0,
  QUADRATIC = 1 << 1, /* the quadratic invariant L */
  SYMPLECTIC = 1 << 2,
  REVERSIBLE = 1 << 3,
} Promise;

typedef struct {
  const char *keys;
  int order;
  Promise promises;
} Case;

static const Case cases[] = {
    {"method = symplectic-euler", 1, QUADRATIC | SYMPLECTIC},
    {"method = verlet", 2, QUADRATIC | SYMPLECTIC | REVERSIBLE},
    {"method = gauss(2)", 4, QUADRATIC | SYMPLECTIC | REVERSIBLE},
    {"method = hbvm(12,2)", 4, ENERGY | REVERSIBLE},
    /* Each alpha gives a symplectic map, but alpha depends on the point. */
    {"method = equip(2)", 4, ENERGY | QUADRATIC | REVERSIBLE},
    {"method = avf", 2, ENERGY | REVERSIBLE},
    {"method = discrete-gradient", 2, ENERGY | REVERSIBLE},
    {"method = rk4", 4, 0},
    {"method = rk4 | project = H", 4, ENERGY},
    {"method = rk4 | project = L", 4, QUADRATIC},
    {"method = verlet | project = H, L", 2, ENERGY | QUADRATIC},
};

/* Neither separable nor polynomial, and symmetric under rotation, so that L is kept. */
static const char coupled[] =
    "H(q1, q2, p1, p2) = (1 + (q1^2 + q2^2)/3)*(p1^2 + p2^2)/2 + cosh(q1^2 + q2^2)/2\n"
    "invariant L = q1*p2 - q2*p1\n"
    "q1(0) = 1\nq2(0) = 0.2\np1(0) = 0.3\np2(0) = 0.6\nt in [0, 1]";

static UovoRun *solve(UovoModel *model, const char *keys, size_t steps)
{
  g_autofree char *all = g_strdup_printf("%s | steps = %zu", keys, steps);
  UovoRunSpec spec = fixture_spec(model, all);
  UovoRun *run = uovo_solve(model, &spec, NULL);
  g_assert_cmpstr(run->message, ==, NULL);
  return run;
}

static double distance(const double *a, const double *b, size_t m)
{
  double most = 0;
  for (size_t i = 0; i < m; i++)
    most = fmax(most, fabs(a[i] - b[i]));
  return most;
}

/* The largest entry of M^T J M - J, for the derivative M of the method's map. */
static double symplectic_defect(UovoModel *model, const char *keys, size_t steps)
{
  const double delta = 1e-5;
  double columns[M][M] = {0};
  for (size_t j = 0; j < M; j++) {
    for (int side = -1; side <= 1; side += 2) {
      double y[M] = {model->y0[0], model->y0[1], model->y0[2], model->y0[3]};
      y[j] += side * delta;
      g_autoptr(UovoModel) shifted = uovo_model_restart(model, model->t0, model->t1, y);
      g_autoptr(UovoRun) run = solve(shifted, keys, steps);
      for (size_t i = 0; i < M; i++)
        columns[j][i] += side * fixture_end(run)[i] / (2 * delta);
    }
  }
  double most = 0;
  for (size_t a = 0; a < M; a++) {
    for (size_t b = a + 1; b < M; b++) {
      double form = 0;
      for (size_t i = 0; i < M / 2; i++)
        form += columns[a][i] * columns[b][i + M / 2] - columns[a][i + M / 2] * columns[b][i];
      most = fmax(most, fabs(form - (b == a + M / 2)));
    }
  }
  return most;
}

static void assert_promise(bool promised, double defect, double kept, double lost)
{
  if (promised)
    g_assert_cmpfloat(defect, <, kept);
  else
    g_assert_cmpfloat(defect, >, lost);
}

static void test_promises(gconstpointer data)
{
  const Case *method = data;
  const size_t steps = 4;
  g_autoptr(UovoModel) model = fixture_model(coupled);
  g_autoptr(UovoRun) run = solve(model, method->keys, steps);
  g_assert_cmpstr(run->note, ==, NULL);
  assert_promise(method->promises & ENERGY, run->drift[0], 1e-14, 1e-6);
  assert_promise(method->promises & QUADRATIC, run->drift[1], 1e-14, 1e-6);
  assert_promise(method->promises & SYMPLECTIC, symplectic_defect(model, method->keys, steps), 1e-8,
                 1e-6);

  g_autoptr(UovoModel) reversed = uovo_model_restart(model, model->t1, model->t0, fixture_end(run));
  g_autoptr(UovoRun) back = solve(reversed, method->keys, steps);
  assert_promise(method->promises & REVERSIBLE, distance(fixture_end(back), model->y0, M), 1e-12,
                 1e-6);
}

static double observed_order(UovoModel *model, const char *keys, size_t steps)
{
  g_autoptr(UovoRun) truth = solve(model, "method = gauss(8)", 20);
  g_autoptr(UovoRun) coarse = solve(model, keys, steps);
  g_autoptr(UovoRun) fine = solve(model, keys, 2 * steps);
  return log2(distance(fixture_end(coarse), fixture_end(truth), model->n_states) /
              distance(fixture_end(fine), fixture_end(truth), model->n_states));
}

static void test_order(gconstpointer data)
{
  const Case *method = data;
  g_autoptr(UovoModel) model = fixture_model(coupled);
  g_assert_cmpfloat_with_epsilon(observed_order(model, method->keys, 40), method->order, 0.25);
}

static void test_mass(gconstpointer data)
{
  const Case *method = data;
  g_autoptr(UovoModel) model =
      fixture_model("H(q, p) = p^2/8\ninvariant L = p\nq(0) = 0\np(0) = 1\nt in [0, 2]");
  g_autoptr(UovoRun) run = solve(model, method->keys, 5);
  g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 0.5, 1e-15);
}

/* M_h = I + h J - h^2 diag(1, 0), from Brugnano, Iavernaro and Trigiante. */
static void test_symplectic_euler_matrix(void)
{
  const double h = 0.25;
  const double columns[2][2] = {{1 - h * h, -h}, {h, 1}};
  g_autoptr(UovoModel) model = fixture_model("H(q, p) = (q^2 + p^2)/2\nq(0) = 1\np(0) = 0");
  for (size_t j = 0; j < 2; j++) {
    g_autoptr(UovoModel) unit = uovo_model_restart(model, 0, h, (double[]){j == 0, j == 1});
    g_autoptr(UovoRun) run = solve(unit, "method = symplectic-euler", 1);
    g_assert_cmpfloat(distance(fixture_end(run), columns[j], 2), ==, 0);
  }
}

static void test_separable_is_explicit(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("x'' = -sin(x)\nx(0) = 1\nx'(0) = 0", "method = verlet | steps = 100");
  g_assert_cmpuint(run->statistics.f_evals, <=, 102);
  g_assert_cmpuint(run->statistics.iterations, ==, 0);
}

static void test_second_order_without_energy(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("x'' = -x'^3 - x + cos(2*t)\nx(0) = 1\nx'(0) = 0.5\nt in [0, 2]");
  g_assert_cmpfloat_with_epsilon(observed_order(model, "method = symplectic-euler", 100), 1, 0.1);
  g_assert_cmpfloat_with_epsilon(observed_order(model, "method = verlet", 100), 2, 0.1);
  g_assert_cmpfloat_with_epsilon(observed_order(model, "method = avf", 100), 2, 0.1);
}

static void test_equip_kepler(void)
{
  static const double errors[2][3] = {{1.7e-3, 1.1e-4, 6.9e-6}, {1.4e-5, 2.3e-7, 3.6e-9}};
  g_autoptr(UovoModel) model = fixture_model(
      "H(q1, q2, p1, p2) = (p1^2 + p2^2)/2 - 1/sqrt(q1^2 + q2^2)\ninvariant L = q1*p2 - q2*p1\n"
      "q1(0) = 0.4\nq2(0) = 0\np1(0) = 0\np2(0) = 2\nperiod 2*pi\nt in [0, 2*pi]");
  for (size_t s = 0; s < 2; s++) {
    for (size_t level = 0; level < 3; level++) {
      g_autoptr(UovoRun) run =
          solve(model, s == 0 ? "method = equip(2)" : "method = equip(3)", (size_t)50 << level);
      g_assert_cmpfloat_with_epsilon(run->error / errors[s][level], 1, 0.06);
      g_assert_cmpfloat(run->drift[0], <, 3e-14);
      g_assert_cmpfloat(run->drift[1], <, 3e-14);
    }
  }
}

static void test_invariant_without_hamiltonian(void)
{
  g_autoptr(UovoModel) model = fixture_model("u' = u*(v - 2)\nv' = v*(1 - u)\n"
                                             "H = log(u) - u + 2*log(v) - v\n"
                                             "u(0) = 2\nv(0) = 1.5\nt in [0, 4]");
  g_autoptr(UovoRun) run = solve(model, "method = discrete-gradient", 20);
  g_assert_cmpfloat(run->drift[0], <, 1e-14);
  g_assert_cmpfloat_with_epsilon(observed_order(model, "method = discrete-gradient", 80), 2, 0.1);
}

/* An energy that the equations dissipate must not be held up in silence. */
static void test_dissipation(void)
{
  g_autoptr(UovoModel) model = fixture_model(
      "x' = v\nv' = -sin(x) - v/1000\nH = v^2/2 - cos(x)\nx(0) = 1\nv(0) = 0\nt in [0, 6]");
  g_autoptr(UovoRun) truth = solve(model, "method = gauss(6)", 60);
  g_autoptr(UovoRun) gradient = solve(model, "method = discrete-gradient", 60);
  g_assert_cmpfloat_with_epsilon(gradient->drift[0] / truth->drift[0], 1, 0.01);
  g_autoptr(UovoRun) equip = solve(model, "method = equip(2)", 60);
  g_assert_cmpfloat_with_epsilon(equip->drift[0] / truth->drift[0], 1, 0.01);
  g_assert_nonnull(equip->note);
  g_autoptr(UovoRun) projected = solve(model, "method = rk4 | project = H", 60);
  g_assert_nonnull(projected->note);
}

/* There H(y1) - H(y0) is all rounding error. */
static void test_tiny_oscillation(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("H(q, p) = p^2/2 - cos(q)\nq(0) = 1e-7\np(0) = 0\nt in [0, 10]");
  g_autoptr(UovoRun) gradient = solve(model, "method = discrete-gradient", 100);
  g_autoptr(UovoRun) midpoint = solve(model, "method = midpoint", 100);
  g_assert_cmpfloat(distance(fixture_end(gradient), fixture_end(midpoint), 2), <, 1e-19);
}

static void test_stiff_spring(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("H(q, p) = p^2/2 + 5000*q^2 + q^4\nq(0) = 1\np(0) = 0\nt in [0, 2]");
  const char *const methods[] = {"method = avf", "method = discrete-gradient"};
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(UovoRun) run = solve(model, methods[i], 20);
    g_assert_cmpfloat(run->drift[0], <, 1e-9);
  }
}

static void test_no_root(void)
{
  g_autoptr(UovoRun) avf = fixture_try("y' = y^2\ny(0) = 1\nt in [0, 2]", "method = avf | h = 1");
  g_autoptr(UovoRun) verlet =
      fixture_try("x'' = x'^2\nx(0) = 0\nx'(0) = 1\nt in [0, 2]", "method = verlet | h = 1");
  const UovoRun *runs[] = {avf, verlet};
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_assert_cmpint(runs[i]->status, ==, UOVO_RUN_FAILED);
    g_assert_true(g_str_has_prefix(runs[i]->message, "No convergence"));
    g_assert_cmpuint(uovo_trajectory_length(runs[i]->trajectory), ==, 1);
  }
}

static void test_pulse(void)
{
  const char *const methods[] = {"verlet", "symplectic-euler", "avf"};
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autofree char *keys =
        g_strdup_printf("method = %s | step = adaptive | tol = 1e-5", methods[i]);
    g_autoptr(UovoRun) run =
        fixture_solve("x'' = 10*(t > 3)*(t < 3.01)\nx(0) = 0\nx'(0) = 0\nt in [0, 8]", keys);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[1], 0.1, 1e-12);
  }
}

static void test_projection_is_continuous(void)
{
  g_autoptr(UovoModel) model = fixture_model(coupled);
  g_autoptr(UovoRun) run = solve(model, "method = rk4 | project = H, L", 4);
  for (size_t point = 1; point <= 4; point++) {
    double y[M];
    uovo_trajectory_inside(run->trajectory, point, 1 - 1e-13, y);
    g_assert_cmpfloat(distance(y, uovo_trajectory_y(run->trajectory, point), M), <, 1e-12);
  }
}

/* On a circular orbit the gradients of H and L are parallel. */
static void test_dependent_invariants(void)
{
  g_autoptr(UovoModel) model = fixture_model(
      "H(q1, q2, p1, p2) = (p1^2 + p2^2)/2 - 1/sqrt(q1^2 + q2^2)\ninvariant L = q1*p2 - q2*p1\n"
      "q1(0) = 1\nq2(0) = 0\np1(0) = 0\np2(0) = 1\nperiod 2*pi\nt in [0, 2*pi]");
  g_autoptr(UovoRun) run = solve(model, "method = rk4 | project = H, L", 50);
  g_assert_cmpfloat(fmax(run->drift[0], run->drift[1]), <, 1e-13);
  g_assert_cmpfloat(run->error, <, 1e-4);
}

/* On a circle, projection is to divide by the length. The first step is the starter's. */
static void test_projected_multistep(void)
{
  static const struct {
    const char *method;
    double alpha[2]; /* of the two known points, where the new one has 1 */
    double beta[3];
  } formulas[] = {
      {"adams-bashforth(2)", {0, -1}, {-0.5, 1.5, 0}},
      {"two-step-midpoint", {-1, 0}, {0, 2, 0}},
      {"bdf(2)", {1.0 / 3, -4.0 / 3}, {0, 0, 2.0 / 3}},
  };
  const size_t steps = 20;
  const double complex q = CMPLX(0, -0.25);
  g_autoptr(UovoModel) model =
      fixture_model("H(q, p) = (q^2 + p^2)/2\nq(0) = 1\np(0) = 0\nt in [0, 5]");

  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++) {
    g_autofree char *keys = g_strdup_printf("method = %s | project = H", formulas[i].method);
    g_autoptr(UovoRun) run = solve(model, keys, steps);
    const double *alpha = formulas[i].alpha;
    const double *beta = formulas[i].beta;
    const double *first = uovo_trajectory_y(run->trajectory, 1);
    double complex before = 1;
    double complex last = CMPLX(first[0], first[1]);
    for (size_t n = 2; n <= steps; n++) {
      double complex next =
          ((q * beta[0] - alpha[0]) * before + (q * beta[1] - alpha[1]) * last) / (1 - q * beta[2]);
      before = last;
      last = next / cabs(next);
    }
    g_assert_cmpfloat(distance(fixture_end(run), (double[]){creal(last), cimag(last)}, 2), <,
                      1e-12);
  }
}

static void add_for_each_case(const char *name, GTestDataFunc test)
{
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strdup_printf("/geometric/%s/%s", name, cases[i].keys + 9);
    g_test_add_data_func(g_strdelimit(path, " |", '_'), &cases[i], test);
  }
}

/* The same motion with masses and lengths in other units. */
static void test_units(void)
{
  static const char *const methods[] = {"avf", "verlet", "gauss(2)"};
  static const double units[][2] = {{1, 1}, {1e8, 1}, {1e11, 1e29}, {1e-10, 1e-30}};
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    double wanted[2] = {0};
    for (size_t k = 0; k < G_N_ELEMENTS(units); k++) {
      g_autofree char *text =
          g_strdup_printf("a = %g\nb = %g\nH(q, p) = a*b*(cosh(q/a)*(p/b)^2/2 - cos(q/a))\n"
                          "q(0) = 2a\np(0) = 0\nt in [0, 5]",
                          units[k][0], units[k][1]);
      g_autofree char *keys = g_strdup_printf("method = %s | steps = 50", methods[i]);
      g_autoptr(UovoRun) run = fixture_solve(text, keys);
      double end[2] = {fixture_end(run)[0] / units[k][0], fixture_end(run)[1] / units[k][1]};
      if (k == 0)
        memcpy(wanted, end, sizeof end);
      g_assert_cmpfloat(distance(end, wanted, 2), <, 1e-12);
    }
  }
}

static void test_note_on_false_invariants(void)
{
  static const struct {
    const char *mathematics;
    bool kept;
  } problems[] = {
      {"x'' = -x - (t > 6)*x'\nx(0) = 1\nx'(0) = 0\nH = x^2 + x'^2\nt in [0, 10]", false},
      {"x' = v\nv' = -x - v\nu' = 1e12\nx(0) = 1\nv(0) = 0\nu(0) = 0\nH = x^2 + v^2", false},
      {"x' = 3cos(3t)\nx(1e6) = 0\ninvariant I = x - sin(3t)\nt in [1e6, 1e6 + 10]", true},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(problems); i++) {
    g_autoptr(UovoRun) run =
        fixture_solve(problems[i].mathematics, "method = rk4 | steps = 1000 | project = all");
    g_assert_cmpint(run->note == NULL, ==, problems[i].kept);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  add_for_each_case("promises", test_promises);
  add_for_each_case("order", test_order);
  add_for_each_case("mass", test_mass);
  g_test_add_func("/geometric/symplectic-euler-matrix", test_symplectic_euler_matrix);
  g_test_add_func("/geometric/separable-is-explicit", test_separable_is_explicit);
  g_test_add_func("/geometric/second-order-without-energy", test_second_order_without_energy);
  g_test_add_func("/geometric/equip-kepler", test_equip_kepler);
  g_test_add_func("/geometric/invariant-without-hamiltonian", test_invariant_without_hamiltonian);
  g_test_add_func("/geometric/dissipation", test_dissipation);
  g_test_add_func("/geometric/tiny-oscillation", test_tiny_oscillation);
  g_test_add_func("/geometric/stiff-spring", test_stiff_spring);
  g_test_add_func("/geometric/no-root", test_no_root);
  g_test_add_func("/geometric/pulse", test_pulse);
  g_test_add_func("/geometric/projection-is-continuous", test_projection_is_continuous);
  g_test_add_func("/geometric/projected-multistep", test_projected_multistep);
  g_test_add_func("/geometric/dependent-invariants", test_dependent_invariants);
  g_test_add_func("/geometric/units", test_units);
  g_test_add_func("/geometric/note-on-false-invariants", test_note_on_false_invariants);
  return g_test_run();
}
