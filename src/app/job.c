/* Pango loads its fonts once for each thread, which takes longer than drawing a plot. So these
 * workers are kept for good, where GTask's come and go. */
#include "app/job.h"

#include "app/priority.h"

#include <glib.h>

static GThreadPool *workers;
static int n_unfinished;

static gboolean finish(gpointer data)
{
  UovoJob *job = data;
  n_unfinished--;
  job->finish(job);
  return G_SOURCE_REMOVE;
}

static void perform(gpointer data, G_GNUC_UNUSED gpointer unused)
{
  UovoJob *job = data;
  uovo_priority_lower(UOVO_PRIORITY_PAINTER);
  job->perform(job);
  g_idle_add_full(G_PRIORITY_DEFAULT, finish, job, NULL);
}

void uovo_job_start(UovoJob *job)
{
  if (!workers)
    workers = g_thread_pool_new(perform, NULL, 1, TRUE, NULL);
  if (++n_unfinished > g_thread_pool_get_max_threads(workers))
    g_thread_pool_set_max_threads(workers, n_unfinished, NULL);
  g_thread_pool_push(workers, job, NULL);
}
