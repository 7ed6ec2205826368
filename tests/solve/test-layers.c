/* `auto` on singularly perturbed problems, from no guess. Those with a number are from J. R. Cash's
 * test set. Errors are measured between the mesh points too, in every state. */
#include "support/fixtures.h"

#include <math.h>
#include <string.h>

#define REACTION "eps*y'' - y = -(eps*pi^2 + 1)*cos(pi*x)"
#define LEFT_LAYER "exp(-(x + 1)/sqrt(eps))"
#define RIGHT_LAYER "exp((x - 1)/sqrt(eps))"
#define STEP "erf(x/sqrt(2eps))"

static const double TOLERANCE = 1e-6;
static const double WIDTHS[] = {1e-2, 1e-4, 1e-6, 1e-8};

/* On [left, 1], with the conditions that the solution gives. */
static const struct {
  const char *name;
  int left;
  const char *equation;
  const char *solution;
} solved[] = {
    {"1", 0, "eps*y'' = y", "exp(-x/sqrt(eps)) - exp((x - 2)/sqrt(eps))"},
    {"2", 0, "eps*y'' = y'", "1 - exp((x - 1)/eps)"},
    {"3", -1, "eps*y'' + (2 + cos(pi*x))*(y' + pi*sin(pi*x)) - y = -(1 + eps*pi^2)*cos(pi*x)",
     "cos(pi*x)"},
    {"4", -1, "eps*y'' + y' = (1 + eps)*y", "exp(x - 1) + exp(-(1 + eps)*(1 + x)/eps)"},
    {"5", -1, "eps*y'' - x*y' - y = pi*x*sin(pi*x) - (1 + eps*pi^2)*cos(pi*x)", "cos(pi*x)"},
    {"6", -1, "eps*y'' + x*y' = -eps*pi^2*cos(pi*x) - pi*x*sin(pi*x)", "cos(pi*x) + " STEP},
    {"7", -1, "eps*y'' + x*y' - y = -(1 + eps*pi^2)*cos(pi*x) - pi*x*sin(pi*x)",
     "cos(pi*x) + x + x*" STEP " + sqrt(2eps/pi)*exp(-x^2/(2eps))"},
    {"8", 0, "eps*y'' + y' = 0", "2 - exp(-x/eps)"},
    {"9", -1, "(eps + x^2)*y'' + 4*x*y' + 2*y = 0", "1/(eps + x^2)"},
    {"10", -1, "eps*y'' + x*y' = 0", "1 + " STEP},
    {"11", -1, REACTION, "cos(pi*x)"},
    {"12", -1, REACTION, "cos(pi*x) + " RIGHT_LAYER},
    {"13", -1, REACTION, "cos(pi*x) + " LEFT_LAYER},
    {"14", -1, REACTION, "cos(pi*x) + " LEFT_LAYER " + " RIGHT_LAYER},
    {"16", 0, "eps*y'' + y = 0", "sin(x/sqrt(eps))"},
    {"17", -1, "y'' = -3*eps*y/(eps + x^2)^2", "x/sqrt(eps + x^2)"},
    {"18", 0, "eps*y'' = -y'", "exp(-x/eps)"},
    {"20", 0, "eps*y'' + y'^2 = 1",
     "1 + abs(x - 0.745) + eps*log((1 + exp(-2*abs(x - 0.745)/eps))/2)"},
    {"21", 0, "eps*y'' = y + y^2 - exp(-2x/sqrt(eps))", "exp(-x/sqrt(eps))"},
    {"turning point off the middle", -1, "eps*y'' + (x - 0.3137)*y' = 0",
     "erf((x - 0.3137)/sqrt(2eps))"},
    {"narrow source", 0, "eps*y'' = (4*(x - 0.37)^2/eps - 2)*exp(-(x - 0.37)^2/eps)",
     "exp(-(x - 0.37)^2/eps)"},
};

