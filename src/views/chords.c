/* A polynomial swings when it meets the neighbouring steps at sharper corners than its chord would,
 * and also fails the equation. Neither sign will do alone: a jump in the equation makes true
 * corners, and a stiff equation magnifies errors that are too small to see. */
#include "views/chords.h"

#include <math.h>

static const double sharper = 1.5;
static const double inset = 0.01; /* of a step: the equation is tried inside, clear of any jump */

/* Of one state over one step. */
typedef struct {
  double ends[2];
  double chord;
} Slopes;

struct UovoChords {
  const UovoModel *model;
  const UovoTrajectory *trajectory;
  size_t n_states;
  UovoEvaluator *equation; /* made when it is first needed */
  double *states;
  double *defects;

  size_t point;      /* the step that was last judged, or 0 */
  Slopes *slopes[3]; /* of the step before it, of itself, and of the next */
  bool *straight;
};

UovoChords *uovo_chords_new(const UovoModel *model, const UovoTrajectory *trajectory)
{
  size_t m = uovo_trajectory_n_states(trajectory);
  UovoChords *chords = g_new(UovoChords, 1);
  *chords = (UovoChords){.model = model,
                         .trajectory = trajectory,
                         .n_states = m,
                         .states = g_new(double, 2 * m),
                         .defects = g_new(double, m),
                         .slopes = {g_new0(Slopes, m), g_new0(Slopes, m), g_new0(Slopes, m)},
                         .straight = g_new0(bool, m)};
  return chords;
}

void uovo_chords_free(UovoChords *chords)
{
  g_clear_pointer(&chords->equation, uovo_evaluator_free);
  g_free(chords->states);
  g_free(chords->defects);
  for (size_t i = 0; i < G_N_ELEMENTS(chords->slopes); i++)
    g_free(chords->slopes[i]);
  g_free(chords->straight);
  g_free(chords);
}

/* NaN where there is no such step, or it has no polynomial. */
static void find_slopes(const UovoChords *chords, size_t point, Slopes *slopes)
{
  size_t m = chords->n_states;
  size_t n_terms = 0;
  const double *gamma = point > 0 && point < uovo_trajectory_length(chords->trajectory)
                            ? uovo_trajectory_gamma(chords->trajectory, point, &n_terms)
                            : NULL;
  for (size_t i = 0; i < m; i++) {
    double mean = gamma && n_terms > 0 ? gamma[i] : (double)NAN;
    slopes[i] = (Slopes){{mean, mean}, mean};
  }
  for (size_t j = 1; gamma && j < n_terms; j++) {
    double at_end = sqrt(2 * (double)j + 1);
    double at_start = j % 2 ? -at_end : at_end;
    for (size_t i = 0; i < m; i++) {
      slopes[i].ends[0] += at_start * gamma[j * m + i];
      slopes[i].ends[1] += at_end * gamma[j * m + i];
    }
  }
}

static void move_to(UovoChords *chords, size_t point)
{
  Slopes **slopes = chords->slopes;
  if (chords->point > 0 && point == chords->point + 1) {
    Slopes *spare = slopes[0];
    slopes[0] = slopes[1];
    slopes[1] = slopes[2];
    slopes[2] = spare;
  } else {
    find_slopes(chords, point - 1, slopes[0]);
    find_slopes(chords, point, slopes[1]);
  }
  find_slopes(chords, point + 1, slopes[2]);
  chords->point = point;
}

static double corner(double slope, double neighbour)
{
  return isnan(neighbour) ? 0 : fabs(slope - neighbour);
}

static bool is_cornered(const Slopes *own, double before, double after)
{
  return corner(own->ends[0], before) + corner(own->ends[1], after) >
         sharper * (corner(own->chord, before) + corner(own->chord, after));
}

/* The largest difference of each state's slope from the equation's, near the step's ends. */
static void find_defects(UovoChords *chords)
{
  const UovoTrajectory *trajectory = chords->trajectory;
  size_t m = chords->n_states;
  double start = uovo_trajectory_t(trajectory, chords->point - 1);
  double h = uovo_trajectory_t(trajectory, chords->point) - start;
  double nudge = inset * inset;
  double *y = chords->states;
  if (!chords->equation)
    chords->equation = uovo_model_evaluator(chords->model, UOVO_FUNCTION_RHS, 1);
  for (int end = 0; end < 2; end++) {
    double c = end ? 1 - inset : inset;
    uovo_trajectory_inside(trajectory, chords->point, c, y);
    uovo_trajectory_inside(trajectory, chords->point, c + nudge, y + m);
    const double *f = uovo_evaluator_at(chords->equation, start + c * h, y);
    for (size_t i = 0; i < m; i++)
      chords->defects[i] =
          fmax(end ? chords->defects[i] : 0, fabs((y[m + i] - y[i]) / (nudge * h) - f[i]));
  }
}

static void judge(UovoChords *chords, size_t point)
{
  bool follows = point == chords->point + 1;
  move_to(chords, point);
  bool has_defects = false;
  for (size_t i = 0; i < chords->n_states; i++) {
    const Slopes *own = &chords->slopes[1][i];
    const Slopes *last = &chords->slopes[0][i];
    double after = chords->slopes[2][i].ends[0];
    double bend = fmax(fabs(own->ends[0] - own->chord), fabs(own->ends[1] - own->chord));
    bool cornered = is_cornered(own, last->ends[1], after) ||
                    (follows && chords->straight[i] && is_cornered(own, last->chord, after));
    if (cornered && !has_defects) {
      find_defects(chords);
      has_defects = true;
    }
    chords->straight[i] = cornered && chords->defects[i] > bend / 2;
  }
}

void uovo_chords_inside(UovoChords *chords, size_t point, double c, double *y)
{
  if (point != chords->point)
    judge(chords, point);
  uovo_trajectory_inside(chords->trajectory, point, c, y);
  for (size_t i = 0; i < chords->n_states; i++)
    if (chords->straight[i])
      y[i] = (1 - c) * uovo_trajectory_y(chords->trajectory, point - 1)[i] +
             c * uovo_trajectory_y(chords->trajectory, point)[i];
}
