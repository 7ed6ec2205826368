#include "views/memo.h"

struct UovoMemo {
  GMutex lock;
  GHashTable *items;
};

static void free_item(gpointer data)
{
  UovoMemoItem *item = data;
  item->free(item);
}

UovoMemo *uovo_memo_new(void)
{
  UovoMemo *memo = g_atomic_rc_box_new0(UovoMemo);
  g_mutex_init(&memo->lock);
  memo->items = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_item);
  return memo;
}

UovoMemo *uovo_memo_ref(UovoMemo *memo)
{
  return g_atomic_rc_box_acquire(memo);
}

static void memo_clear(gpointer data)
{
  UovoMemo *memo = data;
  g_hash_table_unref(memo->items);
  g_mutex_clear(&memo->lock);
}

void uovo_memo_unref(UovoMemo *memo)
{
  g_atomic_rc_box_release_full(memo, memo_clear);
}

const UovoMemoItem *uovo_memo_find(UovoMemo *memo, const char *key)
{
  g_mutex_lock(&memo->lock);
  const UovoMemoItem *item = g_hash_table_lookup(memo->items, key);
  g_mutex_unlock(&memo->lock);
  return item;
}

const UovoMemoItem *uovo_memo_store(UovoMemo *memo, const char *key, UovoMemoItem *item)
{
  g_mutex_lock(&memo->lock);
  const UovoMemoItem *earlier = g_hash_table_lookup(memo->items, key);
  if (!earlier)
    g_hash_table_insert(memo->items, g_strdup(key), item);
  g_mutex_unlock(&memo->lock);
  if (!earlier)
    return item;
  item->free(item);
  return earlier;
}

size_t uovo_memo_size(UovoMemo *memo)
{
  g_mutex_lock(&memo->lock);
  size_t size = g_hash_table_size(memo->items);
  g_mutex_unlock(&memo->lock);
  return size;
}
