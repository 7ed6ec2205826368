/* Banded matrices, and stiff systems of hundreds of states. */
#include "solve/banded.h"
#include "solve/state-order.h"
#include "support/fixtures.h"

#include <math.h>

/* Two fields that diffuse and turn into each other. All of u is typed before all of v, so f_y is
 * banded only in another order. */
static char *fields_text(int n)
{
  GString *text = g_string_new(NULL);
  g_string_append_printf(text, "t in [0, 0.3]\nc = %d^2\nr = 4c*sin(pi/%d)^2\n", n + 1,
                         2 * (n + 1));
  for (int field = 0; field < 2; field++) {
    char u = "uv"[field];
    g_string_append_printf(text, "%c0 = 0\n%c%d = 0\n", u, u, n + 1);
    for (int i = 1; i <= n; i++) {
      g_string_append_printf(text, "%c%d' = c*(%c%d - 2*%c%d + %c%d) %s%d\n", u, i, u, i - 1, u, i,
                             u, i + 1, field ? "+ 9*u" : "- 9*v", i);
      g_string_append_printf(text, "%c%d(0) = %d*sin(%d*pi/%d)\n", u, i, 1 - field, i, n + 1);
      g_string_append_printf(text, "exact %c%d = sin(%d*pi/%d)*exp(-r*t)*%s(9t)\n", u, i, i, n + 1,
                             field ? "sin" : "cos");
    }
  }
  return g_string_free(text, false);
}

static void test_five_hundred_states(void)
{
  static const char *const runs[] = {"tol = 1e-6", "method = radau(3) | tol = 1e-6",
                                     "method = gam(4) | tol = 1e-6", "steps = 30"};
  g_autofree char *text = fields_text(250);
  g_autoptr(UovoModel) model = fixture_model(text);
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    UovoRunSpec spec = fixture_spec(model, runs[i]);
    g_autoptr(UovoRun) run = uovo_solve(model, &spec, NULL);
    g_assert_cmpstr(run->message, ==, NULL);
    g_assert_cmpfloat(run->error, <, 1e-5);
    g_assert_cmpuint(run->statistics.steps, <, 100);
  }
}

static void test_shuffled_chain(void)
{
  enum {
    M = 41,
    STRIDE = 17
  };
  double jacobian[M * M] = {0};
  for (size_t link = 1; link < M; link++)
    jacobian[(link * STRIDE + 5) % M * M + ((link - 1) * STRIDE + 5) % M] = 1;
  UovoStateOrder order;
  uovo_state_order_init(&order, M);
  uovo_state_order_update(&order, jacobian);
  g_assert_cmpuint(order.width, ==, 1);
  uovo_state_order_clear(&order);
}

/* The diagonal is zero, so every column needs a pivot. */
static void test_pivoting(void)
{
  enum {
    N = 20,
    BELOW = 3,
    ABOVE = 2
  };
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  UovoBanded matrix = {0};
  double x[N] = {0};
  uovo_banded_reset(&matrix, N, BELOW, ABOVE);
  for (size_t i = 0; i < N; i++)
    for (size_t j = i - MIN(i, BELOW); j < MIN(i + ABOVE + 1, N); j++) {
      *uovo_banded_entry(&matrix, i, j) = i == j ? 0 : g_rand_double_range(random, -1, 1);
      x[i] += *uovo_banded_entry(&matrix, i, j) * (double)j;
    }
  g_assert_true(uovo_banded_factor(&matrix, NULL));
  uovo_banded_solve(&matrix, x);
  for (size_t i = 0; i < N; i++)
    g_assert_cmpfloat_with_epsilon(x[i], (double)i, 1e-10);

  uovo_banded_reset(&matrix, N, BELOW, ABOVE);
  g_assert_false(uovo_banded_factor(&matrix, NULL));
  uovo_banded_clear(&matrix);
}

static void test_factoring_stops(void)
{
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  UovoBanded matrix = {0};
  uovo_banded_reset(&matrix, 1, 0, 0);
  *uovo_banded_entry(&matrix, 0, 0) = 1;
  g_assert_true(uovo_banded_factor(&matrix, cancellable));
  g_cancellable_cancel(cancellable);
  g_assert_false(uovo_banded_factor(&matrix, cancellable));
  uovo_banded_clear(&matrix);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/large-systems/five-hundred-states", test_five_hundred_states);
  g_test_add_func("/large-systems/shuffled-chain", test_shuffled_chain);
  g_test_add_func("/large-systems/pivoting", test_pivoting);
  g_test_add_func("/large-systems/factoring-stops", test_factoring_stops);
  return g_test_run();
}
