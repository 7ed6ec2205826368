/* Rewrites a formula in our language, with brackets wherever XPPAUT's precedence differs.
 *
 * In XPPAUT the comparisons bind as tightly as ^, & as *, and | as +; all group to the left. */
#include "config.h"

#include "problem/xpp/import.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
  DEEPEST_NESTING = 200
};

/* In our language. */
typedef enum {
  BINDS_OR,
  BINDS_AND,
  BINDS_COMPARISON,
  BINDS_SUM,
  BINDS_PRODUCT,
  BINDS_POWER,
  BINDS_TIGHTEST,
} Binding;

/* In XPPAUT. */
typedef enum {
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_POWER,
  LEVEL_OPERAND,
} Level;

typedef struct {
  const char *from;
  const char *to;
  Level level;
  Binding binding;
} Operator;

/* Longer spellings come before their beginnings. */
static const Operator operators[] = {
    {"**", "^", LEVEL_POWER, BINDS_POWER},
    {"^", "^", LEVEL_POWER, BINDS_POWER},
    {"<=", " <= ", LEVEL_POWER, BINDS_COMPARISON},
    {">=", " >= ", LEVEL_POWER, BINDS_COMPARISON},
    {"==", " == ", LEVEL_POWER, BINDS_COMPARISON},
    {"!=", " != ", LEVEL_POWER, BINDS_COMPARISON},
    {"<", " < ", LEVEL_POWER, BINDS_COMPARISON},
    {">", " > ", LEVEL_POWER, BINDS_COMPARISON},
    {"*", "*", LEVEL_PRODUCT, BINDS_PRODUCT},
    {"/", "/", LEVEL_PRODUCT, BINDS_PRODUCT},
    {"&", " and ", LEVEL_PRODUCT, BINDS_AND},
    {"+", " + ", LEVEL_SUM, BINDS_SUM},
    {"-", " - ", LEVEL_SUM, BINDS_SUM},
    {"|", " or ", LEVEL_SUM, BINDS_OR},
};

static const struct {
  const char *name;
  size_t arity;
  const char *ours; /* where that differs */
} functions[] = {
    {"sin", 1, NULL},     {"cos", 1, NULL},     {"tan", 1, NULL},    {"asin", 1, NULL},
    {"acos", 1, NULL},    {"atan", 1, NULL},    {"atan2", 2, NULL},  {"sinh", 1, NULL},
    {"cosh", 1, NULL},    {"tanh", 1, NULL},    {"exp", 1, NULL},    {"sqrt", 1, NULL},
    {"abs", 1, NULL},     {"ln", 1, NULL},      {"log", 1, NULL},    {"log10", 1, NULL},
    {"max", 2, NULL},     {"min", 2, NULL},     {"mod", 2, NULL},    {"sign", 1, NULL},
    {"erf", 1, NULL},     {"erfc", 1, NULL},    {"lgamma", 1, NULL}, {"ceil", 1, NULL},
    {"besselj", 2, NULL}, {"bessely", 2, NULL}, {"flr", 1, "floor"}, {"heav", 1, "heaviside"},
};

/* What has been written, from `start` to the end of the output. */
typedef struct {
  size_t start;
  Binding binding;
  unsigned height; /* of the brackets added around parts of it */
} Piece;

typedef struct {
  UovoXpp *xpp;
  const UovoXppItem *item;
  const char *text;     /* without blanks */
  const char **origins; /* of each of its bytes in the line */
  const char *at;
  GString *out;
  unsigned depth;
} Translator;

static Piece translate(Translator *self, Level level);

static UovoPlace place_from(const Translator *self, const char *from)
{
  const char *to = self->origins[MAX(self->at - 1, from) - self->text];
  return uovo_xpp_place(self->item->line, self->origins[from - self->text], to + (*to != '\0'));
}

static bool skip(Translator *self, const char *text)
{
  bool found = !self->xpp->error && g_ascii_strncasecmp(self->at, text, strlen(text)) == 0;
  self->at += found ? strlen(text) : 0;
  return found;
}

static void expect(Translator *self, const char *text)
{
  if (!skip(self, text))
    uovo_diagnostic_set(&self->xpp->error, place_from(self, self->at), _("“%s” is missing here"),
                        text);
}

static bool refuse_depth(Translator *self, unsigned depth)
{
  if (depth > DEEPEST_NESTING)
    uovo_diagnostic_set(&self->xpp->error, place_from(self, self->at),
                        _("The formula is nested more than %d deep"), DEEPEST_NESTING);
  return self->xpp->error != NULL;
}

