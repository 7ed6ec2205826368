/* Keeps what views compute, so that panning, or a second pane, does not compute it again. A memo
 * lasts as long as the model and the runs' settings do. Any thread may use it. */
#pragma once

#include <glib.h>

typedef struct UovoMemo UovoMemo;

/* Embed it first in a result that is to be kept. */
typedef struct UovoMemoItem UovoMemoItem;
struct UovoMemoItem {
  void (*free)(UovoMemoItem *item);
};

UovoMemo *uovo_memo_new(void);
UovoMemo *uovo_memo_ref(UovoMemo *memo);
void uovo_memo_unref(UovoMemo *memo);

/* Items belong to the memo and stay valid as long as it does. Storing under a key that is taken
 * frees @item and returns the one that is there. */
const UovoMemoItem *uovo_memo_find(UovoMemo *memo, const char *key);
const UovoMemoItem *uovo_memo_store(UovoMemo *memo, const char *key, UovoMemoItem *item);

size_t uovo_memo_size(UovoMemo *memo);
