#include "solve/whole/response.h"

#include "solve/room.h"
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

static double mean(const UovoResponse *response, const UovoSystem *system, const double *size,
                   UovoMeanRule rule)
{
  const size_t *nodes = response->nodes;
  double sum = 0;
  for (size_t i = 1; i < response->length; i++)
    sum +=
        (system->t[nodes[i]] - system->t[nodes[i - 1]]) * uovo_mean_of(rule, size[i - 1], size[i]);
  return sum / (system->t[system->n] - system->t[0]);
}

/* Takes the figures of @z, the column of @condition. */
static void weigh_column(UovoResponse *response, const UovoSystem *system, size_t condition,
                         const double *z, UovoMeanRule rule)
{
  size_t m = system->m;
  double *size = response->columns + condition * response->length;
  double kappa = 0;
  double variation = 0;
  const double *before = z;
  for (size_t i = 0; i < response->length; i++) {
    const double *here = z + response->nodes[i] * m;
    double change = 0;
    for (size_t c = 0; c < m; c++) {
      size[i] = MAX(size[i], fabs(here[c]));
      change = MAX(change, fabs(here[c] - before[c]));
    }
    kappa = MAX(kappa, size[i]);
    variation += change;
    before = here;
  }
  double gamma = response->means[condition] = mean(response, system, size, rule);
  response->sigma_oscillatory = fmax(response->sigma_oscillatory, variation / gamma);
  if (kappa / gamma > response->sigma) {
    response->sigma = kappa / gamma;
    response->worst = condition;
  }
}

static size_t *list_nodes(const UovoSystem *system, size_t parts)
{
  const UovoEquations *equations = system->equations;
  size_t *nodes = g_new0(size_t, system->n * parts + 1);
  for (size_t i = 0; i < system->n; i++) {
    for (size_t j = 1; j < parts; j++)
      nodes[i * parts + j] =
          system->n + 1 + i * equations->tableau->stages + equations->node_stages[j];
    nodes[(i + 1) * parts] = i + 1;
  }
  return nodes;
}

static size_t staged_parts(const UovoSystem *system)
{
  return system->equations->node_stages ? system->equations->n_nodes - 1 : 1;
}

size_t *uovo_response_staged_nodes(const UovoSystem *system, size_t *length)
{
  *length = system->n * staged_parts(system) + 1;
  return list_nodes(system, staged_parts(system));
}

/* The stages' own equations are unchanged, so there is nothing to condense. */
static void find_column(const UovoSystem *system, size_t condition, bool staged, double *z)
{
  memset(z, 0, (staged ? system->n_nodes * system->m : system->band->size) * sizeof(double));
  z[condition] = 1;
  uovo_band_solve(system->band, z);
  if (staged && system->equations->scheme->expand)
    system->equations->scheme->expand(system, z);
}

void uovo_response_column(const UovoSystem *system, size_t condition, double *z)
{
  find_column(system, condition, true, z);
}

/* With @parts samples to an interval. */
static UovoResponse *sample(const UovoSystem *system, size_t parts, UovoMeanRule rule)
{
  size_t m = system->m;
  size_t length = parts > 1 ? system->n_nodes * m : system->band->size;
  UovoResponse *response = g_new0(UovoResponse, 1);
  response->length = system->n * parts + 1;
  response->nodes = list_nodes(system, parts);
  response->size = uovo_room_new0((m + 1) * response->length + m, sizeof(double));
  response->columns = response->size + response->length;
  response->means = response->columns + m * response->length;
  g_autofree double *z = uovo_room_new0(2 * length, sizeof(double));
  double *row_sums = z + length;

  for (size_t condition = 0; condition < m; condition++) {
    find_column(system, condition, parts > 1, z);
    weigh_column(response, system, condition, z, rule);
    for (size_t i = 0; i < length; i++)
      row_sums[i] += isnan(z[i]) ? HUGE_VAL : fabs(z[i]);
  }
  for (size_t i = 0; i < response->length; i++) {
    for (size_t c = 0; c < m; c++)
      response->size[i] = MAX(response->size[i], row_sums[response->nodes[i] * m + c]);
    response->kappa = MAX(response->kappa, response->size[i]);
  }
  response->gamma = mean(response, system, response->size, rule);
  return response;
}

UovoResponse *uovo_response_new(const UovoSystem *system, UovoMeanRule rule)
{
  return sample(system, 1, rule);
}

UovoResponse *uovo_response_new_staged(const UovoSystem *system)
{
  return sample(system, staged_parts(system), UOVO_MEAN_UPPER);
}

void uovo_response_free(UovoResponse *response)
{
  g_free(response->nodes);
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

/* The Newton matrix times @x. */
static void multiply(const UovoSystem *system, const double *x, double *product)
{
  size_t m = system->m;
  const double *states = x + system->first_slope * m;
  for (size_t node = 0; node < system->n_nodes - system->first_slope; node++)
    for (size_t row = node * m; row < (node + 1) * m; row++) {
      system->f[row] = 0;
      for (size_t c = 0; c < m; c++)
        system->f[row] += system->jacobians[row * m + c] * states[node * m + c];
    }
  system->equations->scheme->residual(system, x, product);
  for (size_t r = 0; r < m; r++) {
    const double *condition = system->conditions + r * 2 * m;
    product[r] = 0;
    for (size_t c = 0; c < m; c++)
      product[r] += condition[c] * x[c] + condition[m + c] * x[system->n * m + c];
  }
}

double uovo_response_to_round_off(const UovoSystem *system, double least)
{
  size_t m = system->m;
  size_t length = system->n_nodes * m;
  g_autofree double *made = g_new0(double, 2 * length);
  double *found = made + length;
  /* It is uneven, so that no symmetry of the problem cancels the errors. */
  double slope = least / (system->t[system->n] - system->t[0]);
  for (size_t node = 0; node < system->n_nodes; node++)
    for (size_t i = node * m; i < (node + 1) * m; i++)
      made[i] = fabs(system->y[i]) + slope * (system->t[node] - system->t[0]) + least / 2;
  multiply(system, made, found);
  uovo_system_solve(system, found);

  double worst = 0;
  for (size_t c = 0; c < m; c++) {
    double size = 0;
    double error = 0;
    for (size_t i = c; i < system->band->size; i += m) {
      size = MAX(size, made[i]);
      error = MAX(error, fabs(found[i] - made[i]));
    }
    worst = MAX(worst, error / size);
  }
  return worst;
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
