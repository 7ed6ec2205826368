/* What the conditioning parameters say in words. */
#include "config.h"

#include "analysis/conditioning.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const double STIFF_INITIAL = 50;
static const double STIFF_BOUNDARY = 10; /* as in Cash and Mazzia's code TWPBVPC */
static const double NEARLY = 0.9;        /* times the threshold */
static const double MILD = 10;           /* times the threshold */
static const double BRIEF_PEAK = 10;     /* times the first size */
static const double EXPONENTIAL = 30; /* the growth of gamma over the second half of the interval */
static const double OSCILLATORY = 50;
static const double ILL_CONDITIONED = 1000;
static const double WELL_REPRESENTED = 1.5; /* the largest factor between two figures */

static bool is_boundary(const UovoConditioning *conditioning)
{
  return !isnan(conditioning->kappa1);
}

double uovo_conditioning_threshold(UovoProblemKind kind)
{
  return kind == UOVO_PROBLEM_BOUNDARY ? STIFF_BOUNDARY : STIFF_INITIAL;
}

static double stiff_threshold(const UovoConditioning *conditioning)
{
  return is_boundary(conditioning) ? STIFF_BOUNDARY : STIFF_INITIAL;
}

static bool has_large_green_function(const UovoConditioning *conditioning)
{
  return conditioning->kappa2 > ILL_CONDITIONED * fmax(conditioning->kappa1, 1);
}

/* Fast modes alone make gamma as large as their rate, since a state's derivative may be a state. */
static bool has_large_mean(const UovoConditioning *conditioning)
{
  return conditioning->gamma >
         fmax(ILL_CONDITIONED, fmax(conditioning->sigma, conditioning->sigma_oscillatory));
}

UovoVerdict uovo_conditioning_verdict(const UovoConditioning *conditioning)
{
  if (isnan(conditioning->sigma))
    return UOVO_VERDICT_UNKNOWN;
  if (has_large_green_function(conditioning) || has_large_mean(conditioning))
    return UOVO_VERDICT_ILL_CONDITIONED;
  if (conditioning->sigma >= stiff_threshold(conditioning))
    return UOVO_VERDICT_STIFF;
  return conditioning->sigma_oscillatory >= OSCILLATORY ? UOVO_VERDICT_OSCILLATORY
                                                        : UOVO_VERDICT_NOT_STIFF;
}

const char *uovo_verdict_name(UovoVerdict verdict)
{
  static const char *const names[] = {
      [UOVO_VERDICT_NOT_STIFF] = "not stiff",
      [UOVO_VERDICT_STIFF] = "stiff",
      [UOVO_VERDICT_OSCILLATORY] = "oscillatory",
      [UOVO_VERDICT_ILL_CONDITIONED] = "ill conditioned",
  };
  return names[verdict];
}

char *uovo_conditioning_format(double value)
{
  static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  if (value >= 999.5 && value < 9999.5)
    return g_strdup_printf("%.0f", value);
  g_autofree char *plain = g_strdup_printf("%.3g", value);
  char *exponent = isfinite(value) ? strchr(plain, 'e') : NULL;
  if (!exponent)
    return g_steal_pointer(&plain);
  GString *text = g_string_new_len(plain, exponent - plain);
  g_string_append(text, exponent[1] == '-' ? "×10⁻" : "×10");
  for (const char *digit = exponent + 2 + (exponent[2] == '0'); *digit; digit++)
    g_string_append(text, raised[*digit - '0']);
  return g_string_free(text, false);
}

/* The figures over [t0, @t], from the points on either side of @t. */
static UovoConditioningPoint figures_at(const UovoConditioning *conditioning, double t)
{
  const GArray *growth = conditioning->growth;
  if (growth->len < 2 || t == conditioning->t_end)
    return (UovoConditioningPoint){
        t, is_boundary(conditioning) ? conditioning->kappa1 : conditioning->kappa,
        conditioning->gamma, conditioning->sigma, NAN};
  const UovoConditioningPoint *points = &g_array_index(growth, UovoConditioningPoint, 0);
  size_t i = 1;
  while (i + 1 < growth->len && fabs(points[i].t - points[0].t) < fabs(t - points[0].t))
    i++;
  const UovoConditioningPoint *a = &points[i - 1];
  const UovoConditioningPoint *b = &points[i];
  double share = fmin((t - a->t) / (b->t - a->t), 1);
  return (UovoConditioningPoint){t, a->kappa + share * (b->kappa - a->kappa),
                                 a->gamma + share * (b->gamma - a->gamma),
                                 a->sigma + share * (b->sigma - a->sigma), NAN};
}

static bool grows_exponentially(const UovoConditioning *conditioning)
{
  if (conditioning->growth->len < 2)
    return false;
  double t0 = g_array_index(conditioning->growth, UovoConditioningPoint, 0).t;
  return conditioning->gamma >
         EXPONENTIAL * figures_at(conditioning, (t0 + conditioning->t_end) / 2).gamma;
}

