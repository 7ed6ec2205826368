/* What the built-in lessons claim, step by step. Change a lesson's words and its test together. */
#include "analysis/blob.h"
#include "analysis/conditioning.h"
#include "analysis/method-card.h"
#include "analysis/stability.h"
#include "problem/examples.h"
#include "problem/lesson.h"
#include "support/fixtures.h"
#include "support/scenes.h"

#include <math.h>

static const double round_off = 1e-14;

#define ASSERT_NEAR(value, truth, share) g_assert_cmpfloat(fabs((value) / (truth)-1), <, share)

/* Steps count from 1, as the window shows them. */
static UovoScene *solve_step(const char *lesson, size_t step)
{
  g_autoptr(UovoDocument) document = uovo_example_open(lesson);
  uovo_lesson_apply(document, step - 1);
  g_autofree char *text = uovo_document_to_text(document);
  UovoScene *scene = fixture_scene(text);
  for (size_t i = 0; i < scene->n_runs; i++)
    g_assert_cmpint(scene->runs[i].run->status, ==, UOVO_RUN_DONE);
  return scene;
}

static const UovoRun *run_of(const UovoScene *scene, size_t run)
{
  g_assert_cmpuint(run, <, scene->n_runs);
  return scene->runs[run].run;
}

static double drift(const UovoScene *scene, size_t run, size_t invariant)
{
  return run_of(scene, run)->drift[invariant];
}

/* H at time @t, less H at the start. */
static double energy_change(const UovoRun *run, double t)
{
  g_autoptr(UovoEvaluator) energy = uovo_model_evaluator(run->model, UOVO_FUNCTION_INVARIANTS, 1);
  double y[4];
  g_assert_true(uovo_trajectory_at(run->trajectory, t, y));
  double start = uovo_evaluator_at(energy, run->model->t0, run->model->y0)[0];
  return uovo_evaluator_at(energy, t, y)[0] - start;
}

static double term_error(const UovoScene *scene, size_t run, size_t n, double truth)
{
  return fabs(uovo_trajectory_y(run_of(scene, run)->trajectory, n)[0] / truth - 1);
}

static double halving_error(const UovoScene *scene, size_t run, size_t n)
{
  return term_error(scene, run, n, ldexp(sqrt(3), -(int)n));
}

/* The slope of the error against h, from the run's method on 40, 80 and 160 steps. */
static double observed_order(const UovoScene *scene, size_t run, double until)
{
  g_autoptr(UovoModel) model = uovo_model_until(scene->model, until);
  UovoRunSpec spec = scene->runs[run].spec;
  spec.h = 0;
  double ends[3];
  for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
    spec.steps = (size_t)40 << i;
    g_autoptr(UovoRun) result = uovo_solve(model, &spec, NULL);
    ends[i] = uovo_model_has_exact(model) ? result->error : fixture_end(result)[0];
  }
  return log2(fabs((ends[0] - ends[1]) / (ends[1] - ends[2])));
}

static void test_miller(void)
{
  g_autoptr(UovoScene) harmless = solve_step("lesson-miller", 1);
  g_assert_cmpfloat(halving_error(harmless, 0, 5), <, 1e-5);

  g_autoptr(UovoScene) hidden = solve_step("lesson-miller", 2);
  ASSERT_NEAR(halving_error(hidden, 0, 9) / halving_error(hidden, 0, 8), 200, 0.01);
  g_assert_cmpfloat(halving_error(hidden, 0, 10), >, 1000);

  g_autoptr(UovoScene) both_ends = solve_step("lesson-miller", 3);
  g_assert_cmpfloat(term_error(both_ends, 1, 9, 0.003366), <, 1e-4);
  ASSERT_NEAR(halving_error(both_ends, 1, 9) / halving_error(both_ends, 1, 8), 200, 0.01);

  g_autoptr(UovoScene) far_end = solve_step("lesson-miller", 4);
  for (size_t n = 0; n <= 10; n++)
    g_assert_cmpfloat(halving_error(far_end, 0, n), <, 1e-14);

  g_autoptr(UovoScene) bessel = solve_step("lesson-miller", 5);
  for (int n = 0; n <= 30; n++) {
    g_assert_cmpfloat(term_error(bessel, 1, n, jn(n, 5)), <, 1e-13);
    if (n < 5)
      g_assert_cmpfloat(term_error(bessel, 0, n, jn(n, 5)), <, 1e-13);
  }
  g_assert_cmpfloat(term_error(bessel, 0, 20, jn(20, 5)), >, 1);
}

