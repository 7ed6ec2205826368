/* g_file_replace() will not do for local files: it writes in place when the file is new, has hard
 * links, or lies in a folder that takes no temporary file, and then a full disk destroys it. */
#include "config.h"

#include "problem/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

struct UovoReplacement {
  GFile *file;
  GString *remote; /* the contents so far, for a file that has no path */
  char *target;    /* the path, with links followed */
  char *temporary; /* NULL when the target is a pipe or a device, which is written directly */
  int descriptor;
};

static bool fail(const UovoReplacement *replacement, GError **error)
{
  int code = errno;
  g_autofree char *name =
      replacement->file ? g_file_get_parse_name(replacement->file) : g_strdup("-");
  /* Translators: the file's name, and the system's reason. */
  g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(code), _("Could not write “%s”: %s"),
              name, g_strerror(code));
  return false;
}

static bool open_local(UovoReplacement *replacement, const char *path)
{
  GStatBuf old;
  bool exists = g_stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    replacement->descriptor = g_open(path, O_WRONLY | O_CLOEXEC, 0);
    return replacement->descriptor >= 0;
  }
  if (exists && g_access(path, W_OK) != 0)
    return false;

  g_autofree char *real = realpath(path, NULL);
  replacement->target = g_strdup(real ? real : path);
  g_autofree char *folder = g_path_get_dirname(replacement->target);
  g_autofree char *temporary = g_build_filename(folder, ".uovo-XXXXXX", NULL);
  replacement->descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
  if (replacement->descriptor < 0)
    return false;
  replacement->temporary = g_steal_pointer(&temporary);
  /* Some file systems have no modes; that is no reason to lose the contents. */
  if (exists)
    fchmod(replacement->descriptor, old.st_mode & 0777);
  return true;
}

UovoReplacement *uovo_replacement_begin(GFile *file, GError **error)
{
  g_autoptr(UovoReplacement) replacement = g_new0(UovoReplacement, 1);
  replacement->file = file ? g_object_ref(file) : NULL;
  replacement->descriptor = file ? -1 : dup(STDOUT_FILENO);
  if (file && !g_file_is_native(file)) {
    replacement->remote = g_string_new(NULL);
  } else if (file && !open_local(replacement, g_file_peek_path(file))) {
    fail(replacement, error);
    return NULL;
  }
  return g_steal_pointer(&replacement);
}

bool uovo_replacement_write(UovoReplacement *replacement, const char *data, size_t size,
                            GError **error)
{
  if (replacement->remote) {
    g_string_append_len(replacement->remote, data, (gssize)size);
    return true;
  }
  for (size_t done = 0; done < size;) {
    ssize_t count = write(replacement->descriptor, data + done, size - done);
    if (count < 0 && errno != EINTR)
      return fail(replacement, error);
    done += (size_t)MAX(count, 0);
  }
  return true;
}

bool uovo_replacement_commit(UovoReplacement *replacement, GError **error)
{
  if (replacement->remote)
    return g_file_replace_contents(replacement->file, replacement->remote->str,
                                   replacement->remote->len, NULL, FALSE, G_FILE_CREATE_NONE, NULL,
                                   NULL, error);
  if (!replacement->temporary)
    return true;
  if (fsync(replacement->descriptor) != 0 && errno != EINVAL && errno != ENOTSUP)
    return fail(replacement, error);
  int closed = close(replacement->descriptor);
  replacement->descriptor = -1;
  if (closed != 0 || g_rename(replacement->temporary, replacement->target) != 0)
    return fail(replacement, error);
  g_clear_pointer(&replacement->temporary, g_free);
  return true;
}

void uovo_replacement_free(UovoReplacement *replacement)
{
  if (!replacement)
    return;
  if (replacement->descriptor >= 0)
    close(replacement->descriptor);
  if (replacement->temporary)
    g_unlink(replacement->temporary);
  if (replacement->remote)
    g_string_free(replacement->remote, TRUE);
  g_clear_object(&replacement->file);
  g_free(replacement->target);
  g_free(replacement->temporary);
  g_free(replacement);
}

bool uovo_file_replace(GFile *file, GBytes *bytes, GError **error)
{
  g_autoptr(UovoReplacement) replacement = uovo_replacement_begin(file, error);
  return replacement &&
         uovo_replacement_write(replacement, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                error) &&
         uovo_replacement_commit(replacement, error);
}
