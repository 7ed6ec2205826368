/* Bad and ambiguous text gets a message with its cause and its place. */
#include "support/refusals.h"

static void test_refusals(gconstpointer data)
{
  for (const FixtureRefusal *refusal = data; refusal->text; refusal++) {
    g_autoptr(UovoDiagnostic) error = fixture_fault(refusal->text);
    fixture_assert_message(refusal, error);
  }
}

static const FixtureRefusal ambiguous[] = {
    {"x' = 1/2x", 1, 6, "two ways"},
    {"x' = x/2(1 - x)", 1, 6, "two ways"},
    {"x' = e^2t", 1, 7, "exponent"},
    {"x' = cos 2t", 1, 6, "brackets"},
    {"x' = cos 2*t", 1, 6, "brackets"},
    {"x' = sin^-1(x)", 1, 6, "inverse"},
    {"x' = 1½", 1, 7, "sum or a product"},
    {"x' = 1 ½", 1, 8, "sum or a product"},
    {"x' = x(t - 1)", 1, 6, "Delays"},
    {"x' = x(1) + 1", 1, 6, "one point"},
    {"x' = f(x)\nf = x^2", 1, 6, "without arguments"},
    {"x' = k(t)\nk = 2", 1, 6, "without arguments"},
    {"y[n+1] = a[n]*y[n]\na = 2", 1, 10, "without arguments"},
    {"y[n+1] = y[n] + d[n]\nd = n^2", 1, 17, "without arguments"},
    {"y[n+1] = y[n] + d(n)\nd = n^2", 1, 17, "without arguments"},
    {"y[n+1] = 2y[n]\nz = 5y\nz(0) = 1", 3, 1, "without arguments"},
    {"y[n+1] = 2y[n]\nz = y[n+1] - y[n]", 2, 5, "Delays"},
    {"x'' = -V'(x)\nV(x) = x^2 - 1/r\nr = hypot(1, x)", 1, 8, "follow its argument"},
    {"x' = 1\nz' = E'(t)\nE(t) = x(t)^2", 2, 6, "follow its argument"},
    {"x' = f^2(x)\nf(x) = x + 1", 1, 6, "power after the bracket"},
    {"x'' = 1\nx²(0) = 1", 2, 1, "power after the bracket"},
    {"x' = 2t   (3.1)", 1, 11, "equation's number"},
    {"x' = 1 000", 1, 8, "operator is missing"},
    {"H(p, q) = p^2 + q^4", 1, 3, "momentum of “q”"},
    {"H(x, px, y, py) = px*py", 1, 6, "momentum of “x”"},
    {"x' = 1\ny0 = [0, 1]", 2, 1, "no vectors"},
    {0},
};

static const FixtureRefusal decimal_commas[] = {
    {"a = 0,5", 1, 5, "0.5"},
    {"x' = 0,25*x", 1, 6, "0.25"},
    {"x' = sin(1,5*x)", 1, 10, "1.5"},
    {"x' = max(x, 0,5)", 1, 13, "0.5"},
    {"x' = heaviside(t - 0,5)", 1, 20, "0.5"},
    {"x' = (1 + 2,5)", 1, 11, "2.5"},
    {"x' = 1\nx(0) = 0,5", 2, 8, "0.5"},
    {"x' = 1\nx(0) = 0\nt in [0; 2,5]", 3, 10, "2.5"},
    {0},
};

static const FixtureRefusal misspellings[] = {
    {"x' = -alpah*x\nalpha = 1", 1, 7, "Did you mean “alpha”?"},
    {"x' = -X", 1, 7, "Did you mean “x”?"},
    {"x' = sqr(x)", 1, 6, "Did you mean “sqrt”?"},
    {"x' = kx\nk = 1", 1, 6, "Did you mean “k*x”?"},
    {"x' = x2", 1, 6, "Did you mean “x^2”?"},
    {"x' = sinx", 1, 6, "Did you mean “sin(x)”?"},
    {"x' = μ\nmu = 1", 1, 6, "Did you mean “mu”?"},
    {"x' = k₁\nk_1 = 1", 1, 6, "Did you mean “k_1”?"},
    {"x' = 1\nX(0) = 1", 2, 1, "Did you mean “x”?"},
    {"x' = 1\nexatc x = t", 2, 1, "Did you mean “exact”?"},
    {"x' = 1\nperoid 2", 2, 1, "Did you mean “period”?"},
    {"y' = x", 1, 6, "x in [0, 1]"},
    {0},
};

