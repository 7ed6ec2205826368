#include "analysis/perturbations.h"

#include "analysis/directions.h"

#include <math.h>
#include <string.h>

enum {
  FIRST_SEARCH = 16,        /* samples */
  STORED_NUMBERS = 1 << 19, /* of Phi; past these, no new directions are tried */
  FEWEST_STORED = 1024,     /* samples, however many states there are */
  FREE_TRACKS = 6,          /* up to this many, it is enough to do better somewhere */
};

static const double LARGEST_PHI = 1e250;
static const double MARK_SPACING = 1.002; /* the curves have a point whenever t - t0 grew by this */
static const double BETTER = 1.003;
static const double BETTER_SOMEWHERE = 1.05;

/* What a track has at the end of a stretch of samples. */
typedef struct {
  double kappa;
  double gamma;
  double variation;
  UovoSample low; /* the extremes within the stretch */
  UovoSample high;
} Mark;

/* The size of one perturbation, or of Phi itself. */
typedef struct {
  double *eta; /* NULL for Phi */
  double *z;   /* now, and at the sample before */
  double t;
  double size;
  double kappa;
  double integral;
  double variation;
  Mark open;
  GArray *marks;
} Track;

struct UovoPerturbations {
  size_t m;
  double t0;
  double noise;
  UovoMeanRule rule;
  size_t count; /* of samples */
  size_t next_search;
  GArray *times; /* of the stored samples */
  GArray *phis;
  GArray *mark_times;
  Track *whole;
  GPtrArray *tracks;
  const Track *given; /* the one to report, or NULL for the worst */
  double work;
};

static const Mark EMPTY_MARK = {.low.value = HUGE_VAL, .high.value = -1};

static Track *track_new(const UovoPerturbations *perturbations, const double *eta)
{
  Track *track = g_new0(Track, 1);
  track->eta = eta ? g_memdup2(eta, perturbations->m * sizeof(double)) : NULL;
  track->z = g_new0(double, 2 * perturbations->m);
  track->t = perturbations->t0;
  track->open = EMPTY_MARK;
  track->marks = g_array_new(false, false, sizeof(Mark));
  return track;
}

static void track_free(void *data)
{
  Track *track = data;
  g_free(track->eta);
  g_free(track->z);
  g_array_unref(track->marks);
  g_free(track);
}

/* The size of the track's perturbation at a new sample. Once it is 0 it stays so. */
static double follow(const UovoPerturbations *perturbations, Track *track, const double *phi)
{
  size_t m = perturbations->m;
  bool first = track->kappa == 0;
  if (!first && track->size == 0)
    return 0;
  double size = uovo_perturbation_apply(m, phi, track->eta, perturbations->noise, track->z);
  double change = 0;
  for (size_t i = 0; i < m; i++) {
    change = MAX(change, fabs(track->z[i] - track->z[m + i]));
    track->z[m + i] = track->z[i];
  }
  track->variation += first ? 0 : change;
  return size;
}

static void advance(const UovoPerturbations *perturbations, Track *track, double t, double size)
{
  track->integral += fabs(t - track->t) * uovo_mean_of(perturbations->rule, track->size, size);
  track->kappa = MAX(track->kappa, size);
  track->t = t;
  track->size = size;
  if (size < track->open.low.value)
    track->open.low = (UovoSample){t, size};
  if (size > track->open.high.value)
    track->open.high = (UovoSample){t, size};
}

static double gamma_of(const UovoPerturbations *perturbations, const Track *track)
{
  return track->t == perturbations->t0 ? track->size
                                       : track->integral / fabs(track->t - perturbations->t0);
}

static void close_mark(const UovoPerturbations *perturbations, Track *track)
{
  track->open.kappa = track->kappa;
  track->open.gamma = gamma_of(perturbations, track);
  track->open.variation = track->variation;
  g_array_append_val(track->marks, track->open);
  track->open = EMPTY_MARK;
}

static void close_marks(UovoPerturbations *perturbations)
{
  g_array_append_val(perturbations->mark_times, perturbations->whole->t);
  close_mark(perturbations, perturbations->whole);
  for (size_t k = 0; k < perturbations->tracks->len; k++)
    close_mark(perturbations, perturbations->tracks->pdata[k]);
}

