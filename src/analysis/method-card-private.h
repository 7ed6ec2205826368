/* The parts of a method card, each filled in by its own file. */
#pragma once

#include "analysis/method-card.h"
#include "solve/fraction.h"

UovoTruth uovo_truth(bool value);

/* A decimal, with no claim that it is rational. NaN has no text. */
UovoCoefficient uovo_coefficient_decimal(double value, int digits);
UovoCoefficient uovo_coefficient_fraction(UovoFraction fraction);
/* A fraction if one within @limit (see solve/fraction.h) rounds to @value, else a decimal. */
UovoCoefficient uovo_coefficient_recognise(double value, double limit);

/* These set the coefficients, the order, and what follows from them without stability analysis. */
void uovo_method_card_read_formulas(UovoMethodCard *card, const UovoMethodSpec *spec);
void uovo_method_card_read_tableau(UovoMethodCard *card, const UovoMethodSpec *spec);

/* The step past which the method is unstable on q'' = -q; NaN when none is found. */
double uovo_method_card_oscillator_limit(const UovoMethodSpec *method);
