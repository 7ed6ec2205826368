#include "app/run-job.h"

#include "app/priority.h"

#include <string.h>

/* What the two threads share. It outlives the job while the solver winds down. */
typedef struct {
  UovoObserver observer;
  UovoModel *model;
  UovoRunSpec spec;
  UovoTrajectory *guess;
  GCancellable *cancellable;
  UovoRunJob *job; /* the main thread's alone; NULL once the job is gone */

  GMutex lock;
  UovoRun *waiting; /* the newest result that the main thread has not taken */
} Errand;

struct _UovoRunJob {
  GObject parent_instance;
  Errand *errand;
  UovoRun *run;
  bool started;
};

G_DEFINE_FINAL_TYPE(UovoRunJob, uovo_run_job, G_TYPE_OBJECT)

static guint updated_signal;

static void errand_clear(gpointer data)
{
  Errand *errand = data;
  uovo_model_unref(errand->model);
  g_clear_pointer(&errand->guess, uovo_trajectory_unref);
  g_clear_pointer(&errand->waiting, uovo_run_unref);
  g_object_unref(errand->cancellable);
  g_mutex_clear(&errand->lock);
}

static void errand_release(gpointer errand)
{
  g_atomic_rc_box_release_full(errand, errand_clear);
}

static gboolean take_result(gpointer data)
{
  Errand *errand = data;
  g_mutex_lock(&errand->lock);
  g_autoptr(UovoRun) run = g_steal_pointer(&errand->waiting);
  g_mutex_unlock(&errand->lock);
  if (errand->job) {
    g_clear_pointer(&errand->job->run, uovo_run_unref);
    errand->job->run = g_steal_pointer(&run);
    g_signal_emit(errand->job, updated_signal, 0);
  }
  return G_SOURCE_REMOVE;
}

static void post_result(UovoObserver *observer, UovoRun *run)
{
  Errand *errand = (Errand *)observer;
  g_mutex_lock(&errand->lock);
  g_autoptr(UovoRun) overtaken = errand->waiting;
  errand->waiting = uovo_run_ref(run);
  g_mutex_unlock(&errand->lock);
  if (!overtaken)
    g_idle_add_full(G_PRIORITY_DEFAULT, take_result, g_atomic_rc_box_acquire(errand),
                    errand_release);
}

static gpointer solve(gpointer data)
{
  Errand *errand = data;
  uovo_priority_lower(UOVO_PRIORITY_SOLVER);
  UovoSolveOptions options = {
      .cancellable = errand->cancellable, .observer = &errand->observer, .guess = errand->guess};
  UovoRun *run = uovo_solve(errand->model, &errand->spec, &options);
  post_result(&errand->observer, run);
  uovo_run_unref(run);
  errand_release(errand);
  return NULL;
}

static void uovo_run_job_finalize(GObject *object)
{
  UovoRunJob *self = UOVO_RUN_JOB(object);
  self->errand->job = NULL;
  g_cancellable_cancel(self->errand->cancellable);
  errand_release(self->errand);
  g_clear_pointer(&self->run, uovo_run_unref);
  G_OBJECT_CLASS(uovo_run_job_parent_class)->finalize(object);
}

static void uovo_run_job_class_init(UovoRunJobClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = uovo_run_job_finalize;
  updated_signal = g_signal_new("updated", UOVO_TYPE_RUN_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void uovo_run_job_init(UovoRunJob *self)
{
  self->errand = g_atomic_rc_box_new0(Errand);
  self->errand->observer.partial = post_result;
  self->errand->cancellable = g_cancellable_new();
  self->errand->job = self;
  g_mutex_init(&self->errand->lock);
}

UovoRunJob *uovo_run_job_new(UovoModel *model, const UovoRunSpec *spec, UovoRunJob *before)
{
  UovoRunJob *self = g_object_new(UOVO_TYPE_RUN_JOB, NULL);
  self->errand->model = uovo_model_ref(model);
  self->errand->spec = *spec;
  if (before && before->errand->model->problem == model->problem &&
      model->problem->kind == UOVO_PROBLEM_BOUNDARY) {
    bool solved = before->run && before->run->status == UOVO_RUN_DONE;
    UovoTrajectory *guess = solved ? before->run->trajectory : before->errand->guess;
    self->errand->guess = guess ? uovo_trajectory_ref(guess) : NULL;
  }
  return self;
}

static bool same_method(const UovoMethodSpec *a, const UovoMethodSpec *b)
{
  bool same = a->method == b->method && a->n_values == b->n_values &&
              memcmp(a->arguments, b->arguments, sizeof a->arguments) == 0;
  for (size_t i = 0; same && i < a->n_values; i++)
    same = a->values[i] == b->values[i];
  return same;
}

bool uovo_run_job_matches(UovoRunJob *self, const UovoModel *model, const UovoRunSpec *spec)
{
  const UovoRunSpec *own = &self->errand->spec;
  return self->errand->model == model && same_method(&own->method, &spec->method) &&
         own->strategy == spec->strategy && own->h == spec->h && own->steps == spec->steps &&
         own->rtol == spec->rtol && own->atol == spec->atol && own->iteration == spec->iteration &&
         own->block == spec->block && own->global == spec->global && own->project == spec->project;
}

void uovo_run_job_start(UovoRunJob *self)
{
  if (self->started)
    return;
  self->started = true;
  g_thread_unref(g_thread_new("uovo-run", solve, g_atomic_rc_box_acquire(self->errand)));
}

void uovo_run_job_stop(UovoRunJob *self)
{
  if (!uovo_run_job_has_ended(self))
    g_cancellable_cancel(self->errand->cancellable);
}

UovoRun *uovo_run_job_get_run(UovoRunJob *self)
{
  return self->run;
}

bool uovo_run_job_has_ended(UovoRunJob *self)
{
  return self->run && self->run->status != UOVO_RUN_RUNNING;
}
