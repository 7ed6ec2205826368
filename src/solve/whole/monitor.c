#include "solve/whole/monitor.h"

#include "solve/whole/mesh.h"

#include <lapacke.h>
#include <math.h>

/* The share of the conditioning monitor that is spread evenly, as in Mazzia's code TOM. */
static const double EVEN_SHARE = 0.08;
static const double FLAT_GAMMA = 100;
static const double FLAT_RATIO = 10;
static const double FIRST_STEP_PER_ORDER = 0.07; /* in units of a layer's width */
static const double AIM = 0.15; /* the share of the tolerance that a mesh aims at */
/* Not the middle, where the error of a collocation polynomial can vanish by symmetry. */
static const double PROBE = 0.45;

void uovo_monitor_conditioning(const UovoSystem *system, const UovoResponse *response, size_t count,
                               double *steps)
{
  const double *size = response->size;
  const double *t = system->t;
  double variation = 0;
  double log_variation = 0;
  size_t peak = 0;
  for (size_t i = 1; i <= system->n; i++) {
    variation += fabs(size[i] - size[i - 1]);
    log_variation += fabs(log1p(size[i]) - log1p(size[i - 1]));
    peak = size[i] > size[peak] ? i : peak;
  }
  bool varies = variation > 1e-10 * response->kappa && isfinite(variation);
  for (size_t i = 1; i <= system->n; i++) {
    double h = fabs(t[i] - t[i - 1]);
    double share = h / fabs(t[system->n] - t[0]);
    if (varies) {
      double change = fabs(size[i] - size[i - 1]) / variation +
                      fabs(log1p(size[i]) - log1p(size[i - 1])) / log_variation;
      share = (change / 2 + EVEN_SHARE * share) / (1 + EVEN_SHARE);
    }
    uovo_steps_limit(steps, i, h / (share * (double)count));
  }
  /* A missed layer leaves little trace but a slight peak. */
  if (uovo_response_is_flat(response))
    steps[peak] = fmin(steps[peak], fabs(t[MAX(peak, 1)] - t[MAX(peak, 1) - 1]) / 10);
}

bool uovo_response_is_flat(const UovoResponse *response)
{
  return response->gamma > FLAT_GAMMA && response->kappa < FLAT_RATIO * response->gamma;
}

/* The modulus of the fastest eigenvalue at (@t, @y) whose mode decays in the direction @inwards. */
static double fastest_decay(const UovoEquations *equations, double t, const double *y,
                            double inwards)
{
  size_t m = equations->m;
  g_autofree double *jacobian = g_new0(double, (m * (m + 6)));
  double *real = jacobian + m * m;
  double *imaginary = real + m;
  if (uovo_equations_jacobian(equations, 1, &t, y, jacobian) >= 0 ||
      LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', (int)m, jacobian, (int)m, real, imaginary,
                         NULL, 1, NULL, 1, imaginary + m, 4 * (int)m) != 0)
    return 0;
  double rate = 0;
  for (size_t i = 0; i < m; i++)
    if (-real[i] * copysign(1, inwards) > fabs(imaginary[i]) / 10)
      rate = fmax(rate, hypot(real[i], imaginary[i]));
  return rate;
}

void uovo_monitor_ends(const UovoEquations *equations, const UovoTrajectory *curve,
                       const GArray *mesh, double *steps)
{
  const UovoModel *model = equations->model;
  g_autofree double *zero = g_new0(double, equations->m);
  double span = model->t1 - model->t0;
  double width = FIRST_STEP_PER_ORDER * equations->order;
  const double *start = curve ? uovo_trajectory_y(curve, 0) : zero;
  const double *end = curve ? uovo_trajectory_y(curve, uovo_trajectory_length(curve) - 1) : zero;
  steps[0] = fmin(steps[0], width / fastest_decay(equations, model->t0, start, span));
  if (!model->y0)
    steps[mesh->len - 1] =
        fmin(steps[mesh->len - 1], width / fastest_decay(equations, model->t1, end, -span));
}

static double allowance(UovoTolerance tolerance, double size)
{
  return tolerance.absolute + tolerance.relative * size;
}

/* What the finer solution @y leaves in the system's equations is their truncation error. */
static double *find_defects(UovoSystem *system, const double *y)
{
  double *defects = g_new0(double, system->n_nodes * system->m);
  const UovoScheme *scheme = system->equations->scheme;
  if (uovo_system_residual(system, y, defects) && scheme->condense)
    scheme->condense(system, defects);
  return defects;
}

UovoEstimate *uovo_estimate_new(UovoSystem *system, const UovoTrajectory *curve,
                                const UovoTrajectory *finer, UovoTolerance tolerance)
{
  size_t m = system->m;
  g_autofree double *better = g_new(double, (system->n_nodes + 2) * m);
  double *inside = better + system->n_nodes * m;
  uovo_system_sample(system, finer, better);
  g_autofree double *defects = find_defects(system, better);

  UovoEstimate *estimate = g_new0(UovoEstimate, 1);
  estimate->local = g_new0(double, system->n + 1);
  for (size_t i = 1; i <= system->n; i++) {
    uovo_trajectory_inside(curve, i, PROBE, inside);
    uovo_trajectory_inside(finer, 2 * i - 1, 2 * PROBE, inside + m);
    for (size_t c = 0; c < m; c++) {
      size_t left = (i - 1) * m + c;
      size_t right = i * m + c;
      double at_left = system->y[left] - better[left];
      double at_right = system->y[right] - better[right];
      double between = inside[c] - inside[m + c];
      double unit = allowance(tolerance, MAX(fabs(better[left]), fabs(better[right])));
      double error = fmax(fabs(between) / unit,
                          fmax(fabs(at_left) / allowance(tolerance, fabs(better[left])),
                               fabs(at_right) / allowance(tolerance, fabs(better[right]))));
      if (!(error <= estimate->error)) {
        estimate->error = isnan(error) ? HUGE_VAL : error;
        estimate->where = system->t[i];
      }
      double bulge = between - (1 - PROBE) * at_left - PROBE * at_right;
      estimate->local[i] = fmax(estimate->local[i], fmax(fabs(defects[right]), fabs(bulge)) / unit);
    }
  }
  estimate->error /= 1 - exp2(-system->equations->order);
  return estimate;
}

void uovo_estimate_free(UovoEstimate *estimate)
{
  g_free(estimate->local);
  g_free(estimate);
}

/* With every local error equal to e, a mesh has sum(local^(1/q)) / e^(1/q) intervals. The global
 * error is taken to stay in proportion to the sum of the local ones. */
void uovo_monitor_error(const UovoSystem *system, const UovoEstimate *estimate, double least,
                        double most, double *steps)
{
  double q = system->equations->local_order;
  g_autofree double *roots = g_new0(double, system->n + 1);
  double sum = 0;
  double sum_of_roots = 0;
  for (size_t i = 1; i <= system->n; i++) {
    roots[i] = pow(estimate->local[i], 1 / q);
    sum += estimate->local[i];
    sum_of_roots += roots[i];
  }
  double root = pow(AIM * sum / (estimate->error * sum_of_roots), 1 / (q - 1));
  for (size_t i = 1; i <= system->n; i++) {
    double factor = fmax(fmin(root / roots[i], most), least);
    uovo_steps_limit(steps, i, factor * fabs(system->t[i] - system->t[i - 1]));
  }
}