static double mark_time(const UovoPerturbations *perturbations, size_t mark)
{
  return g_array_index(perturbations->mark_times, double, mark);
}

static double ratio_at(const Track *track, size_t mark)
{
  const Mark *at = &g_array_index(track->marks, Mark, mark);
  return at->kappa / at->gamma;
}

static double best_ratio_at(const UovoPerturbations *perturbations, size_t mark)
{
  double best = 1;
  for (size_t k = 0; k < perturbations->tracks->len; k++)
    best = fmax(best, ratio_at(perturbations->tracks->pdata[k], mark));
  return best;
}

static bool does_better(const UovoPerturbations *perturbations, const Track *track)
{
  double ratio = 0;
  double oscillation = 0;
  for (size_t k = 0; k < perturbations->tracks->len; k++) {
    const Track *known = perturbations->tracks->pdata[k];
    ratio = fmax(ratio, known->kappa / known->integral);
    oscillation = fmax(oscillation, known->variation / known->integral);
  }
  if (track->kappa / track->integral > BETTER * ratio ||
      track->variation / track->integral > BETTER_SOMEWHERE * oscillation)
    return true;
  for (size_t mark = 0; perturbations->tracks->len < FREE_TRACKS && mark < track->marks->len;
       mark++)
    if (ratio_at(track, mark) > BETTER_SOMEWHERE * best_ratio_at(perturbations, mark))
      return true;
  return false;
}

static Track *replay(const UovoPerturbations *perturbations, const UovoFundamental *samples,
                     const double *eta)
{
  Track *track = track_new(perturbations, eta);
  for (size_t i = 0; i < samples->length; i++) {
    const double *phi = samples->phi + i * samples->m * samples->m;
    advance(perturbations, track, samples->t[i], follow(perturbations, track, phi));
    size_t mark = track->marks->len;
    if (mark < perturbations->mark_times->len && samples->t[i] == mark_time(perturbations, mark))
      close_mark(perturbations, track);
  }
  return track;
}

static bool has_all_samples(const UovoPerturbations *perturbations)
{
  return perturbations->times->len == perturbations->count;
}

static void search(UovoPerturbations *perturbations)
{
  size_t m = perturbations->m;
  UovoFundamental samples = {m, perturbations->count,
                             &g_array_index(perturbations->times, double, 0),
                             &g_array_index(perturbations->phis, double, 0), perturbations->noise};
  g_autofree double *directions = g_new0(double, UOVO_N_DIRECTIONS *m);
  perturbations->work += uovo_directions_propose(&samples, directions);
  for (size_t k = 0; k < UOVO_N_DIRECTIONS; k++) {
    Track *track = replay(perturbations, &samples, directions + k * m);
    if (does_better(perturbations, track))
      g_ptr_array_add(perturbations->tracks, track);
    else
      track_free(track);
  }
  perturbations->work += (double)(UOVO_N_DIRECTIONS * samples.length * 2 * m * m);
  perturbations->next_search = 2 * perturbations->count;
}

UovoPerturbations *uovo_perturbations_new(size_t m, double t0, double noise, UovoMeanRule rule,
                                          const UovoConditioning *problem)
{
  UovoPerturbations *perturbations = g_new(UovoPerturbations, 1);
  *perturbations = (UovoPerturbations){
      .m = m,
      .t0 = t0,
      .noise = noise,
      .rule = rule,
      .next_search = FIRST_SEARCH,
      .times = g_array_new(false, false, sizeof(double)),
      .phis = g_array_new(false, false, sizeof(double)),
      .mark_times = g_array_new(false, false, sizeof(double)),
      .tracks = g_ptr_array_new_with_free_func(track_free),
  };
  perturbations->whole = track_new(perturbations, NULL);
  if (problem && problem->worst_direction) {
    g_ptr_array_add(perturbations->tracks, track_new(perturbations, problem->worst_direction));
    perturbations->given = perturbations->tracks->pdata[0];
  }
  g_autofree double *identity = g_new0(double, m *m);
  for (size_t i = 0; i < m; i++)
    identity[i * m + i] = 1;
  uovo_perturbations_add(perturbations, t0, identity);
  return perturbations;
}

