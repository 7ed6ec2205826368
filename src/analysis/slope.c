#include "analysis/slope.h"

#include <math.h>

static const double NOISE_MARGIN = 30;
static const double LEAST_SLOPE = 0.3;

static UovoSlope least_squares(const double *h, const double *errors, size_t first, size_t last)
{
  double n = (double)(last - first + 1);
  double mean_x = 0;
  double mean_y = 0;
  for (size_t i = first; i <= last; i++) {
    mean_x += log(h[i]) / n;
    mean_y += log(errors[i]) / n;
  }
  double covariance = 0;
  double variance = 0;
  for (size_t i = first; i <= last; i++) {
    covariance += (log(h[i]) - mean_x) * (log(errors[i]) - mean_y);
    variance += (log(h[i]) - mean_x) * (log(h[i]) - mean_x);
  }
  double slope = covariance / variance;
  return (UovoSlope){first, last, slope, mean_y - slope * mean_x};
}

/* Whether the slope between each two neighbours is within a share @tolerance of the fit's. */
static bool is_straight(const double *h, const double *errors, double noise, const UovoSlope *fit,
                        double tolerance)
{
  for (size_t i = fit->first; i < fit->last; i++) {
    double slope = log(errors[i] / errors[i + 1]) / log(h[i] / h[i + 1]);
    if (!(fabs(slope - fit->slope) <= tolerance * fit->slope) ||
        errors[i + 1] < NOISE_MARGIN * noise)
      return false;
  }
  return fit->slope >= LEAST_SLOPE;
}

static bool fit_finest(size_t count, const double *h, const double *errors, double noise,
                       size_t least_points, double tolerance, UovoSlope *fit)
{
  for (size_t end = count; end >= least_points; end--) {
    bool found = false;
    for (size_t points = least_points; points <= end; points++) {
      UovoSlope longer = least_squares(h, errors, end - points, end - 1);
      if (!is_straight(h, errors, noise, &longer, tolerance))
        break;
      *fit = longer;
      found = true;
    }
    if (found)
      return true;
  }
  return false;
}

bool uovo_slope_fit(size_t count, const double *h, const double *errors, double noise,
                    UovoSlope *fit)
{
  /* A method of high order reaches round-off in a few points, which must then do. */
  UovoSlope strict;
  bool has_strict = fit_finest(count, h, errors, noise, 4, 0.04, &strict);
  bool has_loose = fit_finest(count, h, errors, noise, 4, 0.2, fit) ||
                   fit_finest(count, h, errors, noise, 3, 0.15, fit);
  if (has_strict && (!has_loose || strict.last > fit->first))
    *fit = strict;
  return has_strict || has_loose;
}
