#include "expr/cpu.h"
#include "expr/program.h"
#include "support/formulas.h"

#include <float.h>
#include <math.h>

enum {
  N_POINTS = FIXTURE_MOST_POINTS,
  N_OUTPUTS = 6,
};

static const double parameter = 0.7;

/* Several outputs in one program, so that they share subformulas and rows. */
typedef struct {
  char *formulas[N_OUTPUTS];
  double expected[N_OUTPUTS][N_POINTS];
  double t[N_POINTS];
  double in[N_POINTS][2];
  UovoProgram *program;
} Batch;

static void batch_init(Batch *batch, GRand *random)
{
  FixturePoint points[N_POINTS];
  for (size_t i = 0; i < N_POINTS; i++) {
    batch->t[i] = g_rand_double_range(random, 0.3, 0.6);
    batch->in[i][0] = g_rand_double_range(random, 1.2, 1.4);
    batch->in[i][1] = g_rand_double_range(random, -0.9, -0.6);
    points[i] = (FixturePoint){batch->in[i][0], batch->in[i][1], batch->t[i], parameter};
  }
  g_autoptr(UovoPool) pool = uovo_pool_new();
  UovoExpr outputs[N_OUTPUTS];
  for (size_t k = 0; k < N_OUTPUTS; k++) {
    batch->formulas[k] = fixture_random_formula(random, points, N_POINTS, batch->expected[k]);
    outputs[k] = fixture_parse(pool, batch->formulas[k]);
  }
  batch->program = uovo_program_new(pool, outputs, N_OUTPUTS, 2);
}

static void batch_clear(Batch *batch)
{
  for (size_t k = 0; k < N_OUTPUTS; k++)
    g_free(batch->formulas[k]);
  uovo_program_unref(batch->program);
}

static void assert_batch(const Batch *batch, size_t lanes)
{
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(batch->program, &parameter, lanes);
  double out[N_POINTS][N_OUTPUTS];
  uovo_evaluator_map(evaluator, N_POINTS, batch->t, &batch->in[0][0], &out[0][0]);
  for (size_t i = 0; i < N_POINTS; i++) {
    for (size_t k = 0; k < N_OUTPUTS; k++)
      fixture_assert_near(batch->formulas[k], out[i][k], batch->expected[k][i], 1e-12);
  }
}

static bool choose_kernels(const char *portable)
{
  g_setenv("UOVO_PORTABLE", portable, TRUE);
  if (g_str_equal(portable, "1")) {
    g_assert_false(uovo_cpu_use_avx2());
  } else if (!uovo_cpu_use_avx2()) {
    g_test_skip("This processor has no AVX2");
    return false;
  }
  return true;
}

/* To two units in the last place, for angles of all sizes and beside the zeros of either. */
static void test_sine_with_cosine(gconstpointer portable)
{
  if (!choose_kernels(portable))
    return;
  g_autoptr(UovoPool) pool = uovo_pool_new();
  const UovoExpr outputs[] = {fixture_parse(pool, "cos(-x) + 1"), fixture_parse(pool, "sin(-x)"),
                              fixture_parse(pool, "sin(x)"), fixture_parse(pool, "cos(x)")};
  g_autoptr(UovoProgram) program = uovo_program_new(pool, outputs, 4, 1);
  g_assert_cmpuint(program->body->len, ==, 4);
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, NULL, 4);
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (int i = 0; i < 50000; i++) {
    double size = pow(10, g_rand_double_range(random, -3, 12));
    const double x[] = {size, -size / 7, round(size) * G_PI_2, g_rand_double_range(random, -7, 7)};
    double out[4][4];
    uovo_evaluator_map(evaluator, 4, x, x, &out[0][0]);
    for (size_t k = 0; k < 4; k++) {
      const double expected[] = {cos(x[k]) + 1, -sin(x[k]), sin(x[k]), cos(x[k])};
      for (size_t j = 0; j < 4; j++)
        g_assert_cmpfloat(fabs(out[k][j] - expected[j]), <=,
                          2 * DBL_EPSILON * (j ? fabs(expected[j]) : 2));
    }
  }
  double out[2][4];
  uovo_evaluator_map(evaluator, 2, (double[]){0, 0}, (double[]){NAN, INFINITY}, &out[0][0]);
  g_assert_true(isnan(out[0][2]) && isnan(out[0][3]) && isnan(out[1][2]) && isnan(out[1][3]));
}

/* Each kernel against the same plain arithmetic, and so against the others. */
static void test_kernels(gconstpointer portable)
{
  if (!choose_kernels(portable))
    return;
  static const size_t widths[] = {1, 2, 4, 7, 12, 16, 17};
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (int i = 0; i < 300; i++) {
    Batch batch;
    batch_init(&batch, random);
    for (size_t w = 0; w < G_N_ELEMENTS(widths); w++)
      assert_batch(&batch, widths[w]);
    batch_clear(&batch);
  }
}