/* On [0, 1]. A tighter run of another method stands in for the solution. */
static const struct {
  const char *name;
  const char *mathematics;
} unsolved[] = {
    {"19", "eps*y'' + exp(y)*y' = pi/2*sin(pi*x/2)*exp(2y)\ny(0) = 0\ny(1) = 0"},
    {"22", "eps*y'' + y' + y^2 = 0\ny(0) = 0\ny(1) = 1/2"},
    {"24", "eps*(1 + x^2)*y*y'' - (1.2 - 2*eps*x)*y*y' + y'/y + 2*x*(1 - 0.2*y^2)/(1 + x^2) = "
           "0\ny(0) = 0.9129\ny(1) = 0.375"},
    {"25", "eps*y'' + y*y' = y\ny(0) = -1/3\ny(1) = 1/3"},
    {"26", "eps*y'' + y*y' = y\ny(0) = 1\ny(1) = -1/3"},
    {"27", "eps*y'' + y*y' = y\ny(0) = 1\ny(1) = 1/3"},
    {"28", "eps*y'' + y*y' = y\ny(0) = 1\ny(1) = 3/2"},
    {"29", "eps*y'' + y*y' = y\ny(0) = 0\ny(1) = 3/2"},
    {"30", "eps*y'' + y*y' = y\ny(0) = -7/6\ny(1) = 3/2"},
    {"31",
     "y' = sin(u)\nu' = M\neps*M' = -Q\neps*Q' = (y - 1)*cos(u) - M*(1/cos(u) + eps*Q*tan(u))\n"
     "y(0) = 0\ny(1) = 0\nM(0) = 0\nM(1) = 0"},
    {"32", "eps*y'''' = y'*y'' - y*y'''\ny(0) = 0\ny'(0) = 0\ny(1) = 1\ny'(1) = 0"},
    {"two turning points", "eps*y'' + (x - 0.25)*(x - 0.75)*y' = y\ny(0) = 1\ny(1) = 2"},
    {"periodic", "eps*y'' = y^3 + y - cos(2pi*x)\ny(0) = y(1)\ny'(0) = y'(1)"},
    {"jump", "eps*y'' - y = sign(x - 0.3)\ny(0) = 0\ny(1) = 0"},
};

/* Against @truth, or else `exact`. A state's size on an interval is the larger at its two ends. */
static double largest_error(const UovoRun *run, const UovoRun *truth, size_t n_states)
{
  static const double fractions[] = {0.13, 0.5, 0.79, 1};
  const UovoTrajectory *curve = run->trajectory;
  g_autoptr(UovoEvaluator) exact = uovo_model_evaluator(run->model, UOVO_FUNCTION_EXACT, 1);
  g_autofree double *y = g_new0(double, 2 * run->model->n_states);
  double *room = y + run->model->n_states;
  double largest = 0;
  for (size_t i = 1; i < uovo_trajectory_length(curve); i++)
    for (size_t k = 0; k < G_N_ELEMENTS(fractions); k++) {
      double end = uovo_trajectory_t(curve, i);
      double t = end - (1 - fractions[k]) * (end - uovo_trajectory_t(curve, i - 1));
      g_assert_true(uovo_trajectory_at(curve, t, y));
      g_assert_true(!truth || uovo_trajectory_at(truth->trajectory, t, room));
      const double *right = truth ? room : uovo_evaluator_at(exact, t, NULL);
      for (size_t c = 0; c < n_states; c++) {
        double size =
            fmax(fabs(uovo_trajectory_y(curve, i - 1)[c]), fabs(uovo_trajectory_y(curve, i)[c]));
        largest = fmax(largest, fabs(y[c] - right[c]) / (1 + fmax(size, fabs(right[c]))));
      }
    }
  return largest;
}

static void test_closed_forms(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(solved); i++)
    for (size_t k = 0; k < G_N_ELEMENTS(WIDTHS); k++) {
      int left = solved[i].left;
      g_autofree char *text = g_strdup_printf(
          "eps = %g\n%s\ng(x) = %s\ny(%d) = g(%d)\ny(1) = g(1)\nx in [%d, 1]\nexact y = g(x)",
          WIDTHS[k], solved[i].equation, solved[i].solution, left, left, left);
      g_test_message("problem %s, eps = %g", solved[i].name, WIDTHS[k]);
      g_autoptr(UovoRun) run = fixture_solve(text, "tol = 1e-6");
      g_assert_cmpfloat(largest_error(run, NULL, 2), <, 2 * TOLERANCE);
      g_assert_cmpuint(run->statistics.steps, <, g_str_equal(solved[i].name, "16") ? 2500 : 600);
    }
}

