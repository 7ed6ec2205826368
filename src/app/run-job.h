/* Solves one run on a thread of its own, and hands its results to the main thread. */
#pragma once

#include "solve/run.h"

/* It emits "updated" on the main thread for each new result. Dropping the last reference cancels
 * it. */
#define UOVO_TYPE_RUN_JOB (uovo_run_job_get_type())
G_DECLARE_FINAL_TYPE(UovoRunJob, uovo_run_job, UOVO, RUN_JOB, GObject)

/* @before, which may be NULL, is the job that this one follows on a nearby problem: its solution is
 * the guess for a boundary value problem. */
UovoRunJob *uovo_run_job_new(UovoModel *model, const UovoRunSpec *spec, UovoRunJob *before);

/* Whether it solves just this. A stopped run stays stopped until its own inputs change. */
bool uovo_run_job_matches(UovoRunJob *self, const UovoModel *model, const UovoRunSpec *spec);

/* Does nothing when it has started already. */
void uovo_run_job_start(UovoRunJob *self);

/* The run ends as cancelled, with what it has. */
void uovo_run_job_stop(UovoRunJob *self);

/* The newest result, or NULL before the first. */
UovoRun *uovo_run_job_get_run(UovoRunJob *self);
bool uovo_run_job_has_ended(UovoRunJob *self);
