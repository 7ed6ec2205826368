#include "solve/methods.h"
#include "solve/multistep/block.h"
#include "solve/multistep/rows.h"

#include <math.h>

static UovoMethodSpec parse(const char *text)
{
  g_autoptr(GError) error = NULL;
  UovoMethodSpec spec;

  uovo_method_spec_parse(&spec, text, &error);
  g_assert_no_error(error);
  return spec;
}

static void for_each_member(UovoMethodFamily family, void (*check)(const UovoMethodSpec *spec))
{
  const UovoMethod *method;

  for (size_t i = 0; (method = uovo_method_at(i)) != NULL; i++) {
    const UovoMethodArgument *k = &method->arguments[0];
    UovoMethodSpec spec = {.method = method, .arguments = {k->min}};
    for (; method->family == family && spec.arguments[0] <= k->max;
         spec.arguments[0] += MAX(k->stride, 1))
      check(&spec);
  }
}

/* First, main and last rows on twelve equal steps, as exact rational arithmetic gives them. */
static void test_coefficients(void)
{
  static const double t[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  static const struct {
    const char *method;
    size_t interval;
    double denominator;
    double alpha[6];
    double beta[6];
  } cases[] = {
      {"gbdf(4)", 1, 12, {-3, -10, 18, -6, 1}, {0, 12, 0, 0, 0}},
      {"gbdf(4)", 6, 12, {-1, 6, -18, 10, 3}, {0, 0, 0, 12, 0}},
      {"gbdf(4)", 12, 12, {3, -16, 36, -48, 25}, {0, 0, 0, 0, 12}},
      {"gam(4)", 1, 720, {-720, 720, 0, 0, 0}, {251, 646, -264, 106, -19}},
      {"gam(4)", 6, 720, {0, -720, 720, 0, 0}, {-19, 346, 456, -74, 11}},
      {"gam(4)", 12, 720, {0, 0, 0, -720, 720}, {-19, 106, -264, 646, 251}},
      {"etr2(3)", 1, 24, {-17, 9, 9, -1}, {6, 18, 0, 0}},
      {"etr2(3)", 6, 12, {-1, -9, 9, 1}, {0, 6, 6, 0}},
      {"etr2(3)", 12, 24, {1, -9, -9, 17}, {0, 0, 18, 6}},
      {"tom(3)", 1, 360, {-197, -25, 300, -100, 25, -3}, {60, 300, 0, 0, 0, 0}},
      {"tom(3)", 6, 60, {-11, -27, 27, 11}, {3, 27, 27, 3}},
      {"tom(3)", 12, 360, {3, -25, 100, -300, 25, 197}, {0, 0, 0, 0, 300, 60}},
      {"tom(5)", 6, 7560, {-137, -1625, -2000, 2000, 1625, 137}, {30, 750, 3000, 3000, 750, 30}},
  };

  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    UovoMethodSpec spec = parse(cases[i].method);
    UovoRow row;
    spec.method->multistep->row(&spec, t, 12, cases[i].interval, &row);
    for (size_t l = 0; l <= row.k; l++) {
      g_assert_cmpfloat_with_epsilon(row.alpha[l], cases[i].alpha[l] / cases[i].denominator, 1e-14);
      g_assert_cmpfloat_with_epsilon(row.beta[l], cases[i].beta[l] / cases[i].denominator, 1e-14);
    }
  }
}

/* The middle row on the mesh 0, 1, 3, 7/2, as exact rational arithmetic gives it. */
static void test_uneven_coefficients(void)
{
  static const double t[] = {0, 1, 3, 3.5};
  static const struct {
    const char *method;
    double alpha[4];
    double beta[4];
  } cases[] = {
      {"gbdf(3)", {4.0 / 21, -3.0 / 5, -7.0 / 3, 96.0 / 35}, {0, 0, 1, 0}},
      {"gam(3)", {0, -1, 1, 0}, {-2.0 / 21, 17.0 / 30, 5.0 / 6, -32.0 / 105}},
      {"etr2(3)", {-5.0 / 21, -3.0 / 10, -5.0 / 6, 48.0 / 35}, {0, 3.0 / 8, 5.0 / 8, 0}},
      {"tom(3)",
       {-6800.0 / 24591, 441.0 / 5855, -8575.0 / 3513, 108288.0 / 40985},
       {50.0 / 1171, 441.0 / 2342, 1225.0 / 2342, 288.0 / 1171}},
  };

  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    UovoMethodSpec spec = parse(cases[i].method);
    UovoRow row;
    spec.method->multistep->row(&spec, t, 3, 2, &row);
    for (size_t l = 0; l < 4; l++) {
      g_assert_cmpfloat_with_epsilon(row.alpha[l], cases[i].alpha[l], 1e-15);
      g_assert_cmpfloat_with_epsilon(row.beta[l], cases[i].beta[l], 1e-15);
    }
  }
}