/* At eps = 1e-8 round-off sways the size of a mesh, so a few may be larger. */
static void test_against_tighter_runs(void)
{
  size_t large = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(unsolved); i++)
    for (size_t k = 1; k < G_N_ELEMENTS(WIDTHS); k++) {
      g_autofree char *text =
          g_strdup_printf("eps = %g\n%s\nx in [0, 1]", WIDTHS[k], unsolved[i].mathematics);
      g_test_message("problem %s, eps = %g", unsolved[i].name, WIDTHS[k]);
      g_autoptr(UovoRun) run = fixture_solve(text, "tol = 1e-6");
      UovoRunSpec spec =
          fixture_spec(run->model, "method = gauss(7) | step = adaptive | tol = 2e-7");
      g_autoptr(UovoRun) truth =
          uovo_solve(run->model, &spec, &(UovoSolveOptions){.guess = run->trajectory});
      g_assert_cmpstr(truth->message, ==, NULL);
      g_assert_cmpfloat(largest_error(run, truth, run->model->n_states), <, 10 * TOLERANCE);
      g_assert_cmpuint(run->statistics.steps, <, 2500);
      large += run->statistics.steps >= 600;
    }
  g_assert_cmpuint(large, <=, 2);
}

/* Problem 35 is x/2 between its layers. Its Green's function grows like exp(1 / (2 eps)). */
static void test_ill_conditioned(void)
{
  static const double widths[] = {0.025, 0.016, 0.01, 1e-3, 1e-4, 3e-5, 1e-6, 1e-7, 1e-8};
  for (size_t k = 0; k < G_N_ELEMENTS(widths); k++) {
    g_autofree char *text =
        g_strdup_printf("%g*y'' - t*y' + y = 0\ny(-1) = 1\ny(1) = 2", widths[k]);
    g_autoptr(UovoRun) run = fixture_try(text, "tol = 1e-6");
    double y[2];
    g_assert_true(k > 0 || run->status == UOVO_RUN_DONE);
    if (uovo_trajectory_at(run->trajectory, 0, y))
      g_assert_cmpfloat_with_epsilon(y[1], 0.5, 10 * TOLERANCE);
    else
      g_assert_nonnull(strstr(run->message, "singular"));
  }
}

/* The layer belongs at 0, but only a force of exp(-280) holds it there, and a mesh pins it. */
static void test_sliding_layer(void)
{
  g_autoptr(UovoRun) run = fixture_try(
      "1e-4*y'' = y^3 - y\ny(-1) = -1\ny(1) = 1\nexact y = tanh(t/sqrt(2e-4))", "tol = 1e-6");
  g_assert_true(run->status == UOVO_RUN_FAILED || run->error < 10 * TOLERANCE);
}

static void test_says_what_it_chose(void)
{
  g_autoptr(UovoRun) layer = fixture_solve("1e-6*y'' = y'\ny(0) = 1\ny(1) = 0", NULL);
  g_assert_nonnull(strstr(layer->note, "Gauss(5)"));
  g_assert_nonnull(strstr(layer->note, "fast modes near t = 1,"));
  g_autoptr(UovoRun) shock = fixture_solve("1e-6*y'' + y*y' = y\ny(0) = -7/6\ny(1) = 3/2", NULL);
  g_assert_nonnull(strstr(shock->note, "continuation"));
  g_assert_nonnull(strstr(shock->note, "near t = 0.333"));
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/layers/closed-forms", test_closed_forms);
  g_test_add_func("/layers/against-tighter-runs", test_against_tighter_runs);
  g_test_add_func("/layers/ill-conditioned", test_ill_conditioned);
  g_test_add_func("/layers/sliding-layer", test_sliding_layer);
  g_test_add_func("/layers/says-what-it-chose", test_says_what_it_chose);
  return g_test_run();
}
