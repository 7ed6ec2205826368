#include "config.h"

#include "solve/fraction.h"

#include "problem/group.h"

#include <math.h>

/* By continued fractions, whose convergents are the best approximations. */
bool uovo_fraction_find(double value, double tolerance, double limit, UovoFraction *fraction)
{
  long double size = fabsl((long double)value);
  long double rest = size;
  long double numerators[2] = {0, 1};
  long double denominators[2] = {1, 0};

  while (isfinite(rest)) {
    long double whole = floorl(rest);
    long double numerator = whole * numerators[1] + numerators[0];
    long double denominator = whole * denominators[1] + denominators[0];
    if (numerator * denominator > (long double)limit)
      return false;
    if (fabs((double)(numerator / denominator) - fabs(value)) <= tolerance * fabs(value)) {
      *fraction = (UovoFraction){(gint64)(value < 0 ? -numerator : numerator), (gint64)denominator};
      return true;
    }
    numerators[0] = numerators[1];
    numerators[1] = numerator;
    denominators[0] = denominators[1];
    denominators[1] = denominator;
    rest = 1 / (rest - whole);
  }
  return false;
}

char *uovo_fraction_to_text(UovoFraction fraction)
{
  if (fraction.denominator == 1)
    return g_strdup_printf("%" G_GINT64_FORMAT, fraction.numerator);
  return g_strdup_printf("%" G_GINT64_FORMAT "/%" G_GINT64_FORMAT, fraction.numerator,
                         fraction.denominator);
}

char *uovo_coefficient_to_text(double value)
{
  UovoFraction fraction;

  return uovo_fraction_find(value, 0, 1e12, &fraction) ? uovo_fraction_to_text(fraction)
                                                       : uovo_number_to_text(value);
}