/* What ((t - middle) / h)^degree leaves in the row, beside the size of its terms. */
static double relative_defect(const UovoRow *row, const double *t, size_t i, int degree)
{
  double middle = (t[row->first] + t[row->first + row->k]) / 2;
  double sum = 0;
  double size = 0;

  for (size_t l = 0; l <= row->k; l++) {
    double x = (t[row->first + l] - middle) / (t[i] - t[i - 1]);
    double value = row->alpha[l] * pow(x, degree);
    double slope = degree == 0 ? 0 : row->beta[l] * degree * pow(x, degree - 1);
    sum += value - slope;
    size += fabs(value) + fabs(slope);
  }
  return fabs(sum) / size;
}

static void check_exactness(const UovoMethodSpec *spec)
{
  enum {
    N = 20
  };
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  double t[N + 1] = {5};

  for (int direction = -1; direction <= 1; direction += 2) {
    for (size_t i = 1; i <= N; i++)
      t[i] = t[i - 1] + direction * g_rand_double_range(random, 0.5, 1.5);
    for (size_t i = 1; i <= N; i++) {
      UovoRow row;
      spec->method->multistep->row(spec, t, N, i, &row);
      g_assert_true(row.first < i && i <= row.first + row.k && row.first + row.k <= N);
      for (int degree = 0; degree <= uovo_method_spec_order(spec); degree++)
        g_assert_cmpfloat(relative_defect(&row, t, i, degree), <, 1e-11);
    }
  }
}

static void test_every_row_has_the_order(void)
{
  static const char *const formulas[] = {
      "lmm(-1, 0, 1; 0, 2, 0; 1)",
      "lmm(-1, 1; 1, 0)",
      "lmm(-1, 0, 1; 1/3, 4/3, 1/3; 1)",
      "lmm(-11, -27, 27, 11; 3, 27, 27, 3; 2)",
  };

  for_each_member(UOVO_FAMILY_BOUNDARY_VALUE, check_exactness);
  for_each_member(UOVO_FAMILY_MULTISTEP, check_exactness);
  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++) {
    UovoMethodSpec spec = parse(formulas[i]);
    check_exactness(&spec);
  }
}

static bool block_is_a_stable(const UovoMethodSpec *spec, size_t setting, size_t n_intervals)
{
  UovoBlockShape shape = uovo_block_shape(spec, setting);
  UovoStabilityFunction function;

  g_assert_true(uovo_block_stability_function(spec, &shape, n_intervals, &function));
  return uovo_stability_function_is_bounded(&function, G_PI_2);
}

/* A run's last block may have any of these sizes. */
static void check_default_blocks(const UovoMethodSpec *spec)
{
  UovoBlockShape shape = uovo_block_shape(spec, 0);

  for (size_t n = 1; n < shape.intervals + shape.least; n++)
    if (!block_is_a_stable(spec, 0, n))
      g_error("%s(%d) is not A-stable in %zu intervals", spec->method->name, spec->arguments[0], n);
}

static void test_default_blocks_are_a_stable(void)
{
  for_each_member(UOVO_FAMILY_BOUNDARY_VALUE, check_default_blocks);
}

/* These thresholds have been confirmed in exact arithmetic. */
static void test_thresholds_of_equal_steps(void)
{
  static const struct {
    const char *method;
    size_t first_stable;
  } cases[] = {{"gbdf(3)", 7}, {"gbdf(4)", 19}, {"gam(8)", 13}};

  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    UovoMethodSpec spec = parse(cases[i].method);
    size_t n = cases[i].first_stable;
    g_assert_false(block_is_a_stable(&spec, n - 1, n - 1));
    g_assert_true(block_is_a_stable(&spec, n, n));
  }
  UovoMethodSpec gbdf6 = parse("gbdf(6)");
  g_assert_false(block_is_a_stable(&gbdf6, 30, 30));
}

static void test_lmm_text(void)
{
  static const char *const bad[] = {
      "lmm(1; 1)",
      "lmm(-1, 1)",
      "lmm(-1, 1; 1, 0, 0)",
      "lmm(-1, 1; 1, 0; 0)",
      "lmm(-1, 1; 1, 0; 2)",
      "lmm(-1, 1; 1, x; 1)",
      "lmm(0, 0; 1, 1)",
      "lmm(-1, 0; 1, 0)",
      "lmm(-1, 1; 1/0, 0)",
      "lmm(-1, 1; 1, 0;)",
      "lmm(;;)",
  };
  UovoMethodSpec spec = parse("lmm(-1,0,1;1/3,4/3,1/3)");
  g_autofree char *text = uovo_method_spec_to_text(&spec);

  g_assert_cmpstr(text, ==, "lmm(-1, 0, 1; 1/3, 4/3, 1/3; 2)");
  g_assert_cmpint(uovo_method_spec_order(&spec), ==, 4);
  for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(uovo_method_spec_parse(&spec, bad[i], &error));
    g_assert_nonnull(error);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/rows/coefficients", test_coefficients);
  g_test_add_func("/rows/uneven-coefficients", test_uneven_coefficients);
  g_test_add_func("/rows/order", test_every_row_has_the_order);
  g_test_add_func("/rows/default-blocks", test_default_blocks_are_a_stable);
  g_test_add_func("/rows/thresholds", test_thresholds_of_equal_steps);
  g_test_add_func("/rows/lmm-text", test_lmm_text);
  return g_test_run();
}
