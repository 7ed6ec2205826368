/* What one state of the document asks to be solved: a job for each run, and their scene so far. */
#pragma once

#include "app/run-job.h"
#include "views/scene.h"

typedef struct {
  UovoScene *scene;
  GPtrArray *jobs;           /* of UovoRunJob, one for each run of the scene */
  GPtrArray *faults;         /* see uovo_scene_new() */
  GCancellable *cancellable; /* for slow work on the scene's memo */
} UovoPlan;

/* Takes over from @before, if not NULL, the jobs and the memo that still hold. Starts nothing. */
UovoPlan *uovo_plan_new(const UovoDocument *document, UovoModel *model, const UovoPlan *before);
UovoPlan *uovo_plan_ref(UovoPlan *plan);
void uovo_plan_unref(UovoPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoPlan, uovo_plan_unref)

/* Whether the two show and report just the same. */
bool uovo_plan_equal(const UovoPlan *a, const UovoPlan *b);

/* Whether two plans' scenes start the same orbits. */
bool uovo_plan_same_orbits(const UovoScene *a, const UovoScene *b);

/* Makes a new scene when a job has a newer result. */
void uovo_plan_refresh(UovoPlan *plan);

/* Whether each run has something to show. */
bool uovo_plan_has_results(const UovoPlan *plan);