void uovo_perturbations_free(UovoPerturbations *perturbations)
{
  g_array_unref(perturbations->times);
  g_array_unref(perturbations->phis);
  g_array_unref(perturbations->mark_times);
  track_free(perturbations->whole);
  g_ptr_array_unref(perturbations->tracks);
  g_free(perturbations);
}

bool uovo_perturbations_add(UovoPerturbations *perturbations, double t, const double *phi)
{
  size_t m = perturbations->m;
  double norm = uovo_matrix_norm(m, phi);
  if (!(norm < LARGEST_PHI))
    return false;
  if (perturbations->count > 0 && t == perturbations->whole->t)
    return true;

  if (perturbations->count++ < MAX(STORED_NUMBERS / (m * m), FEWEST_STORED)) {
    g_array_append_val(perturbations->times, t);
    g_array_append_vals(perturbations->phis, phi, (guint)(m * m));
  }
  advance(perturbations, perturbations->whole, t, norm);
  for (size_t k = 0; k < perturbations->tracks->len; k++) {
    Track *track = perturbations->tracks->pdata[k];
    advance(perturbations, track, t, follow(perturbations, track, phi));
  }
  perturbations->work += (double)((perturbations->tracks->len + 1) * (2 * m * m + 20));

  size_t marks = perturbations->mark_times->len;
  if (marks == 0 ||
      fabs(t - perturbations->t0) >=
          MARK_SPACING * fabs(mark_time(perturbations, marks - 1) - perturbations->t0))
    close_marks(perturbations);
  if (perturbations->count == perturbations->next_search && has_all_samples(perturbations))
    search(perturbations);
  return true;
}

double uovo_perturbations_work(const UovoPerturbations *perturbations)
{
  return perturbations->work;
}

static void report_worst(const UovoPerturbations *perturbations, const Track *worst,
                         UovoConditioning *result)
{
  result->worst_kappa = worst->kappa;
  result->worst_gamma = gamma_of(perturbations, worst);
  result->worst_direction = g_memdup2(worst->eta, perturbations->m * sizeof(double));
  for (size_t i = 0; i < worst->marks->len; i++) {
    const Mark *mark = &g_array_index(worst->marks, Mark, i);
    bool rising = fabs(mark->low.t - perturbations->t0) < fabs(mark->high.t - perturbations->t0);
    g_array_append_vals(result->worst, rising ? &mark->low : &mark->high, 1);
    if (mark->low.t != mark->high.t)
      g_array_append_vals(result->worst, rising ? &mark->high : &mark->low, 1);
  }
}

UovoConditioning *uovo_perturbations_report(UovoPerturbations *perturbations, bool last)
{
  UovoConditioning *result = uovo_conditioning_new();
  result->t_end = perturbations->whole->t;
  if (last && perturbations->whole->open.high.value >= 0)
    close_marks(perturbations);
  if (last && perturbations->count > 1 && has_all_samples(perturbations))
    search(perturbations);
  if (perturbations->tracks->len == 0 || perturbations->count < 2)
    return result;

  const Track *worst = perturbations->tracks->pdata[0];
  for (size_t k = 0; k < perturbations->tracks->len; k++) {
    const Track *track = perturbations->tracks->pdata[k];
    if (track->kappa / track->integral > worst->kappa / worst->integral)
      worst = track;
    result->sigma_oscillatory =
        fmax(result->sigma_oscillatory, track->variation / gamma_of(perturbations, track));
  }
  result->sigma = worst->kappa / gamma_of(perturbations, worst);
  report_worst(perturbations, perturbations->given ? perturbations->given : worst, result);
  result->kappa = perturbations->whole->kappa;
  result->gamma = gamma_of(perturbations, perturbations->whole);
  for (size_t i = 0; i < perturbations->mark_times->len; i++) {
    const Mark *mark = &g_array_index(perturbations->whole->marks, Mark, i);
    UovoConditioningPoint point = {mark_time(perturbations, i), mark->kappa, mark->gamma,
                                   best_ratio_at(perturbations, i), 0};
    for (size_t k = 0; k < perturbations->tracks->len; k++) {
      const Track *track = perturbations->tracks->pdata[k];
      const Mark *own = &g_array_index(track->marks, Mark, i);
      point.sigma_oscillatory = fmax(point.sigma_oscillatory, own->variation / own->gamma);
    }
    g_array_append_val(result->growth, point);
  }
  return result;
}
