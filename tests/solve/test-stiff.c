/* The methods for stiff problems on the Test Set for IVP Solvers (Mazzia and Magherini, University
 * of Bari), against its published solutions. */
#include "support/fixtures.h"

#include <math.h>

typedef struct {
  const char *name;
  const char *text;
  double solution[4]; /* of the first states */
} Case;

static const Case cases[] = {
    {"hires",
     "y1' = -1.71*y1 + 0.43*y2 + 8.32*y3 + 0.0007\ny2' = 1.71*y1 - 8.75*y2\n"
     "y6' = -280*y6*y8 + 0.69*y4 + 1.71*y5 - 0.43*y6 + 0.69*y7\n"
     "y8' = -280*y6*y8 + 1.81*y7\ny3' = -10.03*y3 + 0.43*y4 + 0.035*y5\n"
     "y4' = 8.32*y2 + 1.71*y3 - 1.12*y4\ny5' = -1.745*y5 + 0.43*y6 + 0.43*y7\n"
     "y7' = 280*y6*y8 - 1.81*y7\n"
     "y1(0) = 1\ny2(0) = 0\ny3(0) = 0\ny4(0) = 0\ny5(0) = 0\ny6(0) = 0\ny7(0) = 0\n"
     "y8(0) = 0.0057\nt in [0, 321.8122]",
     {7.371312573325668e-4, 1.442485726316185e-4, 6.238968252742796e-3, 2.850001604814231e-3}},
    {"rober",
     "a' = -0.04a + 1e4*b*c\nb' = 0.04a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\n"
     "a(0) = 1\nb(0) = 0\nc(0) = 0\nt in [0, 1e11]",
     {2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505}},
    {"vdpol",
     "x'' = 1000*(1 - x^2)*x' - x\nx(0) = 2\nx'(0) = 0\nt in [0, 2000]",
     {1.706167732170469, -8.928097010248125e-4}},
    {"orego",
     "a' = 77.27*(b - a*b + a - 8.375e-6*a^2)\nb' = (c - b - a*b)/77.27\nc' = 0.161*(a - c)\n"
     "a(0) = 1\nb(0) = 2\nc(0) = 3\nt in [0, 360]",
     {1.000814870318523, 1228.178521549917, 132.0554942846706}},
    {"pollu",
     "r1 = 0.35*y1\nr2 = 26.6*y2*y4\nr3 = 12300*y5*y2\nr4 = 8.6e-4*y7\nr5 = 8.2e-4*y7\n"
     "r6 = 15000*y7*y6\nr7 = 1.3e-4*y9\nr8 = 24000*y9*y6\nr9 = 16500*y11*y2\n"
     "r10 = 9000*y11*y1\nr11 = 0.022*y13\nr12 = 12000*y10*y2\nr13 = 1.88*y14\n"
     "r14 = 16300*y1*y6\nr15 = 4.8e6*y3\nr16 = 3.5e-4*y4\nr17 = 0.0175*y4\nr18 = 1e8*y16\n"
     "r19 = 4.44e11*y16\nr20 = 1240*y17*y6\nr21 = 2.1*y19\nr22 = 5.78*y19\n"
     "r23 = 0.0474*y1*y4\nr24 = 1780*y19*y1\nr25 = 3.12*y20\n"
     "y1' = r2 + r3 + r9 + r11 + r12 + r22 + r25 - r1 - r10 - r14 - r23 - r24\n"
     "y2' = r1 + r21 - r2 - r3 - r9 - r12\ny3' = r1 + r17 + r19 + r22 - r15\n"
     "y4' = r15 - r2 - r16 - r17 - r23\ny5' = 2*r4 + r6 + r7 + r13 + r20 - r3\n"
     "y6' = r3 + 2*r18 - r6 - r8 - r14 - r20\ny7' = r13 - r4 - r5 - r6\n"
     "y8' = r4 + r5 + r6 + r7\ny9' = -r7 - r8\ny10' = r7 + r9 - r12\n"
     "y11' = r8 + r11 - r9 - r10\ny12' = r9\ny13' = r10 - r11\ny14' = r12 - r13\ny15' = r14\n"
     "y16' = r16 - r18 - r19\ny17' = -r20\ny18' = r20\ny19' = r23 + r25 - r21 - r22 - r24\n"
     "y20' = r24 - r25\n"
     "y1(0) = 0\ny2(0) = 0.2\ny3(0) = 0\ny4(0) = 0.04\ny5(0) = 0\ny6(0) = 0\ny7(0) = 0.1\n"
     "y8(0) = 0.3\ny9(0) = 0.01\ny10(0) = 0\ny11(0) = 0\ny12(0) = 0\ny13(0) = 0\ny14(0) = 0\n"
     "y15(0) = 0\ny16(0) = 0\ny17(0) = 0.007\ny18(0) = 0\ny19(0) = 0\ny20(0) = 0\nt in [0, 60]",
     {5.646255480022769e-2, 0.1342484130422339, 4.139734331099427e-9, 5.523140207484359e-3}},
};

static const Case *const robertson = &cases[1];

static void check(const Case *problem, const char *keys, double error)
{
  g_autoptr(UovoRun) run = fixture_solve(problem->text, keys);
  g_test_message("%s: %zu steps", keys, run->statistics.steps);
  for (size_t i = 0; i < G_N_ELEMENTS(problem->solution) && problem->solution[i] != 0; i++)
    g_assert_cmpfloat(fabs(fixture_end(run)[i] / problem->solution[i] - 1), <, error);
}

