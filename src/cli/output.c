#include "cli/output.h"

#include <math.h>
#include <stdio.h>

UovoExit uovo_cli_refuse(const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  fprintf(stderr, "uovo-cli: %s\n", message);
  return UOVO_EXIT_BAD_INPUT;
}

UovoExit uovo_cli_report(const UovoDiagnostic *diagnostic, const char *file)
{
  g_autofree char *line = uovo_diagnostic_format(diagnostic, file);
  fprintf(stderr, "%s\n", line);
  return UOVO_EXIT_BAD_INPUT;
}

GFile *uovo_cli_output_file(const char *path)
{
  bool is_stdout = g_str_equal(path, "-") || g_str_equal(path, "/dev/stdout");
  return is_stdout ? NULL : g_file_new_for_path(path);
}

GPtrArray *uovo_cells_new(void)
{
  return g_ptr_array_new_with_free_func(g_free);
}

void uovo_cells_add(GPtrArray *table, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_ptr_array_add(table, g_strdup_vprintf(format, args));
  va_end(args);
}

void uovo_cells_add_number(GPtrArray *table, double value, int digits)
{
  if (isnan(value))
    uovo_cells_add(table, "-");
  else
    uovo_cells_add(table, "%.*g", digits, value);
}

void uovo_cells_print(const GPtrArray *table, size_t n_columns)
{
  g_autofree glong *widths = g_new0(glong, n_columns);
  for (guint i = 0; i < table->len; i++)
    widths[i % n_columns] = MAX(widths[i % n_columns], g_utf8_strlen(table->pdata[i], -1));
  for (guint i = 0; i < table->len; i++) {
    const char *cell = table->pdata[i];
    if (i % n_columns == n_columns - 1)
      printf("%s\n", cell);
    else
      printf("%s%*s", cell, (int)(widths[i % n_columns] - g_utf8_strlen(cell, -1) + 2), "");
  }
}

static JsonBuilder *member(JsonBuilder *json, const char *name)
{
  return name ? json_builder_set_member_name(json, name) : json;
}

void uovo_json_number(JsonBuilder *json, const char *name, double value)
{
  if (isfinite(value))
    json_builder_add_double_value(member(json, name), value);
  else
    json_builder_add_null_value(member(json, name));
}

void uovo_json_count(JsonBuilder *json, const char *name, size_t value)
{
  json_builder_add_int_value(member(json, name), (gint64)value);
}

void uovo_json_string(JsonBuilder *json, const char *name, const char *value)
{
  if (value)
    json_builder_add_string_value(member(json, name), value);
  else
    json_builder_add_null_value(member(json, name));
}

void uovo_json_truth(JsonBuilder *json, const char *name, bool known, bool value)
{
  if (known)
    json_builder_add_boolean_value(member(json, name), value);
  else
    json_builder_add_null_value(member(json, name));
}

void uovo_json_object(JsonBuilder *json, const char *name)
{
  json_builder_begin_object(member(json, name));
}

void uovo_json_array(JsonBuilder *json, const char *name)
{
  json_builder_begin_array(member(json, name));
}

void uovo_json_print(JsonBuilder *json)
{
  g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(json));
  g_autofree char *text = json_to_string(root, TRUE);
  /* JSON-GLib 1.6 writes 1e22 as 1e+22.0, which is not JSON. The first branch passes strings. */
  g_autoptr(GRegex) slip = g_regex_new("(\"(?:[^\"\\\\]++|\\\\.)*+\")|(e[-+]\\d+)\\.0", 0, 0, NULL);
  g_autofree char *mended = g_regex_replace(slip, text, -1, 0, "\\1\\2", 0, NULL);
  puts(mended);
}