static void bracket_below(Translator *self, Piece *piece, Binding least)
{
  if (piece->binding >= least || refuse_depth(self, ++piece->height))
    return;
  g_string_insert_c(self->out, (gssize)piece->start, '(');
  g_string_append_c(self->out, ')');
}

/* Writes what stands before the next comma or closing bracket. */
static void translate_inner(Translator *self, Piece *outer)
{
  if (refuse_depth(self, ++self->depth))
    return;
  Piece inner = translate(self, LEVEL_SUM);
  outer->height = MAX(outer->height, inner.height);
  self->depth--;
}

static void translate_call(Translator *self, const char *name, size_t arity, Piece *piece)
{
  g_string_append_printf(self->out, "%s(", name);
  const char *start = self->at;
  size_t count = 0;
  for (bool more = skip(self, "("); more; more = skip(self, ",")) {
    g_string_append(self->out, count++ ? ", " : "");
    translate_inner(self, piece);
  }
  if (count > 0)
    expect(self, ")");
  if (count != arity)
    uovo_diagnostic_set(
        &self->xpp->error, place_from(self, start),
        ngettext("“%s” takes %zu argument, not %u", "“%s” takes %zu arguments, not %u", arity),
        name, arity, (unsigned)count);
  g_string_append_c(self->out, ')');
}

static void translate_choice(Translator *self, Piece *piece)
{
  static const char *const parts[][2] = {{"(", "if("}, {")then(", ", "}, {")else(", ", "}};
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    expect(self, parts[i][0]);
    g_string_append(self->out, parts[i][1]);
    translate_inner(self, piece);
  }
  expect(self, ")");
  g_string_append_c(self->out, ')');
}

static bool translate_argument(Translator *self, const char *name)
{
  for (GStrv argument = self->item->arguments; argument && *argument; argument++) {
    if (g_ascii_strcasecmp(name, *argument) == 0) {
      g_autofree char *spelling = uovo_xpp_spell(self->xpp, *argument);
      g_string_append(self->out, spelling);
      return true;
    }
  }
  return false;
}

static bool translate_builtin(Translator *self, const char *name, Piece *piece)
{
  for (size_t i = 0; i < G_N_ELEMENTS(functions); i++) {
    if (g_str_equal(name, functions[i].name)) {
      translate_call(self, functions[i].ours ? functions[i].ours : name, functions[i].arity, piece);
      return true;
    }
  }
  if (g_str_equal(name, "t") || g_str_equal(name, "pi")) {
    g_string_append(self->out, name);
  } else if (g_str_equal(name, "if")) {
    translate_choice(self, piece);
  } else if (g_str_equal(name, "not")) {
    g_string_append_c(self->out, '(');
    translate_call(self, *self->at == '(' ? "" : name, 1, piece);
    g_string_append(self->out, " == 0)");
  } else {
    return false;
  }
  return true;
}

static void translate_name(Translator *self, size_t length, Piece *piece)
{
  const char *start = self->at;
  g_autofree char *name = g_strndup(start, length);
  g_autofree char *lower = g_ascii_strdown(name, -1);
  self->at += length;
  if (translate_argument(self, name))
    return;
  const UovoXppItem *used = g_hash_table_lookup(self->xpp->names, lower);
  if (!used) {
    if (!translate_builtin(self, lower, piece))
      uovo_xpp_refuse_undefined(self->xpp, place_from(self, start), name);
  } else if (used->kind == UOVO_XPP_FUNCTION) {
    translate_call(self, used->spelling, g_strv_length(used->arguments), piece);
  } else {
    g_string_append(self->out, used->spelling);
    if (used->kind == UOVO_XPP_FIXED && self->item->kind == UOVO_XPP_FIXED &&
        used->index > self->item->index)
      uovo_xpp_warn(self->xpp, place_from(self, start),
                    _("“%s” is defined further down, so XPPAUT uses an old value of it here; Uovo "
                      "uses the present one"),
                    name);
  }
}

static void translate_number(Translator *self)
{
  const char *start = self->at;
  const char *end = start + strspn(start, G_CSET_DIGITS);
  if (*end == '.')
    end += 1 + strspn(end + 1, G_CSET_DIGITS);
  if (g_ascii_tolower(*end) == 'e') {
    const char *digits = end + 1 + (end[1] == '+' || end[1] == '-');
    end = g_ascii_isdigit(*digits) ? digits + strspn(digits, G_CSET_DIGITS) : end;
  }
  g_string_append(self->out, *start == '.' ? "0" : "");
  g_string_append_len(self->out, start, end - start - (end[-1] == '.'));
  self->at = end;
}

