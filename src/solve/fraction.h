/* Recovers the fraction that a coefficient was rounded from. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
  gint64 numerator;
  gint64 denominator; /* above 0, and in lowest terms */
} UovoFraction;

/* The simplest fraction within the relative @tolerance of @value. False when its numerator times
 * its denominator passes @limit; an arbitrary number passes this test with a probability of about
 * @limit times @tolerance. */
bool uovo_fraction_find(double value, double tolerance, double limit, UovoFraction *fraction);

char *uovo_fraction_to_text(UovoFraction fraction); /* "-11/60", "3" */

/* Text that reads back as exactly @value: a short fraction if there is one, else a decimal. */
char *uovo_coefficient_to_text(double value);
