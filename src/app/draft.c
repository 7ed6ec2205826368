#include "config.h"

#include "app/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define GROUP "draft"
#define DRAFT_SUFFIX ".draft"
#define LOCK_SUFFIX ".lock"
#define NEXT_SUFFIX ".next"

enum {
  DRAFT_VERSION = 1,
};

struct UovoDraft {
  char *stem; /* its files' path, without their suffixes */
  int lock;   /* a descriptor, or -1 */

  char *summary;
  UovoDocument *document;
  GFile *file;
  char *etag;
};

static char *drafts_folder(void)
{
  return g_build_filename(g_get_user_state_dir(), "uovo", "drafts", NULL);
}

static UovoDraft *draft_named(const char *name)
{
  g_autofree char *folder = drafts_folder();
  UovoDraft *draft = g_new0(UovoDraft, 1);
  draft->stem = g_build_filename(folder, name, NULL);
  draft->lock = -1;
  return draft;
}

UovoDraft *uovo_draft_new(void)
{
  g_autofree char *name = g_uuid_string_random();
  return draft_named(name);
}

static void remove_part(const UovoDraft *draft, const char *suffix)
{
  g_autofree char *path = g_strconcat(draft->stem, suffix, NULL);
  g_unlink(path);
}

static void unlock(UovoDraft *draft)
{
  if (draft->lock >= 0)
    g_close(draft->lock, NULL);
  draft->lock = -1;
}

/* On a file system without locks this succeeds: a draft offered twice beats no draft. */
static bool lock(UovoDraft *draft)
{
  if (draft->lock >= 0)
    return true;

  g_autofree char *path = g_strconcat(draft->stem, LOCK_SUFFIX, NULL);
  draft->lock = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (draft->lock >= 0 && flock(draft->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    unlock(draft);
  return draft->lock >= 0;
}

void uovo_draft_free(UovoDraft *draft)
{
  unlock(draft);
  g_free(draft->stem);
  g_free(draft->summary);
  g_free(draft->etag);
  g_clear_pointer(&draft->document, uovo_document_free);
  g_clear_object(&draft->file);
  g_free(draft);
}

/* The mathematics is kept apart from the groups, since half-typed text may look like a group. */
static char *serialise(const UovoDocument *document, GFile *file, const char *etag,
                       const char *title)
{
  g_autoptr(GKeyFile) keys = g_key_file_new();
  g_autoptr(UovoDocument) groups = uovo_document_copy(document);
  uovo_document_set_mathematics(groups, "");
  g_autofree char *groups_text = uovo_document_to_text(groups);

  g_key_file_set_integer(keys, GROUP, "version", DRAFT_VERSION);
  g_key_file_set_int64(keys, GROUP, "time", g_get_real_time() / G_USEC_PER_SEC);
  g_key_file_set_string(keys, GROUP, "title", title);
  if (file) {
    g_autofree char *uri = g_file_get_uri(file);
    g_key_file_set_string(keys, GROUP, "file", uri);
  }
  if (etag)
    g_key_file_set_string(keys, GROUP, "etag", etag);
  g_key_file_set_string(keys, GROUP, "mathematics", uovo_document_mathematics(document));
  g_key_file_set_string(keys, GROUP, "groups", groups_text);
  return g_key_file_to_data(keys, NULL, NULL);
}

static bool fail_with_errno(const char *path, GError **error)
{
  int code = errno;
  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(code), "%s: %s", name, g_strerror(code));
  return false;
}

bool uovo_draft_write(UovoDraft *draft, const UovoDocument *document, GFile *file, const char *etag,
                      const char *title, GError **error)
{
  g_autofree char *folder = drafts_folder();
  if (g_mkdir_with_parents(folder, 0700) != 0 || !lock(draft))
    return fail_with_errno(folder, error);

  /* A rename, but no fsync: this runs on the main thread, in the middle of a drag. */
  g_autofree char *text = serialise(document, file, etag, title);
  g_autofree char *next = g_strconcat(draft->stem, NEXT_SUFFIX, NULL);
  g_autofree char *path = g_strconcat(draft->stem, DRAFT_SUFFIX, NULL);
  if (!g_file_set_contents_full(next, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, error))
    return false;
  return g_rename(next, path) == 0 || fail_with_errno(path, error);
}

void uovo_draft_discard(UovoDraft *draft)
{
  if (draft->lock < 0)
    return;
  remove_part(draft, DRAFT_SUFFIX);
  remove_part(draft, NEXT_SUFFIX);
  remove_part(draft, LOCK_SUFFIX);
  unlock(draft);
}

static bool read_orphan(UovoDraft *draft)
{
  g_autofree char *path = g_strconcat(draft->stem, DRAFT_SUFFIX, NULL);
  g_autoptr(GKeyFile) keys = g_key_file_new();
  if (!g_key_file_load_from_file(keys, path, G_KEY_FILE_NONE, NULL) ||
      g_key_file_get_integer(keys, GROUP, "version", NULL) != DRAFT_VERSION)
    return false;

  g_autofree char *title = g_key_file_get_string(keys, GROUP, "title", NULL);
  g_autofree char *uri = g_key_file_get_string(keys, GROUP, "file", NULL);
  g_autofree char *mathematics = g_key_file_get_string(keys, GROUP, "mathematics", NULL);
  g_autofree char *groups = g_key_file_get_string(keys, GROUP, "groups", NULL);
  g_autoptr(GDateTime) time =
      g_date_time_new_from_unix_local(g_key_file_get_int64(keys, GROUP, "time", NULL));
  if (!title || !mathematics || !groups || !time)
    return false;

  draft->document = uovo_document_parse(groups, NULL);
  if (draft->document)
    uovo_document_set_mathematics(draft->document, mathematics);
  else
    draft->document = uovo_document_new(mathematics);
  draft->file = uri ? g_file_new_for_uri(uri) : NULL;
  draft->etag = g_key_file_get_string(keys, GROUP, "etag", NULL);

  /* Translators: when a draft was written, in the codes of g_date_time_format(). */
  g_autofree char *when = g_date_time_format(time, _("%-d %b, %H:%M"));
  draft->summary = g_strdup_printf("%s (%s)", title, when ? when : "?");
  return true;
}

GPtrArray *uovo_draft_claim_orphans(void)
{
  GPtrArray *orphans = g_ptr_array_new_with_free_func((GDestroyNotify)uovo_draft_free);
  g_autofree char *folder = drafts_folder();
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);

  for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
    if (!g_str_has_suffix(entry, DRAFT_SUFFIX))
      continue;
    g_autofree char *name = g_strndup(entry, strlen(entry) - strlen(DRAFT_SUFFIX));
    g_autoptr(UovoDraft) draft = draft_named(name);
    if (lock(draft) && read_orphan(draft))
      g_ptr_array_add(orphans, g_steal_pointer(&draft));
  }
  return orphans;
}

const char *uovo_draft_summary(const UovoDraft *draft)
{
  return draft->summary;
}

UovoDocument *uovo_draft_steal_document(UovoDraft *draft)
{
  return g_steal_pointer(&draft->document);
}

GFile *uovo_draft_file(const UovoDraft *draft)
{
  return draft->file;
}

const char *uovo_draft_etag(const UovoDraft *draft)
{
  return draft->etag;
}