static void refuse_character(Translator *self)
{
  UovoPlace place = place_from(self, self->at);
  int length = (int)(g_utf8_next_char(self->at) - self->at);
  if (!*self->at)
    uovo_diagnostic_set(&self->xpp->error, place, _("The formula ends too soon"));
  else if (*self->at == '-')
    uovo_diagnostic_set(&self->xpp->error, place,
                        _("After an operator, XPPAUT needs a negative value in brackets"));
  else
    uovo_diagnostic_set(&self->xpp->error, place, _("“%.*s” is out of place here"), length,
                        self->at);
}

static Piece translate_operand(Translator *self)
{
  Piece piece = {self->out->len, BINDS_TIGHTEST, 0};
  size_t length = uovo_xpp_name_length(self->at);
  if (length > 0) {
    translate_name(self, length, &piece);
  } else if (g_ascii_isdigit(self->at[*self->at == '.'])) {
    translate_number(self);
  } else if (skip(self, "(")) {
    g_string_append_c(self->out, '(');
    translate_inner(self, &piece);
    expect(self, ")");
    g_string_append_c(self->out, ')');
  } else {
    refuse_character(self);
  }
  return piece;
}

/* Brackets @piece as the operand of something that binds as @binding, and tells of the surprise. */
static void fit_operand(Translator *self, Piece *piece, Binding binding, Binding least)
{
  if (piece->binding == BINDS_COMPARISON && binding >= BINDS_COMPARISON)
    uovo_xpp_warn(self->xpp, uovo_xpp_whole(self->item->line),
                  _("XPPAUT compares before it adds or multiplies: it reads a+b<c as a+(b<c)"));
  else if (piece->binding == BINDS_POWER && binding == BINDS_POWER)
    uovo_xpp_warn(self->xpp, uovo_xpp_whole(self->item->line), _("XPPAUT reads a^b^c as (a^b)^c"));
  bracket_below(self, piece, least);
}

static Piece translate_first(Translator *self, Level level)
{
  bool opens = self->at == self->text || self->at[-1] == '(' || self->at[-1] == ',';
  if (level != LEVEL_PRODUCT || !opens || !skip(self, "-"))
    return translate(self, level + 1);
  size_t start = self->out->len;
  g_string_append_c(self->out, '-');
  Piece operand = translate(self, LEVEL_POWER);
  fit_operand(self, &operand, BINDS_PRODUCT, BINDS_POWER);
  return (Piece){start, BINDS_PRODUCT, operand.height};
}

static const Operator *read_operator(Translator *self, Level level)
{
  for (size_t i = 0; i < G_N_ELEMENTS(operators); i++) {
    if (operators[i].level == level && skip(self, operators[i].from))
      return &operators[i];
  }
  return NULL;
}

static Piece translate(Translator *self, Level level)
{
  if (level == LEVEL_OPERAND)
    return translate_operand(self);
  Piece left = translate_first(self, level);
  for (const Operator *op; (op = read_operator(self, level));) {
    fit_operand(self, &left, op->binding, op->binding + (level == LEVEL_POWER));
    g_string_append(self->out, op->to);
    Piece right = translate(self, level + 1);
    fit_operand(self, &right, op->binding, op->binding + 1);
    left = (Piece){left.start, op->binding, MAX(left.height, right.height)};
  }
  return left;
}

static bool is_of_word(char c)
{
  return g_ascii_isalnum(c) || c == '_' || c == '.';
}

void uovo_xpp_append_formula(UovoXpp *xpp, const UovoXppItem *item, GString *text)
{
  size_t size = strlen(item->formula) + 1;
  g_autofree char *compact = g_new0(char, size);
  g_autofree const char **origins = g_new0(const char *, size);
  size_t length = 0;
  for (const char *c = item->formula; *c; c++) {
    if (g_ascii_isspace(*c))
      continue;
    if (length > 0 && origins[length - 1] + 1 < c && is_of_word(compact[length - 1]) &&
        is_of_word(*c))
      uovo_xpp_warn(xpp, uovo_xpp_place(item->line, origins[length - 1], c + 1),
                    _("XPPAUT drops this space, and joins what stands around it"));
    origins[length] = c;
    compact[length++] = *c;
  }
  origins[length] = item->formula + size - 1;
  Translator self = {xpp, item, compact, origins, compact, text, 0};
  translate(&self, LEVEL_SUM);
  if (*self.at)
    refuse_character(&self);
}
