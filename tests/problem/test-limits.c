/* Large problems are read, and those past a limit are refused by its name. */
#include "support/fixtures.h"
#include "support/refusals.h"

#include <string.h>

static void append_times(GString *text, const char *piece, int count)
{
  for (int i = 0; i < count; i++)
    g_string_append(text, piece);
}

static void assert_refused(const GString *text, const char *words)
{
  g_autoptr(UovoDiagnostic) error = fixture_fault(text->str);
  g_assert_nonnull(error);
  g_assert_cmpint(error->place.line, >, 0);
  if (!strstr(error->message, words))
    g_error("Expected “%s” in: %s", words, error->message);
}

static void test_states(void)
{
  enum {
    M = 1000
  };
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < M; i++)
    g_string_append_printf(text, "x%d' = x%d^2\nx%d(0) = %d\n", i, (i + 1) % M, i, i);
  g_autoptr(UovoModel) model = fixture_model(text->str);
  g_autoptr(UovoEvaluator) jacobian = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, 1);
  const double *out = uovo_evaluator_at(jacobian, 0, model->y0);
  for (int i = 0; i < M; i++)
    g_assert_cmpfloat(out[i * M + (i + 1) % M], ==, 2 * ((i + 1) % M));
  g_string_append(text, "y' = 1");
  assert_refused(text, "at most 1000 states");
}

static void test_megabyte(void)
{
  enum {
    N = 90000
  };
  g_autoptr(GString) text = g_string_new("x(0) = 2\nx' = 0");
  for (int i = 1; i <= N; i++)
    g_string_append_printf(text, " + %d*x^2", i);
  g_assert_cmpuint(text->len, >, 1 << 20);
  g_autoptr(UovoModel) model = fixture_model(text->str);
  g_autoptr(UovoEvaluator) jacobian = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, 1);
  g_assert_cmpfloat(uovo_evaluator_at(jacobian, 0, model->y0)[0], ==, 2.0 * N * (N + 1));
  append_times(text, "    ", 1 << 20);
  assert_refused(text, "longer than 4 MB");
}

static void test_long_chain_of_definitions(void)
{
  g_autoptr(GString) text = g_string_new("x' = a0; x(0) = 1; a20000 = x\n");
  for (int i = 0; i < 20000; i++)
    g_string_append_printf(text, "a%d = a%d + x\n", i, i + 1);
  g_autoptr(UovoModel) model = fixture_model(text->str);
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  g_assert_cmpfloat(uovo_evaluator_at(f, 0, model->y0)[0], ==, 20001);
}

static GString *nested(const char *open, const char *close, int depth)
{
  GString *text = g_string_new("x(0) = 1; x' = ");
  append_times(text, open, depth);
  g_string_append_c(text, 'x');
  append_times(text, close, depth);
  return text;
}

static void test_nesting(void)
{
  const char *const kinds[][2] = {{"(", ")"}, {"sin(", ")"}, {"x^", ""}, {"| ", " |"}};
  for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
    g_autoptr(GString) deep = nested(kinds[i][0], kinds[i][1], 250);
    g_assert_null(fixture_fault(deep->str));
    g_autoptr(GString) too_deep = nested(kinds[i][0], kinds[i][1], 50000);
    assert_refused(too_deep, "nested");
  }
}

static void test_growth_through_functions(void)
{
  g_autoptr(GString) text = g_string_new("x' = f60(x); x(0) = 1; f0(u) = sin(u)\n");
  for (int i = 0; i < 60; i++)
    g_string_append_printf(text, "f%d(u) = f%d(f%d(u))\n", i + 1, i, i);
  assert_refused(text, "grow too large");
}

static void test_growth_through_derivatives(void)
{
  g_autoptr(GString) text = g_string_new("f(u) = tan(exp(sin(u)/u))^u; x(0) = 1; x' = f");
  append_times(text, "'", 20);
  g_string_append(text, "(x)");
  assert_refused(text, "grow too large");
}

static void test_names_and_orders(void)
{
  g_autoptr(GString) name = nested("a", "", 200);
  assert_refused(name, "200 letters");
  g_autoptr(GString) primes = nested("", "'", 21);
  assert_refused(primes, "20 primes");
  g_autoptr(GString) recurrence = g_string_new("y[n+101] = y[n]");
  assert_refused(recurrence, "up to 100");
  g_autoptr(GString) shared = nested("a = ", " + 1", 200);
  assert_refused(shared, "share this value");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/limits/states", test_states);
  g_test_add_func("/limits/megabyte", test_megabyte);
  g_test_add_func("/limits/long-chain-of-definitions", test_long_chain_of_definitions);
  g_test_add_func("/limits/nesting", test_nesting);
  g_test_add_func("/limits/growth-through-functions", test_growth_through_functions);
  g_test_add_func("/limits/growth-through-derivatives", test_growth_through_derivatives);
  g_test_add_func("/limits/names-and-orders", test_names_and_orders);
  return g_test_run();
}
