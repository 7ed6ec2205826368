/* Writes out what xpp/ has read. Formulas are carried over as text, so they stay as their author
 * arranged them. */
#include "config.h"

#include "problem/xpp.h"

#include "problem/model.h"
#include "problem/xpp/import.h"

#include <glib/gi18n-lib.h>

typedef struct {
  UovoXpp *xpp;
  GString *text;
  GArray *origins; /* the place in the file of each line of the text */
} Writer;

/* An aux column may have the name of the fixed variable that it shows. */
static const UovoXppItem *shown_by(const UovoXpp *xpp, const UovoXppItem *item)
{
  if (item->kind != UOVO_XPP_AUX)
    return NULL;
  g_autofree char *formula = g_strstrip(g_strdup(item->formula));
  return g_ascii_strcasecmp(formula, item->name) == 0 ? uovo_xpp_find(xpp->names, formula) : NULL;
}

static void spell_names(UovoXpp *xpp)
{
  for (guint i = 0; i < xpp->items->len; i++) {
    UovoXppItem *item = xpp->items->pdata[i];
    if (item->kind < UOVO_XPP_PARAMETER)
      continue;
    const UovoXppItem *named = shown_by(xpp, item) ? shown_by(xpp, item) : item;
    /* A formula called H would be watched as the energy. */
    bool energy = named->kind > UOVO_XPP_STATE && g_str_equal(named->name, "H");
    bool taken = named->kind == UOVO_XPP_AUX && uovo_xpp_find(xpp->names, named->name);
    /* A call of diff would be read as a derivative. */
    bool derivative = named->kind == UOVO_XPP_FUNCTION && g_str_equal(named->name, "diff");
    const char *suffix = taken ? ".aux" : derivative ? ".f" : "";
    g_autofree char *name = g_strconcat(energy ? "h" : named->name, suffix, NULL);
    item->spelling = uovo_xpp_spell(xpp, name);
  }
}

static void set_initial_values(UovoXpp *xpp)
{
  for (guint i = 0; i < xpp->items->len && !xpp->error; i++) {
    const UovoXppItem *item = xpp->items->pdata[i];
    if (item->kind != UOVO_XPP_INITIAL)
      continue;
    UovoXppItem *state = uovo_xpp_find(xpp->names, item->name);
    if (state && state->kind == UOVO_XPP_STATE)
      state->value = item->value;
    else
      uovo_diagnostic_set(&xpp->error, item->place, _("“%s” has a condition but no equation"),
                          item->name);
  }
}

static void end_line(Writer *writer, UovoPlace origin)
{
  g_string_append_c(writer->text, '\n');
  g_array_append_val(writer->origins, origin);
}

static void append_number(Writer *writer, const char *before, double number)
{
  g_autofree char *text = uovo_number_to_text(number);
  g_string_append_printf(writer->text, "%s%s", before, text);
}

static void separate(Writer *writer)
{
  const GString *text = writer->text;
  if (text->len > 1 && text->str[text->len - 2] != '\n')
    end_line(writer, (UovoPlace){0});
}

/* Characters that end a line for us, but not for XPPAUT, must not end a comment. */
static void append_comment(Writer *writer, const char *comment)
{
  for (const char *c = comment; *c; c = g_utf8_next_char(c)) {
    gunichar code = g_utf8_get_char(c);
    g_string_append_unichar(writer->text,
                            g_unichar_iscntrl(code) || g_unichar_isspace(code) ? ' ' : code);
  }
}

static void append_definition(Writer *writer, const UovoXppItem *item)
{
  g_string_append(writer->text, item->spelling);
  for (size_t i = 0; item->arguments && item->arguments[i]; i++) {
    g_autofree char *argument = uovo_xpp_spell(writer->xpp, item->arguments[i]);
    g_string_append_printf(writer->text, "%s%s%s", i ? ", " : "(", argument,
                           item->arguments[i + 1] ? "" : ")");
  }
  g_string_append(writer->text, item->kind == UOVO_XPP_STATE ? "' = " : " = ");
  if (item->kind == UOVO_XPP_PARAMETER)
    append_number(writer, "", item->value);
  else
    uovo_xpp_append_formula(writer->xpp, item, writer->text);
}

static void write_items(Writer *writer)
{
  UovoXpp *xpp = writer->xpp;
  for (guint i = 0; i < xpp->items->len && !xpp->error; i++) {
    const UovoXppItem *item = xpp->items->pdata[i];
    if (item->kind == UOVO_XPP_INITIAL || shown_by(xpp, item))
      continue;
    if (!*item->name) {
      separate(writer);
      continue;
    }
    if (item->kind == UOVO_XPP_COMMENT)
      append_comment(writer, item->name);
    else
      append_definition(writer, item);
    end_line(writer, item->place);
  }
}

static void write_conditions(Writer *writer, const double interval[2])
{
  separate(writer);
  for (guint i = 0; i < writer->xpp->items->len; i++) {
    const UovoXppItem *item = writer->xpp->items->pdata[i];
    if (item->kind != UOVO_XPP_STATE)
      continue;
    g_string_append(writer->text, item->spelling);
    append_number(writer, "(", interval[0]);
    append_number(writer, ") = ", item->value);
    end_line(writer, item->place);
  }
  append_number(writer, "t in [", interval[0]);
  append_number(writer, ", ", interval[1]);
  g_string_append(writer->text, "]\n");
}

/* What only our language finds, such as a circular definition, is told at its line of the file. */
static void check_mathematics(const Writer *writer)
{
  g_autoptr(UovoDiagnostic) fault = NULL;
  g_autoptr(UovoProblem) problem = uovo_problem_parse(writer->text->str, &fault);
  g_autoptr(UovoModel) model = problem ? uovo_model_new(problem, NULL, &fault) : NULL;
  if (model)
    return;
  guint line = (guint)fault->place.line - 1;
  UovoPlace place = line < writer->origins->len ? g_array_index(writer->origins, UovoPlace, line)
                                                : (UovoPlace){0};
  uovo_diagnostic_set(&writer->xpp->error, place, "%s", fault->message);
}

static gint compare_lines(gconstpointer a, gconstpointer b)
{
  return (*(const UovoDiagnostic *const *)a)->place.line -
         (*(const UovoDiagnostic *const *)b)->place.line;
}

UovoDocument *uovo_xpp_import(const char *text, GPtrArray *warnings, UovoDiagnostic **error)
{
  g_autoptr(UovoXpp) xpp = uovo_xpp_new();
  g_autoptr(UovoDocument) document = uovo_document_new("");
  g_autoptr(GString) mathematics = g_string_new(NULL);
  g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(UovoPlace));
  Writer writer = {xpp, mathematics, origins};
  double interval[2];

  uovo_xpp_read_lines(xpp, text);
  spell_names(xpp);
  uovo_xpp_apply_options(xpp, document, interval);
  set_initial_values(xpp);
  write_items(&writer);
  write_conditions(&writer, interval);
  if (!xpp->error)
    check_mathematics(&writer);
  if (xpp->error) {
    uovo_diagnostic_set(error, xpp->error->place, "%s", xpp->error->message);
    return NULL;
  }
  g_ptr_array_sort(xpp->warnings, compare_lines);
  if (warnings)
    g_ptr_array_extend_and_steal(warnings, g_steal_pointer(&xpp->warnings));
  uovo_document_set_mathematics(document, mathematics->str);
  return g_steal_pointer(&document);
}
