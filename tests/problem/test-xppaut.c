#include "problem/xpp.h"
#include "support/fixtures.h"
#include "support/refusals.h"

#include <math.h>
#include <string.h>

static UovoDocument *import(const char *text, GPtrArray *warnings)
{
  g_autoptr(UovoDiagnostic) error = NULL;
  UovoDocument *document = uovo_xpp_import(text, warnings, &error);
  if (!document)
    g_error("%s", uovo_diagnostic_format(error, text));
  return document;
}

static void assert_mathematics(const char *text, const char *expected)
{
  g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
  g_autoptr(UovoDocument) document = import(text, warnings);
  g_assert_cmpstr(uovo_document_mathematics(document), ==, expected);
  g_assert_cmpuint(warnings->len, ==, 0);
}

static void test_statements(void)
{
  assert_mathematics("# A spring\n\" with a note\n\n"
                     "  dV/dT = -K*f(x,T)+\\\ndrag\nX'=v\n"
                     "params k=2,c=.5 unset\nnumber g=1e3\n!w=sqrt(k)\n"
                     "f(u,t)=u*cos(w*t)\ndrag=-c*v # friction\n"
                     "x(0)=3\ninit x=1, v=-2\nb x-x'\nset soft {k=1}\n"
                     "@ t0=1,total=2\ndone\nAnything [1..3] may follow",
                     "# A spring\n# with a note\n\n"
                     "V' = -k*f(X, t) + drag\nX' = V\n"
                     "k = 2\nc = 0.5\nunset = 0\ng = 1000\nw = sqrt(k)\n"
                     "f(u, t) = u*cos(w*t)\ndrag = -c*V\n# bdry x-x'\n# set soft {k=1}\n\n"
                     "V(1) = -2\nX(1) = 1\nt in [1, 3]\n");
}

static void test_names_that_we_would_misread(void)
{
  assert_mathematics("in'=H+period+flr(floor)\nH=in\nperiod=2\np floor=1\nq=t\n"
                     "aux P.E.=in\naux q=q\naux period=1+in\n# a\u2028y'=1",
                     "in_' = h + period_ + floor(floor_)\nh = in_\nperiod_ = 2\nfloor_ = 1\nq = t\n"
                     "P_E = in_\nperiod_aux = 1 + in_\n# a y'=1\n\nin_(0) = 0\nt in [0, 20]\n");
  assert_mathematics(
      "with'=diff(with,t)\ndiff(a,b)=a-b",
      "with_' = diff_f(with_, t)\ndiff_f(a, b) = a - b\n\nwith_(0) = 0\nt in [0, 20]\n");
}

static void test_arrays(void)
{
  assert_mathematics("u0=1\nu[1..2]'=u[j-1]*[j*10]\n%[2..1]\na[j]'=b[j]\nb[j]'=[j]\n%\n"
                     "init u[1..2]=[j],a[j]=5\nb[1..1](0)=7",
                     "u0 = 1\nu1' = u0*10\nu2' = u1*20\na2' = b2\nb2' = 2\na1' = b1\nb1' = 1\n\n"
                     "u1(0) = 1\nu2(0) = 2\na2(0) = 5\nb2(0) = 0\na1(0) = 5\nb1(0) = 7\n"
                     "t in [0, 20]\n");
}

/* The values are those that XPPAUT 6.11 gives. */
static void test_formulas(void)
{
  const struct {
    const char *formula;
    double value;
  } cases[] = {
      {"-2^2", -4},
      {"2^3^2", 64},
      {"2**3**2", 64},
      {"1+1<3", 2},
      {"2*3>4", 0},
      {"-1<0", 0},
      {"1<2^0", 1},
      {"3>2>1", 0},
      {"2 3", 23},
      {"1+0&0", 1},
      {"3*1|0", 1},
      {"0|1+5", 6},
      {"2&3*4", 4},
      {"12/2/3", 2},
      {"not(0)*10", 10},
      {"heav(0)", 1},
      {"sign(0)", 0},
      {"mod(-1,3)", 2},
      {"flr(-1.5)", -2},
      {"LOG(exp(2))", 2},
      {"1.e1+2.", 12},
      {"1-(2-3)", 2},
      {"g(5,2)", 3},
      {"Pi", G_PI},
      {"2*if(1)then(if(0)then(1)else(3))else(4)^2", 18},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf("x'=%s\ng(x,b)=x-B\n", cases[i].formula);
    g_autoptr(UovoDocument) document = import(text, NULL);
    g_autoptr(UovoModel) model = fixture_model(uovo_document_mathematics(document));
    g_autoptr(UovoEvaluator) f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
    g_assert_cmpfloat_with_epsilon(uovo_evaluator_at(f, 0, model->y0)[0], cases[i].value, 1e-14);
  }
}