static UovoTruth is_a_stable(const UovoScene *scene, size_t run)
{
  g_autoptr(UovoMethodCard) card = uovo_method_card_new(&scene->runs[run].spec.method);
  return card->a_stable;
}

static size_t count_roots_outside(const UovoScene *scene, size_t run, double complex q)
{
  UovoStability stability;
  g_assert_true(uovo_stability_init(&stability, &scene->runs[run].spec.method));
  double complex roots[UOVO_MAX_USER_STAGES];
  uovo_stability_roots(&stability, q, false, roots);
  size_t count = 0;
  for (size_t i = 0; i < stability.k; i++)
    count += cabs(roots[i]) > 1;
  return count;
}

static void test_dahlquist(void)
{
  const double complex q = 0.05 * CMPLX(-1, 30);
  g_autoptr(UovoScene) stable = solve_step("lesson-dahlquist", 1);
  g_assert_cmpint(is_a_stable(stable, 0), ==, UOVO_TRUTH_YES);
  g_assert_cmpfloat(run_of(stable, 0)->error, <, 0.02);

  g_autoptr(UovoScene) barrier = solve_step("lesson-dahlquist", 2);
  g_assert_cmpint(is_a_stable(barrier, 0), ==, UOVO_TRUTH_NO);
  g_assert_cmpfloat(run_of(barrier, 0)->error, >, 1);

  g_autoptr(UovoScene) roots = solve_step("lesson-dahlquist", 3);
  g_assert_cmpuint(count_roots_outside(roots, 0, q), ==, 1);

  g_autoptr(UovoScene) outlaw = solve_step("lesson-dahlquist", 4);
  g_assert_cmpuint(count_roots_outside(outlaw, 0, -0.2), ==, 1);
  g_assert_cmpuint(count_roots_outside(outlaw, 0, q), ==, 1);
  g_assert_cmpfloat(run_of(outlaw, 0)->error, >, 1);
  g_assert_cmpfloat(run_of(outlaw, 1)->error, <, 0.01);
  g_assert_cmpint(is_a_stable(outlaw, 1), ==, UOVO_TRUTH_YES);

  g_autoptr(UovoScene) past = solve_step("lesson-dahlquist", 5);
  g_assert_cmpint(is_a_stable(past, 0), ==, UOVO_TRUTH_YES);
  g_assert_cmpuint(count_roots_outside(past, 0, q), ==, 2);
  g_assert_cmpfloat(run_of(past, 0)->error, <, 0.01);

  g_autoptr(UovoScene) any_order = solve_step("lesson-dahlquist", 6);
  for (size_t i = 0; i < 3; i++) {
    g_assert_cmpint(is_a_stable(any_order, i), ==, UOVO_TRUTH_YES);
    g_assert_cmpfloat_with_epsilon(observed_order(any_order, i, 3), 2 + 2 * (double)i, 0.5);
  }
}

static double sigma_until(const UovoScene *scene, double t)
{
  g_autoptr(UovoModel) model = uovo_model_until(scene->model, t);
  g_autoptr(UovoConditioning) conditioning = uovo_conditioning_continuous(model, NULL);
  return conditioning->sigma;
}