static const FixtureRefusal conditions[] = {
    {"x' = 1", 1, 1, "give a value for x(0)"},
    {"x' = y\ny'' = x\nx(2) = y(2) = 0", 2, 1, "give a value for y'(2)"},
    {"y''' = 1\ny(0) = 0\ny(1) = 0", 1, 1, "give a value for y'(0)"},
    {"y' = 1\ny(0) = 0\ny(1) = 0", 3, 1, "y(1) is one too many"},
    {"y' = y\ny(0) = 0\ny'(0) = 0", 3, 1, "y'(0) is one too many"},
    {"y'' = 1\ny(0) = 0\ny(0) = 1", 3, 1, "y(0) already has"},
    {"x' = y\nx(0) = 0\ny(0) = 0", 3, 1, "“y” has a condition but no equation"},
    {"y'' = 1\ny(0) = 0\ny(1) = 0\nt in [0, 3]", 3, 1, "not at 1"},
    {"y' = 1\ny(0)^2 = 4", 2, 1, "must be linear"},
    {"y' = 1\ny(0) = log(0)", 2, 1, "finite"},
    {"y' = 1\ny(1) = 0\nt in [1, 1]", 3, 10, "empty"},
    {"y[n+1] = y[n]\ny[0] = 1\ny[1] = 1", 3, 1, "one too many"},
    {0},
};

static const FixtureRefusal statements[] = {
    {"", 1, 1, "no equation"},
    {"x' = 1\nx' = 2", 2, 1, "already has an equation"},
    {"x' + y' = 1", 1, 6, "“y” has no equation"},
    {"x'^2 = x", 1, 1, "linear in its highest"},
    {"x' = 1\na = 1\na = 2", 3, 1, "on line 2"},
    {"x' = a\na = b\nb = a", 3, 5, "in terms of itself"},
    {"x' = f(x)\nf(u) = f(u - 1)", 2, 8, "in terms of itself"},
    {"x' = f(x, 1)\nf(u) = u", 1, 6, "takes 1 argument"},
    {"H(q, p, r) = q", 1, 1, "as many momenta"},
    {"dx/dt = 1\ndy/dz = 1", 2, 1, "by “z”"},
    {"x' = 1\nx(0) = 0\nexact x = x", 3, 11, "not on the states"},
    {"x' = 1\nx(0) = 0\nperiod -1", 3, 8, "positive"},
    {"x' = 1\na = 1 in [2, 0]", 2, 1, "smaller"},
    {"y[n+1] = y[n]^2\ny[0] = 1", 1, 10, "linear"},
    {0},
};

/* Columns count characters, and an unfinished line is not blamed on the next. */
static const FixtureRefusal syntax[] = {
    {"θ′ = −θ² + $", 1, 12, "LaTeX"},
    {"x' = (x + 1\nx(0) = 1", 1, 6, "never closed"},
    {"x' = x +\nx(0) = 1", 1, 8, "missing after “+”"},
    {"x' = x)\r\n", 1, 7, "to close"},
    {"# one\r\n\r\nx' = \x01", 3, 6, "U+0001"},
    {"x' = 1e999", 1, 6, "too large"},
    {"x' = 1\nt = 0:0.1:1", 2, 6, "t in [0, 10]"},
    {"y'' = sin(y)'", 1, 7, "what this prime applies to"},
    {"y'' = y²'", 1, 8, "what this prime applies to"},
    {"y' = (t*y)'' + 1", 1, 6, "Write this derivative out"},
    {"(k*y')' = 0\nk = if(t < 1/2, 1, 3)", 1, 1, "may jump"},
    {"x' = \xff", 1, 1, "UTF-8"},
    {0},
};

static void test_slider_is_offered(void)
{
  g_autoptr(UovoDiagnostic) name = fixture_fault("x' = rate*x\nx(0) = 1");
  g_assert_cmpstr(name->undefined_name, ==, "rate");
  g_assert_cmpint(name->place.column, ==, 6);
  g_assert_cmpint(name->place.end_column, ==, 10);
  g_autoptr(UovoDiagnostic) shadowed = fixture_fault("x' = -gamma*x\nx(0) = 1");
  g_assert_cmpstr(shadowed->undefined_name, ==, "gamma");
  g_autoptr(UovoDiagnostic) function = fixture_fault("x' = sinn(x)\nx(0) = 1");
  g_assert_null(function->undefined_name);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/messages/ambiguous", ambiguous, test_refusals);
  g_test_add_data_func("/messages/decimal-commas", decimal_commas, test_refusals);
  g_test_add_data_func("/messages/misspellings", misspellings, test_refusals);
  g_test_add_data_func("/messages/conditions", conditions, test_refusals);
  g_test_add_data_func("/messages/statements", statements, test_refusals);
  g_test_add_data_func("/messages/syntax", syntax, test_refusals);
  g_test_add_func("/messages/slider-is-offered", test_slider_is_offered);
  return g_test_run();
}