static UovoRun *solve_decay(const char *options)
{
  g_autofree char *text = g_strconcat("x'=-x\ninit x=1\n", options, NULL);
  g_autoptr(UovoDocument) document = import(text, NULL);
  g_autoptr(UovoModel) model = fixture_model(uovo_document_mathematics(document));
  UovoRunSpec spec;
  g_assert_true(
      uovo_run_spec_read(&spec, uovo_document_group(document, UOVO_GROUP_RUN, 0), model, NULL));
  return uovo_solve(model, &spec, NULL);
}

static void test_methods(void)
{
  const struct {
    const char *options;
    double end;
    double tolerance;
  } cases[] = {
      {"@ total=1,dt=.5,meth=euler", 0.25, 1e-15},
      {"@ total=1,dt=-.5,METHOD=Euler", 2.25, 1e-15},
      {"@ total=1 dt=.5 meth=modeuler", 0.625 * 0.625, 1e-15},
      {"@ total=1,dt=.5,meth=backeul", 4. / 9, 1e-12},
      {"@ total=9,dt=1,dtmin=1e-9\n@ total=1", 0.375, 1e-15},
      {"@ total=1,meth=adams", exp(-1), 1e-6},
      {"@ total=1,meth=y", exp(-1), 1e-6},
      {"@ total=1,meth=5dp,toler=1e-11,atoler=1e-11", exp(-1), 1e-10},
      {"@ total=1,meth=cvode", exp(-1), 1e-6},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoRun) run = solve_decay(cases[i].options);
    g_assert_cmpint(run->status, ==, UOVO_RUN_DONE);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], cases[i].end, cases[i].tolerance);
  }
}

