#include "problem/storage.h"
#include "support/scratch.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const char clean[] =
    "# Café\ny' = −y²\ny(0) = 1\n\n[document]\nformat = 1\ntitle = Perché\n";

static UovoDocument *read_bytes(const char *data, size_t size, GPtrArray *warnings,
                                UovoDiagnostic **error)
{
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  return uovo_document_read(bytes, "a.uovo", warnings, error);
}

static void assert_reads_as(const char *text, const char *encoding, const char *expected,
                            guint n_warnings)
{
  gsize size = 0;
  g_autofree char *data = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
  g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
  g_autoptr(UovoDocument) document = read_bytes(data, size, warnings, NULL);
  g_assert_nonnull(document);
  g_autofree char *saved = uovo_document_to_text(document);
  g_assert_cmpstr(saved, ==, expected);
  g_assert_cmpuint(warnings->len, ==, n_warnings);
}

static void test_unicode_and_line_ends(void)
{
  static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
  static const char *const line_ends[] = {"\n", "\r\n", "\r"};
  for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
    for (size_t j = 0; j < G_N_ELEMENTS(line_ends); j++) {
      g_autoptr(GString) text = g_string_new(clean);
      g_string_replace(text, "\n", line_ends[j], 0);
      if (!g_str_has_prefix(encodings[i], "UTF-32"))
        assert_reads_as(text->str, encodings[i], clean, 0);
      g_string_prepend(text, "\xef\xbb\xbf");
      assert_reads_as(text->str, encodings[i], clean, 0);
    }
  }
}

static void test_legacy_code_page(void)
{
  const char *text = "# Café\ny’ = –y²\n[document]\ntitle = Perché\n";
  assert_reads_as(text, "WINDOWS-1252", text, 1);

  /* In the Greek code page this byte is pi; in the Western one, a letter of Icelandic. */
  g_autoptr(UovoDiagnostic) error = NULL;
  const char *greek = "a = 1\ny' = \xf0*y\n";
  g_assert_null(read_bytes(greek, strlen(greek), NULL, &error));
  g_assert_cmpint(error->place.line, ==, 2);
  g_assert_cmpint(error->place.column, ==, 6);

  /* XPPAUT's names are ASCII, so there the guess decides nothing. */
  const char *model = "y'=-y\ndone\nCaf\xe9\n";
  g_autoptr(GBytes) bytes = g_bytes_new_static(model, strlen(model));
  g_autoptr(UovoDocument) imported = uovo_document_read(bytes, "a.ode", NULL, NULL);
  g_assert_nonnull(imported);
}

static void test_refuses_binary_and_huge(void)
{
  static const char png[] = "\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
  g_autoptr(UovoDiagnostic) binary = NULL;
  g_assert_null(read_bytes(png, sizeof png, NULL, &binary));
  g_assert_nonnull(strstr(binary->message, "not a text file"));

  g_autoptr(UovoDiagnostic) huge = NULL;
  g_autofree char *text = g_strnfill(17 << 20, ' ');
  g_assert_null(read_bytes(text, 17 << 20, NULL, &huge));
  g_assert_nonnull(strstr(huge->message, "16 MB"));
}

static char *scratch_path(const char *name)
{
  return g_build_filename(fixture_folder(), name, NULL);
}

static void assert_contents(const char *path, const char *expected)
{
  g_autofree char *contents = NULL;
  g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
  g_assert_cmpstr(contents, ==, expected);
}

static bool replace(const char *path, const char *contents, GError **error)
{
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GBytes) bytes = g_bytes_new(contents, strlen(contents));
  return uovo_file_replace(file, bytes, error);
}

/* A limit on the size of files stands in for a full disk. */
static void test_failed_write_keeps_the_old_file(void)
{
  g_autofree char *path = scratch_path("old.uovo");
  g_assert_true(replace(path, "old", NULL));

  struct rlimit usual;
  g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
  signal(SIGXFSZ, SIG_IGN);
  g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, usual.rlim_max}), ==, 0);
  g_autoptr(GError) error = NULL;
  bool replaced = replace(path, "more than eight bytes", &error);
  g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &usual), ==, 0);

  g_assert_false(replaced);
  g_assert_nonnull(strstr(error->message, "old.uovo"));
  assert_contents(path, "old");
  g_autoptr(GDir) folder = g_dir_open(fixture_folder(), 0, NULL);
  g_assert_cmpstr(g_dir_read_name(folder), ==, "old.uovo");
  g_assert_null(g_dir_read_name(folder));
}

static void test_read_only_folder(void)
{
  g_autofree char *folder = g_dir_make_tmp("uovo-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "old.uovo", NULL);
  g_assert_true(replace(path, "old", NULL));
  g_chmod(path, 0666);
  g_chmod(folder, 0555);

  /* Permissions do not bind root, so root tries it as nobody. */
  bool is_root = geteuid() == 0;
  g_assert_true(!is_root || seteuid(65534) == 0);
  g_autoptr(GError) error = NULL;
  replace(path, "new", &error);
  g_assert_true(!is_root || seteuid(0) == 0);

  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED);
  assert_contents(path, "old");
  g_chmod(folder, 0700);
  g_unlink(path);
  g_rmdir(folder);
}

static void test_keeps_links_and_modes(void)
{
  g_autofree char *path = scratch_path("real.uovo");
  g_autofree char *link = scratch_path("link.uovo");
  g_assert_true(replace(path, "old", NULL));
  g_chmod(path, 0640);
  g_assert_cmpint(symlink(path, link), ==, 0);

  g_assert_true(replace(link, "new", NULL));
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
  assert_contents(path, "new");
  GStatBuf status;
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/storage/unicode-and-line-ends", test_unicode_and_line_ends);
  g_test_add_func("/storage/legacy-code-page", test_legacy_code_page);
  g_test_add_func("/storage/refuses-binary-and-huge", test_refuses_binary_and_huge);
  g_test_add_func("/storage/failed-write-keeps-the-old-file", test_failed_write_keeps_the_old_file);
  g_test_add_func("/storage/read-only-folder", test_read_only_folder);
  g_test_add_func("/storage/keeps-links-and-modes", test_keeps_links_and_modes);
  return g_test_run();
}
