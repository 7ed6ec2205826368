#include "views/orbit-cache.h"

static const size_t BUDGET = (size_t)64 << 20;

typedef struct {
  char *key;
  UovoTrajectory *trajectory;
  char *remark;
  size_t bytes;
  GList link;
} Entry;

typedef struct {
  GMutex mutex;
  GHashTable *entries;
  GQueue by_use; /* the latest first */
  size_t bytes;
} Cache;

typedef struct {
  UovoMemoItem parent;
  Cache *cache;
} CacheItem;

static void entry_free(gpointer data)
{
  Entry *entry = data;
  g_free(entry->key);
  g_free(entry->remark);
  uovo_trajectory_unref(entry->trajectory);
  g_free(entry);
}

static void item_free(UovoMemoItem *item)
{
  Cache *cache = ((CacheItem *)item)->cache;
  g_hash_table_unref(cache->entries);
  g_mutex_clear(&cache->mutex);
  g_free(cache);
  g_free(item);
}

static Cache *cache_of(const UovoScene *scene)
{
  const UovoMemoItem *found = uovo_memo_find(scene->memo, "orbits");
  if (!found) {
    CacheItem *item = g_new0(CacheItem, 1);
    item->parent.free = item_free;
    item->cache = g_new0(Cache, 1);
    item->cache->entries = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, entry_free);
    g_mutex_init(&item->cache->mutex);
    found = uovo_memo_store(scene->memo, "orbits", &item->parent);
  }
  return ((const CacheItem *)found)->cache;
}

char *uovo_orbit_cache_key(const UovoScene *scene, const char *kind, const UovoSceneRun *run,
                           double t, const double *y)
{
  GString *key = g_string_new(kind);
  g_string_append_printf(key, "\n%td %s\n%a", run - scene->runs, run->name, t);
  for (size_t i = 0; i < scene->model->n_states; i++)
    g_string_append_printf(key, " %a", y[i]);
  return g_string_free(key, FALSE);
}

UovoTrajectory *uovo_orbit_cache_find(const UovoScene *scene, const char *key, char **remark)
{
  Cache *cache = cache_of(scene);
  UovoTrajectory *trajectory = NULL;
  g_mutex_lock(&cache->mutex);
  Entry *entry = g_hash_table_lookup(cache->entries, key);
  if (entry) {
    g_queue_unlink(&cache->by_use, &entry->link);
    g_queue_push_head_link(&cache->by_use, &entry->link);
    trajectory = uovo_trajectory_ref(entry->trajectory);
    if (remark)
      *remark = g_strdup(entry->remark);
  }
  g_mutex_unlock(&cache->mutex);
  return trajectory;
}

static size_t estimate_bytes(const UovoTrajectory *trajectory)
{
  const size_t overhead = 32768; /* storage is taken in pieces */
  size_t length = uovo_trajectory_length(trajectory);
  size_t n_terms = 0;
  if (length > 1)
    uovo_trajectory_gamma(trajectory, length - 1, &n_terms);
  size_t per_point = 2 + (n_terms + 1) * uovo_trajectory_n_states(trajectory);
  return overhead + length * per_point * sizeof(double);
}

void uovo_orbit_cache_store(const UovoScene *scene, const char *key, UovoTrajectory *trajectory,
                            const char *remark)
{
  Cache *cache = cache_of(scene);
  g_mutex_lock(&cache->mutex);
  if (!g_hash_table_contains(cache->entries, key)) {
    Entry *entry = g_new0(Entry, 1);
    *entry = (Entry){g_strdup(key),
                     uovo_trajectory_ref(trajectory),
                     g_strdup(remark),
                     estimate_bytes(trajectory),
                     {.data = entry}};
    g_hash_table_insert(cache->entries, entry->key, entry);
    g_queue_push_head_link(&cache->by_use, &entry->link);
    cache->bytes += entry->bytes;
  }
  while (cache->bytes > BUDGET && cache->by_use.length > 1) {
    Entry *oldest = g_queue_pop_tail_link(&cache->by_use)->data;
    cache->bytes -= oldest->bytes;
    g_hash_table_remove(cache->entries, oldest->key);
  }
  g_mutex_unlock(&cache->mutex);
}