static void assert_eigenvalue_ratio(const UovoScene *scene, double ratio)
{
  UovoConditioningOptions options = {.eigenvalue_ratio = true};
  g_autoptr(UovoConditioning) conditioning = uovo_conditioning_continuous(scene->model, &options);
  g_assert_cmpuint(conditioning->eigenvalue_ratio->len, >, 1);
  for (guint i = 0; i < conditioning->eigenvalue_ratio->len; i++)
    ASSERT_NEAR(g_array_index(conditioning->eigenvalue_ratio, UovoSample, i).value, ratio, 1e-6);
}

static void test_stiffness(void)
{
  g_autoptr(UovoScene) calm = solve_step("lesson-stiffness", 1);
  ASSERT_NEAR(sigma_until(calm, 1), 1, 0.01);

  g_autoptr(UovoScene) two_scales = solve_step("lesson-stiffness", 2);
  ASSERT_NEAR(sigma_until(two_scales, 1), 100, 0.01);

  g_autoptr(UovoScene) cost = solve_step("lesson-stiffness", 3);
  ASSERT_NEAR(sigma_until(cost, 1), 1e4, 0.01);
  ASSERT_NEAR((double)run_of(cost, 0)->statistics.steps, 3000, 0.15);
  g_assert_cmpuint(run_of(cost, 1)->statistics.steps, <, 100);
  assert_eigenvalue_ratio(cost, 1);

  g_autoptr(UovoScene) kreiss = solve_step("lesson-stiffness", 4);
  assert_eigenvalue_ratio(kreiss, 1000);
  g_assert_cmpfloat(sigma_until(kreiss, 1e-3), <, 2);
  ASSERT_NEAR(sigma_until(kreiss, 0.5), 500, 0.05);
  ASSERT_NEAR(sigma_until(kreiss, 10), 1e4, 0.05);

  g_autoptr(UovoScene) nonlinear = solve_step("lesson-stiffness", 5);
  ASSERT_NEAR(sigma_until(nonlinear, nonlinear->model->t1), 600, 0.02);
}

/* Checks the verdict on the scene's run, and returns the run's gamma. */
static double represent(const UovoScene *scene, UovoRepresentation expected)
{
  g_autoptr(UovoConditioning) problem = uovo_conditioning_continuous(scene->model, NULL);
  g_autoptr(UovoConditioning) run = uovo_conditioning_discrete(run_of(scene, 0), NULL);
  g_assert_cmpint(uovo_conditioning_compare(problem, run), ==, expected);
  return run->gamma;
}

static void test_meshes(void)
{
  g_autoptr(UovoScene) blind = solve_step("lesson-meshes", 1);
  g_assert_cmpfloat(fabs(fixture_end(run_of(blind, 0))[0]), <, round_off);
  ASSERT_NEAR(represent(blind, UOVO_REPRESENTATION_POOR), 0.05, 0.02);

  g_autoptr(UovoScene) ringing = solve_step("lesson-meshes", 2);
  g_assert_cmpfloat(represent(ringing, UOVO_REPRESENTATION_POOR), >, 0.9);

  g_autoptr(UovoScene) adapted = solve_step("lesson-meshes", 3);
  ASSERT_NEAR(represent(adapted, UOVO_REPRESENTATION_GOOD), 1e-4, 0.2);
  ASSERT_NEAR((double)run_of(adapted, 0)->statistics.steps, 200, 0.2);

  g_autoptr(UovoScene) layer = solve_step("lesson-meshes", 4);
  represent(layer, UOVO_REPRESENTATION_POOR);
  double middle[2];
  g_assert_true(uovo_trajectory_at(run_of(layer, 0)->trajectory, 0, middle));
  g_assert_cmpfloat(fabs(middle[0] - exp(-1)), >, 0.05);

  g_autoptr(UovoScene) hybrid = solve_step("lesson-meshes", 5);
  g_assert_cmpuint(run_of(hybrid, 0)->statistics.steps, <, 599);
  g_assert_cmpfloat(run_of(hybrid, 0)->error, <, 1e-6);
}

