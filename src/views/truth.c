#include "views/truth.h"

#include "analysis/reference.h"

typedef struct {
  UovoMemoItem parent;
  UovoRun *run;
} KeptRun;

static void kept_run_free(UovoMemoItem *item)
{
  uovo_run_unref(((KeptRun *)item)->run);
  g_free(item);
}

const UovoRun *uovo_view_reference(const UovoViewRequest *request, GError **error)
{
  static const char key[] = "reference run";
  const UovoScene *scene = request->scene;
  const UovoMemoItem *item = uovo_memo_find(scene->memo, key);
  if (!item) {
    g_autoptr(UovoRun) run = uovo_reference_solve(scene->model, request->cancellable);
    if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
      return NULL;
    KeptRun *kept = g_new(KeptRun, 1);
    *kept = (KeptRun){{kept_run_free}, g_steal_pointer(&run)};
    item = uovo_memo_store(scene->memo, key, &kept->parent);
  }
  return ((const KeptRun *)item)->run;
}
