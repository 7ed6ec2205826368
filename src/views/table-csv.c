#include "views/table-csv.h"

#include "problem/replacement.h"
#include "solve/replay.h"

#include <math.h>
#include <string.h>

enum {
  FLUSH_BYTES = 1 << 16,
};

typedef struct {
  UovoObserver observer;
  size_t n_states;
  UovoEvaluator *invariants; /* NULL when there are none */
  GString *text;
  UovoReplacement *file;
  GError *error;
} Writer;

/* A leading apostrophe keeps a spreadsheet from reading the name as a formula. */
static void add_name(GString *text, const char *name)
{
  g_autoptr(GString) cell = g_string_new(name);
  if (*name && strchr("=+-@\t\r", *name))
    g_string_prepend_c(cell, '\'');
  bool quoted = strpbrk(name, ",\"\n\r") != NULL;
  g_string_replace(cell, "\"", "\"\"", 0);
  g_string_append_printf(text, quoted ? "\"%s\"," : "%s,", cell->str);
}

static void add_numbers(GString *text, const double *values, size_t count)
{
  for (size_t i = 0; i < count; i++) {
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, isfinite(values[i])
                              ? g_ascii_formatd(number, sizeof number, "%.17g", values[i])
                              : "null");
    g_string_append_c(text, ',');
  }
}

static void end_row(GString *text)
{
  text->str[text->len - 1] = '\n';
}

static void flush(Writer *writer)
{
  if (!writer->error)
    uovo_replacement_write(writer->file, writer->text->str, writer->text->len, &writer->error);
  g_string_truncate(writer->text, 0);
}

static void add_row(UovoObserver *observer, double t, const double *y,
                    G_GNUC_UNUSED const double *gamma, G_GNUC_UNUSED size_t n_terms)
{
  Writer *writer = (Writer *)observer;
  if (writer->error)
    return;
  add_numbers(writer->text, &t, 1);
  add_numbers(writer->text, y, writer->n_states);
  if (writer->invariants)
    add_numbers(writer->text, uovo_evaluator_at(writer->invariants, t, y),
                writer->invariants->n_outputs);
  end_row(writer->text);
  if (writer->text->len >= FLUSH_BYTES)
    flush(writer);
}

bool uovo_run_write_csv(UovoRun *run, GFile *file, GCancellable *cancellable, GError **error)
{
  g_autoptr(UovoReplacement) replacement = uovo_replacement_begin(file, error);
  if (!replacement)
    return false;
  const UovoProblem *problem = run->model->problem;
  g_autoptr(GString) text = g_string_new(NULL);
  add_name(text, problem->variable);
  for (size_t i = 0; i < problem->n_states; i++)
    add_name(text, problem->states[i]);
  for (size_t i = 0; i < problem->n_invariants; i++)
    add_name(text, problem->invariants[i]);
  end_row(text);

  g_autoptr(UovoEvaluator) invariants =
      problem->n_invariants > 0 ? uovo_model_evaluator(run->model, UOVO_FUNCTION_INVARIANTS, 1)
                                : NULL;
  Writer writer = {{.point = add_row}, problem->n_states, invariants, text, replacement, NULL};
  uovo_run_replay(run, &writer.observer, cancellable);
  flush(&writer);
  if (writer.error) {
    g_propagate_error(error, writer.error);
    return false;
  }
  return !g_cancellable_set_error_if_cancelled(cancellable, error) &&
         uovo_replacement_commit(replacement, error);
}
