#include "app/history.h"

#include <string.h>

enum {
  MAX_STATES = 500,
  MAX_BYTES = 64 << 20, /* of text, in all states together */
  GESTURE_PAUSE = G_USEC_PER_SEC,
};

typedef struct {
  UovoDocument *document;
  char *text;
  size_t size;
} State;

struct UovoHistory {
  GPtrArray *states;
  guint present;
  char *saved_text; /* NULL when no state is the saved one */
  char *gesture;    /* that made the present state, while it may go on */
  gint64 gesture_time;
};

static State *state_new(const UovoDocument *document, char *text)
{
  State *state = g_new(State, 1);
  *state = (State){uovo_document_copy(document), text, strlen(text)};
  return state;
}

static void state_free(gpointer data)
{
  State *state = data;
  uovo_document_free(state->document);
  g_free(state->text);
  g_free(state);
}

static const State *state_at(const UovoHistory *history, guint index)
{
  return history->states->pdata[index];
}

UovoHistory *uovo_history_new(const UovoDocument *document)
{
  UovoHistory *history = g_new0(UovoHistory, 1);
  history->states = g_ptr_array_new_with_free_func(state_free);
  g_ptr_array_add(history->states, state_new(document, uovo_document_to_text(document)));
  uovo_history_set_modified(history, false);
  return history;
}

void uovo_history_free(UovoHistory *history)
{
  g_ptr_array_unref(history->states);
  g_free(history->saved_text);
  g_free(history->gesture);
  g_free(history);
}

static void forget_oldest(UovoHistory *history)
{
  size_t bytes = 0;
  guint kept = 0;
  for (guint i = history->states->len; i-- > 0 && kept < MAX_STATES && bytes < MAX_BYTES; kept++)
    bytes += state_at(history, i)->size;
  g_ptr_array_remove_range(history->states, 0, history->states->len - kept);
}

bool uovo_history_record(UovoHistory *history, const UovoDocument *document, const char *gesture)
{
  g_autofree char *text = uovo_document_to_text(document);
  if (strcmp(text, state_at(history, history->present)->text) == 0)
    return false;
  gint64 now = g_get_monotonic_time();
  bool goes_on = gesture && g_strcmp0(gesture, history->gesture) == 0 &&
                 now - history->gesture_time < GESTURE_PAUSE;
  g_ptr_array_set_size(history->states, (int)history->present + !goes_on);
  g_ptr_array_add(history->states, state_new(document, g_steal_pointer(&text)));
  forget_oldest(history);
  history->present = history->states->len - 1;
  g_free(history->gesture);
  history->gesture = g_strdup(gesture);
  history->gesture_time = now;
  return true;
}

void uovo_history_amend(UovoHistory *history, const UovoDocument *document)
{
  bool modified = uovo_history_is_modified(history);
  state_free(history->states->pdata[history->present]);
  history->states->pdata[history->present] = state_new(document, uovo_document_to_text(document));
  if (!modified)
    uovo_history_set_modified(history, false);
}

bool uovo_history_can_undo(const UovoHistory *history)
{
  return history->present > 0;
}

bool uovo_history_can_redo(const UovoHistory *history)
{
  return history->present + 1 < history->states->len;
}

static UovoDocument *move_to(UovoHistory *history, guint index)
{
  g_assert(index < history->states->len);
  history->present = index;
  g_clear_pointer(&history->gesture, g_free);
  return uovo_document_copy(state_at(history, index)->document);
}

UovoDocument *uovo_history_undo(UovoHistory *history)
{
  return move_to(history, history->present - 1);
}

UovoDocument *uovo_history_redo(UovoHistory *history)
{
  return move_to(history, history->present + 1);
}

bool uovo_history_is_modified(const UovoHistory *history)
{
  return g_strcmp0(history->saved_text, state_at(history, history->present)->text) != 0;
}

void uovo_history_set_modified(UovoHistory *history, bool modified)
{
  g_free(history->saved_text);
  history->saved_text = modified ? NULL : g_strdup(state_at(history, history->present)->text);
  g_clear_pointer(&history->gesture, g_free);
}