char *uovo_conditioning_explain(const UovoConditioning *conditioning)
{
  double threshold = stiff_threshold(conditioning);
  /* Rounded to the threshold, sigma would seem to contradict the sentence. */
  g_autofree char *sigma = fabs(conditioning->sigma - threshold) < 0.1
                               ? g_strdup_printf("%.6g", conditioning->sigma)
                               : uovo_conditioning_format(conditioning->sigma);
  g_autofree char *swing = uovo_conditioning_format(conditioning->sigma_oscillatory);
  g_autofree char *gamma = uovo_conditioning_format(conditioning->gamma);
  g_autofree char *kappa1 = uovo_conditioning_format(conditioning->kappa1);
  g_autofree char *kappa2 = uovo_conditioning_format(conditioning->kappa2);
  switch (uovo_conditioning_verdict(conditioning)) {
  case UOVO_VERDICT_NOT_STIFF:
    return g_strdup_printf(conditioning->sigma > NEARLY * threshold
                               ? _("Not quite stiff: σ = %s falls just short of %g.")
                               : _("Not stiff: σ = %s is below %g."),
                           sigma, threshold);
  case UOVO_VERDICT_STIFF:
    return g_strdup_printf(
        !is_boundary(conditioning) && conditioning->worst_kappa > BRIEF_PEAK
            ? _("Stiff by a brief peak of the perturbations: σ = %s is above %g.")
        : conditioning->sigma < MILD * threshold ? _("Mildly stiff: σ = %s is above %g.")
                                                 : _("Stiff: σ = %s is above %g."),
        sigma, threshold);
  case UOVO_VERDICT_OSCILLATORY:
    return g_strdup_printf(_("Oscillatory: σ is only %s, but its oscillatory variant is %s."),
                           sigma, swing);
  case UOVO_VERDICT_ILL_CONDITIONED:
    if (has_large_green_function(conditioning))
      return g_strdup_printf(_("Ill conditioned: κ₂ = %s is far above κ₁ = %s."), kappa2, kappa1);
    return g_strdup_printf(
        grows_exponentially(conditioning)
            ? _("Ill conditioned: perturbations grow exponentially, γ = %s; σ = %s.")
            : _("Ill conditioned: perturbations grow large, γ = %s; σ = %s."),
        gamma, sigma);
  case UOVO_VERDICT_UNKNOWN:
    break;
  }
  return g_strdup(_("The stiffness is unknown."));
}

/* The figure of a run that is furthest from the problem's. */
typedef struct {
  const char *name;
  double ratio; /* of the run's to the problem's */
} Mismatch;

static double factor_of(Mismatch mismatch)
{
  return fmax(mismatch.ratio, 1 / mismatch.ratio);
}

static Mismatch find_mismatch(const UovoConditioning *continuous, const UovoConditioning *discrete)
{
  double t = continuous->t_end;
  if (continuous->growth->len > 0) {
    double t0 = g_array_index(continuous->growth, UovoConditioningPoint, 0).t;
    t = fabs(discrete->t_end - t0) < fabs(t - t0) ? discrete->t_end : t;
  }
  UovoConditioningPoint exact = figures_at(continuous, t);
  UovoConditioningPoint own = figures_at(discrete, t);
  bool boundary = is_boundary(continuous);
  /* Sigma belongs to the worst perturbation, whose decay a slower mode would hide from gamma. */
  const Mismatch all[] = {{boundary ? "γ₁" : "γ", own.gamma / exact.gamma},
                          {boundary ? "κ₁" : "κ", own.kappa / exact.kappa},
                          {"σ", own.sigma / exact.sigma}};
  Mismatch worst = all[0];
  for (size_t i = 1; i < G_N_ELEMENTS(all); i++)
    if (factor_of(all[i]) > 1.001 * factor_of(worst))
      worst = all[i];
  return worst;
}

UovoRepresentation uovo_conditioning_compare(const UovoConditioning *continuous,
                                             const UovoConditioning *discrete)
{
  if (isnan(continuous->sigma) || isnan(discrete->sigma))
    return UOVO_REPRESENTATION_UNKNOWN;
  return factor_of(find_mismatch(continuous, discrete)) <= WELL_REPRESENTED
             ? UOVO_REPRESENTATION_GOOD
             : UOVO_REPRESENTATION_POOR;
}

char *uovo_conditioning_explain_run(const UovoConditioning *continuous,
                                    const UovoConditioning *discrete)
{
  UovoRepresentation representation = uovo_conditioning_compare(continuous, discrete);
  if (representation == UOVO_REPRESENTATION_UNKNOWN)
    return g_strdup(_("unknown"));
  Mismatch mismatch = find_mismatch(continuous, discrete);
  if (representation == UOVO_REPRESENTATION_GOOD)
    return g_strdup_printf(_("well represented (κ, γ, σ within %.0f%%)"),
                           floor(100 * (factor_of(mismatch) - 1)) + 1);
  g_autofree char *factor = uovo_conditioning_format(factor_of(mismatch));
  /* Translators: in these two, a Greek letter and a number. */
  return g_strdup_printf(mismatch.ratio > 1 ? _("not well represented (%s is %s times too large)")
                                            : _("not well represented (%s is %s times too small)"),
                         mismatch.name, factor);
}