/* The area of a blob at the frame where it differs most from that of the first. */
static double worst_area(const UovoScene *scene, size_t run)
{
  UovoBlobShape shape = {.states = {0, 1}, .radii = {0.2, 0.2}, .until = 6};
  g_autoptr(UovoBlob) blob = uovo_blob_carry(scene->model, &scene->runs[run].spec, &shape, NULL);
  g_assert_cmpuint(blob->n_frames, >, 3);
  double worst = 1;
  for (size_t i = 0; i < blob->n_frames; i++)
    worst = fabs(blob->areas[i] - 1) > fabs(worst - 1) ? blob->areas[i] : worst;
  return worst;
}

static void test_symplectic(void)
{
  g_autoptr(UovoScene) eulers = solve_step("lesson-symplectic", 1);
  g_assert_cmpfloat(worst_area(eulers, 0), >, 1.5);
  g_assert_cmpfloat(worst_area(eulers, 1), <, 0.7);
  g_assert_cmpfloat(energy_change(run_of(eulers, 0), 30), >, 1);
  g_assert_cmpfloat(energy_change(run_of(eulers, 1), 30), <, -0.4);

  /* The ellipse q^2 + p^2 - h q p = 1 bounds the swing by h / (4 - 2h), for all time. */
  g_autoptr(UovoScene) ellipse = solve_step("lesson-symplectic", 2);
  ASSERT_NEAR(worst_area(ellipse, 0), 1, 1e-9);
  g_assert_cmpfloat(drift(ellipse, 0, 0), >, 0.1);
  g_assert_cmpfloat(drift(ellipse, 0, 0), <=, 0.4 / 3.2 + round_off);

  g_autoptr(UovoScene) quadratic = solve_step("lesson-symplectic", 3);
  g_assert_cmpfloat(drift(quadratic, 0, 0), <, round_off);

  g_autoptr(UovoScene) pendulum = solve_step("lesson-symplectic", 4);
  ASSERT_NEAR(drift(pendulum, 0, 0), 0.05, 0.1);
  g_assert_cmpfloat(drift(pendulum, 1, 0), <, round_off);

  g_autoptr(UovoScene) price = solve_step("lesson-symplectic", 5);
  ASSERT_NEAR(worst_area(price, 0), 1, 1e-5);
  g_assert_cmpfloat(fabs(worst_area(price, 1) - 1), >, 0.01);

  g_autoptr(UovoScene) kepler = solve_step("lesson-symplectic", 6);
  const bool keeps[3][2] = {{false, true}, {true, false}, {true, true}};
  for (size_t run = 0; run < 3; run++)
    for (size_t i = 0; i < 2; i++)
      g_assert_true(keeps[run][i] ? drift(kepler, run, i) < 1e-13 : drift(kepler, run, i) > 1e-7);
}

static void test_hbvm(void)
{
  g_autoptr(UovoScene) gauss = solve_step("lesson-hbvm", 1);
  ASSERT_NEAR(fabs(energy_change(run_of(gauss, 0), 0.5)), 0.001, 0.3);

  g_autoptr(UovoScene) four_nodes = solve_step("lesson-hbvm", 2);
  g_assert_cmpfloat(drift(four_nodes, 0, 0), <, drift(gauss, 0, 0) / 1000);

  g_autoptr(UovoScene) exact = solve_step("lesson-hbvm", 3);
  g_assert_cmpfloat(fabs(energy_change(run_of(exact, 0), 0.15)), >, 1e-4);
  g_assert_cmpfloat(drift(exact, 0, 0), <, round_off);

  g_autoptr(UovoScene) order = solve_step("lesson-hbvm", 4);
  g_assert_cmpfloat_with_epsilon(observed_order(order, 0, 5), 4, 0.2);
  g_assert_cmpfloat_with_epsilon(observed_order(order, 1, 5), 4, 0.2);

  g_autoptr(UovoScene) smooth = solve_step("lesson-hbvm", 5);
  UovoRunSpec spec = smooth->runs[0].spec;
  double last = drift(smooth, 0, 0);
  g_assert_cmpfloat(last, <, round_off);
  while (--spec.method.arguments[0] >= 2) {
    g_autoptr(UovoRun) fewer = uovo_solve(smooth->model, &spec, NULL);
    g_assert_cmpfloat(fewer->drift[0], >, last);
    last = fewer->drift[0];
  }
}

