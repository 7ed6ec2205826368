#include "app/plan.h"

enum {
  /* Dragging a starting point leaves an orbit in the memo for each place that it passed. */
  MAX_MEMO_ITEMS = 400,
};

static UovoRunJob *find_job(const UovoPlan *before, UovoModel *model, const UovoSceneRun *run)
{
  UovoRunJob *predecessor = NULL;
  for (guint i = 0; before && i < before->jobs->len; i++) {
    if (uovo_run_job_matches(before->jobs->pdata[i], model, &run->spec))
      return g_object_ref(before->jobs->pdata[i]);
    if (before->scene->runs[i].group == run->group)
      predecessor = before->jobs->pdata[i];
  }
  return uovo_run_job_new(model, &run->spec, predecessor);
}

static bool same_runs(const UovoPlan *a, const UovoPlan *b)
{
  bool same = a->scene->model == b->scene->model && a->jobs->len == b->jobs->len;
  for (guint i = 0; same && i < a->jobs->len; i++) {
    const UovoSceneRun *first = &a->scene->runs[i];
    const UovoSceneRun *second = &b->scene->runs[i];
    same = a->jobs->pdata[i] == b->jobs->pdata[i] && first->style == second->style &&
           first->group == second->group && g_str_equal(first->name, second->name) &&
           g_str_equal(first->label, second->label);
  }
  return same;
}

bool uovo_plan_same_orbits(const UovoScene *a, const UovoScene *b)
{
  bool same = a->n_orbits == b->n_orbits && a->model->n_states == b->model->n_states;
  for (size_t i = 0; same && i < a->n_orbits * (a->model->n_states + 1); i++)
    same = a->orbits[i] == b->orbits[i];
  return same;
}

static bool memo_holds(const UovoPlan *plan, const UovoPlan *before)
{
  return before && same_runs(plan, before) && !g_cancellable_is_cancelled(before->cancellable) &&
         (uovo_plan_same_orbits(plan->scene, before->scene) ||
          uovo_memo_size(before->scene->memo) <
              MAX_MEMO_ITEMS + plan->scene->n_orbits * plan->jobs->len);
}

UovoPlan *uovo_plan_new(const UovoDocument *document, UovoModel *model, const UovoPlan *before)
{
  UovoPlan *plan = g_rc_box_new0(UovoPlan);
  plan->faults = uovo_diagnostics_new();
  plan->scene = uovo_scene_new(document, model, plan->faults);
  plan->scene->complete = plan->scene->n_runs == 0;
  plan->jobs = g_ptr_array_new_with_free_func(g_object_unref);
  for (size_t i = 0; i < plan->scene->n_runs; i++)
    g_ptr_array_add(plan->jobs, find_job(before, model, &plan->scene->runs[i]));

  if (memo_holds(plan, before)) {
    uovo_memo_unref(plan->scene->memo);
    plan->scene->memo = uovo_memo_ref(before->scene->memo);
    plan->cancellable = g_object_ref(before->cancellable);
  } else {
    plan->cancellable = g_cancellable_new();
  }
  uovo_plan_refresh(plan);
  return plan;
}

UovoPlan *uovo_plan_ref(UovoPlan *plan)
{
  return g_rc_box_acquire(plan);
}

static void plan_clear(gpointer data)
{
  UovoPlan *plan = data;
  uovo_scene_unref(plan->scene);
  g_ptr_array_unref(plan->jobs);
  g_ptr_array_unref(plan->faults);
  g_object_unref(plan->cancellable);
}

void uovo_plan_unref(UovoPlan *plan)
{
  g_rc_box_release_full(plan, plan_clear);
}

static const char *fault_message(const UovoPlan *plan, guint index)
{
  const UovoDiagnostic *fault = plan->faults->pdata[index];
  return fault ? fault->message : NULL;
}

bool uovo_plan_equal(const UovoPlan *a, const UovoPlan *b)
{
  bool same = same_runs(a, b) && uovo_plan_same_orbits(a->scene, b->scene) &&
              a->faults->len == b->faults->len;
  for (guint i = 0; same && i < a->faults->len; i++)
    same = g_strcmp0(fault_message(a, i), fault_message(b, i)) == 0;
  return same;
}

void uovo_plan_refresh(UovoPlan *plan)
{
  bool fresh = true;
  for (guint i = 0; i < plan->jobs->len; i++)
    fresh &= plan->scene->runs[i].run == uovo_run_job_get_run(plan->jobs->pdata[i]);
  if (fresh)
    return;

  g_autoptr(UovoScene) outdated = plan->scene;
  UovoScene *scene = plan->scene = uovo_scene_copy(outdated);
  scene->complete = true;
  for (guint i = 0; i < plan->jobs->len; i++) {
    UovoRun *run = uovo_run_job_get_run(plan->jobs->pdata[i]);
    g_clear_pointer(&scene->runs[i].run, uovo_run_unref);
    scene->runs[i].run = run ? uovo_run_ref(run) : NULL;
    scene->complete &= uovo_run_job_has_ended(plan->jobs->pdata[i]);
  }
}

bool uovo_plan_has_results(const UovoPlan *plan)
{
  for (guint i = 0; i < plan->jobs->len; i++)
    if (!uovo_run_job_get_run(plan->jobs->pdata[i]))
      return false;
  return true;
}
