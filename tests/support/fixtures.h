/* Models, runs and scenes from text. Each fails the test, with the message, on bad input. */
#pragma once

#include "solve/run.h"

UovoModel *fixture_model(const char *mathematics);

/* @keys is a run group on one line: "method = gauss(3) | h = 0.1". */
UovoRunSpec fixture_spec(const UovoModel *model, const char *keys);

/* Solves, and returns the run whether or not it succeeded. */
UovoRun *fixture_try(const char *mathematics, const char *keys);

/* Solves, and fails the test unless the run is done. */
UovoRun *fixture_solve(const char *mathematics, const char *keys);

/* The states at the run's last point. */
const double *fixture_end(const UovoRun *run);