static void test_published(const void *data)
{
  check(data, "method = radau(3) | rtol = 1e-9", 1e-6);
  check(data, "method = gam(4) | rtol = 1e-9", 1e-6);
  check(data, "method = gbdf(4) | rtol = 1e-9", 1e-6);
  check(data, "method = gbdf(5) | rtol = 1e-9 | atol = 1e-18", 1e-6);
  check(data, "method = bdf(5) | rtol = 1e-9 | atol = 1e-18", 1e-6);
  check(data, "method = radau(3) | tol = 1e-9", 1e-6);
  check(data, "method = radau(4) | rtol = 1e-9 | iteration = blended", 1e-6);
  check(data, "method = auto", 1e-7);
  check(data, "method = auto | tol = 1e-3", 1e-2);
}

/* Its small states lie 7 to 20 digits below the large one, and end as 1 / (1.13e9 t). As in the
 * Test Set, c' is b' - d': written out, its rounding errors alone exceed the last values. */
static void test_e5(void)
{
  static const char text[] = "u = 7.89e-10*a - 1.13e9*b*c\nv = 1.1e7*a*c - 1130d\n"
                             "a' = -7.89e-10*a - 1.1e7*a*c\nb' = u\nc' = u - v\nd' = v\n"
                             "a(0) = 1.76e-3\nb(0) = 0\nc(0) = 0\nd(0) = 0\nt in [0, 1e13]";
  static const char *const runs[] = {"method = radau(3) | rtol = 1e-9 | atol = 1.1e-24",
                                     "rtol = 1e-7 | atol = 1.1e-24", "method = auto"};
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_autoptr(UovoRun) run = fixture_solve(text, runs[i]);
    const double *y = fixture_end(run);
    g_assert_cmpfloat_with_epsilon((y[1] + y[2]) / 2, 8.86e-23, 10 * run->spec.atol);
  }
}

/* The Jacobian at the start knows nothing of the stiffness that the first step meets. */
static void test_long_fixed_steps(void)
{
  static const char *const runs[] = {
      "method = implicit-euler | h = 1", "method = radau(3) | h = 1", "method = radau(2) | h = 1",
      "method = radau(2) | h = 0.01",    "method = gbdf(4) | h = 1",  "steps = 40"};
  g_autoptr(UovoModel) whole = fixture_model(robertson->text);
  g_autoptr(UovoModel) model = uovo_model_until(whole, 40);
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    UovoRunSpec spec = fixture_spec(model, runs[i]);
    g_autoptr(UovoRun) run = uovo_solve(model, &spec, NULL);
    g_assert_cmpint(run->status, ==, UOVO_RUN_DONE);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 0.7158271, 5e-3);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[1], 9.185535e-6, 2e-7);
  }
}

/* With a loose atol, a concentration that strays below zero makes these equations blow up. */
static void test_small_states_are_guarded(void)
{
  static const char *const runs[] = {
      "method = bdf(3) | tol = 1e-4", "method = gbdf(4) | tol = 1e-4",
      "method = gam(4) | tol = 1e-4", "method = radau(3) | tol = 1e-4", "tol = 1e-2"};
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++)
    check(robertson, runs[i], 0.1);
}

static const char *const implicit_keys[] = {
    "method = radau(3) | steps = 100", "method = gauss(2) | steps = 100",
    "method = midpoint | steps = 100", "method = avf | steps = 100",
    "method = gam(4) | steps = 100",   "method = bdf(3) | steps = 100",
};

/* y does not depend on x, so its steps must not depend on the size of x. */
static void test_beside_a_huge_state(void)
{
#define BESIDE "x' = -x/1000\ny' = 100*(2 + cos(t) - y^3)\ny(0) = 1.4\nt in [0, 5]\n"
  for (size_t i = 0; i < G_N_ELEMENTS(implicit_keys); i++) {
    g_autoptr(UovoRun) plain = fixture_solve(BESIDE "x(0) = 1", implicit_keys[i]);
    g_autoptr(UovoRun) huge = fixture_solve(BESIDE "x(0) = 1e24", implicit_keys[i]);
    g_assert_cmpfloat_with_epsilon(fixture_end(huge)[1], fixture_end(plain)[1], 1e-12);
  }
}

/* x = 3y, so z is nothing but their rounding errors, and cannot be iterated to its own. */
static void test_state_of_rounding_errors(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(implicit_keys); i++) {
    g_autoptr(UovoRun) run = fixture_solve("x' = -x^2/3e12\ny' = -y^2/1e12\nz' = x - 3y - z\n"
                                           "x(0) = 3e12\ny(0) = 1e12\nz(0) = 0\nt in [0, 1]",
                                           implicit_keys[i]);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[1], 5e11, 1e7);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[2], 0, 0.1);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/stiff/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_published);
  }
  g_test_add_func("/stiff/e5", test_e5);
  g_test_add_func("/stiff/long-fixed-steps", test_long_fixed_steps);
  g_test_add_func("/stiff/small-states", test_small_states_are_guarded);
  g_test_add_func("/stiff/beside-a-huge-state", test_beside_a_huge_state);
  g_test_add_func("/stiff/state-of-rounding-errors", test_state_of_rounding_errors);
  return g_test_run();
}
