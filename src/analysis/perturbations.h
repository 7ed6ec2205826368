/* Follows the fundamental matrix Phi of an initial value problem, and finds the perturbation eta
 * whose curve Phi eta has the largest ratio of greatest size to mean size.
 *
 * Whenever the number of samples has doubled, new directions are tried, and those that do better
 * than the ones known are followed from then on. So sigma is a lower bound, and memory is bounded.
 */
#pragma once

#include "analysis/conditioning.h"
#include "solve/whole/response.h"

typedef struct UovoPerturbations UovoPerturbations;

/* Phi starts as the identity at @t0. Its relative error from sample to sample is about @noise.
 * The report has the curve of @problem's worst perturbation, if that is not NULL. */
UovoPerturbations *uovo_perturbations_new(size_t m, double t0, double noise, UovoMeanRule rule,
                                          const UovoConditioning *problem);
void uovo_perturbations_free(UovoPerturbations *perturbations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoPerturbations, uovo_perturbations_free)

/* Takes the next sample, by rows. False, leaving it out, when Phi is about to overflow. */
bool uovo_perturbations_add(UovoPerturbations *perturbations, double t, const double *phi);

/* The multiplications so far, roughly. */
double uovo_perturbations_work(const UovoPerturbations *perturbations);

/* The figures and curves up to the last sample. After the @last report no sample may be added. */
UovoConditioning *uovo_perturbations_report(UovoPerturbations *perturbations, bool last);