static void test_outputs_that_need_no_work(void)
{
  const char *const formulas[] = {"y", "t", "a", "0", "2", "a^2", "a^2", "x*y", "x*y", "x*y + 1"};
  const double expected[] = {5, 7, 2, 0, 2, 4, 4, 15, 15, 16};
  g_autoptr(UovoPool) pool = uovo_pool_new();
  UovoExpr outputs[G_N_ELEMENTS(formulas)];
  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++)
    outputs[i] = fixture_parse(pool, formulas[i]);
  g_autoptr(UovoProgram) program = uovo_program_new(pool, outputs, G_N_ELEMENTS(outputs), 2);
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, (double[]){2}, 1);
  uovo_evaluator_at(evaluator, 1, (double[]){1, 1});
  const double *out = uovo_evaluator_at(evaluator, 7, (double[]){3, 5});
  g_assert_cmpmem(out, sizeof expected, expected, sizeof expected);
  g_assert_cmpfloat(evaluator->in[0], ==, 3);
}

static void test_work_is_shared(void)
{
  g_autoptr(UovoPool) pool = uovo_pool_new();
  const UovoExpr outputs[] = {fixture_parse(pool, "sin(x + y)*exp(a)"),
                              fixture_parse(pool, "cos(a)/sin(y + x)")};
  g_autoptr(UovoProgram) program = uovo_program_new(pool, outputs, 2, 2);
  /* A sum, a sine, a product and a quotient; the functions of `a` are worked out once. */
  g_assert_cmpuint(program->body->len, ==, 4);
}

static void test_products_are_fused(gconstpointer portable)
{
  if (!choose_kernels(portable))
    return;
  static const struct {
    const char *formula;
    double value; /* at x = 3, y = 5 and t = 7 */
    guint length;
  } cases[] = {{"x*y*t", 105, 1},     {"x*y*t + 2", 107, 1},    {"2 - x*y*t", -103, 1},
               {"x*y*t - 2", 103, 2}, {"x*y*t - y*t*2", 35, 3}, {"x*y*t*x + y", 320, 2}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoPool) pool = uovo_pool_new();
    UovoExpr output = fixture_parse(pool, cases[i].formula);
    g_autoptr(UovoProgram) program = uovo_program_new(pool, &output, 1, 2);
    g_assert_cmpuint(program->body->len, ==, cases[i].length);
    for (size_t lanes = 1; lanes < 24; lanes += 3) {
      g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, NULL, lanes);
      double value = 0;
      uovo_evaluator_map(evaluator, 1, (double[]){7}, (double[]){3, 5}, &value);
      g_assert_cmpfloat(value, ==, cases[i].value);
    }
  }
}

/* Instructions change places, and each cosine comes long after the sine of its angle. */
static void test_long_program(void)
{
  const int n = 400;
  g_autoptr(GString) text = g_string_new("0");
  double expected = 0;
  for (int k = 1; k <= n; k++)
    g_string_append_printf(text, " + sin(%d*x)/(y + %d)", k, k);
  for (int k = 1; k <= n; k++) {
    g_string_append_printf(text, " - y*cos(%d*x)/%d", k, k);
    expected += sin(k * 0.25) / (2 + k) - 2 * cos(k * 0.25) / k;
  }
  g_autoptr(UovoPool) pool = uovo_pool_new();
  UovoExpr output = fixture_parse(pool, text->str);
  g_autoptr(UovoProgram) program = uovo_program_new(pool, &output, 1, 2);
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, NULL, 8);
  double value = 0;
  uovo_evaluator_map(evaluator, 1, (double[]){0}, (double[]){0.25, 2}, &value);
  g_assert_cmpfloat_with_epsilon(value, expected, 1e-13);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/evaluator/portable", "1", test_kernels);
  g_test_add_data_func("/evaluator/avx2", "0", test_kernels);
  g_test_add_data_func("/evaluator/sine-with-cosine/portable", "1", test_sine_with_cosine);
  g_test_add_data_func("/evaluator/sine-with-cosine/avx2", "0", test_sine_with_cosine);
  g_test_add_func("/evaluator/outputs-that-need-no-work", test_outputs_that_need_no_work);
  g_test_add_func("/evaluator/work-is-shared", test_work_is_shared);
  g_test_add_data_func("/evaluator/products-are-fused/portable", "1", test_products_are_fused);
  g_test_add_data_func("/evaluator/products-are-fused/avx2", "0", test_products_are_fused);
  g_test_add_func("/evaluator/long-program", test_long_program);
  return g_test_run();
}
