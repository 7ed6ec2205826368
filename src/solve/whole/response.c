#include "solve/whole/response.h"

#include "solve/whole/mesh.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
  MAX_HALVINGS = 6,
  MAX_PROBING_INTERVALS = 20000,
};

static const double SUSPECT_GAMMA = 30;
static const double SINGULAR_GAMMA = 1e12;
static const double SINGULAR_GROWTH = 1.7; /* a method of order 1 gives 2 */

static double mean(const UovoSystem *system, const double *size, UovoMeanRule rule)
{
  double sum = 0;
  for (size_t i = 1; i <= system->n; i++)
    sum += (system->t[i] - system->t[i - 1]) * uovo_mean_of(rule, size[i - 1], size[i]);
  return sum / (system->t[system->n] - system->t[0]);
}

/* Takes the figures of the single column @z, with @size as room. */
static void weigh_column(UovoResponse *response, const UovoSystem *system, const double *z,
                         UovoMeanRule rule, double *size)
{
  size_t m = system->m;
  double kappa = 0;
  double variation = 0;
  for (size_t i = 0; i <= system->n; i++) {
    double change = 0;
    size[i] = 0;
    for (size_t at = i * m; at < (i + 1) * m; at++) {
      size[i] = MAX(size[i], fabs(z[at]));
      change = i > 0 ? MAX(change, fabs(z[at] - z[at - m])) : 0;
    }
    kappa = MAX(kappa, size[i]);
    variation += change;
  }
  double gamma = mean(system, size, rule);
  response->sigma_oscillatory = fmax(response->sigma_oscillatory, variation / gamma);
  if (kappa / gamma > response->sigma) {
    response->sigma = kappa / gamma;
    response->worst_kappa = kappa;
    memcpy(response->worst_size, size, (system->n + 1) * sizeof(double));
  }
}

UovoResponse *uovo_response_new(const UovoSystem *system, UovoMeanRule rule)
{
  size_t m = system->m;
  size_t length = system->band->size;
  UovoResponse *response = g_new0(UovoResponse, 1);
  response->size = g_new0(double, 2 * (system->n + 1));
  response->worst_size = response->size + system->n + 1;
  g_autofree double *z = g_new0(double, 2 * length);
  double *row_sums = z + length;

  for (size_t column = 0; column < m; column++) {
    memset(z, 0, length * sizeof(double));
    z[column] = 1;
    uovo_band_solve(system->band, z);
    weigh_column(response, system, z, rule, response->size);
    for (size_t i = 0; i < length; i++)
      row_sums[i] += isnan(z[i]) ? HUGE_VAL : fabs(z[i]);
  }
  for (size_t i = 0; i <= system->n; i++) {
    response->size[i] = 0;
    for (size_t c = 0; c < m; c++)
      response->size[i] = MAX(response->size[i], row_sums[i * m + c]);
    response->kappa = MAX(response->kappa, response->size[i]);
  }
  response->gamma = mean(system, response->size, rule);
  return response;
}

void uovo_response_free(UovoResponse *response)
{
  g_free(response->size);
  g_free(response);
}

bool uovo_response_is_settled(const UovoResponse *response, const UovoResponse *before,
                              double slack)
{
  return before && fabs(response->kappa - before->kappa) <= slack * response->kappa &&
         fabs(response->gamma - before->gamma) <= slack * response->gamma;
}

static void weigh_rows(const UovoSystem *system, bool with_conditions, double *x)
{
  for (size_t i = 0; i <= system->n; i++)
    for (size_t c = 0; c < system->m; c++)
      x[i * system->m + c] *= i > 0 ? fabs(system->t[i] - system->t[i - 1]) : with_conditions;
}

/* Hager's method estimates a 1-norm, so it is given the transpose. */
double uovo_response_norm(const UovoSystem *system, bool with_conditions)
{
  size_t length = system->band->size;
  g_autofree double *x = g_new0(double, 2 * length);
  g_autofree int *signs = g_new0(int, length);
  double estimate = 0;
  int request = 0;
  int state[3] = {0};
  while (true) {
    LAPACKE_dlacn2_work((int)length, x + length, x, signs, &estimate, &request, state);
    if (request == 0)
      return estimate;
    if (request == 1) {
      uovo_band_solve_transposed(system->band, x);
      weigh_rows(system, with_conditions, x);
    } else {
      weigh_rows(system, with_conditions, x);
      uovo_band_solve(system->band, x);
    }
  }
}

static double gamma_of(const UovoSystem *system)
{
  g_autoptr(UovoResponse) response = uovo_response_new(system, UOVO_MEAN_UPPER);
  return response->gamma;
}

bool uovo_response_is_singular(const UovoSystem *system, const UovoTrajectory *curve)
{
  double gamma = gamma_of(system);
  if (gamma < SUSPECT_GAMMA)
    return false;

  size_t limit = MIN(MAX_PROBING_INTERVALS, uovo_equations_capacity(system->equations));
  g_autoptr(GArray) mesh = uovo_mesh_of_curve(curve);
  int halvings = 0;
  for (; gamma < SINGULAR_GAMMA && halvings < MAX_HALVINGS && 2 * (size_t)mesh->len < limit;
       halvings++) {
    uovo_mesh_halve(mesh);
    g_autoptr(UovoSystem) finer = uovo_system_new(system->equations, mesh);
    uovo_system_sample(finer, curve, finer->y);
    UovoWholeStatus status = uovo_system_factor(finer);
    if (status != UOVO_WHOLE_OK)
      return status == UOVO_WHOLE_SINGULAR;
    double before = gamma;
    gamma = gamma_of(finer);
    if (gamma < SINGULAR_GROWTH * before)
      return false;
  }
  return gamma >= SINGULAR_GAMMA || halvings > 2;
}
