/* What the command line prints: messages, tables and JSON. Always UTF-8, whatever the locale. */
#pragma once

#include "expr/diagnostic.h"

#include <gio/gio.h>
#include <json-glib/json-glib.h>
#include <stdbool.h>

typedef enum {
  UOVO_EXIT_OK = 0,
  UOVO_EXIT_RUN_FAILED = 1,
  UOVO_EXIT_BAD_INPUT = 2,
} UovoExit;

/* Each prints one line on standard error, and returns UOVO_EXIT_BAD_INPUT. */
UovoExit uovo_cli_refuse(const char *format, ...) G_GNUC_PRINTF(1, 2);
UovoExit uovo_cli_report(const UovoDiagnostic *diagnostic, const char *file);

/* The file to write to; NULL for "-", which is standard output. */
GFile *uovo_cli_output_file(const char *path);

/* A table is an array of cells, row after row, which it owns. */
GPtrArray *uovo_cells_new(void);
void uovo_cells_add(GPtrArray *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
void uovo_cells_add_number(GPtrArray *table, double value, int digits); /* a dash if unknown */
void uovo_cells_print(const GPtrArray *table, size_t n_columns);

/* Each adds a member to the object being built; with a NULL @name, an item to the array, or the
 * root. NULL and numbers that are not finite become null. */
void uovo_json_number(JsonBuilder *json, const char *name, double value);
void uovo_json_count(JsonBuilder *json, const char *name, size_t value);
void uovo_json_string(JsonBuilder *json, const char *name, const char *value);
void uovo_json_truth(JsonBuilder *json, const char *name, bool known, bool value);
void uovo_json_object(JsonBuilder *json, const char *name);
void uovo_json_array(JsonBuilder *json, const char *name);

/* Ends the root object, and prints it. */
void uovo_json_print(JsonBuilder *json);
