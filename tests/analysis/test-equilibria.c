#include "config.h"

#include "analysis/equilibria.h"
#include "support/fixtures.h"

#include <math.h>

static GArray *find(const char *equations, UovoStateBox box)
{
  g_autofree char *text = g_strconcat(equations, "\nx(0) = 0\ny(0) = 0\n", NULL);
  g_autoptr(UovoModel) model = fixture_model(text);
  return uovo_equilibria_find(model, &box);
}

static const UovoEquilibrium *expect(const GArray *found, double x, double y,
                                     UovoEquilibriumType type)
{
  for (guint i = 0; i < found->len; i++) {
    const UovoEquilibrium *equilibrium = &g_array_index(found, UovoEquilibrium, i);
    if (hypot(equilibrium->y[0] - x, equilibrium->y[1] - y) < 1e-6) {
      g_assert_cmpint(equilibrium->type, ==, type);
      return equilibrium;
    }
  }
  g_error("There is no equilibrium at (%g, %g)", x, y);
}

static void test_competing_species(void)
{
  g_autoptr(GArray) found =
      find("x' = x*(2 - x - y)\ny' = y*(y - 1)", (UovoStateBox){{-1, -1}, {3, 2}});
  g_assert_cmpuint(found->len, ==, 4);
  expect(found, 0, 1, UOVO_EQUILIBRIUM_UNSTABLE_NODE);
  expect(found, 1, 1, UOVO_EQUILIBRIUM_SADDLE);
  expect(found, 2, 0, UOVO_EQUILIBRIUM_STABLE_NODE);
  const UovoEquilibrium *origin = expect(found, 0, 0, UOVO_EQUILIBRIUM_SADDLE);
  g_assert_cmpfloat_with_epsilon(origin->real[0], 2, 1e-12);
  g_assert_cmpfloat_with_epsilon(origin->real[1], -1, 1e-12);
}

static void test_every_type_at_the_origin(void)
{
  static const struct {
    const char *equations;
    UovoEquilibriumType type;
  } cases[] = {
      {"x' = y\ny' = -2500*x", UOVO_EQUILIBRIUM_CENTRE},
      {"x' = y\ny' = -x - 1e-6*y", UOVO_EQUILIBRIUM_STABLE_SPIRAL},
      {"x' = y\ny' = (1 - x^2)*y - x", UOVO_EQUILIBRIUM_UNSTABLE_SPIRAL},
      {"x' = y\ny' = -x - 2*y", UOVO_EQUILIBRIUM_STABLE_NODE},
      {"x' = -1e-4*x\ny' = -1e5*y", UOVO_EQUILIBRIUM_STABLE_NODE},
      {"x' = x^2\ny' = -y", UOVO_EQUILIBRIUM_DEGENERATE},
      {"x' = y\ny' = -x^3", UOVO_EQUILIBRIUM_DEGENERATE},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].equations);
    g_autoptr(GArray) found = find(cases[i].equations, (UovoStateBox){{-1, -2}, {3, 1}});
    g_assert_cmpuint(found->len, ==, 1);
    expect(found, 0, 0, cases[i].type);
  }
}

static void test_near_misses_are_none(void)
{
  g_autoptr(GArray) ghost = find("x' = x^2 + 1e-4\ny' = -y", (UovoStateBox){{-1, -1}, {1, 1}});
  g_autoptr(GArray) pole = find("x' = 1/(x - 0.5)\ny' = -y", (UovoStateBox){{-1, -1}, {1, 1}});
  g_assert_cmpuint(ghost->len + pole->len, ==, 0);
}

/* The eigenvalues at the origin are (-11 ± sqrt(1201))/2 and -8/3. */
static void test_lorenz(void)
{
  g_autoptr(GArray) found = find("x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nz(0) = 0",
                                 (UovoStateBox){{-20, -30, -1}, {20, 30, 50}});
  g_assert_cmpuint(found->len, ==, 3);
  expect(found, sqrt(72), sqrt(72), UOVO_EQUILIBRIUM_SPIRAL_SADDLE);
  expect(found, -sqrt(72), -sqrt(72), UOVO_EQUILIBRIUM_SPIRAL_SADDLE);
  const UovoEquilibrium *origin = expect(found, 0, 0, UOVO_EQUILIBRIUM_SADDLE);
  g_assert_cmpfloat_with_epsilon(origin->real[0], (sqrt(1201) - 11) / 2, 1e-10);
  g_assert_cmpfloat_with_epsilon(origin->real[1], -8.0 / 3, 1e-10);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/equilibria/competing-species", test_competing_species);
  g_test_add_func("/equilibria/every-type-at-the-origin", test_every_type_at_the_origin);
  g_test_add_func("/equilibria/near-misses-are-none", test_near_misses_are_none);
  g_test_add_func("/equilibria/lorenz", test_lorenz);
  return g_test_run();
}
