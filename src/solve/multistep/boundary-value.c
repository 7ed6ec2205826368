/* The families of boundary value methods. */
#include "config.h"

#include "solve/methods.h"
#include "solve/multistep/block-stepper.h"
#include "solve/multistep/rows.h"

#include <glib/gi18n-lib.h>

static size_t steps_of(const UovoMethodSpec *spec)
{
  return (size_t)spec->arguments[0];
}

/* The split of all families but GBDF. */
static size_t middle_of(size_t k)
{
  return (k + 1) / 2;
}

static int order_k_plus_one(const UovoMethodSpec *spec)
{
  return spec->arguments[0] + 1;
}

static void gbdf_formula(const UovoMethodSpec *spec, UovoRow *row, size_t *k1)
{
  *k1 = steps_of(spec) / 2 + 1;
  UovoStencil stencil = uovo_stencil_equal(steps_of(spec), *k1);
  uovo_row_backward(&stencil, row);
}

static void gbdf_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i, UovoRow *row)
{
  size_t k = steps_of(spec);
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, k, k / 2 + 1);
  uovo_row_backward(&stencil, row);
}

static int gbdf_order(const UovoMethodSpec *spec)
{
  return spec->arguments[0];
}

static void gam_formula(const UovoMethodSpec *spec, UovoRow *row, size_t *k1)
{
  *k1 = middle_of(steps_of(spec));
  UovoStencil stencil = uovo_stencil_equal(steps_of(spec), *k1);
  uovo_row_adams(&stencil, stencil.k + 1, row);
}

static void gam_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i, UovoRow *row)
{
  size_t k = steps_of(spec);
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, k, middle_of(k));
  uovo_row_adams(&stencil, k + 1, row);
}

static void etr2_formula(const UovoMethodSpec *spec, UovoRow *row, size_t *k1)
{
  *k1 = middle_of(steps_of(spec));
  UovoStencil stencil = uovo_stencil_equal(steps_of(spec), *k1);
  uovo_row_etr2(&stencil, row);
}

static void etr2_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i, UovoRow *row)
{
  size_t k = steps_of(spec);
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, k, middle_of(k));
  uovo_row_etr2(&stencil, row);
}

static void tom_formula(const UovoMethodSpec *spec, UovoRow *row, size_t *k1)
{
  *k1 = middle_of(steps_of(spec));
  UovoStencil stencil = uovo_stencil_equal(steps_of(spec), *k1);
  uovo_row_tom(&stencil, row);
}

static size_t tom_min_intervals(const UovoMethodSpec *spec)
{
  return 2 * steps_of(spec) - 1;
}

/* Shifted, a TOM row would repeat the main one, so the ends take ETR2 rows of the same order. */
static void tom_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i, UovoRow *row)
{
  size_t k = steps_of(spec);
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, k, middle_of(k));

  if (stencil.j == middle_of(k)) {
    uovo_row_tom(&stencil, row);
  } else {
    stencil = uovo_stencil_on_mesh(t, n, i, 2 * k - 1, k);
    uovo_row_etr2(&stencil, row);
  }
}

static int tom_order(const UovoMethodSpec *spec)
{
  return 2 * spec->arguments[0];
}

static const UovoMultistep gbdf_rows = {gbdf_formula, steps_of, gbdf_row};
static const UovoMultistep gam_rows = {gam_formula, steps_of, gam_row};
static const UovoMultistep etr2_rows = {etr2_formula, steps_of, etr2_row};
static const UovoMultistep tom_rows = {tom_formula, tom_min_intervals, tom_row};

const UovoMethod uovo_method_gbdf = {
    .name = "gbdf",
    .label = N_("GBDF"),
    .help = N_("Generalised backward differentiation formula of order k; damps stiff components"),
    .family = UOVO_FAMILY_BOUNDARY_VALUE,
    .flags = UOVO_METHOD_BLOCKS,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 1, 4}},
    .order = gbdf_order,
    .multistep = &gbdf_rows,
    .stepper_new = uovo_block_stepper_new,
};

const UovoMethod uovo_method_gam = {
    .name = "gam",
    .label = N_("GAM"),
    .help = N_("Generalised Adams method of order k + 1; symmetric for odd k"),
    .family = UOVO_FAMILY_BOUNDARY_VALUE,
    .flags = UOVO_METHOD_BLOCKS,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 1, 4}},
    .order = order_k_plus_one,
    .multistep = &gam_rows,
    .stepper_new = uovo_block_stepper_new,
};

const UovoMethod uovo_method_etr = {
    .name = "etr",
    .label = N_("ETR"),
    .help = N_("Extended trapezoidal rule of order k + 1; symmetric"),
    .family = UOVO_FAMILY_BOUNDARY_VALUE,
    .flags = UOVO_METHOD_BLOCKS,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 2, 3}},
    .order = order_k_plus_one,
    .multistep = &gam_rows,
    .stepper_new = uovo_block_stepper_new,
};

const UovoMethod uovo_method_etr2 = {
    .name = "etr2",
    .label = N_("ETR2"),
    .help = N_("Extended trapezoidal rule of the second kind, of order k + 1; symmetric"),
    .family = UOVO_FAMILY_BOUNDARY_VALUE,
    .flags = UOVO_METHOD_BLOCKS,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 2, 3}},
    .order = order_k_plus_one,
    .multistep = &etr2_rows,
    .stepper_new = uovo_block_stepper_new,
};

const UovoMethod uovo_method_tom = {
    .name = "tom",
    .label = N_("TOM"),
    .help = N_("Top order method: order 2k, the highest that k steps allow; symmetric"),
    .family = UOVO_FAMILY_BOUNDARY_VALUE,
    .flags = UOVO_METHOD_BLOCKS,
    .arguments = {{"k", N_("Steps of the formula"), 1, 7, 2, 3}},
    .order = tom_order,
    .multistep = &tom_rows,
    .stepper_new = uovo_block_stepper_new,
};