/* How far the comet is from its start after @periods. */
static double miss(const UovoRun *run, double periods)
{
  double y[4];
  g_assert_true(uovo_trajectory_at(run->trajectory, periods * run->model->period, y));
  double largest = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(y); i++)
    largest = fmax(largest, fabs(y[i] - run->model->y0[i]));
  return largest;
}

static double step_at(const UovoRun *run, double t)
{
  size_t point = uovo_trajectory_locate(run->trajectory, t);
  return uovo_trajectory_t(run->trajectory, point) - uovo_trajectory_t(run->trajectory, point - 1);
}

static void test_kepler(void)
{
  g_autoptr(UovoScene) equal = solve_step("lesson-kepler", 1);
  g_assert_cmpfloat(energy_change(run_of(equal, 0), equal->model->t1), >, 0.5);

  g_autoptr(UovoScene) varied = solve_step("lesson-kepler", 2);
  const UovoRun *hbvm = run_of(varied, 0);
  double far_end[4];
  g_assert_true(uovo_trajectory_at(hbvm->trajectory, G_PI, far_end));
  ASSERT_NEAR(-hbvm->model->y0[3] / far_end[3], 199, 1e-4);
  g_assert_cmpfloat(step_at(hbvm, G_PI) / step_at(hbvm, 2 * G_PI - 1e-3), >, 1000);
  g_assert_cmpuint(hbvm->statistics.steps, <, 320);
  g_assert_cmpfloat(fmax(hbvm->error, run_of(varied, 1)->error), <, 0.01);

  g_autoptr(UovoScene) energy = solve_step("lesson-kepler", 3);
  g_assert_cmpfloat(drift(energy, 0, 0), <, 1e-12);
  ASSERT_NEAR(energy_change(run_of(energy, 1), 1801 * G_PI) /
                  energy_change(run_of(energy, 1), 181 * G_PI),
              10, 0.1);

  g_autoptr(UovoScene) error = solve_step("lesson-kepler", 4);
  ASSERT_NEAR(miss(run_of(error, 0), 999) / miss(run_of(error, 0), 111), 9, 0.1);
  ASSERT_NEAR(miss(run_of(error, 1), 40) / miss(run_of(error, 1), 20), 4, 0.2);
  g_assert_cmpfloat(run_of(error, 1)->error, >, 1);

  /* Brugnano, Iavernaro and Trigiante's table, in its first and last rows. */
  g_autoptr(UovoScene) table = solve_step("lesson-kepler", 5);
  ASSERT_NEAR((double)run_of(table, 0)->statistics.steps, 15300, 0.2);
  ASSERT_NEAR(run_of(table, 0)->error, 6.75e-4, 0.2);
  ASSERT_NEAR((double)run_of(error, 0)->statistics.steps, 153000, 0.2);
  ASSERT_NEAR(run_of(error, 0)->error, 6.85e-3, 0.2);

  g_autoptr(UovoScene) cost = solve_step("lesson-kepler", 6);
  ASSERT_NEAR(run_of(cost, 1)->error, run_of(cost, 0)->error, 0.3);
  g_assert_cmpuint(run_of(cost, 1)->statistics.steps, >, 1000 * run_of(cost, 0)->statistics.steps);
  g_assert_cmpfloat(drift(cost, 1, 0), <, 1e-10);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/lessons/miller", test_miller);
  g_test_add_func("/lessons/dahlquist", test_dahlquist);
  g_test_add_func("/lessons/stiffness", test_stiffness);
  g_test_add_func("/lessons/meshes", test_meshes);
  g_test_add_func("/lessons/symplectic", test_symplectic);
  g_test_add_func("/lessons/hbvm", test_hbvm);
  g_test_add_func("/lessons/kepler", test_kepler);
  return g_test_run();
}