static void test_axes(void)
{
  const char *const cases[][2] = {
      {"xp=y,yplot=k.e,xlo=-2,xhi=3,yhi=4",
       "view = phase\nx = Y\ny = K_E\nx-range = -2, 3\ny-range = -1, 4\n"},
      {"yp=y,yp2=x,nplot=2,xhi=5", "view = solution\nshow = Y, x\nx-range = 0, 5\n"},
      {"axes=3d,xp=x,yp=y,zp=t,xlo=-2", "view = phase\nx = x\ny = Y\nz = t\n\n"},
      {"xp=x,yp=y,fold=x", "view = phase\nx = x\ny = Y\nwrap = x\n"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat("x'=y\nY'=-x\naux K.E=y^2\n@ ", cases[i][0], NULL);
    g_autoptr(UovoDocument) document = import(text, NULL);
    g_autofree char *saved = uovo_document_to_text(document);
    g_autofree char *pane = g_strconcat("[pane 1]\n", cases[i][1], NULL);
    if (!strstr(saved, pane))
      g_error("Expected %s in %s", pane, saved);
  }
}

static void test_warnings(void)
{
  const FixtureRefusal cases[] = {
      {"x''=-x", 1, 1, "reads this as x'"},
      {"dy/dx=1", 1, 1, "by t"},
      {"x'=a\npar a=1/3", 2, 5, "“1/3” is read as 1"},
      {"x'=a\npar a= 2", 2, 5, "reads 0"},
      {"x'=1\np a=1\nx(0)=a", 3, 1, "“a” is read as 0"},
      {"x'=a\npotato a=1", 2, 1, "as “parameters”"},
      {"x'=1\na z=3", 2, 1, "ignores this line"},
      {"x'=1\ndrag\ny'=1", 2, 1, "as “done”"},
      {"x'=1\n# note \\\ny'=1", 2, 1, "next line"},
      {"x'=a\na=b\nb=t", 2, 3, "old value"},
      {"x[1..9]'=2^3^[j]", 1, 1, "(a^b)^c"},
      {"x'=if(t<1+1)then(1)else(0)", 1, 1, "compares before"},
      {"x'=2 3", 1, 4, "drops this space"},
      {"x'=1\n@ total = 2", 2, 1, "without spaces"},
      {"x'=1\n@total=2", 2, 2, "no space follows"},
      {"x'=1\n@ tot=2", 2, 3, "Did you mean “total”?"},
      {"x'=1\n@ total=2*pi", 2, 3, "is read as 2"},
      {"x'=1\n@ total=1,dt=.3", 2, 11, "whole number of steps"},
      {"x'=1\n@ meth=rosen", 2, 3, "as “rk4”"},
      {"x'=1\n@ meth=gear", 2, 3, "radau(3) in its place"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
    g_autoptr(UovoDocument) document = import(cases[i].text, warnings);
    fixture_assert_message(&cases[i], warnings->len ? warnings->pdata[0] : NULL);
    g_assert_cmpuint(warnings->len, ==, 1);
  }
}

static void test_refusals(void)
{
  g_autofree char *brackets = g_strnfill(100000, '(');
  g_autofree char *deep = g_strconcat("x'=", brackets, NULL);
  const FixtureRefusal cases[] = {
      {"x'=u\nu=delay(x,1)", 2, 3, "delays"},
      {"x'=w\nwiener w", 2, 1, "noise"},
      {"x'=ran(1)", 1, 4, "noise"},
      {"x'=u\nu(t)=int{u}", 2, 6, "integral equations"},
      {"x'=1\nglobal 1 x {x=0}", 2, 1, "events"},
      {"x'=1\ntable f a.tab", 2, 1, "tables"},
      {"x'=1\n0=x", 2, 1, "algebraic"},
      {"x(t+1)=x", 1, 1, "discrete maps"},
      {"x'=1\n@ meth=discrete", 2, 3, "discrete maps"},
      {"x'=1\n@ meth=dopri5", 2, 3, "for a discrete map"},
      {"#include other.ode\nx'=1", 1, 1, "included files"},
      {"x'=1 + gama\np gamma=1", 1, 8, "Did you mean “gamma”?"},
      {"x'=e", 1, 4, "not defined"},
      {"x'=z\naux z=1", 1, 4, "aux column"},
      {"x'=1\np X=1", 2, 3, "on line 1"},
      {"x'=1\ninit y=1", 2, 6, "no equation"},
      {"x'=a\npar a = 2", 2, 7, "without spaces"},
      {"x'=2*-3", 1, 6, "brackets"},
      {"x'=2pi", 1, 5, "out of place"},
      {"x'=if(t)then(1)", 1, 15, "else"},
      {"x'=max(1)", 1, 7, "takes 2 arguments"},
      {"\nx'=f(1)\nf(u)=f(u)", 3, 1, "in terms of itself"},
      {"x'=1\n@ dt=0", 2, 3, "zero"},
      {"%[1..2]\nx[j]'=1", 1, 1, "never closed"},
      {"x[1..1001]'=1", 1, 1, "1000 states"},
      {"a[1..999999999]=1", 1, 1, "4 MB"},
      {deep, 1, 205, "nested"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoDiagnostic) error = NULL;
    g_assert_null(uovo_xpp_import(cases[i].text, NULL, &error));
    fixture_assert_message(&cases[i], error);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/xppaut/statements", test_statements);
  g_test_add_func("/xppaut/names-that-we-would-misread", test_names_that_we_would_misread);
  g_test_add_func("/xppaut/arrays", test_arrays);
  g_test_add_func("/xppaut/formulas", test_formulas);
  g_test_add_func("/xppaut/methods", test_methods);
  g_test_add_func("/xppaut/axes", test_axes);
  g_test_add_func("/xppaut/warnings", test_warnings);
  g_test_add_func("/xppaut/refusals", test_refusals);
  return g_test_run();
}
