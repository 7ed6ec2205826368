#include "solve/mesh-history.h"

struct UovoMeshHistory {
  GArray *passes;
};

static void clear_pass(void *data)
{
  UovoMeshPass *pass = data;
  g_array_unref(pass->mesh);
  g_clear_pointer(&pass->curve, uovo_trajectory_unref);
  g_free(pass->steps);
}

UovoMeshHistory *uovo_mesh_history_new(void)
{
  UovoMeshHistory *history = g_new(UovoMeshHistory, 1);
  history->passes = g_array_new(false, false, sizeof(UovoMeshPass));
  g_array_set_clear_func(history->passes, clear_pass);
  return history;
}

void uovo_mesh_history_free(UovoMeshHistory *history)
{
  g_array_unref(history->passes);
  g_free(history);
}

void uovo_mesh_history_add(UovoMeshHistory *history, const UovoMeshPass *pass)
{
  g_array_append_vals(history->passes, pass, 1);
}

void uovo_mesh_history_truncate(UovoMeshHistory *history, size_t length)
{
  g_array_set_size(history->passes, (guint)MIN(length, history->passes->len));
}

size_t uovo_mesh_history_length(const UovoMeshHistory *history)
{
  return history->passes->len;
}

const UovoMeshPass *uovo_mesh_history_pass(const UovoMeshHistory *history, size_t index)
{
  g_assert(index < history->passes->len);
  return &g_array_index(history->passes, UovoMeshPass, index);
}
